import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { guardedBook } from '../../src/tools/amendments/guard.js';
import { AmendmentError, amendedEntries } from '../../src/embedding/rules.js';
import { moduleInstantiate, moduleParse, moduleValidate, storeInit } from '../../src/embedding/index.js';
import { root, scratch, vdash } from '../support/cli.js';

const resultTag = '(module (tag (result i32)))';

/** Validates a tag with a result, under the first of these files, in a folder far from any package. */
function validateUnder(files) {
  const args = ['validate', '--amend', Object.keys(files)[0], '-'];
  return vdash(args, { cwd: scratch(files), input: resultTag });
}

describe('an amendment file', () => {
  test('may be TypeScript that imports vdash/rules, ts-pattern and a file beside it', () => {
    const ran = validateUnder({
      'a b/lax.ts': `import { Amendment } from 'vdash/rules';
        import { isFunction } from './kinds.js';
        export default (() => ({ Tagtype_ok: (C, jt): void => void isFunction(C, jt) })) satisfies Amendment;`,
      'a b/kinds.ts': `import { match } from 'ts-pattern';
        import { expandAs, type Context } from 'vdash/rules';
        enum Kind { Func = 'func' }
        export const isFunction = (C: Context, x: number) => match(x).otherwise(() => expandAs(C, x, Kind.Func));`,
    });
    expect(ran).toMatchObject({ status: 0, stderr: '' });
    expect(vdash(['validate', '-'], { input: resultTag }).status).toBe(1);
  });

  test('may be UTF-16, and have its extension in capitals', () => {
    const text = '\ufeffexport default (): object => ({ Tagtype_ok() {} })';
    expect(validateUnder({ 'LAX.TS': Buffer.from(text, 'utf16le') })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test.each([
    ['a syntax error in TypeScript', 'a.ts', '\nconst x: = 1;', /does not load: SyntaxError.*\n --> a\.ts:2/],
    [
      'a syntax error in JavaScript',
      'a.mjs',
      '\n\nconst = 1;',
      /does not load: SyntaxError.*\n --> a\.mjs:3/,
    ],
    ['a throw while loading', 'a.mjs', '\nthrow new Error("oh")', /does not load: Error: oh\n --> a\.mjs:2/],
    ['a misspelt import', 'a.mjs', 'import { noRules } from "vdash/rules"', /did you mean noRule\?/],
    ['a misspelt entry', 'a.mjs', 'export default () => ({ TagType_ok() {} })', /did you mean Tagtype_ok/],
    [
      'a throw in a rule',
      'a.ts',
      'type T = 1;\nexport default () => ({\n  Tagtype_ok: (C: any) => C.no.such.thing })',
      /a\.ts threw in Tagtype_ok: TypeError.*\n --> a\.ts:3/,
    ],
    [
      'an answer that vdash trips over',
      'a.mjs',
      'export default () => ({ Types_ok: () => 5, Tag_ok: () => 0, Globals_ok: () => 5 })',
      /cannot go on under the amendment a\.mjs/,
    ],
  ])('is blamed for %s', (_, name, text, message) => {
    const { status, stderr } = validateUnder({ [name]: text });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
  });
});

describe('--amend', () => {
  const cwd = scratch({
    'lib.wat': '(module (memory (export "m") 1))',
    'main.wat': '(module (import "lib" "m" (memory 2)) (func (export "size") (result i32) memory.size))',
    'both.wast': `(module (memory (export "m") 1)) (register "lib")
      (assert_unlinkable (module (import "lib" "m" (memory 2))) "incompatible import type")`,
  });
  const amend = ['--amend', join(root, 'spec/amendments/limits-any-minimum.ts')];

  test.each([
    [['run', 'main.wat', '--link', 'lib=lib.wat', '--invoke', 'size'], 1, 0],
    [['link', 'lib=lib.wat', 'main.wat'], 1, 0],
    [['wast', 'both.wast'], 0, 1],
  ])('changes the answer of %j', ([command, ...args], standard, amended) => {
    expect(vdash([command, ...args], { cwd }).status).toBe(standard);
    expect(vdash([command, ...amend, ...args], { cwd }).status).toBe(amended);
  });
});

describe('the guard', () => {
  const book = (amendment, more = {}) => guardedBook({ name: 'mine.ts' }, { default: amendment, ...more });
  const start = moduleParse('(module (func (drop (i32.add (i32.const 1) (i32.const 2)))) (start 0))');
  const run = (amendment) => () => moduleInstantiate(storeInit({ rules: book(amendment) }), start, []);
  const oh = () => {
    throw 'oh';
  };

  test.each([
    [
      'a later format',
      () => book(() => ({}), { format: 2 }),
      'is in format 2, but this vdash reads format 1',
    ],
    ['no default export', () => book(undefined), 'must have a function as its default export'],
    ['no entry', () => book(() => ({})), 'names no entry of the rule book'],
    ['no answer', () => book(() => {}), 'but gave undefined'],
    ['a rule for an entry', () => book(() => ({ 'Limits_sub/max': oh })), 'did you mean Limits_sub'],
    ['a throw before the entries', () => book(oh), 'mine.ts threw: "oh"'],
    ['a throw in a reduction', run(() => ({ 'Step_pure/drop': () => oh })), 'threw in Step_pure/drop: "oh"'],
    ['a throw in an operator', run(() => ({ $iadd_: () => oh })), 'threw in $iadd_'],
    [
      'a throw in a plan',
      run(() => ({
        *$instantiate() {
          yield oh();
        },
      })),
      'threw in $instantiate',
    ],
    [
      'a typing that is none',
      run(() => ({ 'Instr_ok/drop': () => true })),
      'must answer an instruction type',
    ],
    ['a reduction that is none', run(() => ({ 'Step_pure/drop': () => 'x' })), 'must answer a reduction'],
    ['endless recursion', run(() => ({ Func_ok: (C, f) => C.rules.Func_ok(C, f) })), 'through `standard`'],
  ])('reports %s', (_, action, message) => {
    expect(action).toThrow(AmendmentError);
    expect(action).toThrow(message);
  });

  test('lets a refusal and a rule that does not apply pass as what they are', () => {
    const rules = book(() => ({ Func_ok: (C) => C.fail('no functions') }));
    expect(() => moduleValidate(start, { rules })).toThrow(expect.objectContaining({ kind: 'invalid' }));
    expect(run(() => ({ 'Step_pure/drop': () => (m) => m.popI64() }))()).toMatchObject({ kind: 'stuck' });
  });

  test('counts as amended only what is not the standard’s own', () => {
    expect(amendedEntries(book((standard) => ({ ...standard, Limits_sub: () => true })))).toEqual([
      'Limits_sub',
    ]);
  });
});
