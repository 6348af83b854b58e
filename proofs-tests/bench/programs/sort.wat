;; Words in memory: n times, a heapsort of 256 pseudo-random integers that lie from address 4 on.
(module
  (memory 1)
  (global $seed (mut i32) (i32.const 0))

  (func $random (result i32)
    (global.set $seed (i32.add (i32.mul (global.get $seed) (i32.const 1664525)) (i32.const 1013904223)))
    (global.get $seed))

  ;; Sinks $value from address $at in the heap whose last word is at $last.
  (func $sink (param $value i32) (param $at i32) (param $last i32) (local $child i32)
    (block $placed
      (loop $down
        (br_if $placed (i32.gt_u (local.tee $child (i32.shl (local.get $at) (i32.const 1))) (local.get $last)))
        (if (i32.lt_u (local.get $child) (local.get $last))
          (then
            (if (i32.lt_s (i32.load (local.get $child)) (i32.load offset=4 (local.get $child)))
              (then (local.set $child (i32.add (local.get $child) (i32.const 4)))))))
        (br_if $placed (i32.ge_s (local.get $value) (i32.load (local.get $child))))
        (i32.store (local.get $at) (i32.load (local.get $child)))
        (local.set $at (local.get $child))
        (br $down)))
    (i32.store (local.get $at) (local.get $value)))

  (func $median (result i32) (local $at i32) (local $value i32)
    (local.set $at (i32.const 1024))
    (loop $build
      (call $sink (call $random) (local.get $at) (i32.const 1024))
      (br_if $build (local.tee $at (i32.sub (local.get $at) (i32.const 4)))))
    (local.set $at (i32.const 1024))
    (loop $extract
      (local.set $value (i32.load (local.get $at)))
      (i32.store (local.get $at) (i32.load (i32.const 4)))
      (call $sink (local.get $value) (i32.const 4) (local.tee $at (i32.sub (local.get $at) (i32.const 4))))
      (br_if $extract (i32.gt_u (local.get $at) (i32.const 4))))
    (i32.load (i32.const 512)))

  (func (export "run") (param $n i32) (result i32) (local $sum i32)
    (global.set $seed (i32.const 1))
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (local.set $sum (i32.add (i32.mul (local.get $sum) (i32.const 31)) (call $median)))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (local.get $sum)))
