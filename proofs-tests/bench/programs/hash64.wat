;; i64 hashing: n times, fills 256 words with a multiply-and-shift generator and folds them into a hash.
(module
  (memory 1)

  (func $mix (param $z i64) (result i64)
    (local.set $z (i64.mul (i64.xor (local.get $z) (i64.shr_u (local.get $z) (i64.const 30))) (i64.const 0xbf58476d1ce4e5b9)))
    (local.set $z (i64.mul (i64.xor (local.get $z) (i64.shr_u (local.get $z) (i64.const 27))) (i64.const 0x94d049bb133111eb)))
    (i64.xor (local.get $z) (i64.shr_u (local.get $z) (i64.const 31))))

  (func $round (param $hash i64) (result i64) (local $state i64) (local $at i32)
    (local.set $state (local.get $hash))
    (loop $fill
      (i64.store (local.get $at) (call $mix (local.tee $state (i64.add (local.get $state) (i64.const 0x9e3779b97f4a7c15)))))
      (br_if $fill (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (i32.const 2048))))
    (loop $fold
      (local.set $at (i32.sub (local.get $at) (i32.const 8)))
      (local.set $hash
        (i64.mul
          (i64.rotl (i64.add (local.get $hash) (i64.load (local.get $at))) (i64.const 31))
          (i64.const 0x9e3779b185ebca87)))
      (br_if $fold (local.get $at)))
    (local.get $hash))

  (func (export "run") (param $n i32) (result i32) (local $hash i64)
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (local.set $hash (call $round (local.get $hash)))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (i32.wrap_i64 (i64.xor (local.get $hash) (i64.shr_u (local.get $hash) (i64.const 32))))))
