import { describe, expect, test } from 'vitest';
import { SpecTecError } from '../../src/tools/spectec/errors.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';
import { load } from './languages.js';

const prelude = `syntax colour = RED | GREY nat
syntax pen = {INK colour}
var n : nat
def $f(nat) : nat
relation Ok: |- colour : nat
grammar Bit : nat = 0 | 1`;

/** The fault is expected at `‸`, in the second file. */
function refuses(marked, reason) {
  const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
  const place = `b.spectec:${lines.length}:${lines.at(-1).length + 1}: `;
  const read = () =>
    readSpec(
      new Map([
        ['b.spectec', marked.replace('‸', '')],
        ['a.spectec', prelude],
      ]),
    );
  expect(read).toThrow(SpecTecError);
  expect(read).toThrow(place + reason);
}

describe('an error has its file, line and column', () => {
  test.each([
    ['def $f(n) = ‸@', 'illegal character "@"'],
    ['def $g : text\r\ndef $g = ‸"open', 'unclosed string'],
    ['\n\n  ‸(; (; ;)', 'unclosed comment'],
    ['var m : nat ‸hint(show (', 'unclosed hint'],
    ['‸<<<<<<< HEAD', 'expected a definition, found "<<"'],
    ['def $f(n) = $(n + ‸)', 'expected an expression, found ")"'],
    ['def $f(n) = $f(n‸', 'expected "," or ")", found the end of the file'],
    ['rule Ok/a: |- RED : 0\n  -- ‸5', 'expected a premise'],
    ['grammar G = ‸=> 1', 'expected a symbol'],
    ['grammar G = ‸Bit | ... | 1', 'a range goes from one token to another'],
  ])('in the syntax: %j', refuses);

  test.each([
    ['var m : ‸color', 'there is no syntax color'],
    ['def $f(n) = ‸$g(n)', 'there is no def $g'],
    ['‸def $g(n) = n', '$g is not declared'],
    ['‸rule Good: |- RED : 0', 'Good is not declared'],
    ['rule Ok/a: |- RED : 0\n  -- ‸Good: |- RED', 'there is no relation Good'],
    ['grammar G = Bit ‸Byte', 'there is no grammar Byte'],
    ['‸def $f(int) : int', '$f is declared twice'],
    ['rule Ok/a: |- RED : 0\n‸rule Ok/a: |- RED : 1', 'there are two rules Ok/a'],
    ['syntax s = A nat | ‸A', 'two cases begin with A'],
    ['‸syntax s = s | A', 's is defined in terms of itself'],
  ])('in the names: %j', refuses);

  test.each([
    ['def $f(n) = ‸true', 'this has the type bool, which is not nat'],
    ['def $f(n) = ‸$f(n, n)', '$f takes 1 arguments, not 2'],
    ['def $f(n) = ‸n[0]', 'this has the type nat, which is not a list'],
    ['def $f(n) = 0  -- if ‸pen.NIB = 0', 'pen has no field NIB'],
    ['def $g : pen\ndef $g = ‸{}', 'the field INK is missing'],
    ['rule Ok/a: |- ‸BLUE : 0', 'BLUE is not of the type colour'],
    ['grammar G : colour = ‸Bit', 'this yields nat, not colour'],
    ['syntax s = A | ‸nat', 'only a variant can be included in a variant'],
  ])('in the types: %j', refuses);

  test.each([
    ['‸relation Sized(nat): |- colour', 'a relation with parameters is not supported'],
    ['grammar G(grammar ‸H(nat) : nat) = eps', 'a grammar parameter with parameters is not supported'],
    ['def $g(‸nat^3) : nat', 'expected a type'],
    [`def $f(n) = ${'('.repeat(100)}‸${'('.repeat(5000)}`, 'nested more than 100 deep'],
  ])('in what is not read: %#', refuses);
});

test('a question about what the text lacks names it', () => {
  const text = load(prelude);
  expect(() => text.call('$g', [])).toThrow('there is no def $g');
  expect(() => text.holds('Good', [])).toThrow('there is no relation Good');
  expect(() => text.holds('Ok', [])).toThrow('Ok is not a relation of 0 arguments');
  expect(() => text.parse('Byte', [])).toThrow('there is no grammar Byte');
});
