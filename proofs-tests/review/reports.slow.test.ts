import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, scratch, vdash } from '../support/cli.js';

const anyMinimum = join(root, 'spec/amendments/limits-any-minimum.ts');
const exporting = '(module (memory (export "m") 1)) (register "a")\n';

function review(file, files, runs = 300, ...more) {
  const cwd = scratch(files);
  const ran = vdash(['review', file, '--runs', String(runs), '--jobs', '1', ...more], { cwd });
  return { cwd, ...ran, ...(more.includes('--json') && JSON.parse(ran.stdout)) };
}

describe('with a suite', () => {
  test('a review lists the assertions whose outcome changes, either way', () => {
    const importing = '(module (import "a" "m" (memory 2)))';
    const files = {
      'suite/a.wast': `${exporting}(assert_unlinkable ${importing} "incompatible")\n${importing}`,
    };
    expect(review(anyMinimum, files, 3, '--suite', 'suite', '--json')).toMatchObject({
      verdict: 'differs',
      suite: {
        changed: [
          { line: 2, command: 'assert_unlinkable', passes: false },
          { line: 3, command: 'module', passes: true },
        ],
        missingTests: [],
      },
    });
  });

  test('a run that gets stuck is listed apart and is unsound, though its assertion fails by the standard too', () => {
    const files = {
      'a.mjs': `import { noRule } from 'vdash/rules';
        export default (standard) => ({ 'Step_read/global.get': (instr, site) =>
          site.module.exports[0]?.name === 'odd' ? noRule : standard['Step_read/global.get'](instr, site) })`,
      'suite/a.wast': `(module (global i32 (i32.const 1)) (func (export "odd") (result i32) (global.get 0)))
        (assert_return (invoke "odd") (i32.const 2))`,
    };
    const { stdout } = review('a.mjs', files, 3, '--suite', 'suite');
    expect(stdout).toMatch(/^Verdict: unsound\n[^]*get stuck: 1\.\n.*a\.wast:2: assert_return: stuck/);
  });

  test('and where none does, it shows both derivations and writes the missing test', () => {
    const { cwd, suite, findings } = review(
      anyMinimum,
      { 'suite/a.wast': exporting },
      600,
      '--suite',
      'suite',
      '--json',
    );
    const failed = (rows) => rows.filter(({ holds }) => !holds).map(({ rule }) => rule);
    expect(findings[0].kind).toBe('newly accepted');
    expect(failed(findings[0].derivations.standard).at(-1)).toMatch(/^Limits_sub/);
    expect(failed(findings[0].derivations.amended)).toEqual([]);
    const statuses = [[], ['--amend', anyMinimum]].map(
      (amend) => vdash(['wast', ...suite.missingTests, ...amend], { cwd }).status,
    );
    expect(statuses).toEqual([0, 1]);
  });
});

test('an entry that no program reaches gets no clean verdict', () => {
  const files = { 'a.mjs': 'export default (standard) => ({ $R_iq15mulr: () => standard.$R_iq15mulr() })' };
  expect(review('a.mjs', files, 2, '--json')).toMatchObject({
    status: 1,
    verdict: 'not-reached',
    reached: 0,
  });
});

test.each([
  ['(...a) => s.Limits_ok(...a)', 'No amended entry ever answered otherwise', 'always answered as'],
  ['() => {}', 'but nothing came of it', 'answered otherwise than the standard.s in [1-9]'],
])(
  'where no difference is found, the report says whether %s ever answered otherwise',
  (entry, why, count) => {
    // The types of memories and tables are still judged by the standard's Limits_ok, as well as by the amended one.
    const amendment = `const bits = (t) => (t.addr === 'i32' ? 32n : 64n);
    export default (s) => ({ Limits_ok: ${entry},
      Memtype_ok: (C, t) => (s.Memtype_ok(C, t), s.Limits_ok(C, t.limits, 2n ** (bits(t) - 16n))),
      Tabletype_ok: (C, t) => (s.Tabletype_ok(C, t), s.Limits_ok(C, t.limits, 2n ** bits(t) - 1n)) })`;
    const { stdout, status } = review('a.mjs', { 'a.mjs': amendment }, 30);
    expect(status).toBe(0);
    expect(stdout).toContain(why);
    expect(stdout).toMatch(new RegExp(`Limits_ok: used .*${count}`));
  },
);

test('the search is steered toward an amended instruction, and finds another result', () => {
  const files = {
    'a.mjs': `export default (standard) => ({
      'Step_pure/i31.get': (instr, site) => standard['Step_pure/i31.get']({ ...instr, sx: 'u' }, site) })`,
  };
  const { steering, findings } = review('a.mjs', files, 600, '--json');
  expect(steering.instructions).toContain('i31.get');
  expect(findings.map(({ kind }) => kind)).toEqual(['another result']);
});

test("in Markdown, a user's text stays inside its fence", () => {
  const name = '``` <b>.mjs';
  const { stdout } = review(
    name,
    { [name]: 'export default (s) => ({ Module_ok: (...a) => s.Module_ok(...a) })' },
    3,
    '--format',
    'markdown',
  );
  expect(stdout).toMatch(/^## Verdict: no-difference-found\n/);
  expect(stdout).toContain(`\`\`\`\`text\n${name} amends Module_ok\n\`\`\`\`\n`);
});
