/**
 * The rows of the instruction table that some options allow, and how often each kind is drawn.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { Fixed, Row } from '../../../syntax/instruction-table.js';
import { isComputation } from '../../../syntax/instructions.js';
import type { Op } from '../../../syntax/instructions.js';
import type { NumType, VecType } from '../../../syntax/types.js';
import { emptyContext, standardValidationRules } from '../../../validation/book.js';
import type { Context } from '../../../validation/context.js';
import type { Typing } from '../../../validation/instructions/typing.js';
import { typingEntry } from '../../../validation/prepared.js';
import { bookOf, usableFeatures } from '../options.js';
import type { Feature, GeneratorOptions } from '../options.js';
import { WeightedChoice } from '../random.js';

/** The features that an instruction came with. */
function featuresOf({ fixed: { op, operator }, prefix, variant }: Row): Feature[] {
  if (prefix === 0xfd) return [operator?.startsWith('relaxed') ? 'relaxed-simd' : 'simd'];
  if (prefix === 0xfb || op === 'ref.eq') return ['gc'];
  if (op === 'return_call_ref') return ['tail-calls', 'function-references'];
  if (op.startsWith('return_call')) return ['tail-calls'];
  if (/^(call_ref|ref.as_non_null|br_on_)/.test(op)) return ['function-references'];
  if (/^(throw|try_table)/.test(op)) return ['exceptions'];
  if (/^(memory.(init|copy|fill)|table.(init|copy)|data.drop|elem.drop)/.test(op)) return ['bulk-memory'];
  if (/^(ref|table)\./.test(op) || variant) return ['reference-types'];
  if (prefix === 0xfc) return ['saturating-truncation'];
  return op === 'unop' && operator?.startsWith('extend') ? ['sign-extension'] : [];
}

export type Plain = NumType | VecType;

/** The type of an instruction that computes on numbers and vectors alone. */
export interface Signature {
  readonly params: readonly Plain[];
  readonly result: Plain;
}

/** It is what the instruction's typing rule yields. */
function signatureOf(fixed: Fixed): Signature | undefined {
  if (!isComputation(fixed) && !fixed.op.endsWith('const')) return undefined;
  // Of the immediates these rules read only lanes, and they yield only number and vector types.
  const rule = standardValidationRules[typingEntry(fixed.op)] as (C: Context, instr: object) => Typing;
  const { params, results } = rule(emptyContext(standardValidationRules), { ...fixed, lane: 0, lanes: [] });
  return { params: params as Plain[], result: results[0] as Plain };
}

export const signatures: ReadonlyMap<Row, Signature | undefined> = new Map(
  instructionTable.map((row) => [row, signatureOf(row.fixed)]),
);

/** The added instructions together come to about a third of those drawn. */
const addedWeight = 60;

/** What to draw from in one kind of program. */
export class InstructionSet {
  readonly features: ReadonlySet<Feature>;
  readonly rows = new Map<Op, Row[]>();
  /** The numeric and vector instructions that have operands, by their result. */
  readonly yielding: Record<Plain, Row[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
  /** A kind with many rows is drawn more often, though less than in proportion. */
  readonly ops: WeightedChoice<Op>;
  /** The kinds for which a rule traps. */
  readonly trapping: WeightedChoice<Op>;
  /** The book whose added instructions are among the rows. */
  readonly book: RuleBook | undefined;
  readonly #options: GeneratorOptions;

  constructor(options: GeneratorOptions, relaxed: boolean) {
    this.#options = options;
    this.book = bookOf(options);
    this.features = usableFeatures(options.features);
    const allowed = (feature: Feature): boolean =>
      this.features.has(feature) && (relaxed || feature !== 'relaxed-simd');
    for (const row of [
      ...instructionTable.filter((each) => featuresOf(each).every(allowed)),
      ...(this.book?.rows ?? []).filter(({ part }) => part === undefined),
    ]) {
      const { op } = row.fixed;
      this.rows.set(op, [...(this.rows.get(op) ?? []), row]);
      const signature = signatures.get(row);
      if (signature?.params.length && this.weight(op) > 0) this.yielding[signature.result].push(row);
    }
    const weighted = [...this.rows].map(([op, rows]) => [op, this.weight(op) * rows.length ** 0.4] as const);
    this.ops = new WeightedChoice(weighted);
    const traps = /^(unreachable|throw|binop|cvtop|i31|v?load|v?store|ref.(as|cast)|struct.[gs]et)|call_/;
    const accesses = /^(table|memory|array).(get|set|len|fill|copy|init|new_data|new_elem)/;
    this.trapping = new WeightedChoice(weighted.filter(([op]) => traps.test(op) || accesses.test(op)));
  }

  /** The caller's factor on a kind of instruction; 0 if its feature is off. */
  weight(op: Op): number {
    const added = this.book?.rows ?? [];
    const usual = added.some(({ fixed }) => fixed.op === op) ? 1 + addedWeight / added.length : 1;
    return this.rows.has(op) ? (this.#options.weights?.instructions?.[op] ?? usual) : 0;
  }
}

const instructionSets = new WeakMap<GeneratorOptions, readonly [InstructionSet, InstructionSet]>();

/** Made once for each object of options. Only with `relaxed` does it have the relaxed instructions. */
export function instructionSetFor(options: GeneratorOptions, relaxed: boolean): InstructionSet {
  let both = instructionSets.get(options);
  if (!both)
    instructionSets.set(
      options,
      (both = [new InstructionSet(options, false), new InstructionSet(options, true)]),
    );
  return both[relaxed ? 1 : 0];
}
