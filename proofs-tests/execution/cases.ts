/**
 * Instruction sequences with what the standard's rules make of them, worked out from those rules. Each runs in a
 * fresh instance of one module. The expectation is an i32, other values as `showVal` writes them, or a failure.
 */

export const around = (results: string, body: string): string => `
  (type $unary (sub (func (param i32) (result i32))))
  (type $narrower (sub $unary (func (param i32) (result i32))))
  (type $other (func (result i32)))
  (type $point (struct (field (mut i8)) (field (mut i32))))
  (type $bytes (array (mut i8)))
  (type $funcs (array (mut funcref)))
  (tag $number (param i32))
  (tag $twin (param i32))
  (memory 1 2)
  (table $t 4 6 funcref)
  (global $g (mut i32) (i32.const 7))
  (data (i32.const 0) "\\01\\02\\03\\84\\05\\06\\07\\08")
  (data $d "\\0a\\0b\\0c")
  (elem (i32.const 0) $double $seven)
  (elem $e func $seven $double)
  (func $double (type $narrower) (i32.shl (local.get 0) (i32.const 1)))
  (func $seven (type $other) (i32.const 7))
  (func $raise (throw $number (i32.const 5)))
  (func (export "f") (result ${results}) (local $n i32) (local $a (ref null $bytes)) (local $p (ref null $point)) ${body})`;

export type Case = readonly [body: string, expected: number | string];

const c = (...ns: number[]): string => ns.map((n) => `i32.const ${n}`).join(' ');
const lanes = (...ns: number[]): string => `v128.const i32x4 ${ns.join(' ')}`;
const lane = (k: number): string => `i32x4.extract_lane ${k}`;
const [memory, table, array] = ['memory-out-of-bounds', 'table-out-of-bounds', 'array-out-of-bounds'];
/** The array [1, 2, 3], in $a and on the stack. */
const abc = `${c(1, 2, 3)} array.new_fixed $bytes 3 local.tee $a`;
const at = (k: number): string => `local.get $a ${c(k)} array.get_u $bytes`;
const noArray = 'null-array-reference';
const callAt = (k: number): string => `${c(k)} call_indirect (type $other)`;

// prettier-ignore
export const cases: Record<string, readonly Case[]> = {
  parametric: [
    [`${c(1)} unreachable`, 'unreachable'],
    [`nop ${c(1, 2)} drop`, 1],
    [`${c(1, 2, -1)} select`, 1],
    [`${c(1, 2, 0)} select`, 2],
  ],
  'blocks and branches': [
    [`${c(1)} block (param i32) (result i32) ${c(2)} i32.add end`, 3],
    [`loop local.get $n ${c(1)} i32.add local.tee $n ${c(5)} i32.lt_u br_if 0 end local.get $n`, 5],
    [`${c(9)} if (result i32) ${c(1)} else ${c(2)} end`, 1],
    [`${c(0)} if (result i32) ${c(1)} else ${c(2)} end`, 2],
    [`block (result i32) ${c(8)} block block ${c(1, 2)} br 2 end end end`, 2],
    [`block (result i32) try_table ${c(4)} br 1 end ${c(5)} end`, 4],
    [`block block ${c(0)} br_table 0 1 end ${c(1)} return end ${c(2)}`, 1],
    [`block block ${c(-1)} br_table 0 1 end ${c(1)} return end ${c(2)}`, 2],
    [`${c(1)} ref.null any br_on_null 0 drop drop ${c(2)}`, 1],
    [`${c(1, 0)} ref.i31 br_on_null 0 drop drop ${c(2)}`, 2],
    [`block (result anyref) ref.null any br_on_non_null 0 ${c(1)} return end drop ${c(2)}`, 1],
    [`block (result i31ref) ${c(3)} ref.i31 br_on_non_null 0 unreachable end i31.get_u`, 3],
    [`block (result i31ref) ${c(3)} ref.i31 br_on_cast 0 anyref i31ref unreachable end i31.get_u`, 3],
    [`block (result anyref) ${c(3)} ref.i31 br_on_cast 0 anyref structref ${c(1)} return end unreachable`, 1],
    [`block (result anyref) ${c(3)} ref.i31 br_on_cast_fail 0 anyref i31ref i31.get_u return end unreachable`, 3],
    [`block (result anyref) ${c(3)} ref.i31 br_on_cast_fail 0 anyref structref unreachable end ref.is_null`, 0],
  ],
  calls: [
    [`${c(4)} call $double`, 8],
    ['ref.null $other call_ref $other', 'null-function-reference'],
    [`${c(4, 0)} call_indirect (type $unary)`, 8],
    [callAt(0), 'indirect-call-type-mismatch'],
    [callAt(2), 'uninitialized-element'],
    [callAt(4), 'undefined-element'],
    [`try_table ${c(1, 4)} return_call $double end unreachable`, 8],
    ['ref.null $other return_call_ref $other', 'null-function-reference'],
    [`${c(1)} return_call_indirect (type $other)`, 7],
    [`try_table ${c(1, 2)} return end unreachable`, 2],
  ],
  exceptions: [
    [`try_table (result i32) ${c(1)} end`, 1],
    [`try_table (catch $number 0) ${c(1)} call $raise drop end unreachable`, 5],
    [`try_table (catch $twin 0) call $raise end unreachable`, 'threw'],
    [`block (result i32 exnref) try_table (catch_ref $number 0) call $raise end unreachable end drop`, 5],
    [`block try_table (catch_all 0) call $raise end unreachable end ${c(1)}`, 1],
    [`try_table (catch $number 0) block (result exnref) try_table (catch_all_ref 0) call $raise end unreachable end throw_ref end unreachable`, 5],
    [`block try_table (catch_all 0) unreachable end end ${c(1)}`, 'unreachable'],
    ['ref.null exn throw_ref', 'null-exception-reference'],
  ],
  variables: [
    ['local.get $n', 0],
    [`${c(3)} local.set $n local.get $n`, 3],
    [`global.get $g ${c(1)} global.set $g global.get $g i32.sub`, 6],
  ],
  tables: [
    [`${c(2)} table.get ref.is_null`, 1],
    [`${c(4)} table.get ref.is_null`, table],
    [`${c(3)} ref.func $seven table.set ${callAt(3)}`, 7],
    [`${c(4)} ref.null func table.set ${c(0)}`, table],
    [`ref.null func ${c(2)} table.grow table.size i32.mul`, 24],
    [`ref.null func ${c(3)} table.grow`, -1],
    [`${c(2)} ref.func $seven ${c(2)} table.fill ${callAt(3)}`, 7],
    [`${c(5)} ref.null func ${c(0)} table.fill ${c(0)}`, table],
    [`${c(0, 1, 2)} table.copy ${callAt(0)}`, 7],
    [`${c(1, 0, 2)} table.copy ${callAt(2)}`, 7],
    [`${c(0, 3, 2)} table.copy ${c(0)}`, table],
    [`${c(2, 0, 2)} table.init $e ${callAt(2)}`, 7],
    [`elem.drop $e ${c(0, 0, 1)} table.init $e ${c(0)}`, table],
  ],
  'loads and stores': [
    [`${c(1)} i32.load offset=3`, 0x08070605],
    [`${c(65533)} i32.load`, memory],
    [`${c(-1)} i32.load8_u offset=1`, memory],
    [`${c(3)} i32.load8_s`, 0x84 - 256],
    [`${c(2)} i64.load16_u`, `(i64.const ${0x8403})`],
    [`${c(0)} f32.const -nan:0x1 f32.store ${c(0)} f32.load`, '(f32.const -nan:0x1)'],
    [`${c(65535, 1)} i32.store ${c(0)}`, memory],
    [`${c(0, 0x1ff)} i32.store8 ${c(0)} i32.load16_u`, 0x02ff],
    [`${c(65535, 1)} i32.store16 ${c(0)}`, memory],
    [`${c(0)} v128.load ${lane(1)}`, 0x08070605],
    [`${c(65521)} v128.load ${lane(0)}`, memory],
    [`${c(0)} v128.load8x8_s i16x8.extract_lane_s 3`, 0x84 - 256],
    [`${c(65529)} v128.load8x8_s ${lane(0)}`, memory],
    [`${c(1)} v128.load8_splat ${lane(3)}`, 0x02020202],
    [`${c(65536)} v128.load8_splat ${lane(0)}`, memory],
    [`${c(0)} v128.load32_zero ${lane(1)}`, 0],
    [`${c(65533)} v128.load32_zero ${lane(0)}`, memory],
    [`${c(1)} ${lanes(0, 1, 0, 0)} v128.load8_lane 5 ${lane(1)}`, 0x0201],
    [`${c(65536)} ${lanes(0, 0, 0, 0)} v128.load8_lane 0 ${lane(0)}`, memory],
    [`${c(0)} ${lanes(1, 2, 3, 4)} v128.store ${c(8)} i32.load`, 3],
    [`${c(65521)} ${lanes(1, 2, 3, 4)} v128.store ${c(0)}`, memory],
    [`${c(65532)} ${lanes(1, 2, 3, 4)} v128.store32_lane 3 ${c(65532)} i32.load`, 4],
    [`${c(65533)} ${lanes(1, 2, 3, 4)} v128.store32_lane 3 ${c(0)}`, memory],
  ],
  memories: [
    [`${c(1)} memory.grow memory.size i32.add`, 3],
    [`${c(2)} memory.grow`, -1],
    [`${c(1, 0x109, 2)} memory.fill ${c(0)} i32.load`, 0x84090901 | 0],
    [`${c(65536, 0, 1)} memory.fill ${c(0)}`, memory],
    [`${c(0, 1, 2)} memory.copy ${c(0)} i32.load16_u`, 0x0302],
    [`${c(1, 0, 3)} memory.copy ${c(0)} i32.load`, 0x03020101],
    [`${c(0, 65535, 2)} memory.copy ${c(0)}`, memory],
    [`${c(0, 1, 2)} memory.init $d ${c(0)} i32.load16_u`, 0x0c0b],
    [`data.drop $d ${c(0, 0, 1)} memory.init $d ${c(0)}`, memory],
  ],
  references: [
    [`${c(0)} ref.i31 ref.is_null`, 0],
    ['ref.null any ref.as_non_null ref.is_null', 'null-reference'],
    [`${c(0x40000000)} ref.i31 ref.as_non_null i31.get_s`, -0x40000000],
    [`${c(-1)} ref.i31 i31.get_u`, 0x7fffffff],
    ['ref.null i31 i31.get_u', 'null-i31-reference'],
    ['ref.null i31 ref.null struct ref.eq', 1],
    [`${c(1)} ref.i31 ${c(-0x7fffffff)} ref.i31 ref.eq`, 1],
    ['struct.new_default $point struct.new_default $point ref.eq', 0],
    ['ref.func $double ref.test (ref $unary)', 1],
    ['ref.null func ref.test (ref func)', 0],
    ['ref.func $seven ref.cast (ref $unary) ref.is_null', 'cast-failure'],
    ['ref.null any extern.convert_any any.convert_extern ref.is_null', 1],
    [`${c(3)} ref.i31 extern.convert_any any.convert_extern ref.cast i31ref i31.get_u`, 3],
  ],
  structs: [
    [`${c(0x1ff, 2)} struct.new $point struct.get_s $point 0`, -1],
    [`struct.new_default $point local.tee $p ${c(4)} struct.set $point 1 local.get $p struct.get $point 1`, 4],
    ['local.get $p struct.get $point 1', 'null-struct-reference'],
    [`local.get $p ${c(1)} struct.set $point 1 ${c(0)}`, 'null-struct-reference'],
  ],
  arrays: [
    [`${c(0x1fe, 2)} array.new $bytes ${c(1)} array.get_u $bytes`, 0xfe],
    [`${c(3)} array.new_default $bytes array.len`, 3],
    ['local.get $a array.len', noArray],
    [`${c(1, 2)} array.new_data $bytes $d ${c(1)} array.get_u $bytes`, 12],
    [`${c(2, 2)} array.new_data $bytes $d array.len`, memory],
    [`${c(1, 1)} array.new_elem $funcs $e ${c(0)} array.get $funcs ref.test (ref $unary)`, 1],
    [`${c(1, 2)} array.new_elem $funcs $e array.len`, table],
    [at(0), noArray],
    [`${abc} drop ${at(3)}`, array],
    [`${abc} ${c(2, 9)} array.set $bytes ${at(2)}`, 9],
    [`${abc} ${c(3, 9)} array.set $bytes ${c(0)}`, array],
    [`local.get $a ${c(0, 9)} array.set $bytes ${c(0)}`, noArray],
    [`${abc} ${c(1, 9, 2)} array.fill $bytes ${at(0)} ${at(2)} i32.add`, 10],
    [`${abc} ${c(2, 9, 2)} array.fill $bytes ${c(0)}`, array],
    [`local.get $a ${c(0, 0, 0)} array.fill $bytes ${c(0)}`, noArray],
    [`${abc} ${c(0)} local.get $a ${c(1, 2)} array.copy $bytes $bytes ${at(1)}`, 3],
    [`${abc} ${c(1)} local.get $a ${c(0, 2)} array.copy $bytes $bytes ${at(2)}`, 2],
    [`${abc} ${c(2)} local.get $a ${c(0, 2)} array.copy $bytes $bytes ${c(0)}`, array],
    [`${abc} ${c(0)} local.get $a ${c(2, 2)} array.copy $bytes $bytes ${c(0)}`, array],
    [`ref.null $bytes ${c(0)} ${abc} ${c(0, 0)} array.copy $bytes $bytes ${c(0)}`, noArray],
    [`${abc} ${c(0)} ref.null $bytes ${c(0, 0)} array.copy $bytes $bytes ${c(0)}`, noArray],
    [`${abc} ${c(1, 0, 2)} array.init_data $bytes $d ${at(2)}`, 11],
    [`${abc} ${c(2, 0, 2)} array.init_data $bytes $d ${c(0)}`, array],
    [`${abc} ${c(0, 2, 2)} array.init_data $bytes $d ${c(0)}`, memory],
    [`local.get $a ${c(0, 0, 0)} array.init_data $bytes $d ${c(0)}`, noArray],
    [`${c(2)} array.new_default $funcs ${c(0, 0, 2)} array.init_elem $funcs $e ${c(1)}`, 1],
    [`${c(1)} array.new_default $funcs ${c(0, 0, 2)} array.init_elem $funcs $e ${c(0)}`, array],
    [`${c(2)} array.new_default $funcs ${c(0, 1, 2)} array.init_elem $funcs $e ${c(0)}`, table],
    [`ref.null $funcs ${c(0, 0, 0)} array.init_elem $funcs $e ${c(0)}`, noArray],
  ],
  numbers: [
    [`${c(1)} i32.clz`, 31],
    [`${c(0x7fffffff, 1)} i32.add`, -0x80000000],
    [`${c(1, 0)} i32.rem_u`, 'integer-divide-by-zero'],
    [`${c(-0x80000000, -1)} i32.div_s`, 'integer-overflow'],
    ['i64.const 0 i64.eqz', 1],
    ['f64.const nan f64.const nan f64.ne', 1],
    ['f32.const -nan:0x1 f32.const 1 f32.add', '(f32.const nan)'],
    ['f64.const -2.9 i32.trunc_f64_s', -2],
    ['f64.const nan i32.trunc_f64_s', 'invalid-conversion'],
    ['f64.const -1 i32.trunc_f64_u', 'integer-overflow'],
  ],
  vectors: [
    [`${lanes(0, 0, 0, 0)} v128.not ${lane(2)}`, -1],
    [`${lanes(6, 0, 0, 0)} ${lanes(3, 0, 0, 0)} v128.andnot ${lane(0)}`, 4],
    [`${lanes(0xff, 0, 0, 0)} ${lanes(0xf00, 0, 0, 0)} ${lanes(0xf, 0, 0, 0)} v128.bitselect ${lane(0)}`, 0xf0f],
    [`${lanes(0, 0, 0, 1)} v128.any_true`, 1],
    [`${lanes(1, 1, 1, 1)} i32x4.all_true ${lanes(1, 1, 1, 1)} i16x8.all_true i32.sub`, 1],
    [`${lanes(0, 5, 0, 0)} i32x4.neg ${lane(1)}`, -5],
    [`${lanes(0xff, 0, 0, 0)} ${lanes(1, 0, 0, 0)} i8x16.add ${lane(0)}`, 0],
    [`${lanes(1, 0, 0, 0)} ${lanes(2, 0, 0, 0)} ${lanes(-1, 0, 0, 0)} i32x4.relaxed_laneselect ${lane(0)}`, 1],
    [`${lanes(-1, 0, 0, 0)} ${lanes(0, 0, 0, 0)} i32x4.lt_s ${lane(0)}`, -1],
    [`${lanes(1, 0, 0, 0)} ${c(33)} i32x4.shl ${lane(0)}`, 2],
    [`${lanes(-1, 0, -1, 0)} i32x4.bitmask`, 5],
    [`${lanes(0x0201, 0, 0, 0)} ${lanes(0x10101001, 0, 0, 0)} i8x16.swizzle ${lane(0)}`, 2],
    [`${lanes(1, 0, 0, 0)} ${lanes(2, 0, 0, 0)} i8x16.shuffle 16 0 ${'1 '.repeat(14)} ${lane(0)}`, 0x0102],
    [`${c(0x1ff)} i8x16.splat i8x16.extract_lane_u 15`, 0xff],
    [`${lanes(0, 0, 0, 0)} i64.const -2 i64x2.replace_lane 1 ${lane(3)}`, -1],
    [`${lanes(0xffff0003 | 0, 0, 0, 0)} i32x4.extadd_pairwise_i16x8_s ${lane(0)}`, 2],
    [`${lanes(0x20003, 0, 0, 0)} ${lanes(0x40005, 0, 0, 0)} i32x4.dot_i16x8_s ${lane(0)}`, 23],
    [`${lanes(0x0203, 0, 0, 0)} ${lanes(0x0405, 0, 0, 0)} ${lanes(1, 0, 0, 0)} i32x4.relaxed_dot_i8x16_i7x16_add_s ${lane(0)}`, 24],
    [`${lanes(70000, -1, 0, 0)} ${lanes(0, 0, 0, 0)} i16x8.narrow_i32x4_u ${lane(0)}`, 0xffff],
    [`${lanes(0, -3, 0, 0)} f64x2.convert_low_i32x4_s f64x2.extract_lane 1`, '(f64.const -3)'],
  ],
};
