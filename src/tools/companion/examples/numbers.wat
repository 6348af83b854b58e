;; Integers wrap around, floats round, and some operators trap.
;; Try a divisor of 0, and a weight of nan.
(module
  (func (export "scale")
    (param $x i32) (param $divisor i32) (param $weight f64) (result i32)
    local.get $x
    local.get $divisor
    i32.div_s
    f64.convert_i32_s
    local.get $weight
    f64.mul
    i32.trunc_f64_s))
