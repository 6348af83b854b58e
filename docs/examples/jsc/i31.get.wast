;; vdash script, format 1
;; validity at i31.get_u (rule Instr_ok/i31.get)
;; expected: instantiated
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): CompileError: i31.get_u ref to type (ref null none) expected I31ref
;; replay: vdash fuzz i31.get.wast --against shell:jsc
;;
;; The operand may have any subtype of i31ref, and nullref is one.
(module
  (func (result i32) (i31.get_u (ref.null none))))
