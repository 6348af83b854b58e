;; f64 arithmetic in locals: n rows of 64 points of the Mandelbrot set, at most 100 iterations each.
(module
  (func $escape (param $cx f64) (param $cy f64) (result i32) (local $x f64) (local $y f64) (local $xx f64) (local $yy f64) (local $k i32)
    (block $escaped
      (loop $iterate
        (local.set $xx (f64.mul (local.get $x) (local.get $x)))
        (local.set $yy (f64.mul (local.get $y) (local.get $y)))
        (br_if $escaped (f64.gt (f64.add (local.get $xx) (local.get $yy)) (f64.const 4)))
        (local.set $y (f64.add (f64.mul (f64.add (local.get $x) (local.get $x)) (local.get $y)) (local.get $cy)))
        (local.set $x (f64.add (f64.sub (local.get $xx) (local.get $yy)) (local.get $cx)))
        (br_if $iterate (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 1))) (i32.const 100)))))
    (local.get $k))

  (func $row (param $cy f64) (result i32) (local $column i32) (local $sum i32)
    (loop $next
      (local.set $sum
        (i32.add
          (local.get $sum)
          (call $escape
            (f64.sub (f64.div (f64.convert_i32_s (local.get $column)) (f64.const 25)) (f64.const 2))
            (local.get $cy))))
      (br_if $next (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 1))) (i32.const 64))))
    (local.get $sum))

  (func (export "run") (param $n i32) (result i32) (local $sum i32)
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (local.set $sum
          (i32.add
            (i32.mul (local.get $sum) (i32.const 31))
            (call $row (f64.div (f64.convert_i32_s (i32.and (local.get $n) (i32.const 7))) (f64.const 7.5)))))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (local.get $sum)))
