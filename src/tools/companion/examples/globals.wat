(module
  (global (export "fixed") i31ref (ref.i31 (i32.const 1)))
  (global (export "variable") (mut i31ref) (ref.null i31)))
