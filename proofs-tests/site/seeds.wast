;; Small scripts for the rules that the cases of execution do not show well. `npm run book:data` puts them in
;; spec/examples.json. Each begins with the rules that it is for. `A@B` says that vdash takes no step and derives no
;; goal under the name A, and that A is at work where B applies.

;;; Numtype_ok Valtype_ok/num Globaltype_ok Global_ok Instr_const/const Expr_const Expr_ok_const Globals_ok/cons
(module
  (global $answer i32 (i32.const 42)))

;;; Vectype_ok Valtype_ok/vec Instr_const/vconst
(module
  (global $ones v128 (v128.const i32x4 1 1 1 1)))

;;; Heaptype_ok/abs Reftype_ok Valtype_ok/ref Instr_const/ref.null Instr_ok/ref.null
(module
  (global $nothing (ref null extern) (ref.null extern)))

;;; Heaptype_ok/typeuse Typeuse_ok/typeidx Comptype_ok/struct Type_ok
(module
  (type $list (struct (field $head i32) (field $tail (ref null $list)))))

;;; Resulttype_ok Comptype_ok/func Types_ok/cons
(module
  (type $divide (func (param i32 i32) (result i32 i32))))

;;; Packtype_ok Storagetype_ok/pack Fieldtype_ok Comptype_ok/array
(module
  (type $bytes (array (mut i8))))

;;; Storagetype_ok/val
(module
  (type $doubles (array f64)))

;;; Subtype_ok Comptype_sub/struct
(module
  (type $point (sub (struct (field $x i32) (field $y i32))))
  (type $pixel (sub $point (struct (field $x i32) (field $y i32) (field $grey i8)))))

;;; Rectype_ok/cons
(module
  (rec
    (type $tree (struct (field $children (ref $forest))))
    (type $forest (array (ref $tree)))))

;;; Typeuse_ok/rec Subtype_ok2 Rectype_ok2/cons Rectype_ok2/empty@Rectype_ok2/cons Deftype_ok Typeuse_ok/deftype
(module
  (type $list (struct (field (ref null $list))))
  (func (export "f") (result (ref $list))
    (struct.new_default $list)))
(assert_return (invoke "f") (ref.struct))

;;; Heaptype_sub/rec-struct
(module
  (type $box (sub (struct (field (ref null struct)))))
  (rec
    (type $item (struct))
    (type $holder (sub $box (struct (field (ref null $item))))))
  (func (export "f") nop))
(assert_return (invoke "f"))

;;; Heaptype_sub/rec-array
(module
  (type $arrays (sub (array (ref null array))))
  (rec
    (type $row (array i32))
    (type $rows (sub $arrays (array (ref null $row)))))
  (func (export "f") nop))
(assert_return (invoke "f"))

;;; Heaptype_sub/rec-func
(module
  (type $maker (sub (func (result funcref))))
  (rec
    (type $action (func))
    (type $chooser (sub $maker (func (result (ref null $action))))))
  (func (export "f") nop))
(assert_return (invoke "f"))

;;; Heaptype_sub/rec-sub
(module
  (rec
    (type $node (sub (struct (field (ref null $node)))))
    (type $leaf (sub $node (struct (field (ref null $leaf))))))
  (func (export "f") nop))
(assert_return (invoke "f"))

;;; Rectype_ok/empty
(module
  (rec))

;;; Types_ok/empty Globals_ok/empty
(module)

;;; Limits_ok Memtype_ok Mem_ok
(module
  (memory 1 16))

;;; Tabletype_ok Table_ok
(module
  (table 2 10 funcref))

;;; Tagtype_ok Tag_ok Expand_use/typeidx
(module
  (tag $error (param i32)))

;;; Externtype_ok/func Import_ok
(module
  (import "spectest" "print_i32" (func $print (param i32))))

;;; Externtype_ok/tag Tagtype_sub Externtype_sub/tag Externidx_ok/tag Externaddr_ok/tag
(module
  (tag (export "error") (param i32)))
(register "library")
(module
  (import "library" "error" (tag (param i32))))

;;; Externtype_ok/global Globaltype_sub/const Externtype_sub/global Externidx_ok/global Externaddr_ok/global
;;; Externaddr_ok/sub
(module
  (global (export "seven") (ref i31) (ref.i31 (i32.const 7))))
(register "library")
(module
  (import "library" "seven" (global anyref)))

;;; Globaltype_sub/var
(module
  (global (export "count") (mut i32) (i32.const 0)))
(register "library")
(module
  (import "library" "count" (global (mut i32))))

;;; Externtype_ok/mem Limits_sub/max Memtype_sub Externtype_sub/mem Externidx_ok/mem Externaddr_ok/mem
(module
  (memory (export "heap") 2 4))
(register "library")
(module
  (import "library" "heap" (memory 1 8)))

;;; Externtype_ok/table Limits_sub/eps Tabletype_sub Externtype_sub/table Externidx_ok/table Externaddr_ok/table
(module
  (table (export "slots") 10 funcref))
(register "library")
(module
  (import "library" "slots" (table 4 funcref)))

;;; Externtype_sub/func Externidx_ok/func Externaddr_ok/func
(module
  (type $loose (sub (func (result anyref))))
  (type $exact (sub $loose (func (result i31ref))))
  (func (export "one") (type $exact) (ref.i31 (i32.const 1))))
(register "library")
(module
  (type $loose (sub (func (result anyref))))
  (import "library" "one" (func (type $loose))))

;;; Func_ok Expr_ok Instr_ok/local.get Export_ok Module_ok Idctxt_ok@Func_ok
(module
  (func (export "same") (param $n i32) (result i32)
    (local.get $n)))

;;; Heaptype_sub/refl Reftype_sub/null Valtype_sub/ref
(module
  (func (param $r (ref extern)) (result (ref null extern))
    (local.get $r)))

;;; Heaptype_sub/eq-any Reftype_sub/nonnull
(module
  (func (param $r (ref eq)) (result (ref any))
    (local.get $r)))

;;; Heaptype_sub/i31-eq
(module
  (func (param $r i31ref) (result eqref)
    (local.get $r)))

;;; Heaptype_sub/trans
(module
  (func (param $r i31ref) (result anyref)
    (local.get $r)))

;;; Heaptype_sub/struct-eq
(module
  (func (param $r structref) (result eqref)
    (local.get $r)))

;;; Heaptype_sub/array-eq
(module
  (func (param $r arrayref) (result eqref)
    (local.get $r)))

;;; Heaptype_sub/struct Expand
(module
  (type $point (struct (field i32 i32)))
  (func (param $r (ref $point)) (result structref)
    (local.get $r)))

;;; Heaptype_sub/array
(module
  (type $bytes (array i8))
  (func (param $r (ref $bytes)) (result arrayref)
    (local.get $r)))

;;; Heaptype_sub/func
(module
  (type $action (func))
  (func (param $r (ref $action)) (result funcref)
    (local.get $r)))

;;; Heaptype_sub/def Deftype_sub/super
(module
  (type $shape (sub (struct)))
  (type $circle (sub $shape (struct (field $radius f64))))
  (func (param $r (ref $circle)) (result (ref $shape))
    (local.get $r)))

;;; Deftype_sub/refl
(module
  (type $a (struct (field i32)))
  (type $b (struct (field i32)))
  (func (param $r (ref $a)) (result (ref null $b))
    (local.get $r)))

;;; Heaptype_sub/none
(module
  (global structref (ref.null none)))

;;; Heaptype_sub/nofunc
(module
  (global funcref (ref.null nofunc)))

;;; Heaptype_sub/noexn
(module
  (global exnref (ref.null noexn)))

;;; Heaptype_sub/noextern
(module
  (global externref (ref.null noextern)))

;;; Heaptype_sub/bot Heaptype_ok/bot
(module
  (func (result externref)
    unreachable
    ref.as_non_null))

;;; Valtype_sub/bot Valtype_ok/bot
(module
  (func (result f64)
    unreachable
    select
    drop
    select))

;;; Numtype_sub Valtype_sub/num Vectype_sub Valtype_sub/vec Resulttype_sub
(module
  (type $scale (sub (func (param v128 f32) (result v128))))
  (type $exact (sub $scale (func (param v128 f32) (result v128)))))

;;; Heaptype_sub/typeidx-l Heaptype_sub/typeidx-r
(module
  (type $shape (sub (struct)))
  (type $circle (sub $shape (struct (field f64))))
  (type $wanted (sub (func (param (ref $circle)) (result (ref $shape)))))
  (type $given (sub $wanted (func (param (ref $shape)) (result (ref $circle))))))

;;; Packtype_sub Storagetype_sub/pack
(module
  (type $bytes (sub (array i8)))
  (type $text (sub $bytes (array i8))))

;;; Storagetype_sub/val Fieldtype_sub/const Comptype_sub/array
(module
  (type $things (sub (array anyref)))
  (type $numbers (sub $things (array i31ref))))

;;; Fieldtype_sub/var
(module
  (type $cell (sub (struct (field (mut anyref)))))
  (type $counted (sub $cell (struct (field (mut anyref)) (field i32)))))

;;; Comptype_sub/func
(module
  (type $wanted (sub (func (param i31ref) (result anyref))))
  (type $given (sub $wanted (func (param anyref) (result i31ref)))))

;;; Instrtype_sub Instrtype_ok Instrs_ok/sub@Instrtype_sub
(module
  (func (result anyref)
    (block (result anyref)
      (ref.i31 (i32.const 1)))))

;;; Instrs_ok/instr
(module
  (func nop))

;;; Instrs_ok/empty
(module
  (func))

;;; Instrs_ok/seq Instrs_ok/frame@Instr_ok/binop Instr_ok/const Instr_ok/binop Step_pure/binop-val
;;; Step/pure@Step_pure/binop-val Step/ctxt-instrs@Step_pure/binop-val Step/ctxt-label@Step_pure/binop-val
;;; Step/ctxt-frame@Step_pure/binop-val Steps/trans@Step_pure/binop-val Steps/refl@Step_pure/frame-vals
(module
  (func (export "f") (result i32)
    i32.const 10
    i32.const 2
    i32.const 3
    i32.mul
    i32.sub))
(assert_return (invoke "f") (i32.const 4))

;;; Local_ok/set Defaultable Step_read/local.get Step/read@Step_read/local.get
(module
  (func (export "f") (result i32)
    (local $n i32)
    (local.get $n)))
(assert_return (invoke "f") (i32.const 0))

;;; Local_ok/unset Nondefaultable Localval_ok/unset Localval_ok/set@Frame_ok Frame_ok
(module
  (func (export "f") (result i32)
    (local $r (ref i31))
    (local.set $r (ref.i31 (i32.const 5)))
    (i31.get_u (local.get $r))))
(assert_return (invoke "f") (i32.const 5))

;;; Instr_ok/select-expl
(module
  (func (param $a externref) (param $b externref) (param $first i32) (result externref)
    (select (result externref) (local.get $a) (local.get $b) (local.get $first))))

;;; Instr_ok/call_ref Step_read/call_ref-func Instr_ok/ref.func Elemmode_ok/declare
(module
  (type $unary (func (param i32) (result i32)))
  (func $double (type $unary) (i32.shl (local.get 0) (i32.const 1)))
  (elem declare func $double)
  (func (export "f") (result i32)
    (call_ref $unary (i32.const 21) (ref.func $double))))
(assert_return (invoke "f") (i32.const 42))

;;; Instr_ok/return_call_ref Step_read/return_call_ref-label Step_read/return_call_ref-frame-addr
(module
  (type $unary (func (param i32) (result i32)))
  (func $double (type $unary) (i32.shl (local.get 0) (i32.const 1)))
  (elem declare func $double)
  (func (export "f") (result i32)
    (return_call_ref $unary (i32.const 21) (ref.func $double))))
(assert_return (invoke "f") (i32.const 42))

;;; Instr_const/ref.i31 Eval_expr
(module
  (global (export "seven") i31ref (ref.i31 (i32.const 7))))
(assert_return (get "seven") (ref.i31))

;;; Instr_const/ref.func
(module
  (func $handler)
  (global funcref (ref.func $handler)))

;;; Instr_const/struct.new Instr_const/struct.new_default
(module
  (type $point (struct (field i32 i32)))
  (global $origin (ref $point) (struct.new_default $point))
  (global $corner (ref $point) (struct.new $point (i32.const 3) (i32.const 4))))

;;; Instr_const/array.new Instr_const/array.new_default Instr_const/array.new_fixed
(module
  (type $row (array i32))
  (global $zeros (ref $row) (array.new_default $row (i32.const 3)))
  (global $sevens (ref $row) (array.new $row (i32.const 7) (i32.const 3)))
  (global $pair (ref $row) (array.new_fixed $row 2 (i32.const 1) (i32.const 2))))

;;; Instr_const/any.convert_extern Instr_const/extern.convert_any
(module
  (global $outside externref (extern.convert_any (ref.i31 (i32.const 1))))
  (global $inside anyref (any.convert_extern (global.get $outside))))

;;; Instr_const/global.get Instr_const/binop
(module
  (global $base i32 (i32.const 1024))
  (global $end i32 (i32.add (global.get $base) (i32.const 16))))

;;; Data_ok Datamode_ok/active
(module
  (memory 1)
  (data (i32.const 16) "hello"))

;;; Datamode_ok/passive
(module
  (data $greeting "hello"))

;;; Elem_ok Elemmode_ok/active
(module
  (func $first)
  (table 4 funcref)
  (elem (i32.const 1) func $first))

;;; Elemmode_ok/passive
(module
  (func $first)
  (elem $handlers func $first))

;;; Start_ok
(module
  (global $ready (export "ready") (mut i32) (i32.const 0))
  (func $main (global.set $ready (i32.const 1)))
  (start $main))
(assert_return (get "ready") (i32.const 1))

;;; Globalinst_ok Extend_globalinst Extend_store Store_ok Config_ok@Expr_ok2 State_ok@Store_ok
;;; Expr_ok2 Context_ok Instr_ok2/plain@Expr_ok2 Instrs_ok2/empty@Expr_ok2 Instrs_ok2/seq@Expr_ok2
;;; Instrs_ok2/sub@Expr_ok2 Instrs_ok2/frame@Expr_ok2
(module
  (global $count (mut i32) (i32.const 0))
  (func (export "f")
    (global.set $count (i32.const 1))))
(assert_return (invoke "f"))

;;; Num_ok Val_ok/num
(module
  (func (export "same") (param $n i64) (result i64)
    (local.get $n)))
(assert_return (invoke "same" (i64.const 7)) (i64.const 7))

;;; Vec_ok Val_ok/vec
(module
  (func (export "same") (param $v v128) (result v128)
    (local.get $v)))
(assert_return (invoke "same" (v128.const i32x4 1 2 3 4)) (v128.const i32x4 1 2 3 4))

;;; Ref_ok/null
(module
  (func (export "f") (result i32)
    (ref.test (ref null struct) (ref.null any))))
(assert_return (invoke "f") (i32.const 1))

;;; Ref_ok/i31 Ref_ok/sub
(module
  (func (export "f") (result i32)
    (ref.test (ref eq) (ref.i31 (i32.const 1)))))
(assert_return (invoke "f") (i32.const 1))

;;; Ref_ok/struct
(module
  (type $unit (struct))
  (func (export "f") (result i32)
    (ref.test (ref $unit) (struct.new $unit))))
(assert_return (invoke "f") (i32.const 1))

;;; Ref_ok/array
(module
  (type $bytes (array i8))
  (func (export "f") (result i32)
    (ref.test (ref $bytes) (array.new_default $bytes (i32.const 4)))))
(assert_return (invoke "f") (i32.const 1))

;;; Ref_ok/func Step_read/ref.func
(module
  (type $test (func (result i32)))
  (func $f (export "f") (type $test)
    (ref.test (ref $test) (ref.func $f))))
(assert_return (invoke "f") (i32.const 1))

;;; Ref_ok/exn Exninst_ok Extend_exninst Taginst_ok Extend_taginst Instr_ok2/handler Step/ctxt-handler@Step/throw
;;; ImmutReachable/ref.exn@Exninst_ok
(module
  (tag $error (param i31ref))
  (func (export "f") (result i32)
    (ref.test (ref exn)
      (block $caught (result exnref)
        (try_table (catch_all_ref $caught) (throw $error (ref.i31 (i32.const 1))))
        unreachable))))
(assert_return (invoke "f") (i32.const 1))

;;; Ref_ok/host Ref_ok/extern Val_ok/ref
(module
  (func (export "f") (param $r externref) (result i32)
    (ref.test (ref any) (any.convert_extern (local.get $r)))))
(assert_return (invoke "f" (ref.extern 1)) (i32.const 1))

;;; Packval_ok Fieldval_ok/val Fieldval_ok/packval Structinst_ok Extend_structinst Instr_ok2/ref
(module
  (type $pixel (struct (field $place i32) (field $grey (mut i8))))
  (func (export "f")
    (struct.set $pixel $grey (struct.new_default $pixel) (i32.const 255))))
(assert_return (invoke "f"))

;;; Arrayinst_ok Extend_arrayinst
(module
  (type $row (array (mut i32)))
  (func (export "f")
    (array.set $row (array.new_default $row (i32.const 2)) (i32.const 1) (i32.const 9))))
(assert_return (invoke "f"))

;;; NotImmutReachable@Store_ok ImmutReachable/trans@Store_ok ImmutReachable/ref.struct@Structinst_ok
;;; ImmutReachable/ref.array@Arrayinst_ok ImmutReachable/ref.extern@Ref_ok/extern
(module
  (type $box (struct (field externref)))
  (type $boxes (array (ref $box)))
  (func (export "f") (result (ref $boxes))
    (array.new_fixed $boxes 1
      (struct.new $box (extern.convert_any (ref.i31 (i32.const 1)))))))
(assert_return (invoke "f") (ref.array))

;;; Meminst_ok Extend_meminst Datainst_ok@Extend_datainst Extend_datainst
(module
  (memory 1 2)
  (data $greeting "hello")
  (func (export "f") (result i32)
    (data.drop $greeting)
    (memory.grow (i32.const 1))))
(assert_return (invoke "f") (i32.const 1))

;;; Tableinst_ok Extend_tableinst Eleminst_ok Extend_eleminst
(module
  (table 1 funcref)
  (elem $handlers func $f)
  (func $f (export "f") (result i32)
    (elem.drop $handlers)
    (table.grow (ref.func $f) (i32.const 1))))
(assert_return (invoke "f") (i32.const 1))

;;; Funcinst_ok Extend_funcinst Exportinst_ok Moduleinst_ok Instr_ok2/call_ref Instr_ok2/frame Instr_ok2/label
;;; Expand_use/deftype
(module
  (func $seven (result i32) (i32.const 7))
  (func (export "f") (result i32) (call $seven)))
(assert_return (invoke "f") (i32.const 7))

;;; Instr_ok2/return_call_ref Step_read/return_call Instr_ok/return_call
(module
  (func $seven (result i32) (i32.const 7))
  (func (export "f") (result i32) (return_call $seven)))
(assert_return (invoke "f") (i32.const 7))

;;; Instr_ok2/trap Step_pure/unreachable Instr_ok/unreachable Step_pure/trap-instrs Step_pure/trap-label
;;; Step_pure/trap-frame
(module
  (func (export "f") (result i32)
    i32.const 1
    unreachable
    i32.add))
(assert_trap (invoke "f") "unreachable")

;;; Instr_ok/block Step_read/block Blocktype_ok/valtype Step_pure/label-vals Step_pure/frame-vals
(module
  (func (export "f") (result i32)
    block (result i32)
      i32.const 7
    end))
(assert_return (invoke "f") (i32.const 7))

;;; Instr_ok/br Step_pure/br-label-zero Step_pure/br-label-succ
(module
  (func (export "f") (result i32)
    block $outer (result i32)
      block $inner
        i32.const 1
        i32.const 2
        br $outer
      end
      i32.const 3
    end))
(assert_return (invoke "f") (i32.const 2))

;;; Instr_ok/call Step_read/call Instr_ok/return Step_pure/return-label Step_pure/return-frame
(module
  (func $double (param $n i32) (result i32)
    (return (i32.add (local.get $n) (local.get $n))))
  (func (export "f") (result i32)
    (call $double (i32.const 21))))
(assert_return (invoke "f") (i32.const 42))

;;; Instr_ok/call_indirect Step_pure/call_indirect Instr_ok/return_call_indirect Step_pure/return_call_indirect
(module
  (type $number (func (result i32)))
  (func $seven (type $number) (i32.const 7))
  (table funcref (elem $seven))
  (func (export "call") (result i32) (call_indirect (type $number) (i32.const 0)))
  (func (export "jump") (result i32) (return_call_indirect (type $number) (i32.const 0))))
(assert_return (invoke "call") (i32.const 7))
(assert_return (invoke "jump") (i32.const 7))

;;; Instr_ok/ref.cast Step_read/ref.cast-succeed Step_read/ref.cast-fail
(module
  (func $unbox (param $r anyref) (result i32)
    (i31.get_u (ref.cast (ref i31) (local.get $r))))
  (func (export "number") (result i32) (call $unbox (ref.i31 (i32.const 5))))
  (func (export "null") (result i32) (call $unbox (ref.null any))))
(assert_return (invoke "number") (i32.const 5))
(assert_trap (invoke "null") "cast failure")

;;; Instr_ok/table.copy Step_read/table.copy-le Step_read/table.copy-gt Step_read/table.copy-zero
(module
  (table $t i31ref
    (elem (ref.i31 (i32.const 10)) (ref.i31 (i32.const 11)) (ref.i31 (i32.const 12))))
  (func (export "copy") (param $to i32) (param $from i32) (result i32)
    (table.copy (local.get $to) (local.get $from) (i32.const 2))
    (i31.get_u (table.get (i32.const 1)))))
(assert_return (invoke "copy" (i32.const 0) (i32.const 1)) (i32.const 12))
(assert_return (invoke "copy" (i32.const 1) (i32.const 0)) (i32.const 11))

;;; Instr_ok/data.drop Step/data.drop Instr_ok/elem.drop Step/elem.drop
(module
  (data $greeting "hello")
  (elem $handlers func $f)
  (func $f (export "f")
    (data.drop $greeting)
    (elem.drop $handlers)))
(assert_return (invoke "f"))

;;; Instr_ok/wideop Step_pure/wideop
(module
  (func (export "f") (result i64 i64)
    (i64.sub128 (i64.const 0) (i64.const 1) (i64.const 1) (i64.const 0))))
(assert_return (invoke "f") (i64.const -1) (i64.const 0))

;;; Instr_ok/extwideop Step_pure/extwideop
(module
  (func (export "f") (result i64 i64)
    (i64.mul_wide_u (i64.const 0x8000_0000_0000_0001) (i64.const 6))))
(assert_return (invoke "f") (i64.const 6) (i64.const 3))

;;; Memtype_ok/pagesize Memtype_sub/pagesize
(module
  (memory (export "heap") 4096 (pagesize 1)))
(register "library")
(module
  (import "library" "heap" (memory 1000 (pagesize 1))))

;;; Instr_ok/try-catch Step_read/try-catch Step_read/throw_ref-try-catch Step_read/throw_ref-try-next
;;; Step_pure/caught-vals Instr_ok2/handler-try Instr_ok2/caught
(module
  (tag $other)
  (tag $error (param i32))
  (func (export "f") (result i32)
    try (result i32)
      (throw $error (i32.const 7))
    catch $other
      i32.const 0
    catch $error
    end))
(assert_return (invoke "f") (i32.const 7))

;;; Instr_ok/try-delegate Step_read/try-delegate Step_read/throw_ref-try-delegate Step_read/throw_ref-try-catch_all
(module
  (tag $error)
  (func (export "f") (result i32)
    try $outer (result i32)
      try (result i32)
        try (result i32)
          throw $error
        delegate $outer
      catch_all
        i32.const 1
      end
    catch_all
      i32.const 2
    end))
(assert_return (invoke "f") (i32.const 2))

;;; Instr_ok/rethrow Step_read/rethrow Step_read/throw_ref-caught
(module
  (tag $error)
  (func (export "f")
    try $clause
      throw $error
    catch_all
      rethrow $clause
    end))
(assert_exception (invoke "f"))

;;; Step_pure/br-caught Step_pure/return-caught Step_read/return_call_ref-caught Step_pure/trap-caught
(module
  (tag $error)
  (func $nothing)
  (func (export "br") try throw $error catch_all br 0 end)
  (func (export "return") try throw $error catch_all return end)
  (func (export "tail") try throw $error catch_all return_call $nothing end)
  (func (export "trap") try throw $error catch_all unreachable end))
(assert_return (invoke "br"))
(assert_return (invoke "return"))
(assert_return (invoke "tail"))
(assert_trap (invoke "trap") "unreachable")

;;; Memtype_ok/shared@Memtype_ok Memtype_sub/shared@Memtype_sub
(module
  (memory (export "heap") 1 4 shared))
(register "library")
(module
  (import "library" "heap" (memory 1 4 shared)))

;;; Memarg_ok/atomic Instr_ok/atomic.load Step_read/atomic.load-val Step_read/atomic.load-unaligned
;;; Step_read/atomic.load-oob
(module
  (memory 1 1 shared)
  (data (i32.const 4) "\07")
  (func (export "load") (param $address i32) (result i32)
    (i32.atomic.load (local.get $address))))
(assert_return (invoke "load" (i32.const 4)) (i32.const 7))
(assert_trap (invoke "load" (i32.const 5)) "unaligned atomic")
(assert_trap (invoke "load" (i32.const 65536)) "out of bounds memory access")

;;; Instr_ok/atomic.store Step/atomic.store-val Step/atomic.store-unaligned Step/atomic.store-oob
(module
  (memory 1 1 shared)
  (func (export "store") (param $address i32)
    (i32.atomic.store (local.get $address) (i32.const 7))))
(assert_return (invoke "store" (i32.const 4)))
(assert_trap (invoke "store" (i32.const 5)) "unaligned atomic")
(assert_trap (invoke "store" (i32.const 65536)) "out of bounds memory access")

;;; Instr_ok/atomic.rmw Step/atomic.rmw-val Step/atomic.rmw-unaligned Step/atomic.rmw-oob
(module
  (memory 1 1 shared)
  (func (export "count") (param $address i32) (result i32)
    (i32.atomic.rmw.add (local.get $address) (i32.const 1))))
(assert_return (invoke "count" (i32.const 4)) (i32.const 0))
(assert_return (invoke "count" (i32.const 4)) (i32.const 1))
(assert_trap (invoke "count" (i32.const 5)) "unaligned atomic")
(assert_trap (invoke "count" (i32.const 65536)) "out of bounds memory access")

;;; Instr_ok/atomic.cmpxchg Step/atomic.cmpxchg-succeed Step/atomic.cmpxchg-fail Step/atomic.cmpxchg-unaligned
;;; Step/atomic.cmpxchg-oob
(module
  (memory 1 1 shared)
  (func (export "claim") (param $address i32) (result i32)
    (i32.atomic.rmw.cmpxchg (local.get $address) (i32.const 0) (i32.const 7))))
(assert_return (invoke "claim" (i32.const 4)) (i32.const 0))
(assert_return (invoke "claim" (i32.const 4)) (i32.const 7))
(assert_trap (invoke "claim" (i32.const 5)) "unaligned atomic")
(assert_trap (invoke "claim" (i32.const 65536)) "out of bounds memory access")

;;; Instr_ok/atomic.fence Step_pure/atomic.fence
(module
  (func (export "f") atomic.fence))
(assert_return (invoke "f"))

;;; Instr_ok/memory.atomic.wait Step/memory.atomic.wait-differs Step/memory.atomic.wait-timeout
;;; Step/memory.atomic.wait-unaligned Step/memory.atomic.wait-oob
(module
  (memory 1 1 shared)
  (func (export "wait") (param $address i32) (param $expected i32) (result i32)
    (memory.atomic.wait32 (local.get $address) (local.get $expected) (i64.const 0))))
(assert_return (invoke "wait" (i32.const 4) (i32.const 9)) (i32.const 1))
(assert_return (invoke "wait" (i32.const 4) (i32.const 0)) (i32.const 2))
(assert_trap (invoke "wait" (i32.const 5) (i32.const 0)) "unaligned atomic")
(assert_trap (invoke "wait" (i32.const 65536) (i32.const 0)) "out of bounds memory access")

;;; Step/memory.atomic.wait-unshared
(module
  (memory 1)
  (func (export "wait") (result i32)
    (memory.atomic.wait32 (i32.const 0) (i32.const 0) (i64.const 0))))
(assert_trap (invoke "wait") "expected shared memory")

;;; Instr_ok/memory.atomic.notify Step/memory.atomic.notify-val Step/memory.atomic.notify-unaligned
;;; Step/memory.atomic.notify-oob
(module
  (memory 1 1 shared)
  (func (export "notify") (param $address i32) (result i32)
    (memory.atomic.notify (local.get $address) (i32.const 1))))
(assert_return (invoke "notify" (i32.const 4)) (i32.const 0))
(assert_trap (invoke "notify" (i32.const 5)) "unaligned atomic")
(assert_trap (invoke "notify" (i32.const 65536)) "out of bounds memory access")

;;; Step/memory.atomic.wait-woken
(module $main
  (memory 1 1 shared)
  (func (export "sleep") (result i32)
    (memory.atomic.wait32 (i32.const 0) (i32.const 0) (i64.const -1)))
  (func (export "wake")
    (loop $again
      (br_if $again (i32.eqz (memory.atomic.notify (i32.const 0) (i32.const 1)))))))
(thread $sleeper (shared (module $main))
  (assert_return (invoke $main "sleep") (i32.const 0)))
(invoke $main "wake")
(wait $sleeper)
