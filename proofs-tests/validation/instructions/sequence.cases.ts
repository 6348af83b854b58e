import { modules } from '../cases.js';

const withLocal = (body) => `(func (param (ref any)) (local (ref any)) ${body})`;
const [set, get] = ['(local.set 1 (local.get 0))', '(drop (local.get 1))'];

export default modules({
  'Instrs_ok/empty': '(func {|(result i32)})',
  'Instrs_ok/instr': '(func (result i32) ({i32|i64}.const 0))',
  'Instrs_ok/seq': [
    '(func (result i32) ({i64|i32}.const 0) i64.eqz)',
    // A local is set from there on, to the end of the block that sets it.
    withLocal(
      `{${set} ${get}|${get} ${set}|(block ${set}) ${get}|(loop ${set}) ${get}|(try_table ${set}) ${get}}`,
    ),
    withLocal(`{${set}|} (if (i32.const 0) (then ${set}) (else ${get}))`),
    withLocal(`{${set}|} (if (i32.const 0) (then ${set}) (else ${set})) ${get}`),
    withLocal(`{${set}|unreachable} (block ${set}) ${get}`),
  ],
  'Instrs_ok/sub':
    '(func (param {i31ref|anyref}) (result {anyref|nullref}) (local.get 0) (block (param eqref) (result eqref)))',
  'Instrs_ok/frame': [
    '(func (result f32 i32) ({f32|f64}.const 0) (i32.const 0) i32.eqz)',
    '(func (i32.const 0) {(block) drop|(block drop)|(block)})',
    '(func (result i32) unreachable {(i32.const 0)|(i64.const 0)|(i32.const 0) (i32.const 0) (i32.const 0)} i32.add)',
  ],
});
