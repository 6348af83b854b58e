/**
 * The counterparts of the numeric defs, which are the entries of the book, and the cases for each operator.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { allows } from '../../../execution/choices/numeric-allowed.js';
import { relaxed } from '../../../execution/choices/numeric-parameters.js';
import type { Relaxed4, RelaxedParameters } from '../../../execution/choices/numeric-parameters.js';
import { openRelaxedResult } from '../../../execution/choices/numeric-relaxed.js';
import type { MaybeRelaxed } from '../../../execution/choices/numeric-relaxed.js';
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { Fixed } from '../../../syntax/instruction-table.js';
import { dim } from '../../../syntax/operators.js';
import type { Shape } from '../../../syntax/operators.js';
import type { LaneType } from '../../../syntax/types.js';
import { numericSignatures, selectOperator } from '../../bridge/numerics.js';
import { operatorOf, shape, sx } from '../../bridge/operators.js';
import { refuse } from '../../bridge/translation.js';
import { numtype, v128, vectype } from '../../bridge/values.js';
import { Random } from '../../generator/random.js';
import { isList } from '../../spectec/lists.js';
import { showTerm } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import type { Counterpart, Counterparts } from './counterpart.js';
import { numbersOf, tuples, vectorTuples } from './operands.js';

/** Each numeric entry. An operator is selected once for as long as the static arguments stay the same. */
export function numericCounterparts(rules: RuleBook): Counterparts {
  return Array.from(numericSignatures, ([name, { statics }]) => {
    let last: { args: readonly Term[]; operator: ReturnType<typeof selectOperator> } | undefined;
    function vdash(args: readonly Term[]): Term {
      if (last === undefined || statics.some((_, i) => args[i] !== last!.args[i]))
        last = { args, operator: selectOperator(rules, name, args) };
      return (last.operator ?? refuse(name, args))(args);
    }
    return [name, { vdash, cases: () => [] }] as const;
  });
}

/** A def with its static arguments, and the operands to try it on. */
export interface Batch {
  readonly name: string;
  readonly cases: () => (readonly Term[])[];
  /** The instruction that it stands for, if one does. */
  readonly fixed?: Fixed;
}

const arityOf = (name: string): number => numericSignatures.get(name)!.operands.length;
const batch = (name: string, statics: readonly Term[], operands: (random: Random) => Term[][]): Batch => ({
  name,
  cases: () => operands(new Random(showTerm(statics).length)).map((each) => [...statics, ...each]),
});

function batchOf({ op, type, shape: to, from, operator, sx: sign }: Fixed): Batch | undefined {
  const stem = { vbitmask: 'vbitmaskop', vnarrow: 'vnarrowop', vshuffle: 'vshufflop' }[op as string] ?? op;
  const name = `$${stem}${from === undefined ? '_' : '__'}`;
  if (!numericSignatures.has(name)) return undefined;
  const last =
    operator !== undefined ? [operatorOf(op).to(operator)] : sign !== undefined ? [sx.to(sign)] : [];
  if (type !== undefined) {
    // A scalar instruction converts from a number type.
    const operand = (from ?? type) as typeof type;
    const types = from === undefined ? [type] : [operand, type];
    return batch(name, [...types.map(numtype.to), ...last], (random) =>
      tuples(numbersOf(operand), arityOf(name), random),
    );
  }
  // A vector instruction converts from a shape.
  const operand = (from ?? to ?? 'i8x16') as Shape;
  const types =
    to === undefined ? [vectype.to('v128')] : (from === undefined ? [to] : [operand, to]).map(shape.to);
  return batch(name, [...types, ...last], (random) => {
    const vectors = vectorTuples(operand, op === 'vshiftop' ? 1 : arityOf(name), random);
    const counts = [0, 1, 3, 128 / dim(operand) - 1, 128 / dim(operand), 128 / dim(operand) + 1, 2 ** 32 - 1];
    if (op === 'vshiftop') return vectors.flatMap(([c]) => counts.map((i) => [c!, i]));
    return op === 'vshuffle'
      ? vectors.map((cs) => [random.list(16, 16, () => random.below(32)), ...cs])
      : vectors;
  });
}

/** One batch for each numeric instruction. */
export const instructionBatches = (): Batch[] =>
  instructionTable.flatMap(({ fixed }) => {
    const made = batchOf(fixed);
    return made === undefined ? [] : [{ ...made, fixed }];
  });

/** The operators that have clauses, with the widths at which vdash has each. */
const widths: readonly (readonly [string, ...(8 | 16 | 32 | 64)[]])[] = [
  ['$ineg_ $iabs_ $iadd_ $isub_ $imul_ $inez_ $ieq_ $ine_ $ilt_ $igt_ $ile_ $ige_', 8, 16, 32, 64],
  ['$imin_ $imax_', 8, 16, 32],
  ['$iadd_sat_ $isub_sat_', 8, 16],
  ['$idiv_ $irem_ $ieqz_', 32, 64],
];
const signs = (['u', 's'] as const).map(sx.to);

const swizzles = (name: string): Batch =>
  batch(name, [8, Array.from({ length: 16 }, (_, i) => 100 + i)], () =>
    Array.from({ length: 256 }, (_, i) => [i]),
  );

/** One batch for each operator on integers, width and sign. These reach what no instruction does, such as `$iextend_` with `U`. */
export function* operatorBatches(): Generator<Batch> {
  const on = (name: string, type: LaneType, ...statics: Term[]): Batch =>
    batch(name, statics, (random) => tuples(numbersOf(type), arityOf(name), random));
  for (const [names, ...all] of widths)
    for (const name of names.split(' '))
      for (const N of all)
        if (numericSignatures.get(name)!.statics.length === 1) yield on(name, `i${N}`, N);
        else yield* signs.map((sign) => on(name, `i${N}`, N, sign));
  for (const N of [32, 64] as const)
    for (const K of [8, 16, 32]) yield* signs.map((sign) => on('$iextend_', `i${N}`, N, K, sign));
  for (const name of ['$sat_u_', '$sat_s_'])
    for (const N of [8, 16])
      yield batch(name, [N], () =>
        [-2, -1, 0, 1, 2].flatMap((k) => [-2, -1, 0, 1].map((d) => [k * 2 ** (N - 1) + d])),
      );
  yield* ['$iswizzle_lane_', '$irelaxed_swizzle_lane_'].map(swizzles);
}

/** Between them these give each relaxed parameter each of its values, and tell apart the two that the text's own clauses read. */
export const relaxedSettings: readonly Partial<RelaxedParameters>[] = [
  {
    $R_idot: () => 1,
    $R_fmin: () => 1,
    $R_fmax: () => 2,
    $R_fmadd: () => 1,
    $R_trunc_u: () => 1,
    $R_laneselect: () => 1,
  },
  {
    $R_swizzle: () => 1,
    $R_fmin: () => 2,
    $R_fmax: () => 3,
    $R_trunc_s: () => 1,
    $R_trunc_u: () => 2,
    $R_iq15mulr: () => 1,
  },
  { $R_fmin: () => 3, $R_fmax: () => 1, $R_trunc_u: () => 3 },
];

export const relaxedBatches = (): Batch[] => [
  ...instructionBatches().filter(({ fixed }) => fixed?.operator?.startsWith('relaxed_')),
  swizzles('$irelaxed_swizzle_lane_'),
];

/** The counterparts, but for a relaxed instruction a result counts only if vdash would also allow it of an engine. */
export function allowing(
  counterparts: ReadonlyMap<string, Counterpart>,
  name: string,
  fixed: Fixed | undefined,
): ReadonlyMap<string, Counterpart> {
  const entry = counterparts.get(name);
  if (fixed === undefined || entry === undefined) return counterparts;
  const vdash: Counterpart['vdash'] = (args) => {
    const result = entry.vdash(args)!;
    // A relaxed instruction has no immediates, so its row fixes all of it.
    const open = openRelaxedResult(fixed as MaybeRelaxed, args.slice(-arityOf(name)).map(v128.from));
    const value = v128.from(isList<Term>(result) ? result.at(0)! : result);
    return open === undefined || allows(open, { type: 'v128', value }) ? result : undefined;
  };
  return new Map(counterparts).set(name, { vdash });
}

/** Outside the deterministic profile a parameter picks its member of a family; within it, the first is taken. */
export const choiceCounterparts = (open: boolean): Counterparts =>
  [2, 4].map((count) => {
    const members = Array.from({ length: count }, (_, i) => 10 + i);
    return [
      `$relaxed${count}`,
      {
        // The cases are the only arguments, and in each a parameter comes before its family.
        vdash: ([R, first, ...others]) => relaxed(open ? (R as Relaxed4) : 0, [first, ...others]),
        cases: () => members.map((_, R) => [R, ...members]),
      },
    ];
  });
