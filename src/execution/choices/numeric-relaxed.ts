/**
 * What a relaxed instruction may give: its result under each setting of its parameter.
 *
 * The official test suite accepts a few results of real processors that the rules do not (see
 * spec/errata.md). They are allowed here too, so that an engine which passes the suite is not called wrong.
 *
 * @module
 */
import { match, P } from 'ts-pattern';
import type { InstrOf } from '../../syntax/instructions.js';
import { laneType } from '../../syntax/operators.js';
import type { Shape, Sx } from '../../syntax/operators.js';
import { nan, nanParts } from '../../syntax/values.js';
import type { Float, V128 } from '../../syntax/values.js';
import { standardNumericRules } from '../numerics/book.js';
import type { NumericRules } from '../numerics/book.js';
import { invLanes, lanes, layout } from '../numerics/lanes.js';
import { i32TruncS, i32TruncU } from '../numerics/operators/conversions.js';
import { laneAt } from '../numerics/operators/lanewise.js';
import { sxOf } from '../numerics/rules/selection.js';
import { amongVariants, exactly, isNan, nans, union } from './numeric-allowed.js';
import type { Allowed, OpenResult } from './numeric-allowed.js';
import type { RelaxedParameters } from './numeric-parameters.js';

/** The kinds of instruction that have relaxed operators. */
export type MaybeRelaxed = InstrOf<
  'vbinop' | 'vternop' | 'vswizzlop' | 'vextbinop' | 'vextternop' | 'vcvtop'
>;

type Operator = (c1: V128, c2: V128, c3: V128) => V128;
/** What each lane may be under one setting of a parameter. */
type Variant = (operands: readonly V128[]) => Allowed[];

interface Family {
  readonly parameter: keyof RelaxedParameters;
  readonly variants: readonly Variant[];
}

const operatorOf = (rules: NumericRules, instr: MaybeRelaxed): Operator =>
  match(instr)
    .with({ op: 'vbinop' }, ({ shape, operator }) => rules.$vbinop_(rules, shape, operator))
    .with({ op: 'vternop' }, ({ shape, operator }) => rules.$vternop_(rules, shape, operator))
    .with({ op: 'vswizzlop' }, ({ shape, operator }) => rules.$vswizzlop_(rules, shape, operator))
    .with({ op: 'vextbinop' }, ({ from, shape, operator }) =>
      rules.$vextbinop__(rules, from, shape, operator),
    )
    .with({ op: 'vextternop' }, ({ from, shape, operator }) =>
      rules.$vextternop__(rules, from, shape, operator),
    )
    .with({ op: 'vcvtop' }, ({ from, shape, operator }) => rules.$vcvtop__(rules, from, shape, operator))
    .exhaustive();

/** The standard's own operator with the parameter set to `R`. */
const member = (instr: MaybeRelaxed, parameter: keyof RelaxedParameters, R: number): Operator =>
  operatorOf({ ...standardNumericRules, [parameter]: () => R }, instr);

const zero: V128 = [0, 0, 0, 0];

/** An operator whose result is fixed to the bit. */
const fixed =
  (shape: Shape, f: Operator): Variant =>
  ([c1 = zero, c2 = zero, c3 = zero]) =>
    lanes(shape, f(c1, c2, c3)).map(exactly);

/** Widens what `variant` allows in the lanes where it gives a NaN, by what the operands have there. */
function atNans(
  shape: Shape,
  variant: Variant,
  widen: (z: Float, zs: Float[]) => Allowed | undefined,
): Variant {
  const { split } = layout<Float>(shape);
  return (operands) => {
    const columns = operands.map(split);
    return variant(operands).map((set, k) => {
      if (set.kind !== 'exactly' || typeof set.value === 'bigint' || !isNan(set.value)) return set;
      return (
        widen(
          set.value,
          columns.map((zs) => laneAt(zs, k)),
        ) ?? set
      );
    });
  };
}

/** An arithmetic operator, which may choose among NaNs. */
const arithmetic = (shape: Shape, f: Operator): Variant =>
  atNans(shape, fixed(shape, f), (_, zs) => nans(laneType(shape), zs));

/** Where members 1 and 2 hand on a NaN as `nan(n)`, the standard gives its payload but not its sign. */
function extremum(instr: MaybeRelaxed, parameter: keyof RelaxedParameters): Family {
  const { shape } = instr;
  const N = shape === 'f32x4' ? 32 : 64;
  const eitherSign = (z: Float): Allowed => {
    const payload = nanParts(N, z)?.payload ?? 0;
    if (Number.isNaN(nan(N, false, payload))) return { kind: 'nan:canonical' };
    return union(laneType(shape), [exactly(nan(N, false, payload)), exactly(nan(N, true, payload))]);
  };
  const under = (R: number): Variant => fixed(shape, member(instr, parameter, R));
  const variants = [
    arithmetic(shape, member(instr, parameter, 0)),
    atNans(shape, under(1), eitherSign),
    atNans(shape, under(2), (z, zs) => (isNan(laneAt(zs, 0)) ? undefined : eitherSign(z))),
    under(3),
  ];
  return { parameter, variants };
}

/** Any integer at all where strict truncation would trap. */
function truncation(instr: InstrOf<'vcvtop'>): Family {
  const signed = sxOf(instr.operator) === 's';
  const parameter = signed ? '$R_trunc_s' : '$R_trunc_u';
  const trunc = signed ? i32TruncS : i32TruncU;
  const saturating = fixed(instr.shape, member(instr, parameter, 0));
  const arbitrary: Variant = (operands) => {
    const zs = layout<Float>(instr.from).split(laneAt(operands, 0));
    return saturating(operands).map((set, k) =>
      trunc(zs[k] ?? 0) === undefined ? { kind: 'anything' } : set,
    );
  };
  return { parameter, variants: [arbitrary] };
}

/** A dot product that never saturates, as the instructions of x86's VNNI and of Arm compute it. */
function unsaturatedDot(shape: Shape, sx: Sx): Operator {
  const { split } = layout<number>('i8x16');
  return (c1, c2, c3) => {
    const [is1, is2] = [split(c1), split(c2).map((i) => (sx === 's' ? i : i & 0xff))];
    const sums = layout<number>(shape).split(c3);
    const terms = is1.length / sums.length;
    return invLanes(
      shape,
      sums.map((start, k) =>
        is1
          .slice(k * terms, (k + 1) * terms)
          .reduce((sum, i1, j) => sum + i1 * laneAt(is2, k * terms + j), start),
      ),
    );
  };
}

function familyOf(instr: MaybeRelaxed): Family {
  const { shape } = instr;
  const pair = (parameter: keyof RelaxedParameters, tolerated: Operator[] = [], variant = fixed): Family => ({
    parameter,
    variants: [member(instr, parameter, 0), member(instr, parameter, 1), ...tolerated].map((f) =>
      variant(shape, f),
    ),
  });
  const byBytes = (): Operator =>
    member({ op: 'vternop', shape: 'i8x16', operator: 'relaxed_laneselect' }, '$R_laneselect', 1);
  return match(instr)
    .with({ op: 'vcvtop' }, truncation)
    .with({ op: P.union('vextbinop', 'vextternop') }, () =>
      pair('$R_idot', [unsaturatedDot(shape, 's'), unsaturatedDot(shape, 'u')]),
    )
    .with({ op: 'vswizzlop' }, () => pair('$R_swizzle'))
    .with({ operator: 'relaxed_laneselect' }, () =>
      pair('$R_laneselect', shape === 'i16x8' ? [byBytes()] : []),
    )
    .with({ op: 'vternop' }, () => pair('$R_fmadd', [], arithmetic))
    .with({ operator: 'relaxed_min' }, () => extremum(instr, '$R_fmin'))
    .with({ operator: 'relaxed_max' }, () => extremum(instr, '$R_fmax'))
    .with({ op: 'vbinop' }, () => pair('$R_iq15mulr'))
    .exhaustive();
}

/** Made from the standard book alone, so no amendment can make it stale. */
const families = new Map<string, Family>();

/** What a relaxed instruction may give for these operands, or nothing if all its variants agree. */
export function openRelaxedResult(instr: MaybeRelaxed, operands: readonly V128[]): OpenResult | undefined {
  const key = `${instr.shape}.${instr.operator}`;
  const family = families.get(key) ?? familyOf(instr);
  families.set(key, family);
  return amongVariants(
    family.parameter,
    instr.shape,
    family.variants.map((variant) => variant(operands)),
  );
}
