/**
 * The types that the text gives one instruction, where it meets certain operands.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Context } from '../../../validation/context.js';
import type { Operands } from '../../../validation/instructions/typing.js';
import type { Interpreter, Question } from '../../spectec/interpreter.js';
import { equal } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { at, bot, partsOf } from '../derivations.js';
import { instr as instruction } from '../instructions.js';
import { valtype } from '../types.js';
import { contextTerm } from './contexts.js';
import { yieldOf } from './judgments.js';

type Types = readonly Term[];

export interface Option {
  readonly rule: string;
  /** Closed, as its parts are. */
  readonly type: Term;
  readonly params: Types;
  readonly sets: Types;
  readonly results: Types;
  /** As the rule gives it, perhaps with type indices. */
  readonly written: Term;
}

export class Typings {
  readonly context: Term;
  readonly code: Term;
  /** The topmost is last. Below those that there are, `BOT`. */
  readonly stack: Types;
  readonly #text: Interpreter;
  #options: readonly Option[] | undefined;

  /** `depth` operands are looked at, or as many as a rule may guess from. */
  constructor(text: Interpreter, C: Context, instr: Instr, operands: Operands, depth = 0) {
    const length = Math.max(
      3,
      depth,
      ...(instr.op === 'br_table' ? C.labels.map((label) => label.length + 1) : []),
    );
    this.#text = text;
    this.context = contextTerm(C);
    this.code = instruction.to(instr);
    this.stack = Array.from({ length }, (_, i) => valtype.to(operands.peek(length - 1 - i)));
  }

  get question(): Question {
    return [this.context, this.code, undefined];
  }

  withOperands<T>(ask: () => T): T {
    return at(this.#text, { instrs: [this.code], index: 0, operands: this.stack }, ask);
  }

  /** The shortest first. */
  get options(): readonly Option[] {
    return (this.#options ??= this.withOperands(() => this.#text.solve('Instr_ok', this.question))
      .map(({ rule, args }): Option => {
        const type = yieldOf('Instr_ok', args);
        return { rule: rule.name, type, ...partsOf(type), written: args.at(-1) ?? type };
      })
      .sort((a, b) => a.params.length - b.params.length || a.results.length - b.results.length));
  }

  matches(ts1: Types, ts2: Types): boolean {
    return equal(ts1, ts2) || this.#text.holds('Resulttype_sub', [this.context, ts1, ts2]) !== undefined;
  }

  /** Whether the operands suit these parameters. */
  takes({ params }: Pick<Option, 'params'>): boolean {
    return this.matches(
      params.map((_, i) => this.stack.at(i - params.length) ?? bot),
      params,
    );
  }

  /** Of the types that the operands suit, the one with the least results. If they suit none, any type. */
  get least(): Option | undefined {
    const { options } = this;
    const [first, ...others] = options.length > 1 ? options.filter((option) => this.takes(option)) : options;
    return (
      others.reduce(
        (a, b) => (a && !equal(a.results, b.results) && this.matches(b.results, a.results) ? b : a),
        first,
      ) ?? options[0]
    );
  }

  /** An instruction that never returns may be given more results. */
  diverges({ params, results }: Option): boolean {
    return this.options.some((other) => equal(other.params, params) && other.results.length > results.length);
  }
}
