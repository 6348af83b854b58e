;; Structs and arrays live on the heap. The derivation shows
;; why a $circle may stand where a $shape is expected.
(module
  (type $shape (sub (struct (field $id i32))))
  (type $circle (sub $shape (struct (field $id i32) (field $r f64))))
  (type $shapes (array (mut (ref $shape))))
  (func $radius (export "radius") (param $i i32) (result f64)
    (local $all (ref $shapes))
    (local.set $all
      (array.new_fixed $shapes 2
        (struct.new $shape (i32.const 1))
        (struct.new $circle (i32.const 2) (f64.const 1.5))))
    (struct.get $circle $r
      (block $round (result (ref $circle))
        (br_on_cast $round (ref $shape) (ref $circle)
          (array.get $shapes (local.get $all) (local.get $i)))
        (return (f64.const 0))))))
