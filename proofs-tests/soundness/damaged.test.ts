/** Premises of the appendix that no run can make false, on stores that are damaged by hand. */
import { expect, test } from 'vitest';
import { standardRules } from '../../src/execution/book.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { localvalOk } from '../../src/soundness/configurations.js';
import { contextOk, moduleinstOk } from '../../src/soundness/contexts.js';
import { extendInstance, snapshot } from '../../src/soundness/extension.js';
import { instanceOk } from '../../src/soundness/instances.js';
import { scopeOk } from '../../src/soundness/instructions.js';
import { scope } from '../../src/execution/machine/stack.js';
import { World, types, unknown } from '../../src/tools/audit/appendix/world.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';

const unchanged = (w, inst) => extendInstance(w.empty, snapshot(inst), inst);
const inModule = (w) => moduleinstOk(w.empty, w.module);
const byIndex = { nullable: true, heap: 0 };

test.each([
  [
    'an exception with a tag of another store',
    'Exninst_ok',
    (w) => instanceOk(w.empty, { ...w.one.exn, tag: w.dangling('tag') }, () => undefined),
  ],
  [
    'a module with a segment of another store',
    'Moduleinst_ok',
    (w) => moduleinstOk(w.empty, { ...w.module, datas: [w.dangling('data')] }),
  ],
  [
    'a module with an invalid segment',
    'Typeuse_ok/typeidx',
    (w) => moduleinstOk(w.empty, { ...w.module, elems: [{ ...w.one.elem, type: unknown }] }),
  ],
  [
    'a structure that lacks a field',
    'Extend_structinst',
    (w) => unchanged(w, { ...w.one.struct, fields: [] }),
  ],
  [
    "an array with a structure's type",
    'Extend_arrayinst',
    (w) => unchanged(w, { ...w.one.array, type: types.point }),
  ],
  [
    'a context that declares an unknown function',
    'Context_ok',
    (w) => contextOk(w.empty.with({ refs: new Set([5]) })),
  ],
  [
    'an unset local whose type is not closed',
    'Typeuse_ok/typeidx',
    (w) => localvalOk(inModule(w), w.store, 0, undefined, byIndex),
  ],
  [
    'a frame whose results are not closed',
    'Typeuse_ok/typeidx',
    (w) => scopeOk(w.store, inModule(w), scope('frame', [byIndex])),
  ],
])('%s is refused by %s', (_, rule, judge) =>
  expect(() => judge(new World(standardRules))).toThrow(expect.objectContaining({ rule })),
);

const script = parseScript(`
  (module (type $s (struct)) (global (mut i32) (i32.const 0))
    (func (export "f") (global.set 0 (i32.const 1)) (drop (struct.new $s))))
  (invoke "f")`);

function violationWith(replaced) {
  const observer = new SoundnessChecker({ replaced, onViolation() {} });
  Array.from(runScript(script, { settings: { observer } }));
  return observer.violation;
}

test.each([
  'Globalinst_ok',
  'Funcinst_ok',
  'Extend_globalinst',
  'NotImmutReachable',
  'Moduleinst_ok',
  'Config_ok',
])('the soundness check goes by a replacement of %s', (name) => {
  expect(violationWith({ [name]: () => true })).toBeUndefined();
  expect(violationWith({ [name]: () => false })?.premiseOf).toBe(name);
});

test('a replacement of a rule of extension is given the instance before and after a step', () =>
  expect(
    violationWith({ Extend_globalinst: (old, now) => old.value.value === now.value.value }),
  ).toMatchObject({
    property: 'store extension',
    rule: 'Step/global.set',
  }));
