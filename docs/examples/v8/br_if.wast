;; vdash script, format 1
;; validity at br_if (rule Instr_ok/br_if)
;; expected: invalid
;; actual: V8 14.6 (Node 26): WebAssembly.validate accepts it
;; replay: vdash fuzz br_if.wast --against runtime:node
;;
;; A br_if leaves the types of its label, and not those of its operands, even in unreachable code. So the block
;; ends with a funcref where it needs a nullfuncref.
(assert_invalid
  (module
    (func (result funcref)
      (block (result nullfuncref) (unreachable) (br_if 1 (ref.null nofunc) (i32.const 0)))))
  "type mismatch")
