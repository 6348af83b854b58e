/** The store and the machine as terms, and the way back. The one text here is a small language of this test's own. */
import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { amend } from '../../src/execution/book.js';
import { textEntries } from '../../src/tools/bridge/book.js';
import { addressOf, registering } from '../../src/tools/bridge/execution/addresses.js';
import { makeDifference } from '../../src/tools/bridge/execution/changes.js';
import { instrsTerm } from '../../src/tools/bridge/execution/configurations.js';
import { differenceOf } from '../../src/tools/bridge/execution/difference.js';
import { storeTerm } from '../../src/tools/bridge/execution/store.js';
import { valFrom, valueTerm } from '../../src/tools/bridge/execution/values.js';
import { Interpreter } from '../../src/tools/spectec/interpreter.js';
import { concat, repeat, splice } from '../../src/tools/spectec/lists.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';
import { Struct, showTerm, term } from '../../src/tools/spectec/terms.js';
import { brief, funcOf, instanceOf } from '../support/instances.js';

const i32 = (n) => term('CONST', term('I32'), n);
const withFields = (struct, fields) => new Struct({ ...struct.fields, ...fields });

/** A store with a memory, a table and a global, and a way to make a change to the first of a kind, as a rule would. */
function subject(options = {}) {
  const heard = [];
  const changed = (change) => (
    registering.changed(change),
    change.kind !== 'allocated' && heard.push(change)
  );
  const store = v.storeInit({ observer: { changed }, ...options });
  const instance = instanceOf(
    store,
    '(module (memory 1) (table 3 funcref) (global (mut i32) (i32.const 1)) (func))',
  );
  function change(space, fields) {
    const s = storeTerm(store);
    const inst = s.fields[space].at(0);
    const after = withFields(s, {
      [space]: splice(s.fields[space], 0, 1, [withFields(inst, fields(inst.fields))]),
    });
    return makeDifference(store, differenceOf(store, s, after));
  }
  return { store, instance, heard, change };
}

describe('the difference between two stores', () => {
  test('is only the bytes that a rule wrote, and observers hear of just those', () => {
    const { instance, heard, change } = subject();
    change('MEMS', ({ BYTES }) => ({ BYTES: splice(BYTES, 65_534, 2, [7, 8]) }));
    expect([...instance.mems[0].bytes.slice(-3)]).toEqual([0, 7, 8]);
    expect(heard).toMatchObject([{ kind: 'mem', offset: 65_534, length: 2 }]);
  });

  test('is read before it is made, so a rule may move bytes within a memory', () => {
    const { instance, change } = subject();
    instance.mems[0].bytes.set([1, 2, 3]);
    change('MEMS', ({ BYTES }) => ({ BYTES: splice(BYTES, 1, 3, splice(BYTES, 3, 65_533, [])) }));
    expect([...instance.mems[0].bytes.slice(0, 5)]).toEqual([1, 1, 2, 3, 0]);
  });

  test('sets a table element and a global', () => {
    const { instance, heard, change } = subject();
    change('TABLES', ({ REFS }) => ({ REFS: splice(REFS, 2, 1, [term('REF.FUNC_ADDR', 0)]) }));
    change('GLOBALS', () => ({ VALUE: i32(2 ** 32 - 1) }));
    expect([instance.tables[0].refs[2].addr, instance.globals[0].value]).toEqual([
      instance.funcs[0],
      v.i32(-1),
    ]);
    expect(heard).toMatchObject([
      { kind: 'table', index: 2 },
      { kind: 'global', before: v.i32(1) },
    ]);
  });

  test('grows a memory only as far as the caps allow', () => {
    const { instance, change } = subject({ caps: { memoryPages: 2 } });
    const grow = (pages) =>
      change('MEMS', ({ BYTES }) => ({ BYTES: concat([BYTES, repeat(0, pages * 65_536)]) }));
    expect([grow(2 ** 20), grow(1), grow(1), instance.mems[0].bytes.length]).toEqual([
      false,
      true,
      false,
      131_072,
    ]);
  });

  test('is refused where vdash cannot hold it', () => {
    const { change } = subject();
    expect(() => change('GLOBALS', () => ({ VALUE: i32(2 ** 32) }))).toThrow(/no u32 for 4294967296/);
    expect(() => change('MEMS', () => ({ BYTES: [] }))).toThrow(/mem that shrinks/);
    expect(() => change('GLOBALS', () => ({ VALUE: term('REF.STRUCT_ADDR', 0) }))).toThrow(/no ref/);
  });
});

test('the term of a store is a view, and copies no memory', () => {
  const { store, instance } = subject();
  const { BYTES } = storeTerm(store).fields.MEMS.at(0).fields;
  instance.mems[0].bytes[9] = 1;
  expect([BYTES.length, BYTES.at(8), BYTES.at(9)]).toEqual([65_536, 0, 1]);
});

test('a reference comes back as the same instance or value of the host', () => {
  const { store, instance } = subject();
  const hosts = [{}, {}, 0, -0].map((value) => ({ type: 'ref.extern', ref: { type: 'ref.host', value } }));
  const terms = hosts.map((ref) => valueTerm(store, ref));
  expect(new Set(terms.map((t) => showTerm(t))).size).toBe(4);
  terms.forEach((t, i) => expect(valFrom(store, t).ref.value).toBe(hosts[i].ref.value));
  expect(valFrom(store, term('REF.FUNC_ADDR', addressOf(instance.funcs[0]))).addr).toBe(instance.funcs[0]);
});

test('a configuration nests its frames, handlers and labels, each with what is around it', () => {
  let shown;
  const beforeStep = (m, { instr }) => void (instr.op === 'nop' && (shown = showTerm(instrsTerm(m), 1000)));
  const store = v.storeInit({ observer: { beforeStep } });
  v.funcInvoke(
    store,
    funcOf(store, '(module (func (export "f") i32.const 7 try_table (catch_all 0) nop end drop))'),
  );
  expect(shown).toMatch(
    /^\[FRAME_ 0 \{MODULE .*\} \[LABEL_ 0 \[\] \[\(CONST I32 7\) \(HANDLER_ 0 \[CATCH_ALL 0\] \[LABEL_ 0 \[\] \[NOP\]\]\) DROP\]\]\]$/,
  );
});

describe('one reduction taken from a text', () => {
  const language = String.raw`
syntax numtype = I32 | I64
syntax instr = CONST numtype nat | NOP | DROP | TRAP | LOCAL.TEE nat
syntax store = {MEMS nat*}
syntax frame = {LOCALS nat*}
syntax state = store; frame
syntax config = state; instr*
var z : state
var n : nat
relation Step: config ~> config
rule Step/digits: z; (CONST I32 n_1) (CONST I32 n_2) NOP ~> z; (CONST I32 $(10 * n_1 + n_2))  -- if n_2 < 10
rule Step/no-digit: z; (CONST I32 n_1) (CONST I32 10) NOP ~> z; TRAP
rule Step/anything: z; (CONST I32 n) DROP ~> z; (CONST I32 n')
`;
  const entries = textEntries(new Interpreter(readSpec(new Map([['digits.spectec', language]]))));
  const rules = amend(() => ({
    'Step_pure/nop': entries['Step_pure/nop'],
    'Step_pure/drop': entries['Step_pure/drop'],
  }));
  function run(body) {
    const cited = [];
    const store = v.storeInit({ rules, observer: { step: (rule) => cited.push(rule) } });
    const outcome = v.funcInvoke(store, funcOf(store, `(module (func (export "f") (result i32) ${body}))`));
    return [brief(outcome), cited.filter((rule) => rule.startsWith('Step/'))];
  }

  test("stands among vdash's own, under the text's name", () =>
    expect(run('i32.const 1 i32.const 4 i32.const 2 nop i32.add return')).toEqual([
      '(i32.const 43)',
      ['Step/digits'],
    ]));

  test('traps where the text does, and is stuck where no rule applies', () => {
    expect(run('i32.const 4 i32.const 10 nop return')).toEqual(['other', ['Step/no-digit']]);
    expect(run('i32.const 4 i32.const 11 nop return')).toEqual(['stuck', []]);
  });

  test('is undecided, and not stuck, where the rule has to guess', () =>
    expect(() => run('i32.const 4 i32.const 4 drop')).toThrow(/the text gives no answer in Step\/anything/));
});
