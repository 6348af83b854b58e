import { modules } from '../cases.js';

const [zero, struct, array] = ['(i32.const 0)', '(type (struct (field i32)))', '(type (array i32))'];

export default modules({
  Expr_ok: `(func (result i32 i64) {${zero} (i64.const 0)|(i64.const 0) ${zero}|(i64.const 0)|${zero} ${zero} (i64.const 0)})`,
  'Instr_const/const': '(global f32 (f32.const 0) {|f32.neg})',
  'Instr_const/vconst': '(global v128 (v128.const i64x2 0 0) {|v128.not})',
  'Instr_const/ref.null': '(global anyref (ref.null any) {|ref.as_non_null})',
  'Instr_const/ref.i31': `(global anyref (ref.i31 ${zero}) {|i31.get_u ref.i31})`,
  'Instr_const/ref.func': '(func) (global funcref (ref.func 0))',
  'Instr_const/struct.new': `${struct} (global anyref (struct.new 0 ${zero}))`,
  'Instr_const/struct.new_default': `${struct} (global anyref (struct.new_default 0))`,
  'Instr_const/array.new': `${array} (data "") (global anyref ({array.new 0|array.new_data 0 0} ${zero} ${zero}))`,
  'Instr_const/array.new_default': `${array} (global anyref (array.new_default 0 ${zero}))`,
  'Instr_const/array.new_fixed': `${array} (global anyref (array.new_fixed 0 1 ${zero}))`,
  'Instr_const/any.convert_extern': '(global anyref (any.convert_extern (ref.null extern)))',
  'Instr_const/extern.convert_any': '(global externref (extern.convert_any (ref.null any)))',
  'Instr_const/global.get': '(import "" "" (global {i32|(mut i32)})) (global i32 (global.get {0|1}))',
  'Instr_const/binop': [
    `(global i32 (i32.{add|div_u|and|shl} ${zero} (i32.sub ${zero} (i32.mul ${zero} ${zero}))))`,
    '(global {i64 (i64.mul (i64.const 0) (i64.const 0))|f32 (f32.mul (f32.const 0) (f32.const 0))})',
  ],
  Expr_const: `(global i32 {|nop} ${zero} {|nop})`,
  Expr_ok_const: `(global i32 {${zero}|(i64.const 0)|${zero} ${zero}||(block (result i32) ${zero})})`,
});
