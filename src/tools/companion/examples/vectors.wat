;; A vector is 128 bits, and each instruction says how to cut it into lanes.
(module
  (func $weigh (export "weigh") (param $x i32) (result i32)
    (i32x4.extract_lane 3
      (i32x4.mul
        (i32x4.splat (local.get $x))
        (v128.const i32x4 1 10 100 1000)))))
