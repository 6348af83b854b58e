/**
 * What is decided about a program before any of it is built.
 *
 * @module
 */
import type { Op } from '../../../syntax/instructions.js';
import type { Feature, GeneratorOptions } from '../options.js';
import type { Random } from '../random.js';
import { instructionSetFor } from './instruction-set.js';
import type { InstructionSet } from './instruction-set.js';
import type { Mutation } from './mutations.js';

/** What a near miss asks of the program that it is made from. */
export interface MutationTarget {
  readonly mutation?: Mutation;
  /** The instruction that the last module runs first. */
  readonly focus?: Op;
  /** In place of the options' size. */
  readonly size?: number;
  /** In place of the one that the options allow. */
  readonly instructionSet?: InstructionSet;
}

export class ProgramConfig {
  readonly random: Random;
  readonly instructionSet: InstructionSet;
  readonly javascript: boolean;
  readonly size: number;
  /** Whether results that the standard leaves open may spread. */
  readonly open: boolean;
  readonly focus: Op | undefined;
  /** The mutation that is still to be made. */
  mutation: Mutation | undefined;
  /** How many more chances to mutate are passed over. Mutations of operands and results wait for the focus. */
  chancesToSkip: number;
  /** A few kinds that this program has many of, so that they meet each other. */
  readonly #favourites: readonly (Op | undefined)[];

  constructor(random: Random, options: GeneratorOptions, target: MutationTarget = {}) {
    this.random = random;
    this.open = random.chance(options.nondeterminism ?? 0.1);
    this.instructionSet = target.instructionSet ?? instructionSetFor(options, this.open);
    this.javascript = options.javascript ?? false;
    this.size = target.size ?? options.size ?? 1;
    this.focus = target.focus;
    this.mutation = target.mutation;
    const waits =
      target.mutation === 'operand of another type' || target.mutation === 'result taken at another type';
    this.chancesToSkip = waits ? Infinity : 0;
    this.#favourites = random.list(2, 5, () => this.instructionSet.ops.draw(random));
  }

  has(feature: Feature): boolean {
    return this.instructionSet.features.has(feature);
  }

  /** Whether to make this mutation here. It is true once at most, and with probability `p` if it is the one wanted. */
  mutates(candidate: Mutation, p = 1): boolean {
    if (this.mutation !== candidate || this.chancesToSkip-- > 0 || !this.random.chance(p)) return false;
    this.mutation = undefined;
    return true;
  }

  /** A count that is between `low` and `high` in a program of the usual size. */
  amount(low: number, high: number): number {
    return Math.floor(this.random.between(low, high) * this.size + this.random.fraction());
  }

  someOp(): Op {
    const { random } = this;
    return (
      (random.chance(0.25) ? random.pick(this.#favourites) : this.instructionSet.ops.draw(random)) ?? 'nop'
    );
  }
}
