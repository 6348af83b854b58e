import { expect, test } from 'vitest';
import * as v from 'vdash';
import { instanceOf } from '../support/instances.js';

function linker() {
  const store = v.storeInit();
  return new v.Linker(store)
    .defineInstance(
      'lib',
      instanceOf(store, '(memory (export "memory") 1) (global (export "g") i32 (i32.const 2))'),
    )
    .defineFunc('env', 'twice', ['i32'], ['i32'], (n) => 2 * n);
}

test('imports are resolved by name, in any order', () => {
  const names = linker();
  const { instance } = names.instantiate(
    v.moduleParse(`(import "env" "twice" (func (param i32) (result i32))) (import "lib" "g" (global i32))
      (func (export "f") (result i32) (call 0 (global.get 0)))`),
  );
  expect(v.typedFunc(names.store, v.instanceExport(instance, 'f'), [], ['i32'])()).toBe(4);
});

test('every import that is missing or mismatched is reported at once, with the premise that failed', () => {
  const module = v.moduleParse(`(import "lib" "memory" (memory 1 10)) (import "lib" "g" (global i32))
    (import "env" "twcie" (func)) (import "libs" "g" (func)) (import "__proto__" "constructor" (func))`);
  expect(
    linker()
      .check(module)
      .map(({ problem }) => problem?.reason),
  ).toEqual([
    'Limits_sub/max: the import allows at most 10 pages, the export has no maximum',
    undefined,
    'that module has no such export; did you mean "twice"?',
    'there is no such module; did you mean "lib"?',
    'there is no such module',
  ]);
  expect(() => linker().instantiate(module)).toThrow(
    expect.objectContaining({
      kind: 'unlinkable',
      message: expect.stringMatching(
        /^incompatible import type for "lib" "memory".*\nunknown import "env" "twcie"/,
      ),
      problems: [0, 2, 3, 4].map((index) => expect.objectContaining({ index })),
    }),
  );
});

test('a linker takes nothing from another store', () => {
  const foreign = instanceOf(v.storeInit(), '(func (export "f"))');
  expect(() => linker().defineInstance('m', foreign)).toThrow(/another store/);
  expect(() => linker().define('m', 'f', foreign.funcs[0])).toThrow(/another store/);
});
