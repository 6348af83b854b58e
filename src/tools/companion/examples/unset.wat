;; A local of a non-null type starts without a value.
;; It is set inside the block, and unset again after it.
(module
  (func (param $p (ref extern)) (result (ref extern))
    (local $x (ref extern))
    (block
      (local.set $x (local.get $p))
      (drop (local.get $x)))
    (local.get $x)))
