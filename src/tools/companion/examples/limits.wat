;; Put the cursor on a field or an instruction to see its
;; bytes, or choose some bytes to see their text.
(module
  (memory 1 300)
  (func (export "first") (result i32)
    (i32.load8_u offset=2 (i32.const 0)))
  (data (i32.const 0) "vdash"))
