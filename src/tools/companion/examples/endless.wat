;; Valid, and never stuck: it always has a next step.
;; Run it, stop it, and step back.
(module
  (global $turns (mut i64) (i64.const 0))
  (func $spin (export "spin")
    (loop $again
      (global.set $turns
        (i64.add (global.get $turns) (i64.const 1)))
      (br $again))))
