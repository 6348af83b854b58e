import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/call': 'call {$f|9} : i32 -> eq?',
  'Instr_ok/call_ref': 'call_ref {$sig|$s|9} : i32 $sig? -> eq?',
  'Instr_ok/call_indirect': [
    'call_indirect {$funcs|$t32|9} (type {$sig|$s|9}) : i32 i32 -> eq?',
    'call_indirect $sigs (type $block) : i32 i64 -> i64',
  ],
  'Instr_ok/return': 'return : any? -> *',
  'Instr_ok/return_call': 'return_call {$f|$undeclared|9} : i32 -> *',
  'Instr_ok/return_call_ref': [
    'return_call_ref {$sig|$s|9} : i32 $sig? -> *',
    'unreachable return_call_ref {$sig|$wide} : -> *',
  ],
  'Instr_ok/return_call_indirect': [
    'return_call_indirect {$funcs|$t32|9} (type {$sig|$wide|$s|9}) : i32 i32 -> *',
    'return_call_indirect $sigs (type $sig) : i32 i64 -> *',
  ],
});
