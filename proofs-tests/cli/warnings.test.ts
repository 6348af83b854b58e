/** What the commands leave out or pass over, they say. */
import { expect, test } from 'vitest';
import { binary, custom, section } from '../binary/bytes.js';
import { scratch, vdash } from '../support/cli.js';

const object = binary(
  section(1, '01 60 00 00'),
  section(3, '01 00'),
  section(10, '01 05 00 10 80 00 0b'),
  custom('reloc.CODE', '02 00'),
);

test('convert keeps the bytes of an object file, and names the sections that its text is without', () => {
  const copy = vdash(['convert', '-', '--to', 'binary'], { input: object });
  expect([...copy.bytes]).toEqual([...object]);
  expect(copy.stderr).toMatch(/^warning: the module is copied unchanged.*"reloc.CODE"/);
  const text = vdash(['convert', '-'], { input: object });
  expect(text.stdout).not.toContain('reloc');
  expect(text).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: sections are dropped.*"reloc.CODE"/),
  });
});

test('convert warns once for each annotation that it drops, and of offsets that it cannot check', () => {
  const input = '(func (@a) (@a) (@metadata.code.other "x") nop) (; (@b) ;) (@custom ".debug_line")';
  expect(vdash(['convert', '-'], { input }).stderr.match(/^warning.*/gm)).toEqual([
    'warning: the annotation @a is dropped, here and in 1 more',
    'warning: the annotation @metadata.code.other is dropped',
    'warning: sections with offsets are copied as written, and may not fit the code: ".debug_line"',
  ]);
});

test('validate warns of a bad custom section, and names the function of a parse error', () => {
  const files = {
    'hint.wat': '(func $f (@metadata.code.branch_hint "\\00") nop)',
    'names.wasm': binary(custom('name', section(0, '01 ff'))),
    'typo.wat': '(func $area local.get $side)',
  };
  const ran = vdash(['validate', '--json', ...Object.keys(files)], { cwd: scratch(files) });
  expect(JSON.parse(ran.stdout).files).toMatchObject([
    { valid: true, warnings: [{ message: expect.stringContaining('invalid target'), column: 45 }] },
    { valid: true, warnings: [{ message: expect.stringContaining('in the name section'), offset: 18 }] },
    { valid: false, error: { function: { index: 0, name: 'area' } } },
  ]);
});

test('wast says what it has skipped, also in JSON', () => {
  const input = '(module)\n(; open\n(invoke "f")\n(assert_return (invoke "f"))\n';
  expect(vdash(['wast', '-'], { input }).stdout).toMatch(
    /the rest up to line 4, with 2 commands\n0 passed, 1 failed, 2 skipped\n$/,
  );
  expect(JSON.parse(vdash(['wast', '--json', '-'], { input }).stdout)).toMatchObject({
    skipped: 2,
    files: [{ skipped: 2 }],
    failures: [{ skipped: { commands: 2, lastLine: 4 } }],
  });
});

test('-Infinity is an argument, and no option', () => {
  const input = '(func (export "id") (param f64) (result f64) local.get 0)';
  expect(vdash(['run', '-', '--invoke', 'id', '-Infinity'], { input }).stdout).toBe('-inf : f64\n');
});
