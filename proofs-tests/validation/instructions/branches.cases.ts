import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/br': 'br {$toEq|9} : i32 eq -> *',
  'Instr_ok/br_if': ['br_if {$toEq|9} : i32 eq i32 -> i32 eq', 'br_if $toAny : i32 {eq} i32 -> i32 any'],
  'Instr_ok/br_table': [
    'br_table $toAny {$toEq|$toI32|9} {$toNullEq|$toNone|9} : i32 eq i32 -> *',
    'unreachable br_table $toI32 {$toI64|$toEq} : -> *',
  ],
  'Instr_ok/br_on_null': 'br_on_null {$toI32|9} : i32 {eq?|i32} -> i32 eq',
  'Instr_ok/br_on_non_null': 'br_on_non_null {$toEq|$toI32|$toNone|9} : i32 eq? -> i32',
  'Instr_ok/br_on_cast': [
    'br_on_cast {$toNullEq|$toEq|$toNone|9} {anyref|(ref any)|(ref null 9)} {eqref|anyref|(ref null 9)} : i32 any? -> i32 any',
    'br_on_cast $toAny eqref {(ref i31)|(ref any)} : i32 eq? -> i32 eq?',
  ],
  'Instr_ok/br_on_cast_fail': [
    'br_on_cast_fail {$toEq|$toNone|9} {eqref|anyref|(ref null 9)} {i31ref|(ref i31)|(ref null 9)} : i32 eq? -> i32 i31?',
    'br_on_cast_fail $toNullAny eqref {(ref i31)|(ref any)} : i32 eq? -> i32 i31',
  ],
});
