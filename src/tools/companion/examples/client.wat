;; A call crosses into another module, whose frame sees its own globals.
(module
  (import "library" "square" (func $square (param i32) (result i32)))
  (import "spectest" "print_i32" (func $print (param i32)))
  (func $main (export "main") (param $x i32)
    (call $print (call $square (call $square (local.get $x))))))
