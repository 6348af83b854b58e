;; Exception handling as Emscripten still emits it. It needs --enable legacy-exceptions.
(module
  (tag $error (param i32))
  (func (export "main") (result i32)
    (try (result i32)
      (do (throw $error (i32.const 7)))
      (catch $error))))
