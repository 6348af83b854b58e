import { expect, test } from 'vitest';
import { f32, f64 } from '../../src/syntax/values.js';
import { readArguments } from '../../src/tools/script/arguments.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { showResult, tally } from '../../src/tools/script/verdict.js';

const module = '(module (func (export "f") (result i32) (i32.const 1)))';
const holds = '(assert_return (invoke "f") (i32.const 1))';
const run = (...lines) => [...runScript(parseScript(lines.join('\n')))];
const skipped = (text) => parseScript(text).reduce((sum, command) => sum + (command.skipped ?? 0), 0);

const faults = [
  '(assert_return (invoke "\\q") (i32.const 1))',
  '(assert_return (invoke "f) (i32.const 1))',
  '(assert_return (invoke “f”) (i32.const 1))',
  '(assert_return (invoke "f") (i32.const 1)',
  '(assert_return (invoke "f" (i32.const 1)',
  'assert_return (invoke "f") (i32.const 1))',
  '(assert_invalid\n(module (func (i32.const 1))\n"type mismatch")',
  '(@note unclosed',
  ')',
  'some stray words',
  '\u00a0',
];

test.each(faults)('a script goes on at the command after %j', (fault) => {
  expect(tally(run(module, fault, holds, holds))).toEqual({ passed: 2, failed: 1 });
  expect(tally(run(fault, module, fault, holds, fault))).toEqual({ passed: 1, failed: 3 });
  expect(skipped(`${fault}\n${holds}`)).toBe(0);
});

test('a script goes on within the line', () => {
  expect(tally(run(module, `(assert_return (invoke "f") ${holds} ) ${holds}`))).toEqual({
    passed: 2,
    failed: 2,
  });
});

test('a parenthesis to spare does not hide the commands between it and one that is missing', () => {
  const kinds = parseScript(`(module (func)\n${module}\n${holds})`).map(({ kind }) => kind);
  expect(kinds).toEqual(['unreadable', 'module', 'assert_return', 'unreadable']);
});

test('commands after bare fields are run', () => {
  expect(tally(run('(func)', module, holds))).toEqual({ passed: 1, failed: 1 });
});

test.each([
  [`(; open\n${module}\n${holds}`, 2],
  [`(script ${module} (oops) ${holds})`, 2],
  [`(thread $t (oops) ${holds})`, 1],
  [`(invoke "f) ${holds.replaceAll('"', '')}`, 1],
])('the commands that %j takes with it are counted', (text, count) => expect(skipped(text)).toBe(count));

test('after a module that cannot be read, no assertion runs on the one before it', () => {
  const verdicts = run(module, '(module (data "\\q"))', holds);
  expect(showResult(verdicts[2].result)).toBe('the latest instance is missing, because its command failed');
});

test('an unreadable module reports its first fault, and a missing parenthesis its place in the script', () => {
  const text = `${module}\n(module (func oops) (data "\\q"))\n(module\n  (func (nop)\n  (func))\n${holds}`;
  const [, first, second] = parseScript(text);
  expect(first.error.span.start).toBe(text.indexOf('oops'));
  expect(second.error.span.start).toBe(text.indexOf('(func (nop)'));
  expect(second.error.message).toContain('line 4, column 14');
});

test.each([
  ['funcref', 'extern', false],
  ['externref', 'none', false],
  ['anyref', 'exn', false],
  ['(ref null $t)', 'any', false],
  ['funcref', 'nofunc', true],
  ['(ref null $t)', 'func', true],
  ['anyref', 'struct', true],
])('a parameter of %s takes (ref.null %s): %s', (type, heap, takes) => {
  const [, { result }] = run(
    `(module (type $t (func)) (func (export "f") (param ${type})))`,
    `(invoke "f" (ref.null ${heap}))`,
  );
  expect(showResult(result)).toMatch(takes ? /^no results/ : /^wrong type of argument/);
});

test.each([
  ['(@metadata.code.branch_hint "\\00") nop', true],
  ['i32.const 0 (@metadata.code.branch_hint "\\00") br_if 0', false],
  ['i32.const 0', false],
])('assert_invalid_custom of a function with %s holds: %s', (body, passed) => {
  expect(run(`(assert_invalid_custom (module (func ${body})) "")`)[0].passed).toBe(passed);
});

test('a hint on no branch leaves its module valid', () => {
  expect(run('(module (func (@metadata.code.branch_hint "\\00") nop))')[0].passed).toBe(true);
});

test("arguments may have JavaScript's spellings of infinity and NaN", () => {
  const read = (type, text) => readArguments('f', [type], [text])[0];
  expect([read('f64', '-Infinity'), read('f32', 'Infinity')]).toEqual([f64(-Infinity), f32(Infinity)]);
  expect(read('f64', 'NaN')).toEqual(read('f64', 'nan'));
  expect(read('v128', 'f64x2 NaN -Infinity')).toEqual(read('v128', 'f64x2 nan -inf'));
  expect(() => read('i32', 'NaN')).toThrow('is not of type i32');
});
