/**
 * Reduction of the vector instructions. A vector has no shape of its own: each instruction reads its
 * operands in the shape that it names.
 *
 * @module
 */
import { dim, laneType } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import { isPackType, size } from '../../syntax/types.js';
import type { V128 } from '../../syntax/values.js';
import { wrapI32 } from '../fields.js';
import type { Reduction, StaticState } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { popNum } from '../machine/operands.js';
import type { Unboxed } from '../machine/stack.js';
import type { NumericRules } from '../numerics/book.js';
import { invLanes, lanes } from '../numerics/lanes.js';
import type { Lane } from '../numerics/lanes.js';
import { laneWidth } from '../numerics/rules/selection.js';
import type { RuleName } from '../observer.js';
import type { Reductions } from '../signatures.js';

const vec = (value: V128): Unboxed => ({ type: 'v128', value });

/** The rule to trap by where an amended operator has no result, and the state. */
type Undefined = readonly [rule: RuleName, z: StaticState];

const give = (m: Machine, rule: RuleName, c: V128 | undefined, trap?: Undefined): RuleName =>
  c !== undefined ? m.result(rule, vec(c)) : trap ? m.trap(...trap) : lacks('a result of its operator');

/** `(v128.const c1) instr ~> (v128.const op(c1))` */
const unary =
  (rule: RuleName, op: (c1: V128) => V128, trap?: Undefined): Reduction =>
  (m) =>
    give(m, rule, op(m.popV128()), trap);

/** `(v128.const c1) (v128.const c2) instr ~> (v128.const op(c1, c2))` */
const binary =
  (rule: RuleName, op: (c1: V128, c2: V128) => V128, trap?: Undefined): Reduction =>
  (m) => {
    const c2 = m.popV128();
    return give(m, rule, op(m.popV128(), c2), trap);
  };

/** `(v128.const c1) (v128.const c2) (v128.const c3) instr ~> (v128.const op(c1, c2, c3))` */
const ternary =
  (rule: RuleName, op: (c1: V128, c2: V128, c3: V128) => V128, trap?: Undefined): Reduction =>
  (m) => {
    const c3 = m.popV128();
    const c2 = m.popV128();
    return give(m, rule, op(m.popV128(), c2, c3), trap);
  };

/**
 * Takes the operand `(t.const c)` as a lane.
 *
 * @def $lpacknum_
 */
function lanePopper(rules: NumericRules, shape: Shape): (m: Machine) => Lane {
  const type = laneType(shape);
  if (!isPackType(type)) return (m) => popNum(m, type);
  const wrap = wrapI32(rules, size(type));
  return (m) => wrap(m.popI32());
}

const checkLane = (shape: Shape, i: number): number => (i < dim(shape) ? i : lacks(`lane ${i}`));

export const reductions = {
  /**
   * @rule Step_pure/vvunop `c1 v128.vvunop ~> c` if `c ∈ v128.vvunop(c1)`. All 128 bits are flipped, so no shape is
   *   needed.
   */
  'Step_pure/vvunop': ({ operator }, { rules }) => unary('Step_pure/vvunop', rules.$vvunop_(rules, operator)),

  /**
   * @rule Step_pure/vvbinop `c1 c2 v128.vvbinop ~> c` if `c ∈ v128.vvbinop(c1, c2)`. The operator works bit by bit, so
   *   no shape is needed.
   */
  'Step_pure/vvbinop': ({ operator }, { rules }) =>
    binary('Step_pure/vvbinop', rules.$vvbinop_(rules, operator)),

  /**
   * @rule Step_pure/vvternop `c1 c2 c3 v128.vvternop ~> c` if `c ∈ v128.vvternop(c1, c2, c3)`. In `bitselect`, each bit
   *   comes from c1 where c3 has a one, and from c2 where it has a zero.
   */
  'Step_pure/vvternop': ({ operator }, { rules }) =>
    ternary('Step_pure/vvternop', rules.$vvternop_(rules, operator)),

  /**
   * @rule Step_pure/vvtestop `c1 v128.any_true ~> (i32.const c)` if `c = inez(|v128|, c1)`. Some lane is non-zero just
   *   when some bit is, so no shape is needed.
   */
  'Step_pure/vvtestop': (_, { rules }) => {
    const nez = rules.$inez_(rules, 128);
    return (m) => m.result('Step_pure/vvtestop', nez(m.popV128()));
  },

  /**
   * @rule Step_pure/vunop-val `c1 sh.vunop ~> c` if `c ∈ sh.vunop(c1)`. The scalar operator is applied to each lane on
   *   its own.
   * @vacuous Step_pure/vunop-trap `c1 sh.vunop ~> trap` if `sh.vunop(c1) = ∅`. Every unary operator on lanes has a
   *   result for every operand.
   */
  'Step_pure/vunop': ({ shape, operator }, z) =>
    unary('Step_pure/vunop-val', z.rules.$vunop_(z.rules, shape, operator), ['Step_pure/vunop-trap', z]),

  /**
   * @rule Step_pure/vbinop-val `c1 c2 sh.vbinop ~> c` if `c ∈ sh.vbinop(c1, c2)`. The scalar operator is applied to
   *   each pair of lanes, and nothing carries between them.
   * @vacuous Step_pure/vbinop-trap `c1 c2 sh.vbinop ~> trap` if `sh.vbinop(c1, c2) = ∅`. The only partial operators are
   *   integer division and remainder, and vectors have neither.
   */
  'Step_pure/vbinop': ({ shape, operator }, z) =>
    binary('Step_pure/vbinop-val', z.rules.$vbinop_(z.rules, shape, operator), ['Step_pure/vbinop-trap', z]),

  /**
   * @rule Step_pure/vternop-val `c1 c2 c3 sh.vternop ~> c` if `c ∈ sh.vternop(c1, c2, c3)`. These operators are all
   *   relaxed, so an engine may pick among several results.
   * @vacuous Step_pure/vternop-trap `c1 c2 c3 sh.vternop ~> trap` if `sh.vternop(c1, c2, c3) = ∅`. Multiply-add and
   *   lane selection have a result for all operands.
   */
  'Step_pure/vternop': ({ shape, operator }, z) =>
    ternary('Step_pure/vternop-val', z.rules.$vternop_(z.rules, shape, operator), [
      'Step_pure/vternop-trap',
      z,
    ]),

  /**
   * @rule Step_pure/vtestop `c1 iN×M.all_true ~> (i32.const c)` if `i* = lanes(iN×M, c1)` and
   *   `c = prod(inez(|iN|, i)*)`. Unlike `any_true` this depends on the shape.
   */
  'Step_pure/vtestop': ({ shape }, { rules }) => {
    const nez = rules.$inez_(rules, laneWidth(shape));
    return (m) =>
      m.result(
        'Step_pure/vtestop',
        Number(lanes(shape, m.popV128()).every((i) => nez(typeof i === 'bigint' ? i : +i) !== 0)),
      );
  },

  /**
   * @rule Step_pure/vrelop `c1 c2 sh.vrelop ~> c` if `c = sh.vrelop(c1, c2)`. Each lane becomes all ones or all zeros,
   *   ready to serve as a mask.
   */
  'Step_pure/vrelop': ({ shape, operator }, { rules }) =>
    binary('Step_pure/vrelop', rules.$vrelop_(rules, shape, operator)),

  /**
   * @rule Step_pure/vshiftop `c1 (i32.const i) sh.vshiftop ~> c` if `c = sh.vshiftop(c1, i)`. Every lane is shifted by
   *   the same count, taken modulo the lane's width.
   */
  'Step_pure/vshiftop': ({ shape, operator }, { rules }) => {
    const op = rules.$vshiftop_(rules, shape, operator);
    return (m) => {
      const i = m.popI32();
      return m.result('Step_pure/vshiftop', vec(op(m.popV128(), i)));
    };
  },

  /**
   * @rule Step_pure/vbitmask `c1 sh.bitmask ~> (i32.const c)` if `c = sh.bitmask(c1)`. Bit k of the result is the sign
   *   of lane k.
   */
  'Step_pure/vbitmask': ({ shape }, { rules }) => {
    const op = rules.$vbitmaskop_(rules, shape);
    return (m) => m.result('Step_pure/vbitmask', op(m.popV128()));
  },

  /**
   * @rule Step_pure/vswizzlop `c1 c2 sh.vswizzlop ~> c` if `c = sh.vswizzlop(c1, c2)`. Each byte of c2 picks a byte of
   *   c1; an index out of range gives zero, or an open result in the relaxed form.
   */
  'Step_pure/vswizzlop': ({ shape, operator }, { rules }) =>
    binary('Step_pure/vswizzlop', rules.$vswizzlop_(rules, shape, operator)),

  /**
   * @rule Step_pure/vshuffle `c1 c2 (sh.shuffle i*) ~> c` if `c = sh.shuffle(i*, c1, c2)`. Each immediate picks one of
   *   the 32 bytes of both operands, c1's first.
   */
  'Step_pure/vshuffle': ({ shape, lanes: indices }, { rules }) => {
    if (indices.some((i) => i >= 2 * dim(shape))) lacks('lane indices below 32');
    return binary('Step_pure/vshuffle', rules.$vshufflop_(rules, shape, indices));
  },

  /**
   * @rule Step_pure/vsplat `(unpack(lt).const c1) lt×M.splat ~> c` if `c = vector(lt×M, pack(lt, c1)^M)`. For narrow
   *   lanes the i32 is wrapped first.
   */
  'Step_pure/vsplat': ({ shape }, { rules }) => {
    const popLane = lanePopper(rules, shape);
    return (m) =>
      m.result('Step_pure/vsplat', vec(invLanes(shape, Array<Lane>(dim(shape)).fill(popLane(m)))));
  },

  /**
   * @rule Step_pure/vextract_lane-num `c1 (nt×M.extract_lane i) ~> (nt.const c2)` if `c2 = lanes(nt×M, c1)[i]`. The
   *   lane has a number type, so it comes out with the same bits.
   * @rule Step_pure/vextract_lane-pack `c1 (pt×M.extract_lane_sx i) ~> (i32.const c2)` if
   *   `c2 = extend_sx(|pt|, 32, lanes(pt×M, c1)[i])`. A narrow lane is widened with its sign or with zeros.
   */
  'Step_pure/vextract_lane': ({ shape, sx = 's', lane }, { rules }) => {
    const [i, type] = [checkLane(shape, lane), laneType(shape)];
    const extend = isPackType(type) ? rules.$extend__(rules, size(type), 32, sx) : undefined;
    return (m) => {
      const c2 = lanes(shape, m.popV128())[i]!;
      if (typeof c2 === 'bigint') return m.result('Step_pure/vextract_lane-num', c2);
      if (extend !== undefined) return m.result('Step_pure/vextract_lane-pack', extend(+c2));
      return m.result(
        'Step_pure/vextract_lane-num',
        type === 'f32' || type === 'f64' ? { type, value: c2 } : +c2,
      );
    };
  },

  /**
   * @rule Step_pure/vreplace_lane `c1 (unpack(lt).const c2) (lt×M.replace_lane i) ~> c` if
   *   `c = vector(lt×M, lanes(lt×M, c1)[[i] := pack(lt, c2)])`. For a narrow lane the i32 is wrapped first.
   */
  'Step_pure/vreplace_lane': ({ shape, lane }, { rules }) => {
    const [i, popLane] = [checkLane(shape, lane), lanePopper(rules, shape)];
    return (m) => {
      const c2 = popLane(m);
      return m.result('Step_pure/vreplace_lane', vec(invLanes(shape, lanes(shape, m.popV128()).with(i, c2))));
    };
  },

  /**
   * @rule Step_pure/vextunop `c1 sh2.vextunop_sh1 ~> c` if `c = sh2.vextunop_sh1(c1)`. Neighbouring lanes are widened
   *   and then added, so the sum cannot overflow.
   */
  'Step_pure/vextunop': ({ shape, from, operator }, { rules }) =>
    unary('Step_pure/vextunop', rules.$vextunop__(rules, from, shape, operator)),

  /**
   * @rule Step_pure/vextbinop `c1 c2 sh2.vextbinop_sh1 ~> c` if `c = sh2.vextbinop_sh1(c1, c2)`. Lanes are widened
   *   before they are multiplied: one half of them, or all, with neighbouring products added.
   */
  'Step_pure/vextbinop': ({ shape, from, operator }, { rules }) =>
    binary('Step_pure/vextbinop', rules.$vextbinop__(rules, from, shape, operator)),

  /**
   * @rule Step_pure/vextternop `c1 c2 c3 sh2.vextternop_sh1 ~> c` if `c = sh2.vextternop_sh1(c1, c2, c3)`. The relaxed
   *   dot product of the bytes of c1 and c2 is added to the lanes of c3.
   */
  'Step_pure/vextternop': ({ shape, from, operator }, { rules }) =>
    ternary('Step_pure/vextternop', rules.$vextternop__(rules, from, shape, operator)),

  /**
   * @rule Step_pure/vnarrow `c1 c2 sh2.narrow_sh1_sx ~> c` if `c = sh2.narrow_sh1_sx(c1, c2)`. The signed lanes of both
   *   operands saturate to half their width, and c1's come first.
   */
  'Step_pure/vnarrow': ({ shape, from, sx }, { rules }) =>
    binary('Step_pure/vnarrow', rules.$vnarrowop__(rules, from, shape, sx)),

  /**
   * @rule Step_pure/vcvtop `c1 sh2.vcvtop_sh1 ~> c` if `c = sh2.vcvtop_sh1(c1)`. Each lane is converted. Where the
   *   shapes differ in length, half the operand is used or half the result is zero.
   */
  'Step_pure/vcvtop': ({ shape, from, operator }, { rules }) =>
    unary('Step_pure/vcvtop', rules.$vcvtop__(rules, from, shape, operator)),
} satisfies Partial<Reductions>;
