/**
 * Holds vdash to what each entry of spec/errata.md claims. The `wasm` blocks of an entry are a script, whose assertions
 * state the claim. Where a script cannot state it, add a check to `checks` under the entry's heading.
 */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { instanceExport, moduleDecode, moduleEncode, moduleInstantiate, moduleParse, storeInit } from 'vdash';
import { createWebAssembly } from 'vdash/js-api';
import { rulesWith } from 'vdash/rules';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { moduleinstOk } from '../../src/soundness/contexts.js';
import { readModule } from '../../src/tools/script/modules.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { isAssertion } from '../../src/tools/script/syntax.js';
import { showResult } from '../../src/tools/script/verdict.js';
import { open, v128 } from '../oracle/harness.js';

/** A check of the JavaScript API, on each engine. `instantiate` takes imports, and gives the module's exports. */
const inJavaScript = (check) => (bytes) => {
  for (const engine of ['reference', 'compiled']) {
    const W = createWebAssembly({ engine });
    const module = new W.Module(bytes, { builtins: ['js-string'] });
    check((imports) => new W.Instance(module, imports).exports, W);
  }
};

/** Each takes the first module of its entry, encoded. */
const checks = {
  '`$instantiate` allocates each global twice': (bytes) => {
    const allocated = [];
    const changed = ({ kind, inst }) => kind === 'allocated' && allocated.push(inst);
    const { instance } = moduleInstantiate(storeInit({ observer: { changed } }), moduleDecode(bytes), []);
    const addresses = ['a', 'b'].map((name) => allocated.indexOf(instanceExport(instance, name, 'global')));
    expect([addresses, allocated.length]).toEqual([[0, 1], 2]);
  },

  'The official suite allows more of some relaxed instructions than the rules do': (bytes) => {
    const oracle = open();
    oracle.ask({ op: 'instantiate', wasm: Buffer.from(bytes).toString('base64') });
    const allowed = (name) => oracle.call(name).results[0].values;
    expect(allowed('dot')).toContainEqual(v128('i16', -0x8000, 0, 0, 0, 0, 0, 0, 0));
    expect(allowed('select')).toContainEqual(v128('i16', 0x00ff, 0, 0, 0, 0, 0, 0, 0));
  },

  '`Moduleinst_ok` lets its context have any `RECS`': (bytes) => {
    const { instance } = moduleInstantiate(storeInit(), moduleDecode(bytes), []);
    const { types, recs } = moduleinstOk(instance.store.context, instance);
    expect([types.length, recs]).toEqual([1, []]);
  },

  '`ToWebAssemblyValue` skips its type check for a value that it has seen': inJavaScript((instantiate) => {
    const [{ first, second }, object] = [instantiate(), {}];
    first(object);
    expect(() => second(object)).toThrow(TypeError);
  }),

  '`fromCodePoint` has a nullable result': inJavaScript((instantiate) => {
    const exports = instantiate({});
    expect([exports['non-null'](0x41), exports.nullable(0x41)]).toEqual(['A', 'A']);
  }),

  '`substring` passes its end on as signed': inJavaScript((instantiate) =>
    expect(instantiate({}).substring('abcd', 1, 2 ** 32 - 1)).toBe('bcd'),
  ),

  'A trap becomes an exception on its way through JavaScript': inJavaScript((instantiate, W) => {
    const guarded = (back) => {
      const exports = instantiate({ m: { back: () => back(exports) } });
      return exports.guarded;
    };
    const overflow = () => 1 + overflow();
    expect(guarded(({ trap }) => trap())).toThrow(W.RuntimeError);
    expect(guarded(overflow)).toThrow(RangeError);
    expect(
      guarded(() => {
        throw new W.RuntimeError();
      }),
    ).not.toThrow();
  }),

  'A descriptor is read in another order than the tests expect': inJavaScript((instantiate, W) => {
    const order = [];
    const size = (name, n) => ({ valueOf: () => (order.push(`${name} converted`), n) });
    const members = { element: 'anyfunc', initial: size('initial', 1), maximum: size('maximum', 2) };
    const descriptor = new Proxy(members, { get: (_, name) => (order.push(name), members[name]) });
    const sizes = ['address', 'initial', 'initial converted', 'maximum', 'maximum converted'];
    instantiate({ m: { table: new W.Table(descriptor) } });
    expect(order.splice(0)).toEqual(['element', ...sizes]);
    new W.Memory(descriptor);
    expect(order).toEqual(sizes);
  }),

  '`Table.prototype.set` takes `undefined` for a missing value': inJavaScript((instantiate) => {
    const { table } = instantiate();
    expect(() => table.set(0, undefined)).toThrow(TypeError);
    expect(() => table.set(0)).not.toThrow();
  }),

  '`Table.prototype.grow` does not refuse an `exnref`': inJavaScript((instantiate, W) => {
    expect(() => instantiate({ m: { global: null } })).toThrow(W.LinkError);
    const exporter = moduleEncode(moduleParse('(global (export "global") exnref (ref.null exn))'));
    const { table } = instantiate({ m: new W.Instance(new W.Module(exporter)).exports });
    expect(() => table.grow(1, null)).toThrow(TypeError);
    expect([table.grow(1), table.length]).toEqual([1, 2]);
  }),

  '−0 may or may not be an `i31`': inJavaScript((instantiate) => expect(instantiate().same(-0)).toBe(-0)),

  'A table past its limit is two errors': inJavaScript((instantiate, W) => {
    const { table, grow } = instantiate();
    expect(() => table.grow(10_000_000)).toThrow(RangeError);
    expect(() => new W.Table({ element: 'anyfunc', initial: 10_000_001 })).toThrow(RangeError);
    expect(grow(10_000_000)).toBe(-1);
    const large = new W.Module(moduleEncode(moduleParse('(memory i64 262145)')));
    expect(() => new W.Instance(large)).toThrow(W.RuntimeError);
  }),
};

const markdown = readFileSync(new URL('../../spec/errata.md', import.meta.url), 'utf8');
const isOfProposal = (heading) => markdown.indexOf(`### ${heading}`) > markdown.indexOf('## Proposals');

const entriesOf = (page) =>
  page
    .split(/^### /m)
    .slice(1)
    .map((entry) => [
      entry.split('\n')[0],
      [...entry.matchAll(/```was[mt]\n(.*?)```/gs)].map(([, code]) => code).join(''),
    ]);

function checkEntry(heading, text) {
  const script = parseScript(text);
  const check = checks[heading];
  if (script.some(isAssertion)) {
    const observer = new SoundnessChecker({ full: 'steps' });
    const rules = rulesWith(isOfProposal(heading) ? 'all' : []);
    const failed = [...runScript(script, { settings: { observer, rules } })].filter(({ passed }) => !passed);
    expect(failed.map(({ command, result }) => `${command.kind}: ${showResult(result, command)}`)).toEqual(
      [],
    );
  } else if (check === undefined)
    throw new Error(
      'nothing checks this entry: give its script an assertion, or add to `checks` in errata.test.ts',
    );
  check?.(moduleEncode(readModule(script.find(({ kind }) => kind === 'module'))));
}

const entries = entriesOf(markdown);

test.each(entries)('vdash does what the erratum says: %s', checkEntry);

test('each check belongs to an entry', () =>
  expect(entries.map(([heading]) => heading)).toEqual(expect.arrayContaining(Object.keys(checks))));

describe('an entry fails', () => {
  const module = '(module (func (export "f") (result i32) (i32.const 1)))';
  test.each([
    ['without a script', 'Only prose.', 'nothing checks'],
    ['with a module alone', `\`\`\`wasm\n${module}\`\`\``, 'nothing checks'],
    [
      'with a false claim',
      `\`\`\`wasm\n${module} (assert_return (invoke "f") (i32.const 2))\`\`\``,
      'assert_return',
    ],
  ])('%s', (_, body, message) =>
    expect(() => checkEntry(...entriesOf(`### New\n${body}`)[0])).toThrow(message),
  );
});
