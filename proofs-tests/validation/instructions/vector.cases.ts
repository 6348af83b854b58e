import { instructions } from '../cases.js';

const [unary, binary, ternary] = [1, 2, 3].map(
  (n) => (mnemonic) => `${mnemonic} : ${'v128 '.repeat(n)}-> v128`,
);

export default instructions({
  'Instr_ok/vconst': 'v128.const i64x2 0 0 : -> v128',
  'Instr_ok/vvunop': unary('v128.not'),
  'Instr_ok/vvbinop': binary('v128.andnot'),
  'Instr_ok/vvternop': ternary('v128.bitselect'),
  'Instr_ok/vvtestop': 'v128.any_true : v128 -> i32',
  'Instr_ok/vunop': unary('f32x4.neg'),
  'Instr_ok/vbinop': binary('i8x16.add'),
  'Instr_ok/vternop': ternary('f64x2.relaxed_madd'),
  'Instr_ok/vtestop': 'i64x2.all_true : v128 -> i32',
  'Instr_ok/vrelop': binary('f32x4.lt'),
  'Instr_ok/vshiftop': 'i64x2.shl : v128 i32 -> v128',
  'Instr_ok/vbitmask': 'i64x2.bitmask : v128 -> i32',
  'Instr_ok/vswizzlop': binary('i8x16.swizzle'),
  'Instr_ok/vshuffle': binary(`i8x16.shuffle {31|32} ${'0 '.repeat(14)}{31|32}`),
  'Instr_ok/vsplat': ['i8x16.splat : i32 -> v128', 'f64x2.splat : f64 -> v128'],
  'Instr_ok/vextract_lane': [
    'i8x16.extract_lane_s {15|16} : v128 -> i32',
    'i64x2.extract_lane {1|2} : v128 -> i64',
  ],
  'Instr_ok/vreplace_lane': [
    'i16x8.replace_lane {7|8} : v128 i32 -> v128',
    'f32x4.replace_lane {3|4} : v128 f32 -> v128',
  ],
  'Instr_ok/vextunop': unary('i32x4.extadd_pairwise_i16x8_s'),
  'Instr_ok/vextbinop': binary('i32x4.dot_i16x8_s'),
  'Instr_ok/vextternop': ternary('i32x4.relaxed_dot_i8x16_i7x16_add_s'),
  'Instr_ok/vnarrow': binary('i8x16.narrow_i16x8_u'),
  'Instr_ok/vcvtop': unary('f64x2.promote_low_f32x4'),
});
