import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  moduleDecode,
  moduleEncode,
  moduleParse,
  moduleValidate,
  storeInit,
} from '../../src/embedding/index.js';
import { amend, amendedEntries, rulesWith, standardRules } from '../../src/embedding/rules.js';
import { orMalformed } from '../../src/syntax/errors.js';
import { proposalNames } from '../../src/syntax/proposal-names.js';
import { createWebAssembly } from '../../src/tools/js-api.js';
import { root, scratch, vdash } from '../support/cli.js';

const samples = {
  'legacy-exceptions': '(func try catch_all end)',
  'wide-arithmetic': '(func unreachable i64.add128 unreachable)',
  'custom-page-sizes': '(memory 1 (pagesize 1))',
  threads: '(memory 1 1 shared)',
  'compact-imports': '(import "m" (item "a" (func)))',
};

describe.each(Object.entries(samples))('%s', (name, text) => {
  const refusal = expect.objectContaining({
    proposal: name,
    message: expect.stringContaining(`--enable ${name}`),
  });
  const others = proposalNames.filter((each) => each !== name);
  const module = moduleParse(text, { enable: name });

  test('is refused by name, also where all the others are enabled', () => {
    for (const options of [undefined, { enable: others }]) {
      expect(() => moduleParse(text, options)).toThrow(refusal);
      expect(() => moduleDecode(moduleEncode(module), options)).toThrow(refusal);
    }
  });

  if (name !== 'compact-imports')
    test('is valid only under a book that has it', () => {
      expect(moduleValidate(module, { enable: 'all' })).toBe(module);
      expect(() => moduleValidate(module, { enable: others })).toThrow(/^unknown (operator|field)/);
      const validates = (options) => createWebAssembly(options).validate(moduleEncode(module));
      expect([validates({ enable: [name] }), validates({})]).toEqual([true, false]);
    });
});

test('a proposal that vdash does not have is named, with no option to try', () => {
  const refusal = { proposal: 'stack-switching', message: expect.not.stringContaining('--enable') };
  expect(() => moduleParse('(func suspend 0)', { enable: 'all' })).toThrow(expect.objectContaining(refusal));
  expect(() => storeInit({ enable: ['thread'] })).toThrow(
    'no proposal "thread" to enable; did you mean threads?',
  );
});

test('an amendment is told from the proposals that it is made to, and may replace their entries', () => {
  const base = rulesWith('all');
  expect([amendedEntries(base), rulesWith([]) === standardRules]).toEqual([[], true]);
  expect(amendedEntries(amend(() => ({ 'Step_read/rethrow': () => () => undefined }), base))).toEqual([
    'Step_read/rethrow',
  ]);
  expect(() => storeInit({ rules: amend(() => ({})), enable: 'threads' })).toThrow('lacks threads');
});

test('the command says in JSON which proposal a module needs, and takes it with --enable', () => {
  const cwd = scratch({ 'a.wat': samples['legacy-exceptions'] });
  expect(vdash(['validate', '--json', 'a.wat'], { cwd }).stdout).toMatch(/"proposal": ?"legacy-exceptions"/);
  for (const words of [
    ['validate'],
    ['inspect'],
    ['link'],
    ['convert', '--to', 'text'],
    ['compile', '-o', 'a.mjs'],
  ])
    expect([
      words,
      vdash([...words, 'a.wat', '--enable', 'threads,legacy-exceptions'], { cwd }).status,
    ]).toEqual([words, 0]);
  expect(vdash(['validate', 'a.wat', '--enable', 'gc'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('there are legacy-exceptions'),
  });
});

test('a run loads a proposal only if it is enabled', () => {
  const hook = `import { register } from 'node:module';
    register('data:text/javascript,' + encodeURIComponent(\`import { writeSync } from 'node:fs';
      export const load = (url, context, next) => (url.startsWith('file:') && writeSync(2, url + ' '), next(url, context));\`));`;
  const cwd = scratch({ 'a.wat': '(module)', 'hook.mjs': hook });
  const loadsLegacy = (...words) =>
    vdash(['run', 'a.wat', ...words], { cwd, node: ['--import', './hook.mjs'] })
      .stderr.match(/file:\S+/g)
      .some((url) => readFileSync(new URL(url), 'utf8').includes('Instr_ok/rethrow'));
  expect([loadsLegacy(), loadsLegacy('--enable', 'threads'), loadsLegacy('--enable', 'all')]).toEqual([
    false,
    false,
    true,
  ]);
});

test('each proposal is a folder', () => {
  const folders = readdirSync(join(root, 'src/proposals')).filter((name) => !name.endsWith('.ts'));
  expect(folders.sort()).toEqual([...proposalNames].sort());
});

test('an added instruction may follow the lanes of a vector, and a missing parenthesis is not blamed on an added form', () => {
  expect(
    moduleParse('(func v128.const i32x4 0 0 0 0 try end drop)', { enable: 'all' }).funcs[0].body,
  ).toHaveLength(3);
  const text = `(import "m" (item "a" (func)) (item "b" (tag)))
(memory 1 (pagesize 1))
(func
  (try (do (nop)) (catch 0 (nop)) (catch_all (nop)))
  (drop (i32.const 1)
  (nop))
(func)`;
  const line = (offset) => text.slice(0, offset).split('\n').length;
  expect(line(orMalformed(() => moduleParse(text, { enable: 'all' })).span.start)).toBeGreaterThan(4);
});
