/**
 * What is decided about a program before any of it is built.
 *
 * @module
 */
import type { Op } from '../../../syntax/instructions.js';
import type { Feature, GeneratorOptions } from '../options.js';
import type { Random } from '../random.js';
import { catalogueFor } from './catalogue.js';
import type { Catalogue } from './catalogue.js';
import type { Slip } from './slips.js';

/** What a near miss asks of the program that it is made from. */
export interface Aim {
  readonly slip?: Slip;
  /** The instruction that the last module runs first. */
  readonly focus?: Op;
  /** In place of the options' size. */
  readonly size?: number;
}

export class Plan {
  readonly random: Random;
  readonly catalogue: Catalogue;
  readonly javascript: boolean;
  readonly size: number;
  /** Whether results that the standard leaves open may spread. */
  readonly open: boolean;
  readonly focus: Op | undefined;
  /** The slip that is still to be made. */
  slip: Slip | undefined;
  /** How many more chances to slip are passed over. Slips in operands and results wait for the focus. */
  patience: number;
  /** A few kinds that this program has many of, so that they meet each other. */
  readonly #favourites: readonly (Op | undefined)[];

  constructor(random: Random, options: GeneratorOptions, aim: Aim = {}) {
    this.random = random;
    this.open = random.chance(options.nondeterminism ?? 0.1);
    this.catalogue = catalogueFor(options, this.open);
    this.javascript = options.javascript ?? false;
    this.size = aim.size ?? options.size ?? 1;
    this.focus = aim.focus;
    this.slip = aim.slip;
    const waits = aim.slip === 'operand of another type' || aim.slip === 'result taken at another type';
    this.patience = waits ? Infinity : 0;
    this.#favourites = random.list(2, 5, () => this.catalogue.ops.draw(random));
  }

  has(feature: Feature): boolean {
    return this.catalogue.features.has(feature);
  }

  /** Whether to slip here. It is true once at most, and with probability `p` where the site is the planned one. */
  slips(site: Slip, p = 1): boolean {
    if (this.slip !== site || this.patience-- > 0 || !this.random.chance(p)) return false;
    this.slip = undefined;
    return true;
  }

  /** A count that is between `low` and `high` in a program of the usual size. */
  amount(low: number, high: number): number {
    return Math.floor(this.random.between(low, high) * this.size + this.random.fraction());
  }

  someOp(): Op {
    const { random } = this;
    return (random.chance(0.25) ? random.pick(this.#favourites) : this.catalogue.ops.draw(random)) ?? 'nop';
  }
}
