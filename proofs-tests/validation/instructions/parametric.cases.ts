import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/nop': 'nop : ->',
  'Instr_ok/unreachable': 'unreachable : -> *',
  'Instr_ok/drop': ['drop : {f32|} ->', 'drop : {any?} ->'],
  'Instr_ok/select-expl': [
    'select (result eqref) : eq? eq? i32 -> eq?',
    'unreachable select (result (ref {any|9})) : -> any',
  ],
  'Instr_ok/select-impl': [
    'select : f32 f32 i32 -> f32',
    'select : v128 v128 i32 -> v128',
    'unreachable {v128.const i64x2 0 0|ref.null any} i32.const 0 select drop : ->',
  ],
});
