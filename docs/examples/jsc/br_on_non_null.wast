;; vdash script, format 1
;; validity at br_on_non_null (rule Instr_ok/br_on_non_null)
;; expected: invalid
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): WebAssembly.validate accepts it
;; replay: vdash fuzz br_on_non_null.wast --against shell:jsc
;;
;; The branch passes a reference, so the last type of its label must be a reference type. This label has no
;; types.
(assert_invalid
  (module
    (func (br_on_non_null 0 (ref.null extern))))
  "type mismatch")
