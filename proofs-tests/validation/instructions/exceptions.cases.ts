import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/throw': 'throw {$eEq|9} : i32 eq -> *',
  'Instr_ok/throw_ref': 'throw_ref : exn? -> *',
  'Instr_ok/try_table': [
    'try_table (type $block) (catch_all {$toNone|$toI32}) {i64.extend_i32_u|nop} end : i32 -> i64',
    'try_table (type $block) (br 0 ({i64|i32}.const 0)) end : i32 -> i64',
    // A handler's label counts from outside the block.
    '(block (try_table (result i32) (catch_all {0|1}) unreachable) drop) unreachable : -> {i32}',
  ],
  'Catch_ok/catch': '(try_table (catch {$eEq|$e|9} {$toAny|$toI32Exn|9})) : ->',
  'Catch_ok/catch_ref': '(try_table (catch_ref {$e|$eEq|9} {$toI32Exn|$toI32|$toExn|$toAny|9})) : ->',
  'Catch_ok/catch_all': '(try_table (catch_all {$toNone|$toExn|9})) : ->',
  'Catch_ok/catch_all_ref': '(try_table (catch_all_ref {$toExn|$toNone|$toI32|9})) : ->',
});
