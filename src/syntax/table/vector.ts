/**
 * The rows of the instruction table for vectors, in opcode order.
 *
 * @module
 */
import type { InstrOf } from '../instructions.js';
import type { IntShape, Shape } from '../operators.js';
import { at, conversionMnemonic, entry, operatorArity, signs } from './row.js';
import type { Entry, Row } from './row.js';

const op = (first: number, ...entries: (Entry | Entry[])[]): Row[] => at(0xfd, first, ...entries);

type Bitwise = 'vvunop' | 'vvbinop' | 'vvternop' | 'vvtestop';
type Lanewise = 'vunop' | 'vbinop' | 'vternop' | 'vtestop' | 'vrelop' | 'vshiftop' | 'vswizzlop';
type Converting = 'vextunop' | 'vextbinop' | 'vcvtop';

const whole = <K extends Bitwise>(kind: K, ...operators: InstrOf<K>['operator'][]): Entry[] =>
  operators.map((operator) => entry(`v128.${operator}`, { op: kind, operator }, operatorArity(kind)));

const lanewise = <K extends Lanewise>(
  kind: K,
  shape: Shape,
  ...operators: InstrOf<K>['operator'][]
): Entry[] =>
  operators.map((operator) =>
    entry(`${shape}.${operator}`, { op: kind, shape, operator }, operatorArity(kind)),
  );

const converting = <K extends Converting>(
  kind: K,
  shape: Shape,
  from: Shape,
  ...operators: InstrOf<K>['operator'][]
): Entry[] =>
  operators.map((operator) =>
    entry(
      conversionMnemonic(shape, operator, from),
      { op: kind, shape, from, operator },
      operatorArity(kind),
    ),
  );

const intShapes = ['i8x16', 'i16x8', 'i32x4', 'i64x2'] as const;
const floatShapes = ['f32x4', 'f64x2'] as const;
const sizes = [8, 16, 32, 64] as const;

const loadPacked = ([8, 16, 32] as const).flatMap((size) =>
  signs((sx) =>
    entry(`v128.load${size}x${64 / size}_${sx}`, { op: 'vload', form: 'pack', size, sx }, [1, 1], 'memarg'),
  ),
);
const loadSplat = sizes.map((size) =>
  entry(`v128.load${size}_splat`, { op: 'vload', form: 'splat', size }, [1, 1], 'memarg'),
);
const loadZero = ([32, 64] as const).map((size) =>
  entry(`v128.load${size}_zero`, { op: 'vload', form: 'zero', size }, [1, 1], 'memarg'),
);
const laneAccess = (verb: 'load' | 'store'): Entry[] =>
  sizes.map((size) =>
    entry(
      `v128.${verb}${size}_lane`,
      { op: `v${verb}_lane`, size },
      [2, verb === 'load' ? 1 : 0],
      'memarg',
      'lane',
    ),
  );

const splats = [...intShapes, ...floatShapes].map((shape) =>
  entry(`${shape}.splat`, { op: 'vsplat', shape }, [1, 1]),
);
const laneMoves = [...intShapes, ...floatShapes].flatMap((shape) => [
  ...(shape === 'i8x16' || shape === 'i16x8'
    ? signs((sx) => entry(`${shape}.extract_lane_${sx}`, { op: 'vextract_lane', shape, sx }, [1, 1], 'lane'))
    : [entry(`${shape}.extract_lane`, { op: 'vextract_lane', shape }, [1, 1], 'lane')]),
  entry(`${shape}.replace_lane`, { op: 'vreplace_lane', shape }, [2, 1], 'lane'),
]);

const intRelops = (shape: Shape): Entry[] =>
  lanewise('vrelop', shape, 'eq', 'ne', 'lt_s', 'lt_u', 'gt_s', 'gt_u', 'le_s', 'le_u', 'ge_s', 'ge_u');
const floatRelops = (shape: Shape): Entry[] => lanewise('vrelop', shape, 'eq', 'ne', 'lt', 'gt', 'le', 'ge');
const absNeg = (shape: Shape): Entry[] => lanewise('vunop', shape, 'abs', 'neg');
const tests = (shape: IntShape): Entry[] => [
  ...lanewise('vtestop', shape, 'all_true'),
  entry(`${shape}.bitmask`, { op: 'vbitmask', shape }, [1, 1]),
];
const narrow = (shape: IntShape, from: IntShape): Entry[] =>
  signs((sx) => entry(`${shape}.narrow_${from}_${sx}`, { op: 'vnarrow', shape, from, sx }, [2, 1]));
const extend = (shape: IntShape, from: IntShape): Entry[] =>
  converting('vcvtop', shape, from, 'extend_low_s', 'extend_high_s', 'extend_low_u', 'extend_high_u');
const extmul = (shape: IntShape, from: IntShape): Entry[] =>
  converting('vextbinop', shape, from, 'extmul_low_s', 'extmul_high_s', 'extmul_low_u', 'extmul_high_u');
const extadd = (shape: IntShape, from: IntShape): Entry[] =>
  converting('vextunop', shape, from, 'extadd_pairwise_s', 'extadd_pairwise_u');
const shifts = (shape: IntShape): Entry[] => lanewise('vshiftop', shape, 'shl', 'shr_s', 'shr_u');
const addSub = (shape: IntShape): Entry[] =>
  lanewise('vbinop', shape, 'add', 'add_sat_s', 'add_sat_u', 'sub', 'sub_sat_s', 'sub_sat_u');
const minMax = (shape: IntShape): Entry[] => lanewise('vbinop', shape, 'min_s', 'min_u', 'max_s', 'max_u');
const floatArithmetic = (shape: Shape): Entry[] => [
  ...lanewise('vunop', shape, 'sqrt'),
  ...lanewise('vbinop', shape, 'add', 'sub', 'mul', 'div', 'min', 'max', 'pmin', 'pmax'),
];

// prettier-ignore
export const vectorRows: readonly Row[] = [
  op(0, entry('v128.load', { op: 'vload' }, [1, 1], 'memarg'), loadPacked, loadSplat),
  op(11, entry('v128.store', { op: 'vstore' }, [2, 0], 'memarg')),
  op(12, entry('v128.const', { op: 'vconst' }, [0, 1], { field: 'value', kind: 'v128' })),
  op(13, entry('i8x16.shuffle', { op: 'vshuffle', shape: 'i8x16' }, [2, 1], 'lanes')),
  op(14, lanewise('vswizzlop', 'i8x16', 'swizzle'), splats, laneMoves),
  op(35, intRelops('i8x16'), intRelops('i16x8'), intRelops('i32x4'), floatRelops('f32x4'), floatRelops('f64x2')),
  op(77, whole('vvunop', 'not'), whole('vvbinop', 'and', 'andnot', 'or', 'xor')),
  op(82, whole('vvternop', 'bitselect'), whole('vvtestop', 'any_true')),
  op(84, laneAccess('load'), laneAccess('store'), loadZero),
  op(94, converting('vcvtop', 'f32x4', 'f64x2', 'demote_zero'), converting('vcvtop', 'f64x2', 'f32x4', 'promote_low')),
  op(96, absNeg('i8x16'), lanewise('vunop', 'i8x16', 'popcnt'), tests('i8x16'), narrow('i8x16', 'i16x8')),
  op(103, lanewise('vunop', 'f32x4', 'ceil', 'floor', 'trunc', 'nearest')),
  op(107, shifts('i8x16'), addSub('i8x16'), lanewise('vunop', 'f64x2', 'ceil', 'floor'), minMax('i8x16')),
  op(122, lanewise('vunop', 'f64x2', 'trunc'), lanewise('vbinop', 'i8x16', 'avgr_u')),
  op(124, extadd('i16x8', 'i8x16'), extadd('i32x4', 'i16x8')),
  op(128, absNeg('i16x8'), lanewise('vbinop', 'i16x8', 'q15mulr_sat_s'), tests('i16x8'), narrow('i16x8', 'i32x4')),
  op(135, extend('i16x8', 'i8x16'), shifts('i16x8'), addSub('i16x8'), lanewise('vunop', 'f64x2', 'nearest')),
  op(149, lanewise('vbinop', 'i16x8', 'mul'), minMax('i16x8')),
  op(155, lanewise('vbinop', 'i16x8', 'avgr_u'), extmul('i16x8', 'i8x16'), absNeg('i32x4')),
  op(163, tests('i32x4')),
  op(167, extend('i32x4', 'i16x8'), shifts('i32x4'), lanewise('vbinop', 'i32x4', 'add')),
  op(177, lanewise('vbinop', 'i32x4', 'sub')),
  op(181, lanewise('vbinop', 'i32x4', 'mul'), minMax('i32x4'), converting('vextbinop', 'i32x4', 'i16x8', 'dot_s')),
  op(188, extmul('i32x4', 'i16x8'), absNeg('i64x2')),
  op(195, tests('i64x2')),
  op(199, extend('i64x2', 'i32x4'), shifts('i64x2'), lanewise('vbinop', 'i64x2', 'add')),
  op(209, lanewise('vbinop', 'i64x2', 'sub')),
  op(213, lanewise('vbinop', 'i64x2', 'mul'), lanewise('vrelop', 'i64x2', 'eq', 'ne', 'lt_s', 'gt_s', 'le_s', 'ge_s')),
  op(220, extmul('i64x2', 'i32x4'), absNeg('f32x4')),
  op(227, floatArithmetic('f32x4'), absNeg('f64x2')),
  op(239, floatArithmetic('f64x2')),
  op(248, converting('vcvtop', 'i32x4', 'f32x4', 'trunc_sat_s', 'trunc_sat_u')),
  op(250, converting('vcvtop', 'f32x4', 'i32x4', 'convert_s', 'convert_u')),
  op(252, converting('vcvtop', 'i32x4', 'f64x2', 'trunc_sat_s_zero', 'trunc_sat_u_zero')),
  op(254, converting('vcvtop', 'f64x2', 'i32x4', 'convert_low_s', 'convert_low_u')),
  op(256, lanewise('vswizzlop', 'i8x16', 'relaxed_swizzle')),
  op(257, converting('vcvtop', 'i32x4', 'f32x4', 'relaxed_trunc_s', 'relaxed_trunc_u')),
  op(259, converting('vcvtop', 'i32x4', 'f64x2', 'relaxed_trunc_s_zero', 'relaxed_trunc_u_zero')),
  op(261, ...floatShapes.map((shape) => lanewise('vternop', shape, 'relaxed_madd', 'relaxed_nmadd'))),
  op(265, ...intShapes.map((shape) => lanewise('vternop', shape, 'relaxed_laneselect'))),
  op(269, ...floatShapes.map((shape) => lanewise('vbinop', shape, 'relaxed_min', 'relaxed_max'))),
  op(273, lanewise('vbinop', 'i16x8', 'relaxed_q15mulr_s')),
  op(274, entry('i16x8.relaxed_dot_i8x16_i7x16_s', { op: 'vextbinop', shape: 'i16x8', from: 'i8x16', operator: 'relaxed_dot_s' }, [2, 1])),
  op(275, entry('i32x4.relaxed_dot_i8x16_i7x16_add_s', { op: 'vextternop', shape: 'i32x4', from: 'i8x16', operator: 'relaxed_dot_add_s' }, [3, 1])),
].flat();
