;; Two threads add 1 to a counter without atomics, so one update can be lost.
(module $counter
  (memory 1 1 shared)
  (func (export "increment")
    (i32.store (i32.const 0) (i32.add (i32.load (i32.const 0)) (i32.const 1))))
  (func (export "read") (result i32) (i32.load (i32.const 0))))

(thread $a (shared (module $counter)) (invoke $counter "increment"))
(thread $b (shared (module $counter)) (invoke $counter "increment"))
(wait $a)
(wait $b)
(assert_return (invoke $counter "read") (i32.const 2))
