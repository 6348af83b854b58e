;; A branch to a block leaves it; a branch to a loop starts it again.
;; Click beside a line number to set a breakpoint.
(module
  (global $rounds (mut i32) (i32.const 0))
  (func $gcd (export "gcd") (param $a i32) (param $b i32) (result i32)
    (block $done
      (loop $again
        (br_if $done (i32.eqz (local.get $b)))
        (global.set $rounds
          (i32.add (global.get $rounds) (i32.const 1)))
        (local.get $b)
        (local.set $b (i32.rem_u (local.get $a) (local.get $b)))
        (local.set $a)
        (br $again)))
    (local.get $a)))
