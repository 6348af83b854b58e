;; $a and $b are spelled alike, but their groups differ.
(module
  (rec (type $a (struct (field i32))) (type $c (array i8)))
  (rec (type $b (struct (field i32))) (type $d (array i16)))
  (func (param (ref $a)) (result (ref $b))
    (local.get 0)))
