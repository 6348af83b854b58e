;; Both are exported as i31ref, and imported as anyref.
;; Reading one is safe. Writing the second would not be.
(module
  (import "globals" "fixed" (global anyref))
  (import "globals" "variable" (global (mut anyref))))
