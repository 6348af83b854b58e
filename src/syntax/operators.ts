/**
 * The operators of numeric and vector instructions, spelled as in their mnemonics, and vector shapes.
 * The instruction table says which operator goes with which type.
 *
 * @module
 */
import type { LaneType } from './types.js';

/** @syntax sx */
export type Sx = 's' | 'u';
/** @syntax sz */
export type Sz = 8 | 16 | 32 | 64;
/** @syntax half */
export type Half = 'low' | 'high';

export type IntUnop = 'clz' | 'ctz' | 'popcnt' | `extend${8 | 16 | 32}_s`;
export type FloatUnop = 'abs' | 'neg' | 'sqrt' | 'ceil' | 'floor' | 'trunc' | 'nearest';
/** @syntax unop_ */
export type UnOperator = IntUnop | FloatUnop;

export type IntBinop =
  | 'add' | 'sub' | 'mul' | `div_${Sx}` | `rem_${Sx}`
  | 'and' | 'or' | 'xor' | 'shl' | `shr_${Sx}` | 'rotl' | 'rotr'; // prettier-ignore
export type FloatBinop = 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'copysign';
/** @syntax binop_ */
export type BinOperator = IntBinop | FloatBinop;

/** @syntax testop_ */
export type TestOperator = 'eqz';

export type IntRelop = 'eq' | 'ne' | `${'lt' | 'gt' | 'le' | 'ge'}_${Sx}`;
export type FloatRelop = 'eq' | 'ne' | 'lt' | 'gt' | 'le' | 'ge';
/**
 * @syntax relop_
 * @syntax vrelop_
 */
export type RelOperator = IntRelop | FloatRelop;

/** @syntax cvtop__ */
export type CvtOperator =
  | `${'extend' | 'convert' | 'trunc' | 'trunc_sat'}_${Sx}`
  | 'wrap' | 'promote' | 'demote' | 'reinterpret'; // prettier-ignore

/** @syntax ishape */
export type IntShape = 'i8x16' | 'i16x8' | 'i32x4' | 'i64x2';
export type FloatShape = 'f32x4' | 'f64x2';
/** @syntax shape */
export type Shape = IntShape | FloatShape;

/** @syntax vvbinop */
export type VVBinOperator = 'and' | 'andnot' | 'or' | 'xor';
/** @syntax vunop_ */
export type VUnOperator = FloatUnop | 'popcnt';
/** @syntax vbinop_ */
export type VBinOperator =
  | 'add' | 'sub' | 'mul' | `${'add_sat' | 'sub_sat' | 'min' | 'max'}_${Sx}`
  | 'avgr_u' | 'q15mulr_sat_s' | 'relaxed_q15mulr_s'
  | 'div' | 'min' | 'max' | 'pmin' | 'pmax' | 'relaxed_min' | 'relaxed_max'; // prettier-ignore
/** @syntax vternop_ */
export type VTernOperator = 'relaxed_laneselect' | 'relaxed_madd' | 'relaxed_nmadd';
/** @syntax vshiftop_ */
export type VShiftOperator = 'shl' | `shr_${Sx}`;
/** @syntax vswizzlop_ */
export type VSwizzlOperator = 'swizzle' | 'relaxed_swizzle';
/** @syntax vextunop__ */
export type VExtUnOperator = `extadd_pairwise_${Sx}`;
/** @syntax vextbinop__ */
export type VExtBinOperator = `extmul_${Half}_${Sx}` | 'dot_s' | 'relaxed_dot_s';
/** @syntax vextternop__ */
export type VExtTernOperator = 'relaxed_dot_add_s';
/** @syntax vcvtop__ */
export type VCvtOperator =
  | `extend_${Half}_${Sx}`
  | `convert${'' | '_low'}_${Sx}`
  | `${'trunc_sat' | 'relaxed_trunc'}_${Sx}${'' | '_zero'}`
  | 'demote_zero'
  | 'promote_low';

const laneTypes = {
  i8x16: 'i8',
  i16x8: 'i16',
  i32x4: 'i32',
  i64x2: 'i64',
  f32x4: 'f32',
  f64x2: 'f64',
} as const;
const dims = { i8x16: 16, i16x8: 8, i32x4: 4, i64x2: 2, f32x4: 4, f64x2: 2 } as const;

/** @def $lanetype */
export const laneType = (sh: Shape): LaneType => laneTypes[sh];

/**
 * The number of lanes.
 *
 * @def $dim
 */
export const dim = (sh: Shape): number => dims[sh];
