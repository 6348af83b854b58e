/**
 * The numeric entries of a rule book, as functions on terms. An entry takes its static arguments first and
 * gives the operator; the def of the same name takes them all at once, in the same order.
 *
 * @module
 */
import type { NumericRules } from '../../execution/numerics/book.js';
import { laneType } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import type { LaneType } from '../../syntax/types.js';
import type { Term } from '../spectec/terms.js';
import { operatorOf, shape, sx } from './operators.js';
import { listOf, optionOf, refuse } from './translation.js';
import type { Translation } from './translation.js';
import { f32, f64, i32, i64, nat, numtype, u32, u8, v128, vectype } from './values.js';

/** A translation for whatever type the static arguments make it. */
type Some = Translation<unknown>;
// The table of signatures gives each translation only values of its own type.
const some = <T>(translation: Translation<T>): Some => translation as Some;

const packed = (N: number): Translation<number> => ({
  to: (i) => i & ((1 << N) - 1),
  from: (t) => (nat.from(t) < 1 << N ? (nat.from(t) << (32 - N)) >> (32 - N) : refuse(`i${N}`, t)),
});

const literals = new Map(
  Object.entries({
    i8: some(packed(8)),
    i16: some(packed(16)),
    i32: some(i32),
    i64: some(i64),
    i128: some(v128),
  }).concat(Object.entries({ f32: some(f32), f64: some(f64) })),
);

const literal = (type: string): Some => literals.get(type) ?? refuse('type', type);

/** The text's `lane_(lanetype)`. */
export const lane_ = (type: LaneType): Some => literal(type);

/** The type of an operand or result, given the static arguments. */
type Dependent = (statics: readonly unknown[]) => Some;

const at =
  (place: number, prefix: string): Dependent =>
  (statics) =>
    literal(prefix + String(statics[place]));
const always =
  <T>(translation: Translation<T>): Dependent =>
  () =>
    some(translation);
/** The text gives a set of results. vdash gives one, or none. */
const set =
  (element: Dependent): Dependent =>
  (statics) =>
    some(optionOf(element(statics)));
const list =
  (element: Dependent): Dependent =>
  (statics) =>
    some(listOf(element(statics)));
const laneAt =
  (place: number): Dependent =>
  // That argument was read by `shape`.
  (statics) =>
    lane_(laneType(statics[place] as Shape));

const [iN, fN, nt] = [at(0, 'i'), at(0, 'f'), at(0, '')];
const [iN2, fN2, nt2] = [at(1, 'i'), at(1, 'f'), at(1, '')];
const [vec, bool] = [always(v128), always(u32)];
const int = always<number>({ to: (i) => i, from: (t) => (typeof t === 'number' ? t : refuse('int', t)) });

/** A count of any size, which matters only modulo the width. */
const count: Dependent = (statics) => {
  const { to, from } = iN(statics);
  const N = Number(statics[0]);
  return { to, from: (t) => from(typeof t === 'bigint' ? Number(t % BigInt(N)) : nat.from(t) % N) };
};

interface Signature {
  readonly statics: readonly Some[];
  readonly operands: readonly Dependent[];
  readonly result: Dependent;
}

const [N, S, sh, type, V] = [some(nat), some(sx), some(shape), some(numtype), some(vectype)];
const op = (kind: Parameters<typeof operatorOf>[0]): Some => some(operatorOf(kind));

// prettier-ignore
const rows: readonly (readonly [names: string, statics: Some[], operands: Dependent[], result: Dependent])[] = [
  ['sat_u_ sat_s_', [N], [int], int],
  ['ineg_ iabs_ iclz_ ictz_ ipopcnt_ inot_', [N], [iN], iN],
  ['iextend_', [N, N, S], [iN], iN],
  ['iadd_ isub_ imul_ iand_ iandnot_ ior_ ixor_ irotl_ irotr_', [N], [iN, iN], iN],
  ['ishl_', [N], [iN, count], iN],
  ['ishr_', [N, S], [iN, count], iN],
  ['idiv_ irem_ irelaxed_q15mulr_', [N, S], [iN, iN], set(iN)],
  ['imin_ imax_ iadd_sat_ isub_sat_ iq15mulr_sat_ iavgr_', [N, S], [iN, iN], iN],
  ['ibitselect_', [N], [iN, iN, iN], iN],
  ['irelaxed_laneselect_', [N], [iN, iN, iN], set(iN)],
  ['ieqz_ inez_', [N], [iN], bool],
  ['ieq_ ine_', [N], [iN, iN], bool],
  ['ilt_ igt_ ile_ ige_', [N, S], [iN, iN], bool],
  ['fabs_ fneg_ fsqrt_ fceil_ ffloor_ ftrunc_ fnearest_', [N], [fN], set(fN)],
  ['fadd_ fsub_ fmul_ fdiv_ fmin_ fmax_ fpmin_ fpmax_ frelaxed_min_ frelaxed_max_ fcopysign_', [N], [fN, fN], set(fN)],
  ['feq_ fne_ flt_ fgt_ fle_ fge_', [N], [fN, fN], bool],
  ['frelaxed_madd_ frelaxed_nmadd_', [N], [fN, fN, fN], set(fN)],
  ['trunc__ trunc_sat__ relaxed_trunc__', [N, N, S], [fN], set(iN2)],
  ['demote__ promote__', [N, N], [fN], set(fN2)],
  ['convert__', [N, N, S], [iN], fN2],
  ['narrow__', [N, N, S], [iN], iN2],
  ['reinterpret__', [type, type], [nt], nt2],
  ['unop_', [type, op('unop')], [nt], set(nt)],
  ['binop_', [type, op('binop')], [nt, nt], set(nt)],
  ['testop_', [type, op('testop')], [nt], bool],
  ['relop_', [type, op('relop')], [nt, nt], bool],
  ['cvtop__', [type, type, op('cvtop')], [nt], set(nt2)],
  ['iswizzle_lane_ irelaxed_swizzle_lane_', [N], [list(iN), iN], iN],
  ['ivadd_pairwise_', [N], [list(iN)], list(iN)],
  ['ivmul_ ivdot_ ivdot_sat_', [N], [list(iN), list(iN)], list(iN)],
  ['vvunop_', [V, op('vvunop')], [vec], set(vec)],
  ['vvbinop_', [V, op('vvbinop')], [vec, vec], set(vec)],
  ['vvternop_', [V, op('vvternop')], [vec, vec, vec], set(vec)],
  ['vunop_', [sh, op('vunop')], [vec], set(vec)],
  ['vbinop_', [sh, op('vbinop')], [vec, vec], set(vec)],
  ['vternop_', [sh, op('vternop')], [vec, vec, vec], set(vec)],
  ['vrelop_', [sh, op('vrelop')], [vec, vec], vec],
  ['vshiftop_', [sh, op('vshiftop')], [vec, always(i32)], vec],
  ['vbitmaskop_', [sh], [vec], bool],
  ['vswizzlop_', [sh, op('vswizzlop')], [vec, vec], vec],
  ['vshufflop_', [sh, some(listOf(u8))], [vec, vec], vec],
  ['lcvtop__', [sh, sh, op('vcvtop')], [laneAt(0)], set(laneAt(1))],
  ['vcvtop__', [sh, sh, op('vcvtop')], [vec], vec],
  ['vnarrowop__', [sh, sh, S], [vec, vec], vec],
  ['vextunop__', [sh, sh, op('vextunop')], [vec], vec],
  ['vextbinop__', [sh, sh, op('vextbinop')], [vec, vec], vec],
  ['vextternop__', [sh, sh, op('vextternop')], [vec, vec, vec], vec],
];

/** The entries that {@link selectOperator} can call, by name. */
export const numericSignatures: ReadonlyMap<string, Signature> = new Map(
  rows.flatMap(([names, statics, operands, result]) =>
    names.split(' ').map((name) => [`$${name}`, { statics, operands, result }] as const),
  ),
);

type Operator = (...operands: unknown[]) => unknown;
type Entry = (rules: NumericRules, ...statics: unknown[]) => Operator | undefined;

/**
 * The operator that the entry `name` gives for the static arguments at the head of `args`, as a function of
 * all the def's arguments. There is none at a width that no instruction uses.
 */
export function selectOperator(
  rules: NumericRules,
  name: string,
  args: readonly Term[],
): ((args: readonly Term[]) => Term) | undefined {
  const signature = numericSignatures.get(name) ?? refuse('def', name);
  const first = signature.statics.length;
  if (args.length !== first + signature.operands.length) return undefined;
  const statics = signature.statics.map((translation, i) => translation.from(args[i]!));
  // Every name in the table is an entry. vdash has one vector type, and does not pass it.
  const f = (Reflect.get(rules, name) as Entry)(rules, ...statics.filter((each) => each !== 'v128'));
  if (f === undefined) return undefined;
  const { to } = signature.result(statics);
  const [a, b, c] = signature.operands.map((operand) => operand(statics));
  return (all) => to(f(a?.from(all[first]!), b?.from(all[first + 1]!), c?.from(all[first + 2]!)));
}
