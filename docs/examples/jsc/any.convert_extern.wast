;; vdash script, format 1
;; validity at any.convert_extern (rule Instr_ok/any.convert_extern)
;; expected: instantiated
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): CompileError: any.convert_extern reference to type (ref null noextern) expected Externref
;; replay: vdash fuzz any.convert_extern.wast --against shell:jsc
;;
;; The operand may have any subtype of externref, and nullexternref is one.
(module
  (func (result anyref) (any.convert_extern (ref.null noextern))))
