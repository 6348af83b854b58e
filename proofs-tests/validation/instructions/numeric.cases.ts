import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/const': ['i64.const 0 : -> i64', 'f32.const 0 : -> f32'],
  'Instr_ok/unop': ['i64.extend32_s : i64 -> i64', 'f32.sqrt : f32 -> f32'],
  'Instr_ok/binop': ['i64.shl : i64 i64 -> i64', 'f64.copysign : f64 f64 -> f64'],
  'Instr_ok/testop': 'i64.eqz : i64 -> i32',
  'Instr_ok/relop': ['i64.lt_u : i64 i64 -> i32', 'f32.eq : f32 f32 -> i32'],
  'Instr_ok/cvtop': ['i32.wrap_i64 : i64 -> i32', 'f32.convert_i64_s : i64 -> f32'],
});
