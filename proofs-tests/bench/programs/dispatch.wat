;; br_table: n runs of a bytecode interpreter, whose program repeats six operations 200 times.
(module
  (memory 1)
  ;; Pairs of an opcode and an operand: count 200; add 7; multiply 33; fold 5; save 3; mix 3; repeat from 2; halt.
  (data (i32.const 0) "\00\c8\01\07\02\21\03\05\04\03\05\03\06\02\07\00")

  (func $interpret (param $a i32) (result i32) (local $pc i32) (local $operand i32) (local $count i32)
    (loop $fetch
      (local.set $operand (i32.load8_u offset=1 (local.get $pc)))
      (block $halt
        (block $repeat
          (block $mix
            (block $save
              (block $fold
                (block $multiply
                  (block $add
                    (block $count
                      (i32.load8_u (local.get $pc))
                      (local.set $pc (i32.add (local.get $pc) (i32.const 2)))
                      (br_table $count $add $multiply $fold $save $mix $repeat $halt))
                    (local.set $count (local.get $operand))
                    (br $fetch))
                  (local.set $a (i32.add (local.get $a) (local.get $operand)))
                  (br $fetch))
                (local.set $a (i32.mul (local.get $a) (local.get $operand)))
                (br $fetch))
              (local.set $a (i32.xor (local.get $a) (i32.shr_u (local.get $a) (local.get $operand))))
              (br $fetch))
            (i32.store offset=64 (i32.shl (local.get $operand) (i32.const 2)) (i32.rotl (local.get $a) (i32.const 9)))
            (br $fetch))
          (local.set $a (i32.add (local.get $a) (i32.load offset=64 (i32.shl (local.get $operand) (i32.const 2)))))
          (br $fetch))
        (if (local.tee $count (i32.sub (local.get $count) (i32.const 1)))
          (then (local.set $pc (local.get $operand))))
        (br $fetch)))
    (local.get $a))

  (func (export "run") (param $n i32) (result i32) (local $state i32)
    (block $done
      (loop $next
        (br_if $done (i32.eqz (local.get $n)))
        (local.set $state (call $interpret (local.get $state)))
        (local.set $n (i32.sub (local.get $n) (i32.const 1)))
        (br $next)))
    (local.get $state)))
