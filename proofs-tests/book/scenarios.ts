/** Small runs that between them apply every rule which uses an entry of the book. Each ends in a line of text. */
import * as v from 'vdash';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { contextOk } from '../../src/soundness/contexts.js';
import { defineTypes } from '../../src/syntax/defined-types.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import { emptyContext } from '../../src/validation/book.js';
import { standardRules } from '../../src/execution/book.js';
import { around, cases } from '../execution/cases.js';
import { brief } from '../support/instances.js';

/** `open` makes a store with the book under test. */
export type Scenario = (open: (observer?: v.Observer) => v.Store) => unknown;

function instantiate(store, module, imports = []) {
  const outcome = v.moduleInstantiate(store, module, imports);
  if (outcome.kind !== 'instantiated') throw new v.RunError(outcome);
  return outcome.instance;
}

/** Calls the export `f`, with zero for each parameter. */
function running(text: string, observe = () => undefined): Scenario {
  const module = v.moduleParse(text);
  return (open) => {
    const store = open(observe());
    const f = v.instanceExport(instantiate(store, module), 'f', 'func');
    return brief(
      v.funcInvoke(
        store,
        f,
        v.expand(f.type).params.map(() => v.i32(0)),
      ),
    );
  };
}

export const reductions: Scenario[] = Object.values(cases)
  .flat()
  .map(([body, expected]) => running(around(/^\((\w+)\.const/.exec(expected)?.[1] ?? 'i32', body)));

/** Three rows of operands: ordinary ones, and those on which the relaxed operators differ. */
const operands = {
  i32: ['7 3 1', '-7 2 1'].map((row) => row.split(' ')),
  f32: ['7.5 3 1', '-7.5 2 1'].map((row) => row.split(' ')),
  v128: [
    ['i32x4 1 2 3 4', 'i32x4 0x11 6 7 8', 'i32x4 0x80808080 1 2 3'],
    ['i16x8 -32768 1 2 3 4 5 6 7', 'i16x8 -32768 -1 -1 -1 1 1 1 1', 'i32x4 0 0 0 0'],
    ['f32x4 nan 0x1.000002p0 1e30 -1e30', 'f32x4 1 0x1.000002p0 1 1', 'f32x4 1 -0x1.000004p0 1 1'],
  ],
};
const constantsOf = (t) => operands[{ i64: 'i32', f64: 'f32' }[t] ?? t];

/** One for each numeric or vector instruction that has no immediates. */
const operators: Scenario[] = instructionTable
  .filter(
    ({ fixed, immediates }) =>
      immediates.length === 0 && /op$|^v/.test(fixed.op) && !/^(nop|drop)$/.test(fixed.op),
  )
  .map(({ mnemonic, fixed }) => {
    const { params, results } = standardRules[`Instr_ok/${fixed.op}`](emptyContext(standardRules), fixed);
    const rows = constantsOf(params[0]).map((_, row) =>
      params.map((t, i) => `(${t}.const ${constantsOf(t)[row % constantsOf(t).length][i]})`),
    );
    const body = rows.map((row) => `(${mnemonic} ${row.join(' ')})`);
    return running(`(func (export "f") (result ${rows.map(() => results[0]).join(' ')}) ${body.join(' ')})`);
  });

const everyDefinition = `
  (rec (type $s (sub (struct (field (mut i8)) (field i32) (field (mut v128))))) (type $a (sub (array (mut i16)))) (type $f (sub (func (param i32)))))
  (rec (type $s2 (sub $s (struct (field (mut i8)) (field i32) (field (mut v128)) (field (ref null $s2))))))
  (type $a2 (sub $a (array (mut i16)))) (type $f2 (sub $f (func (param i32)))) (type $frozen (array anyref))
  (rec (type $rs (sub (struct))) (type $rs2 (sub $rs (struct))) (type $ra (array i8)) (type $rf (func))
    (type $top (sub (struct (field structref) (field arrayref) (field funcref) (field (ref $rs)))))
    (type (sub $top (struct (field (ref $rs)) (field (ref $ra)) (field (ref $rf)) (field (ref $rs2))))))
  (type $link (struct (field (mut anyref)))) (type $links (array (mut anyref)))
  (tag $e (export "tag") (param i32))
  (global $g (export "global") (ref $s) (struct.new_default $s2))
  (global (export "variable") (mut i32) (i32.const 1))
  (global (ref $frozen) (array.new_fixed $frozen 1 (global.get $g)))
  (global (ref array) (array.new_default $a2 (i32.const 1)))
  (global eqref (struct.new_default $s)) (global externref (extern.convert_any (global.get $g)))
  (global anyref (ref.null none)) (global funcref (ref.null nofunc)) (global exnref (ref.null noexn)) (global externref (ref.null noextern))
  (memory (export "memory") 1) (table (export "table") 1 funcref)
  (data (i32.const 0) "a") (elem (i32.const 0) $start) (elem $kept funcref (ref.func $start))
  (func $start) (start $start)
  (func $callee (export "func") (type $f2) (local (ref $s)) (local.set 1 (global.get $g)))
  (func (export "f") (param i32) (local $l (ref $link)) (local $ls (ref $links))
    (struct.set $link 0 (local.tee $l (struct.new_default $link)) (local.get $l))
    (array.set $links (local.tee $ls (array.new_default $links (i32.const 1))) (i32.const 0) (local.get $ls))
    (drop (select (result i32) (i32.const 1) (i32.const 2) (i32.const 3)))
    (drop (block (result i32) (try_table (catch $e 0) (throw $e (i32.const 1))) (unreachable)))
    (call $callee (i32.const 1))
    (return_call $callee (i32.const 1)))`;

const [exporter, importer] = [
  everyDefinition,
  `(import "" "" (tag (param i32))) (import "" "" (global structref)) (import "" "" (global (mut i32)))
   (import "" "" (memory 1)) (import "" "" (table 1 funcref)) (import "" "" (func))
   (export "again" (memory 0))`,
].map((text) => v.moduleParse(text));
const plain = v.moduleParse('(func (export "f"))');

const linking: Scenario = (open) => {
  const store = open();
  const offered = instantiate(store, exporter)
    .exports.slice(0, 5)
    .map(({ addr }) => addr);
  instantiate(store, importer, [...offered, instantiate(store, plain).exports[0].addr]);
  return v.exportImport(importer, importer.exports[0], { rules: store.rules })?.type.kind;
};

const checked = (text: string): Scenario => running(text, () => new SoundnessChecker({ full: 'steps' }));

/** A context with the components that no module instance has. */
const context: Scenario = (open) => {
  const [recs] = plain.types;
  const [C, types] = [open().context, defineTypes(plain.types)];
  contextOk(C.with({ types, recs, locals: [{ set: true, type: 'i32' }], labels: [['i32']], return: [] }));
  return 'valid';
};

export const scenarios: Scenario[] = [
  ...operators,
  running('(func (export "f") (result v128) (i8x16.replace_lane 1 (v128.const i64x2 0 0) (i32.const 5)))'),
  running(
    '(memory 1) (data (i32.const 0) "a") (func (export "f") (result v128) (v128.load64_zero (i32.const 0)))',
  ),
  running(
    around(
      'i32',
      '(array.fill $bytes (array.new_default $bytes (i32.const 0)) (i32.const 0) (i32.const 0) (i32.const 0)) (i32.const 0)',
    ),
  ),
  running(
    around(
      'i32',
      '(struct.set $point 0 (local.tee $p (struct.new_default $point)) (i32.const 5)) (struct.get_u $point 0 (local.get $p))',
    ),
  ),
  running(
    around('i32', '(br_on_cast 0 (ref $unary) (ref $narrower) (ref.func $double)) (unreachable)').replace(
      '(result i32) (local $n',
      '(result funcref) (local $n',
    ),
  ),
  running(everyDefinition),
  linking,
  ...reductions,
  context,
  checked('(func (export "f") (unreachable))'),
  checked(everyDefinition),
];
