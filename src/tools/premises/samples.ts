/**
 * Small programs at the edges of the rules: the audit's modules and instructions, and others that match types, link and
 * run. `{a|b}` stands for either, and `;;` parts a module from the one that imports from it.
 *
 * @module
 */
import { DefType } from '../../syntax/defined-types.js';
import { MalformedError } from '../../syntax/errors.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import { emptyModule } from '../../syntax/modules.js';
import type { Import, Module } from '../../syntax/modules.js';
import { substExternType, substValType } from '../../syntax/substitution.js';
import type { ExternType, RecType, ResultType, TypeUse, ValType } from '../../syntax/types.js';
import { parse } from '../../text/parse.js';
import { emptyContext } from '../../validation/book.js';
import { standardRules } from '../../execution/book.js';
import { components, instructionQuestions, rectypes } from '../audit/validation/questions.js';
import { choices, sampleTexts } from '../audit/validation/samples.js';
import type { Program } from '../generator/program.js';

const types =
  '(type $s (sub (struct))) (type $t (sub $s (struct))) (type $a (array i8)) (type $f (sub (func))) (type $g (sub $f (func)))';
const heap = '{any|eq|struct|array|none|func|nofunc|exn|noexn|extern|noextern|$s|$t|$a|$f}';
const field = '{i8|i16|i32|(mut i8)|anyref|eqref|(mut anyref)|(mut eqref)}';
const signature = '(func {|(param anyref)|(param eqref)} {|(result anyref)|(result eqref)})';
const limits = '{1|2|1 2|1 3|2 2}';
const global = '{i32|i64|anyref|eqref|(mut anyref)|(mut eqref)}';
const index = '{0|1|2|3}';

const matching = [
  `${types} (func (param (ref ${heap})) (result (ref ${heap})) (local.get 0))`,
  '(func (param {i32|i64|v128|anyref|(ref any)|funcref}) (result {i32|v128|anyref|(ref any)}) (local.get 0))',
  `(type (sub (array ${field}))) (type (sub 0 (array ${field})))`,
  `(type (sub (struct (field ${field})))) (type (sub 0 (struct {|(field ${field})})))`,
  `(type (sub ${signature})) (type (sub 0 ${signature}))`,
  '(type {(struct (field (ref 9)))|(array (ref 9))|(func (param (ref 9)))|(func (result (ref 9)))})',
  '(type (struct)) (type (sub (array (ref 0)))) (type (sub 1 (array (ref any))))',
  '(global {i32 (i32.div_s (i32.const 1) (i32.const 1))|f32 (f32.add (f32.const 1) (f32.const 1))})',
  '(type (struct)) (table 1 funcref) (func unreachable {br_on_null 7|return_call_ref 0|return_call_indirect (type 0)} unreachable)',
  '(elem declare func 5)',
  '(func (param anyref) (drop ({select (local.get 0) (local.get 0) (i32.const 0)|ref.test (ref func) (local.get 0)})))',
  '(func (if (i32.const 0) {(then (i32.const 0))|(then) (else (i32.const 0))}))',
  '(type (struct (field (ref any)))) (type (array (ref any))) (func (drop {(struct.new_default 0)|(array.new_default 1 (i32.const 1))}))',
  '(func (drop (block (result i32) (try_table ({catch_all|catch_all_ref} 0)) unreachable)))',
  '(func (param anyref) (drop (ref.cast (ref func) (local.get 0))))',
  '(func (drop (block (result exnref) (try_table (catch_ref 0 0)) unreachable)))',
  `(memory (export "x") ${limits}) ;; (import "m0" "x" (memory ${limits}))`,
  `(table (export "x") {1|1 2} {anyref|eqref}) ;; (import "m0" "x" (table {1|2|1 1} {anyref|eqref}))`,
  `(global (export "x") ${global} {(i32.const 0)|(i64.const 0)|(ref.null none)}) ;; (import "m0" "x" (global ${global}))`,
  `${types} ({func|tag} (export "x") (type {$f|$g})) ;; ${types} (import "m0" "x" ({func|tag} {(type $f)|(type $g)|(param i32)}))`,
];

const state = `(type $b (array (mut i8))) (type $r (array (mut funcref))) (type $v (func)) (memory (export "m") 1 2) (table (export "t") 2 3 funcref)
  (data $d "\\01\\02") (elem $e func $h $h) (func $h) (func $same (param i32) (result i32) (local.get 0))
  (tag $x) (tag $y) (global $b (ref $b) (array.new_fixed $b 2 (i32.const 3) (i32.const 4)))
  (global $r (ref $r) (array.new_default $r (i32.const 2)))`;
const n = `(i32.const ${index})`;
const address = '(i32.const {0|65520|65528|65532|65535|65536})';
const vector = '(v128.const i32x4 1 2 3 4)';
const reference = '{(ref.null any)|(ref.i31 (i32.const 1))|(global.get $b)}';
const bytes =
  '(i32.add (i32.mul (array.get_u $b (global.get $b) (i32.const 0)) (i32.const 10)) (array.get_u $b (global.get $b) (i32.const 1)))';

/** Shows what a call that trapped has left in the arrays. */
const look = `(func (export "look") (result i32 i32) ${bytes} (ref.is_null (array.get $r (global.get $r) (i32.const 1))))`;

/** Each is the body of a function that returns an i32. */
const bodies = [
  `(return_call $same ${n})`,
  `(select (i32.const 1) (i32.const 2) ${n})`,
  `(if (result i32) ${n} (then (i32.const 1)) (else (i32.const 2)))`,
  `(block (block ({br_if 1|br_table 0 1} ${n})) (return (i32.const 1))) (i32.const 2)`,
  '(block (block (br {0|1})) (return (i32.const 1))) (i32.const 2)',
  `(block (drop (br_on_null 0 ${reference})) (return (i32.const 1))) (i32.const 2)`,
  `(drop (block (result anyref) ({br_on_non_null 0|br_on_cast 0 anyref i31ref|br_on_cast_fail 0 anyref i31ref} ${reference}) ` +
    `(return (i32.const 1)))) (i32.const 2)`,
  `({ref.is_null|ref.test i31ref} ${reference})`,
  `(ref.is_null ({ref.as_non_null|ref.cast (ref i31)|extern.convert_any} ${reference}))`,
  '(ref.eq {(ref.null eq)|(global.get $b)} {(ref.null eq)|(global.get $b)|(global.get $r)})',
  '(block (try_table ({catch $x|catch $y|catch_all} 0) (throw $x)) (return (i32.const 1))) (i32.const 2)',
  '(drop (block (result exnref) (try_table ({catch_ref $x|catch_ref $y} 0) (throw $x)) (return (i32.const 1)))) (i32.const 2)',
  `(ref.is_null (table.get ${n}))`,
  `(table.set ${n} (ref.func $h)) (i32.const 0)`,
  `({table.grow (ref.null func)|memory.grow} ${n})`,
  `(table.fill ${n} (ref.func $h) ${n}) (i32.const 0)`,
  `(table.set (i32.const {0|1}) (ref.func $h)) ({table.copy|table.init $e} ${n} ${n} ${n}) (i32.const 0)`,
  '(drop (table.grow (ref.null func) (i32.const 1))) (table.set (i32.const {0|1|2}) (ref.func $h)) ' +
    '(table.copy {(i32.const 0) (i32.const 1)|(i32.const 1) (i32.const 0)} (i32.const 2)) (ref.is_null (table.get (i32.const {0|2})))',
  `(i32.store (i32.const 0) (i32.const 0x04030201)) ({memory.fill|memory.copy|memory.init $d} (i32.const {0|1|65535|65537}) ${n} ${n}) (i32.const 0)`,
  `(drop ({i32.load|i64.load8_s|v128.load|v128.load8x8_s|v128.load8_splat|v128.load32_zero} ${address})) (i32.const 0)`,
  `{({i32.store|i32.store8} ${address} (i32.const 1))|({v128.store|v128.store8_lane 0} ${address} ${vector})|` +
    `(drop (v128.load8_lane 0 ${address} ${vector}))} (i32.const 0)`,
  `(array.len ({array.new_data $b $d|array.new_elem $r $e} ${n} ${n}))`,
  `{(array.get_u $b (global.get $b) ${n})|(array.set $b (global.get $b) ${n} (i32.const 9)) (i32.const 0)}`,
  `({array.fill $b|array.init_data $b $d} (global.get $b) ${n} ${n} ${n}) ${bytes}`,
  `(array.init_elem $r $e (global.get $r) ${n} ${n} ${n}) (ref.is_null (array.get $r (global.get $r) (i32.const 0)))`,
  `(array.copy $b $b (global.get $b) ${n} (global.get $b) ${n} ${n}) ${bytes}`,
  `(array.copy $b $b (local.tee $l (array.new_fixed $b 3 (i32.const 1) (i32.const 2) (i32.const 3))) ${n} (local.get $l) ${n} (i32.const 2))
   (i32.add (array.get_u $b (local.get $l) (i32.const 0)) (array.get_u $b (local.get $l) (i32.const 2)))`,
  `({i32.div_u (i32.const 4)|i32.clz|i32.eqz} ${n})`,
  '(i32.trunc_f32_u (f32.const {1|-1}))',
  `(i32x4.extract_lane 0 {(i32x4.neg ${vector})|(i32x4.add ${vector} ${vector})|(i32x4.relaxed_laneselect ${vector} ${vector} ${vector})})`,
];

function programOf(modules: readonly Module[]): Program {
  const named = modules.map((module, i) => ({ name: `m${i}`, module }));
  const calls = named.flatMap(({ name, module }) =>
    module.exports
      .filter((each) => ['run', 'look'].includes(each.name))
      .map((each) => ({ module: name, name: each.name, args: [] })),
  );
  return { hosts: [], modules: named, calls };
}

function* written(): Generator<Program> {
  const running = bodies.map(
    (body) => `${state} (func (export "run") (result i32) (local $l (ref null $b)) ${body}) ${look}`,
  );
  yield* programsOf([...modulesOf([...matching, ...running]), ...sampleTexts().map((text) => [text])]);
}

const modulesOf = (templates: readonly string[]): string[][] =>
  templates.flatMap(choices).map((fields) => fields.split(';;').map((part) => `(module ${part})`));

function* programsOf(texts: readonly (readonly string[])[]): Generator<Program> {
  for (const modules of texts)
    try {
      yield programOf(modules.map((text) => parse(text)));
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
    }
}

const nullFunc = '(type $f (sub (func))) (func (result (ref null $f))';

/** In these, what fails is not the judgment that has the premise, or nothing fails. So they are tried for any premise. */
const untriggered = [
  '(func {(result i32)|(result i32) (nop)|(i32.const 0)})',
  '(func (local (ref any)) (drop (local.get 0)))',
  `${nullFunc} {(ref.null none)|(ref.as_non_null (ref.null none))|(br_table 0 (ref.null none) (i32.const 0))})`,
  `${nullFunc} (block (return (br_on_null 0 (ref.null none)))) (unreachable))`,
  '(func (drop ({ref.test|ref.cast} nullfuncref (ref.null none))))',
  '(type (array i32)) (func (param (ref 0)) {(drop (struct.get 0 0 (local.get 0)))|unreachable (struct.set 0 0)})',
  '(global (export "g") i32 {(i32.const 1)|(i32.add (i32.const 1) (i32.const 2))})',
  '(global (export "x") i32 (i32.const 0)) ;; (import "m0" "x" (global i64))',
  '(func (export "run") (result i32) {(i32.eqz (i32.const 0))|(ref.test (ref i31) (ref.null any))})',
  '(func (export "run") (result i32) (local i32) ({block|try_table} (result i32) (local.get 0)))',
  '(memory 0 0) (table 0 0 funcref) (func (export "run") (result i32) ({memory.grow|table.grow (ref.null func)} (i32.const 1)))',
  '(memory 0) (func (export "run") (drop (v128.load8x8_s (i32.const 0))))',
];

export const lastResorts = (): Program[] => [...programsOf(modulesOf(untriggered))];

const unreachable: Instr = { op: 'unreachable' };

/** The audit's context, as a module that imports all of it, around one instruction in code that is never reached. */
function around(instr: Instr, operands: ResultType): Module {
  const byIndex = (yy: TypeUse): TypeUse => (yy instanceof DefType ? components.types.indexOf(yy) : yy);
  const open = (t: ValType): ValType => substValType(t, byIndex);
  const funcType = (params: ResultType, results: ResultType): RecType => [
    { final: true, supers: [], comp: { kind: 'func', params: params.map(open), results: results.map(open) } },
  ];
  const imported = <Kind extends ExternType['kind']>(
    kind: Kind,
    all: readonly Extract<ExternType, { kind: Kind }>['type'][],
  ): Import[] =>
    // Each type is one of its kind.
    all.map((type) => ({
      module: '',
      name: '',
      type: substExternType({ kind, type } as ExternType, byIndex),
    }));
  const { labels, locals } = components;
  const first = components.types.length;
  const operand = (t: ValType): Expr =>
    t === 'bot' ? [] : [{ op: 'block', blockType: open(t), body: [unreachable] }];
  const innermost = [unreachable, ...operands.flatMap(operand), instr, unreachable];
  const body = labels.reduceRight<Expr>(
    (inner, _, l) => [{ op: 'block', blockType: first + 1 + l, body: inner }, unreachable],
    innermost,
  );
  return {
    ...emptyModule(),
    types: [
      ...rectypes,
      funcType(
        locals.filter(({ set }) => set).map(({ type }) => type),
        components.return ?? [],
      ),
      ...labels.map((ts) => funcType([], ts)),
    ],
    imports: [
      ...imported('func', components.funcs),
      ...imported('tag', components.tags.slice(0, 2)),
      ...imported('global', components.globals),
      ...imported('mem', components.mems),
      ...imported('table', components.tables),
    ],
    funcs: [{ type: first, locals: locals.filter(({ set }) => !set).map(({ type }) => open(type)), body }],
    datas: [{ bytes: new Uint8Array(), mode: { kind: 'passive' } }],
    elems: components.elems.map((type, i) => ({
      type: { ...type, heap: typeof type.heap === 'string' ? type.heap : byIndex(type.heap) },
      inits: i === 0 ? [[{ op: 'ref.func', func: 0 }]] : [],
      mode: { kind: 'passive' },
    })),
  };
}

export function* samples(): Generator<Program> {
  yield* written();
  for (const [instr, operands] of instructionQuestions(emptyContext(standardRules).with(components)))
    yield programOf([around(instr, operands)]);
}
