;; A memory is an array of bytes. Bulk instructions reduce to
;; one load and store at a time. Try an address of 65535.
(module
  (memory $bytes 1)
  (data (i32.const 0) "Hello, rules!")
  (func $echo (export "echo") (param $to i32) (result i32)
    (memory.copy (local.get $to) (i32.const 0) (i32.const 5))
    (i32.store8 offset=5 (local.get $to) (i32.const 0x3f))
    (i32.load (local.get $to))))
