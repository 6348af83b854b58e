import { instructions } from '../cases.js';

export default instructions({
  'Blocktype_ok/valtype': ['(block) : ->', '(block (result (ref {any|9})) unreachable) : -> any'],
  'Blocktype_ok/typeidx': '(block (type {$block|$s|9}) unreachable) : {i32} -> i64',
  'Instr_ok/block': [
    '(block (type $block) {i64.extend_i32_u|nop|i64.const 0}) : i32 -> i64',
    '(block (type $block) (br 0 {(i64.const 0)|(i32.const 0)})) : i32 -> i64',
  ],
  'Instr_ok/loop': [
    '(loop (type $block) {i64.extend_i32_u|nop|i64.const 0}) : i32 -> i64',
    '(loop (type $block) (br 0 {(i32.const 0)|(i64.const 0)})) : i32 -> i64',
  ],
  'Instr_ok/if': [
    'if (type $block) {i64.extend_i32_u|nop} {else i64.extend_i32_s|else|} end : i32 i32 -> i64',
    'if (type $block) (br 0 ({i64|i32}.const 0)) else (br 0 ({i64|i32}.const 0)) end : i32 i32 -> i64',
    'if (param (ref eq)) (result {anyref|i31ref}) unreachable end drop : eq i32 ->',
  ],
});
