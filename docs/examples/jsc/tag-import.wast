;; vdash script, format 1
;; linking (rule Externtype_sub/tag)
;; expected: instantiated
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): LinkError: imported Tag m0:e signature doesn't match the imported WebAssembly Tag's signature
;; replay: vdash fuzz tag-import.wast --against shell:jsc
;;
;; The two tags have the same type. It goes wrong when that type is not final.
(module $m0
  (type $t (sub (func)))
  (tag (export "e") (type $t)))
(register "m0" $m0)
(module
  (type $t (sub (func)))
  (import "m0" "e" (tag (type $t))))
