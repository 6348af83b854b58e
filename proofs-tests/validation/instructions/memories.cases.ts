import { instructions } from '../cases.js';

/** The case for a memory of each address type. */
const both = (text) =>
  ['32', '64'].map((bits) => text.replaceAll('$m ', `{$m${bits}|9} `).replace(/\bat\b/g, `i${bits}`));

/** An access of so many bytes may be aligned to them and no more, and name the lanes that a vector has of them. */
const access = (mnemonic, bytes, type) => {
  const lane = mnemonic.endsWith('_lane') ? `{${16 / bytes - 1}|${16 / bytes}}` : '';
  return both(`${mnemonic} $m align={${bytes}|${2 * bytes}} ${lane} : ${type}`);
};

export default instructions({
  Memarg_ok: [
    'i32.load16_u $m32 offset={0xffff_ffff|0x1_0000_0000} align={1|4} : {i32} -> i32',
    'i32.load $m64 offset=0xffff_ffff_ffff_ffff : {i64} -> i32',
  ],
  'Instr_ok/memory.size': both('memory.size $m : -> at'),
  'Instr_ok/memory.grow': both('memory.grow $m : at -> at'),
  'Instr_ok/memory.fill': both('memory.fill $m : at i32 at ->'),
  'Instr_ok/memory.copy': [
    ...both('memory.copy $m $m : at at at ->'),
    'memory.copy $m32 $m64 : i32 i64 i32 ->',
    'memory.copy $m64 $m32 : i64 i32 i32 ->',
  ],
  'Instr_ok/memory.init': both('memory.init $m {$d|9} : at i32 i32 ->'),
  'Instr_ok/data.drop': 'data.drop {$d|9} : ->',
  'Instr_ok/load-val': access('f64.load', 8, 'at -> f64'),
  'Instr_ok/load-pack': access('i64.load16_s', 2, 'at -> i64'),
  'Instr_ok/store-val': access('f32.store', 4, 'at f32 ->'),
  'Instr_ok/store-pack': access('i64.store8', 1, 'at i64 ->'),
  'Instr_ok/vload-val': access('v128.load', 16, 'at -> v128'),
  'Instr_ok/vload-pack': access('v128.load16x4_u', 8, 'at -> v128'),
  'Instr_ok/vload-splat': access('v128.load16_splat', 2, 'at -> v128'),
  'Instr_ok/vload-zero': access('v128.load32_zero', 4, 'at -> v128'),
  'Instr_ok/vload_lane': access('v128.load16_lane', 2, 'at v128 -> v128'),
  'Instr_ok/vstore': access('v128.store', 16, 'at v128 ->'),
  'Instr_ok/vstore_lane': access('v128.store64_lane', 8, 'at v128 ->'),
});
