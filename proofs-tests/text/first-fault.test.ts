import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lineAndColumn } from '../../src/text/lines.js';
import { deletions } from './deletions.js';
import { refusal } from './reading.js';

const lineOf = (text) => lineAndColumn(text, refusal(text).span.start).line;

describe('of two faults, the first is reported:', () => {
  const faults = [
    '(func i32.konst)',
    '(func local.get $nope)',
    '(func call $nope)',
    '(func call $)',
    '(func nop é)',
    '(type (func (param i33)))',
    '(data "\\q")',
    '(data "open)',
    '(elem $twice func) (elem $twice func)',
    '(fnuc)',
    '(tag) (import "" "" (func))',
    '(func (@metadata.code.branch_hint "\\02") br_if 0)',
    '(func (nop)',
  ];
  test.each(faults)('%s', (first) => {
    // A `)` that seems to be missing may be in a comment that is not closed.
    const comment = first === '(func (nop)' ? [] : ['(; open'];
    const later = [...faults, ...comment, ';; \ud800', 'stray'].filter((each) => each !== first);
    const lines = later.map((second) => [second, lineOf(`(module\n  ${first}\n  ${second}\n)`)]);
    expect(lines).toEqual(later.map((second) => [second, 2]));
  });
});

test.each([
  ['(func call $g)', '(fnuc $g)'],
  ['(func call $g)', 'func $g)'],
  ['(func call $g)', '(func “g”)'],
  ['((@a) module ((; ;) func)', '(func oops))'],
  ['(func call $g)', '(func $g (export "\\q"))'],
  ['(func call $g)', '(data "open)\n(func $g)'],
  ['(func call $g)', '(; open\n(func $g)'],
  ['(func call $g)', '(func $f (nop)\n(func $g)'],
  ['(func (type $t) (param i32))', '(type $t (func (param i33)))'],
  ['(func struct.get $t $x)', '(type $t (struct (field i33) (field $x i32)))'],
  ['(func (type $u) (param i32))', '(type (func (param i33))) (type $u (func (param i32)))'],
])('%s is not blamed for the fault in %j', (sound, faulty) => {
  expect(lineOf(`${sound}\n${faulty}`)).toBe(2);
});

test.each([
  ['(func $f oops)', 0],
  ['(func $g (@name "f") oops)', 0],
  ['(import "" "" (func $g)) (func $f (export "\\q"))', 1],
  ['(func) (func $f (nop)\n(func)', 1],
  ['(func $f (param i33)) (type (func (param i34)))', 0],
])('the error in %j names its function', (text, func) => {
  expect(refusal(text)).toMatchObject({ func, funcName: 'f' });
});

test('an error outside a function names none', () => {
  expect(refusal('(func $f) (memory oops)')).toMatchObject({ func: undefined, funcName: undefined });
});

describe('a missing parenthesis', () => {
  const module = `(module
  (type $pair (struct (field $a (mut i32)) (field $b (ref null $pair))))
  (import "env" "log" (func $log (param i32)))
  (memory (export "memory") 1)
  (global $g (mut i32) (i32.const 0))
  (data (i32.const 0) "(") ;; )
  (func $f (export "f") (param $n i32) (result i32)
    (local $i i32)
    (if (i32.eqz (local.get $n))
      (then (call $log (i32.const 0)))
      (else
        (local.set $i (i32.add (i32.load (local.get $n)) (i32.const 1)))
      )
    )
    local.get $i)
  (export "g" (global $g)))`;

  test.each([
    ['spaces', module],
    ['tabs and CRLF', module.replaceAll('  ', '\t').replaceAll('\n', '\r\n')],
    ['fields that are not indented', module.replaceAll('\n  ', '\n')],
    ['an example', readFileSync(new URL('../../docs/examples/factorial.wat', import.meta.url), 'utf8')],
  ])('is reported at the form that lacks it, whichever is deleted, with %s', (_, text) => {
    const all = deletions(text);
    expect(all.length).toBeGreaterThan(10);
    expect(all.filter(({ exact }) => !exact)).toEqual([]);
  });

  test('has its opposite, one too many, reported on its line', () => {
    const lines = module.split('\n');
    const found = [2, 5, 7, 8, 10, 12, 15].map((n) =>
      lineOf(lines.with(n - 1, `${lines[n - 1]})`).join('\n')),
    );
    expect(found).toEqual([2, 5, 7, 8, 10, 12, 15]);
  });

  test('comes with the place where it belongs', () => {
    expect(refusal('(module\n  (func\n    (nop) ;; done\n\n  (func))').message).toMatch(
      /^unexpected end of input: this `\(func` lacks its `\)`.* line 3, column 10$/,
    );
  });
});

test.each([
  ['\x1b[32m(module)\x1b[0m', 'terminal colour codes'],
  ['(func (export “f”))', 'curly quote'],
  ['(func\u00a0nop)', 'no-break'],
  ['(func i32.const −1)', 'dash'],
  ['(func f32.const -Infinity)', 'write -inf'],
])('the error in %j says "%s"', (text, advice) => expect(refusal(text).message).toContain(advice));
