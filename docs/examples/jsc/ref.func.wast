;; vdash script, format 1
;; validity at ref.func (rule Module_ok)
;; expected: instantiated
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): CompileError: ref.func index 0 isn't declared
;; replay: vdash fuzz ref.func.wast --against shell:jsc
;;
;; A function is declared by a reference to it anywhere outside functions and the start section, and so by the
;; initialiser of a table.
(module
  (table 1 funcref (ref.func $f))
  (func $f (drop (ref.func $f))))
