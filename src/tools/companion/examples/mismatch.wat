;; Both modules are valid, but they do not link: the library's memory
;; may grow to 10 pages, and this import allows 4. Make it 16.
(module
  (import "library" "memory" (memory 1 4))
  (func $pages (export "pages") (result i32)
    (memory.size)))
