/**
 * Typing of vector instructions. There is one vector type, so most rules differ only in how many
 * operands they take.
 *
 * @module
 */
import { dim, laneType } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import { unpack } from '../../syntax/types.js';
import type { NumType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { arrow, none } from './typing.js';

/** The premise `i < count`. */
export function mustBeLane(C: Context, i: number, count: number): void {
  if (i >= count) C.fail(`invalid lane index ${i}: there are ${count} lanes`);
}

/** @def $unpackshape */
const unpackshape = (sh: Shape): NumType => unpack(laneType(sh));

export const typings = {
  /**
   * @rule Instr_ok/vconst `C ⊢ v128.const c : ε → v128`. A vector constant is 128 bits, whatever shape it was
   * written in.
   */
  'Instr_ok/vconst': () => arrow(none, ['v128']),

  /** @rule Instr_ok/vvunop `C ⊢ v128.vvunop : v128 → v128`. The bits are inverted with no regard to lanes. */
  'Instr_ok/vvunop': () => arrow(['v128'], ['v128']),

  /**
   * @rule Instr_ok/vvbinop `C ⊢ v128.vvbinop : v128 v128 → v128`. Two vectors are combined bit by bit, with no
   * regard to lanes.
   */
  'Instr_ok/vvbinop': () => arrow(['v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vvternop `C ⊢ v128.vvternop : v128 v128 v128 → v128`. The third vector is a mask that picks
   * each bit from one of the others.
   */
  'Instr_ok/vvternop': () => arrow(['v128', 'v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vvtestop `C ⊢ v128.vvtestop : v128 → i32`. A question about all the bits has one answer, fit
   * for a branch.
   */
  'Instr_ok/vvtestop': () => arrow(['v128'], ['i32']),

  /**
   * @rule Instr_ok/vunop `C ⊢ sh.vunop : v128 → v128`. The shape belongs to the instruction and not to the
   * type, so any vector will do.
   */
  'Instr_ok/vunop': () => arrow(['v128'], ['v128']),

  /**
   * @rule Instr_ok/vbinop `C ⊢ sh.vbinop : v128 v128 → v128`. Lanes are combined in pairs, and each result has
   * the width of its operands.
   */
  'Instr_ok/vbinop': () => arrow(['v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vternop `C ⊢ sh.vternop : v128 v128 v128 → v128`. Each lane of the result is made from the
   * same lane of three operands.
   */
  'Instr_ok/vternop': () => arrow(['v128', 'v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vtestop `C ⊢ sh.vtestop : v128 → i32`. The answers for the lanes are joined into one, fit
   * for a branch.
   */
  'Instr_ok/vtestop': () => arrow(['v128'], ['i32']),

  /**
   * @rule Instr_ok/vrelop `C ⊢ sh.vrelop : v128 v128 → v128`. A comparison answers for each lane, so its result
   * is a vector of masks.
   */
  'Instr_ok/vrelop': () => arrow(['v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vshiftop `C ⊢ sh.vshiftop : v128 i32 → v128`. One scalar count serves for all the lanes,
   * however wide they are.
   */
  'Instr_ok/vshiftop': () => arrow(['v128', 'i32'], ['v128']),

  /**
   * @rule Instr_ok/vbitmask `C ⊢ sh.bitmask : v128 → i32`. There are at most 16 lanes, so their sign bits fit a
   * small integer.
   */
  'Instr_ok/vbitmask': () => arrow(['v128'], ['i32']),

  /**
   * @rule Instr_ok/vswizzlop `C ⊢ sh.vswizzlop : v128 v128 → v128`. The lane indices are an operand, so their
   * bounds are left to run time.
   */
  'Instr_ok/vswizzlop': () => arrow(['v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vshuffle `C ⊢ sh.shuffle i* : v128 v128 → v128` if `(i < 2·dim(sh))*`. The indices are
   * immediates, and count through the lanes of both operands.
   */
  'Instr_ok/vshuffle': (C, { shape: sh, lanes }) => {
    for (const i of lanes) mustBeLane(C, i, 2 * dim(sh));
    return arrow(['v128', 'v128'], ['v128']);
  },

  /**
   * @rule Instr_ok/vsplat `C ⊢ sh.splat : unpack(sh) → v128`. The operand is a lane, and one of 8 or 16 bits
   * travels as an `i32`.
   */
  'Instr_ok/vsplat': (_, { shape: sh }) => arrow([unpackshape(sh)], ['v128']),

  /**
   * @rule Instr_ok/vextract_lane `C ⊢ sh.extract_lane_sx? i : v128 → unpack(sh)` if `i < dim(sh)`. The lane is
   * an immediate, so it is checked here and cannot trap.
   */
  'Instr_ok/vextract_lane': (C, { shape: sh, lane: i }) => {
    mustBeLane(C, i, dim(sh));
    return arrow(['v128'], [unpackshape(sh)]);
  },

  /**
   * @rule Instr_ok/vreplace_lane `C ⊢ sh.replace_lane i : v128 unpack(sh) → v128` if `i < dim(sh)`. Vectors are
   * values, so the result is a new one with that lane changed.
   */
  'Instr_ok/vreplace_lane': (C, { shape: sh, lane: i }) => {
    mustBeLane(C, i, dim(sh));
    return arrow(['v128', unpackshape(sh)], ['v128']);
  },

  /**
   * @rule Instr_ok/vextunop `C ⊢ sh1.vextunop_sh2 : v128 → v128`. Neighbouring lanes are joined into wider
   * ones, which fill a vector again.
   */
  'Instr_ok/vextunop': () => arrow(['v128'], ['v128']),

  /**
   * @rule Instr_ok/vextbinop `C ⊢ sh1.vextbinop_sh2 : v128 v128 → v128`. Products are twice as wide and half as
   * many, so they fill a vector again.
   */
  'Instr_ok/vextbinop': () => arrow(['v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vextternop `C ⊢ sh1.vextternop_sh2 : v128 v128 v128 → v128`. Products of the first two
   * operands are added to the wider lanes of the third.
   */
  'Instr_ok/vextternop': () => arrow(['v128', 'v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vnarrow `C ⊢ sh1.narrow_sh2_sx : v128 v128 → v128`. Lanes of half the width take two
   * operands to fill one result.
   */
  'Instr_ok/vnarrow': () => arrow(['v128', 'v128'], ['v128']),

  /**
   * @rule Instr_ok/vcvtop `C ⊢ sh1.vcvtop_sh2 : v128 → v128`. Where the counts of lanes differ, half are
   * ignored or made zero, so the size stays.
   */
  'Instr_ok/vcvtop': () => arrow(['v128'], ['v128']),
} satisfies Partial<InstrRules>;
