import { describe, expect, test } from 'vitest';
import { diffItems } from '../../src/tools/spec/diff.js';
import { readSpecTec } from '../../src/tools/spec/spectec.js';
import { emptyIndex } from './sources.js';

const read = (text) => readSpecTec(new Map([['1-toy.spectec', text]]));
const names = (items) => items.map(({ kind, name }) => `${kind} ${name}`);

/** The lists of a diff that are not empty. */
function changes(before, after) {
  const lists = Object.entries(diffItems(emptyIndex, read(before), read(after)));
  return Object.fromEntries(
    lists.filter(([, list]) => list.length > 0).map(([how, list]) => [how, names(list)]),
  );
}

describe('reading SpecTec', () => {
  test('each kind of declaration is found by its name, and a variable is none', () => {
    const source = `
syntax shape hint(desc "shape") = | DOT | BOX nat
syntax piece(N)/round = ... | RING
var s : shape
def $area(shape) : nat
relation Shape_ok: |- shape : OK
rule Shape_ok/box.wide-2:
  |- BOX n : OK
grammar Bshape/dot : shape = 0x00 => DOT`;
    expect(names(read(source))).toEqual([
      'syntax shape',
      'syntax piece/round',
      'def $area',
      'relation Shape_ok',
      'rule Shape_ok/box.wide-2',
      'grammar Bshape/dot',
    ]);
  });

  test('a def is its signature and all its clauses', () => {
    const [area, ...others] = read('def $area(shape) : nat\ndef $area(DOT) = 0\n\ndef $area(BOX n) = n');
    expect(others).toEqual([]);
    expect(area.text.split('\n')).toHaveLength(3);
  });

  test('what is commented out, also in nested comments, is not declared', () => {
    const source = '(;\nrule A: x\n(; inner ;)\nrule B: x\n;)\n;; rule C: x\nrule D: x';
    expect(read(source)).toMatchObject([{ name: 'D', line: 7 }]);
  });

  test('a comment mark inside a string begins no comment', () => {
    expect(names(read('grammar Topen = "(;"\ngrammar Tline = ";;" Tchar'))).toHaveLength(2);
    expect(changes('grammar Tline = ";;" Ta', 'grammar Tline = ";;" Tb')).toEqual({
      changed: ['grammar Tline'],
    });
  });

  test('files that only illustrate the notation are left out', () => {
    expect(readSpecTec(new Map([['dir/X.1-notation.spectec', 'rule Example: x']]))).toEqual([]);
  });

  test.each([
    ['rule A: x\n(; never closed', '1-toy.spectec:2: unclosed comment'],
    ['rule A:\n  (x]', '1-toy.spectec:2: unmatched ]'],
    ['rule A:\n\n  f(x', '1-toy.spectec:3: unclosed ('],
    ['grammar T = "x', '1-toy.spectec:1: unclosed string'],
    ['hello', '1-toy.spectec:1: expected a declaration, found hello'],
  ])('%j is refused with its line', (source, message) => {
    expect(() => read(source)).toThrow(message);
  });
});

describe('comparing SpecTec', () => {
  const rule = 'rule Fits:\n  |- BOX n <: BOX m\n  -- if n <= m';

  test('a rule that is split is removed, and its parts are added', () => {
    const split = `${rule.replace('Fits', 'Fits/box')}\n\nrule Fits/dot:\n  |- DOT <: s`;
    expect(changes(rule, split)).toEqual({
      removed: ['rule Fits'],
      added: ['rule Fits/box', 'rule Fits/dot'],
    });
  });

  test('a changed premise is shown line by line', () => {
    const { changed } = diffItems(emptyIndex, read(rule), read(rule.replace('<=', '<')));
    expect(changed[0].diff).toEqual([
      ' rule Fits:',
      '   |- BOX n <: BOX m',
      '-  -- if n <= m',
      '+  -- if n < m',
    ]);
  });

  test.each([
    ['a line comment', `${rule}  ;; no wider`],
    ['a block comment', rule.replace('BOX m', '(; the larger ;) BOX m')],
    ['layout', rule.replaceAll('\n ', '')],
    ['a break for the typesetter', rule.replace('  --', '  ----\n  --')],
    ['a hint', `${rule}\nrule Fits hint(show (% "fits" %))`],
  ])('%s is cosmetic', (_, edited) => {
    expect(changes(rule, edited)).toEqual({ cosmetic: ['rule Fits'] });
  });

  test('spaces inside a string, and the order of the clauses of a def, have meaning', () => {
    expect(changes('grammar T = "a b"', 'grammar T = "a  b"')).toEqual({ changed: ['grammar T'] });
    const [first, second] = ['def $f(0) = 1', 'def $f(n) = 2'];
    expect(changes(`${first}\n${second}`, `${second}\n${first}`)).toEqual({ changed: ['def $f'] });
  });

  test('moving a rule to another file changes nothing', () => {
    const moved = readSpecTec(new Map([['2-other.spectec', `\n\n${rule}`]]));
    expect(Object.values(diffItems(emptyIndex, read(rule), moved)).flat()).toEqual([]);
  });
});
