;; After a branch the stack can be taken to hold anything.
;; Put the cursor on each instruction to see its type,
;; then make the i32.const an f32.const.
(module
  (func $early (export "early") (result i64)
    i64.const 7
    return
    select
    drop
    i32.const 1
    i32.add
    i64.extend_i32_u))
