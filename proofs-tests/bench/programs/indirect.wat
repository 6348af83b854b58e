;; Indirect calls: n times, 1,000 calls through a table of four small functions.
(module
  (type $step (func (param i32 i32) (result i32)))
  (table 4 funcref)
  (elem (i32.const 0) $add $scale $fold $turn)

  (func $add (type $step) (i32.add (local.get 0) (local.get 1)))
  (func $scale (type $step) (i32.add (i32.mul (local.get 0) (i32.const 33)) (local.get 1)))
  (func $fold (type $step) (i32.xor (local.get 0) (i32.shr_u (local.get 0) (i32.const 7))))
  (func $turn (type $step) (i32.rotl (local.get 0) (local.get 1)))

  (func $round (param $state i32) (result i32) (local $k i32)
    (loop $next
      (local.set $state
        (call_indirect (type $step) (local.get $state) (local.get $k) (i32.and (local.get $k) (i32.const 3))))
      (br_if $next (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 1))) (i32.const 1000))))
    (local.get $state))

  (func (export "run") (param $n i32) (result i32) (local $state i32)
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (local.set $state (call $round (local.get $state)))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (local.get $state)))
