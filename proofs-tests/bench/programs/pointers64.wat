;; i64 addresses, as Go's compiler emits them: n times, links 512 nodes into a list and sums their values along it.
(module
  (memory 1)

  (func $link (param $seed i64) (local $i i64) (local $node i64)
    (loop $next
      (local.set $node (i64.add (i64.shl (local.get $i) (i64.const 4)) (i64.const 16)))
      (i64.store (i32.wrap_i64 (local.get $node))
        (select (i64.const 0) (i64.add (local.get $node) (i64.const 16)) (i64.eq (local.get $i) (i64.const 511))))
      (i64.store offset=8 (i32.wrap_i64 (local.get $node)) (i64.sub (local.get $seed) (local.get $i)))
      (local.set $i (i64.add (local.get $i) (i64.const 1)))
      (br_if $next (i64.lt_s (local.get $i) (i64.const 512)))))

  (func $sum (param $node i64) (result i64) (local $total i64)
    (loop $next
      (local.set $total (i64.add (local.get $total) (i64.load (i32.wrap_i64 (i64.add (local.get $node) (i64.const 8))))))
      (local.set $node (i64.load (i32.wrap_i64 (local.get $node))))
      (br_if $next (i64.ne (local.get $node) (i64.const 0))))
    (local.get $total))

  (func (export "run") (param $n i32) (result i32) (local $state i64)
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (call $link (local.get $state))
        (local.set $state (i64.xor (local.get $state) (call $sum (i64.const 16))))
        (local.set $state (i64.add (local.get $state) (i64.extend_i32_u (local.get $n))))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (i32.wrap_i64 (local.get $state))))
