/** The book that is taken from the standard's text runs programs as vdash's own does. */
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import * as v from 'vdash';
import { amend, standardRules } from '../../src/execution/book.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { executionEntries } from '../../src/tools/bridge/execution/entries.js';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { around, cases } from '../execution/cases.js';
import { vdash } from '../support/cli.js';
import { brief, funcOf } from '../support/instances.js';
import { needs, standard } from '../support/needs.js';

const { path } = standard();

/** Every case whose result is one i32 or a failure. */
const programs = Object.values(cases)
  .flat()
  .filter(([, expected]) => typeof expected === 'number' || !expected.startsWith('('))
  .map(([body]) => around('i32', body));

/** What an observer hears of the call: each step with its rule, place and stack, and each change. */
function hear(rules, program) {
  const heard = [];
  const inCall = (store) => store.running?.purpose === 'invocation';
  const observer = {
    step: (rule, m, code) =>
      inCall(m.store) && heard.push(`${rule} ${code.place?.position} ${m.control.depth}`),
    changed: ({ kind, inst }) => inCall(inst.store) && heard.push(`${kind} ${inst.kind} ${inst.address}`),
  };
  const store = v.storeInit({ rules, observer });
  return [brief(v.funcInvoke(store, funcOf(store, program))), heard];
}

needs(standard()).describe('execution by the text', () => {
  const entries = executionEntries(openStandard(path));
  const rules = amend(() => entries);

  test('takes the same steps at the same places, and makes the same changes', () => {
    for (const program of programs)
      expect(hear(rules, program), program).toEqual(hear(standardRules, program));
  });

  test("leaves none of vdash's reductions, allocations or numeric defs with a text in the book", () => {
    const kept = Object.keys(standardRules).filter((name) => rules[name] === standardRules[name]);
    const { defs } = openStandard(path).spec;
    const isExecution = (name) =>
      name.startsWith('Step') || /\/[34]\./.test(defs.get(name)?.clauses[0]?.at.file ?? '');
    expect(kept.filter(isExecution)).toEqual([]);
  });

  test("gives the same results with any one entry among vdash's own", () => {
    const vectors = 'v128.const i64x2 0x80017f02 -3 v128.const i64x2 0x7f05 9';
    const numeric = [
      'i8x16.add_sat_s',
      'i8x16.swizzle',
      'i32x4.dot_i16x8_s',
      'i16x8.narrow_i32x4_u',
      'v128.xor',
      'f32x4.lt',
    ];
    const all = [...programs, ...numeric.map((op) => around('i32', `${vectors} ${op} i32x4.extract_lane 0`))];
    const modules = all.map((program) => v.moduleParse(program));
    const outcome = (rules, module) => {
      const store = v.storeInit({ rules });
      return brief(
        v.funcInvoke(store, v.instanceExport(v.moduleInstantiate(store, module).instance, 'f', 'func')),
      );
    };
    // Which programs ask for which entry.
    const users = new Map(Object.keys(entries).map((name) => [name, new Set()]));
    let current;
    const noting = (name) => (...args) => (users.get(name).add(current), standardRules[name](...args)); // prettier-ignore
    const noted = amend(() => Object.fromEntries([...users.keys()].map((name) => [name, noting(name)])));
    const expected = new Map(modules.map((module) => [(current = module), outcome(noted, module)]));
    for (const [name, used] of users) {
      const single = amend(() => ({ [name]: entries[name] }));
      for (const module of [...used].slice(-8))
        expect(outcome(single, module), name).toBe(expected.get(module));
    }
  });

  test('can be checked for soundness at each step', () => {
    const checker = new SoundnessChecker();
    const store = v.storeInit({ rules, observer: checker });
    for (const program of programs) v.funcInvoke(store, funcOf(store, program));
    expect(checker.violation).toBeUndefined();
    expect(checker.stepsChecked).toBeGreaterThan(programs.length);
  });

  test('is exhausted at the cap on calls, and refuses an import that does not fit', () => {
    const store = v.storeInit({ rules, caps: { callDepth: 20 } });
    const func = funcOf(store, '(module (func (export "f") call 0))');
    expect(brief(v.funcInvoke(store, func))).toBe('exhausted');
    expect(() => funcOf(store, '(module (import "m" "f" (func (param i32))))', [func])).toThrow(
      v.UnlinkableError,
    );
  });

  test('wast counts an assertion that needs too many steps as left out, and never as passed', () => {
    const script = join(mkdtempSync(join(inject('runFolder'), 'wast-')), 'script.wast');
    writeFileSync(
      script,
      `(module (func (export "one") (result i32) i32.const 1) (func (export "spin") (loop br 0)))
       (assert_return (invoke "one") (i32.const 1))
       (assert_return (invoke "spin"))
       (assert_invalid (module (func (result i32))) "type mismatch")`,
    );
    const wast = (...options) => vdash(['wast', '--spec', path, '--fuel', '100', script, ...options]);
    expect(wast()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/:3:8: left out.*\n2 passed, 0 failed, 1 left out, 0 undecided\n$/),
    });
    expect(JSON.parse(wast('--json').stdout)).toMatchObject({
      passed: 2,
      failed: 0,
      leftOut: 1,
      undecided: 0,
      unanswered: [{ line: 3, why: 'left-out' }],
    });
  });
});
