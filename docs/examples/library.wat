;; What client.wat imports.
;; vdash link library=docs/examples/library.wat docs/examples/client.wat
(module
  (memory (export "memory") 1 10)
  (func $square (export "square") (param $x i32) (result i32)
    (i32.mul (local.get $x) (local.get $x))))
