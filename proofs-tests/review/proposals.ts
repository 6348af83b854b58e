/** Invented proposals, as edits to the standard's text, each with its tests. Their expected values are worked out from their rules. */

export interface Proposal {
  /** Each pattern occurs in some file of the text. `$&` keeps what it has found. */
  readonly edits?: readonly (readonly [RegExp, string])[];
  /** A file of new definitions. */
  readonly text: string;
}

/** A new operator, a new shape of an old one, and a new constructor that computes at 128 bits and is constant. */
export const arithmetic: Proposal = {
  edits: [
    [/\| ROTL \| ROTR/, '$& | AVG'],
    [/def \$binop_\(Inn, ROTR.*/, '$&\ndef $binop_(Inn, AVG, i_1, i_2) = $iavgr_($sizenn(Inn), U, i_1, i_2)'],
    [/(?<=\| MUL) +-- if \$lsizenn\(Jnn\) >= `16/, ''],
  ],
  text: `
syntax instr/funnel = ... | FUNNEL | ...

rule Instr_ok/funnel: C |- FUNNEL : I64 I64 I32 -> I64 I64
rule Instr_const/funnel: C |- FUNNEL CONST

rule Step_pure/funnel:
  (CONST I64 c_1) (CONST I64 c_2) (CONST I32 n) FUNNEL ~> (CONST I64 $wrap__(128, 64, i)) (CONST I64 $wrap__(128, 64, $ishr_(128, U, i, 64)))
  -- if i = $irotl_(128, $(c_1 + c_2 * 2^64), n)

grammar Binstr/invented : instr = ...
  | 0xFC 40:Bu32 => BINOP I32 AVG
  | 0xFC 41:Bu32 => BINOP I64 AVG
  | 0xFD 400:Bu32 => VBINOP (I8 X \`16) MUL
  | 0xE0 => FUNNEL
  | ...

grammar Tplaininstr_(I)/invented : instr = ...
  | "i32.avg" => BINOP I32 AVG
  | "i64.avg" => BINOP I64 AVG
  | "i8x16.mul" => VBINOP (I8 X \`16) MUL
  | "i64.funnel" => FUNNEL
  | ...
`,
};

/** A module whose function `f`, of type `[] → [i32]`, has this body, with a memory and a mutable global that is 5. */
export function binaryModule(body: string): string {
  const size = body.length / 3 + 2;
  const byte = (n: number) => `\\${n.toString(16).padStart(2, '0')}`;
  return String.raw`(module binary "\00asm\01\00\00\00" "\01\05\01\60\00\01\7f" "\03\02\01\00" "\05\03\01\00\01"
    "\06\06\01\7f\01\41\05\0b" "\07\05\01\01f\00\00" "\0a${byte(size + 2)}\01${byte(size)}\00${body}\0b")`;
}

export const arithmeticTests = String.raw`
(module
  (global (export "low") i64 (i64.add (i64.funnel (i64.const 1) (i64.const 2) (i32.const 1))))
  (func (export "avg") (param i32 i32) (result i32) (i32.avg (local.get 0) (local.get 1)))
  (func (export "mul") (result v128) (i8x16.mul (i8x16.splat (i32.const 17)) (i8x16.splat (i32.const 16))))
  (func (export "funnel") (param i32) (result i64 i64) (i64.funnel (i64.const -1) (i64.const 0) (local.get 0))))
(assert_return (get "low") (i64.const 6))
(assert_return (invoke "avg" (i32.const -1) (i32.const -3)) (i32.const -2))
(assert_return (invoke "mul") (v128.const i32x4 0x10101010 0x10101010 0x10101010 0x10101010))
(assert_return (invoke "funnel" (i32.const 4)) (i64.const -16) (i64.const 15))
(assert_invalid (module (func (result i32) (i32.avg (i32.const 0) (i64.const 0)))) "type mismatch")
(assert_invalid (module (global i32 (i32.avg (i32.const 0) (i32.const 0)))) "constant expression required")
${binaryModule(String.raw`\41\02\41\05\fc\28`)}
(assert_return (invoke "f") (i32.const 4))
(assert_malformed ${binaryModule(String.raw`\41\02\41\05\fc\2a`)} "illegal opcode")
`;

/** Immediates: a memory argument, indices in another order in each format, and a label. One instruction reduces to another. */
export const exchange: Proposal = {
  text: `
syntax instr/exchange = ... | SWAP memidx memarg | GLOBAL.SWAP globalidx | GLOBAL.MOVE globalidx localidx | BR_UNLESS labelidx | ...

rule Instr_ok/swap:
  C |- SWAP x memarg : at I32 -> I32
  -- if C.MEMS[x] = at lim PAGE
  -- Memarg_ok: |- memarg : at -> 32

rule Instr_ok/global.swap:
  C |- GLOBAL.SWAP x : t -> t
  -- if C.GLOBALS[x] = MUT t

rule Instr_ok/global.move:
  C |- GLOBAL.MOVE x y : eps -> t
  -- if C.GLOBALS[x] = MUT t
  -- if C.LOCALS[y] = SET t

rule Instr_ok/br_unless:
  C |- BR_UNLESS l : t* I32 -> t*
  -- if t* = C.LABELS[l]

rule Step/swap-beyond:
  z; (CONST at i) val (SWAP x ao) ~> z; TRAP
  -- if $(i + ao.OFFSET + 4) > |$mem(z, x).BYTES|

rule Step/swap-within:
  z; (CONST at i) (CONST I32 c) (SWAP x ao) ~> $with_mem(z, x, $(i + ao.OFFSET), 4, $nbytes_(I32, c)); (CONST I32 c')
  -- if $nbytes_(I32, c') = $mem(z, x).BYTES[i + ao.OFFSET : 4]

rule Step/global.swap: z; val (GLOBAL.SWAP x) ~> $with_global(z, x, val); $global(z, x).VALUE
rule Step_pure/global.move: (GLOBAL.MOVE x y) ~> (LOCAL.GET y) (GLOBAL.SWAP x)
rule Step_pure/br_unless: (BR_UNLESS l) ~> (TESTOP I32 EQZ) (BR_IF l)

grammar Binstr/invented : instr = ...
  | 0xFE 1:Bu32 (x,ao):Bmemarg => SWAP x ao
  | 0xFE 2:Bu32 x:Bglobalidx => GLOBAL.SWAP x
  | 0xFE 3:Bu32 y:Blocalidx x:Bglobalidx => GLOBAL.MOVE x y
  | 0xE1 l:Blabelidx => BR_UNLESS l
  | ...

grammar Tplaininstr_(I)/invented : instr = ...
  | "i32.swap" x:Tmemidx_(I) ao:Tmemarg_(4) => SWAP x ao
  | "global.swap" x:Tglobalidx_(I) => GLOBAL.SWAP x
  | "global.move" x:Tglobalidx_(I) y:Tlocalidx_(I) => GLOBAL.MOVE x y
  | "br_unless" l:Tlabelidx_(I) => BR_UNLESS l
  | ...
`,
};

export const exchangeTests = String.raw`
(module
  (memory 0) (memory $m 1) (data (memory $m) (i32.const 8) "\2a")
  (global $fixed i32 (i32.const 0)) (global $g (mut i64) (i64.const 3))
  (func (export "swap") (param i32 i32) (result i32) (i32.swap $m offset=4 (local.get 0) (local.get 1)))
  (func (export "move") (param $x i64) (result i64) (global.move $g $x))
  (func (export "unless") (param i32) (result i32) (block $l (result i32) (drop (br_unless $l (i32.const 1) (local.get 0))) (i32.const 2))))
(assert_return (invoke "swap" (i32.const 4) (i32.const 7)) (i32.const 42))
(assert_return (invoke "swap" (i32.const 4) (i32.const 8)) (i32.const 7))
(assert_trap (invoke "swap" (i32.const 65529) (i32.const 0)) "out of bounds memory access")
(assert_return (invoke "move" (i64.const 9)) (i64.const 3))
(assert_return (invoke "move" (i64.const 1)) (i64.const 9))
(assert_return (invoke "unless" (i32.const 0)) (i32.const 1))
(assert_return (invoke "unless" (i32.const 5)) (i32.const 2))
(assert_invalid (module (memory 1) (func (drop (i32.swap align=8 (i32.const 0) (i32.const 0))))) "alignment")
(assert_invalid (module (global i32 (i32.const 0)) (func (drop (global.swap 0 (i32.const 0))))) "immutable global")
${binaryModule(String.raw`\41\00\41\01\fe\02\00\fe\01\02\00\41\00\28\02\00\6a`)}
(assert_return (invoke "f") (i32.const 5))
`;

/** A block, a new kind of immediate, a new value type, and a new builtin. */
export const beyond: Proposal = {
  text: `
syntax valtype/wider = ... | V256 | ...
syntax instr/beyond = ... | TWICE blocktype instr* | NAMED name | WIDEN | ...
syntax instr/hash = ... | HASH | ...

def $hash(i32) : i32 hint(builtin)

rule Instr_ok/widen: C |- WIDEN : V128 -> V256
rule Instr_ok/hash: C |- HASH : I32 -> I32
rule Step_pure/hash: (CONST I32 c) HASH ~> (CONST I32 $hash(c))

grammar Binstr/invented : instr = ...
  | 0xE0 bt:Bblocktype (in:Binstr)* 0x0B => TWICE bt in*
  | 0xE1 nm:Bname => NAMED nm
  | 0xE2 => WIDEN
  | 0xE3 => HASH
  | ...
`,
};

/** The proposal with a mistake planted in its new definitions. */
export function planted(proposal: Proposal, from: string, to: string): Proposal {
  if (!proposal.text.includes(from)) throw new Error(`the proposal has no ${from}`);
  return { ...proposal, text: proposal.text.replace(from, () => to) };
}

/** An instruction whose operand has a defined type. */
export const clearing: Proposal = {
  text: `
syntax instr/clear = ... | STRUCT.CLEAR typeidx fieldidx | ...

rule Instr_ok/struct.clear:
  C |- STRUCT.CLEAR x i : (REF (_IDX x)) -> eps
  -- Expand: C.TYPES[x] ~~ STRUCT ft*
  -- if ft*[i] = MUT I32

rule Step_pure/struct.clear: (STRUCT.CLEAR x i) ~> (CONST I32 0) (STRUCT.SET x i)

grammar Binstr/invented : instr = ... | 0xFB 40:Bu32 x:Btypeidx i:Bfieldidx => STRUCT.CLEAR x i | ...
grammar Tplaininstr_(I)/invented : instr = ... | "struct.clear" x:Ttypeidx_(I) i:Tfieldidx__(I,x) => STRUCT.CLEAR x i | ...
`,
};
