;; f64 in memory: n products of two 16 by 16 matrices, at addresses 0 and 2048, into a third at 4096.
(module
  (memory 1)

  (func $fill (param $seed i32) (local $at i32)
    (loop $next
      (f64.store (local.get $at)
        (f64.div
          (f64.convert_i32_s (i32.and (i32.mul (i32.add (local.get $at) (local.get $seed)) (i32.const 37)) (i32.const 255)))
          (f64.const 7)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (i32.const 4096)))))

  (func $multiply (local $row i32) (local $column i32) (local $k i32) (local $sum f64)
    (loop $rows
      (local.set $column (i32.const 0))
      (loop $columns
        (local.set $sum (f64.const 0))
        (local.set $k (i32.const 0))
        (loop $terms
          (local.set $sum
            (f64.add
              (local.get $sum)
              (f64.mul
                (f64.load (i32.add (local.get $row) (local.get $k)))
                (f64.load offset=2048 (i32.add (i32.shl (local.get $k) (i32.const 4)) (local.get $column))))))
          (br_if $terms (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 8))) (i32.const 128))))
        (f64.store offset=4096 (i32.add (local.get $row) (local.get $column)) (local.get $sum))
        (br_if $columns (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 8))) (i32.const 128))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 128))) (i32.const 2048)))))

  (func (export "run") (param $n i32) (result i32) (local $sum i32)
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (call $fill (local.get $n))
        (call $multiply)
        (local.set $sum
          (i32.add
            (i32.mul (local.get $sum) (i32.const 31))
            (i32.trunc_f64_s (f64.load offset=4096 (i32.shl (i32.and (local.get $n) (i32.const 255)) (i32.const 3))))))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (local.get $sum)))
