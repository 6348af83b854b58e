;; Imports from library.wat, and exports one of its imports again.
;; vdash run docs/examples/client.wat --link library=docs/examples/library.wat --invoke fourth 3
(module
  (import "library" "square" (func $square (param i32) (result i32)))
  (import "library" "memory" (memory $memory 1 16))
  (export "memory" (memory $memory))
  (func $fourth (export "fourth") (param $x i32) (result i32)
    (call $square (call $square (local.get $x)))))
