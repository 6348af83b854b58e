;; Any official test can be dropped on the page. Choose a
;; command, or click on it, and step through it.
(module
  (memory 1)
  (func (export "load") (param $at i32) (result i32)
    (i32.load offset=4 (local.get $at))))

(assert_return (invoke "load" (i32.const 0)) (i32.const 0))
(assert_trap (invoke "load" (i32.const 65530)) "out of bounds")
(assert_invalid
  (module (func (result i32) (i64.const 1)))
  "type mismatch")
