/** The reading of a text by itself, on a small language of gadgets in which one thing at a time is broken. */
import { describe, expect, test } from 'vitest';
import { readingOf } from '../../src/tools/audit/reading.js';
import { textOf } from './findings.js';

const sound = `
syntax byte = 0x00 | ... | 0xFF
syntax width = NARROW | WIDE
syntax colour = RED | BLUE
syntax stuff = width | colour
syntax twist_(width)
syntax twist_(NARROW) = LEFT
syntax twist_(WIDE) = LEFT | RIGHT
syntax val = PUSH nat
syntax instr/plain = | PUSH nat | TWIST width twist_(width) | PAD stuff | SKIP nat* | ...
syntax instr/admin = ... | HALT
var n : nat
var m : nat
var w : width

def $twist(width, twist_(width), nat) : nat
def $twist(NARROW, LEFT, n) = $(n + 1)
def $twist(WIDE, LEFT, n) = $(n + 2)
def $twist(WIDE, RIGHT, n) = $(n + 3)
def $bits(stuff) : nat
def $bits(NARROW) = 8
def $bits(WIDE) = 16
def $half(stuff) : nat
def $half(w) = 4
def $shade(stuff) : nat hint(partial)
def $shade(RED) = 1
def $iswidth(stuff) : bool
def $iswidth(w) = true
def $iswidth(colour) = false
def $sum(nat*) : nat
def $sum(eps) = 0
def $sum(n m*) = $(n + $sum(m*))
def $dot(nat*, nat*) : nat
def $dot(eps, eps) = 0
def $dot(n n'*, m m'*) = $(n * m + $dot(n'*, m'*))
def $cost(instr) : nat
def $cost(PUSH n) = 1
def $cost(TWIST w twist) = $half(w)
def $cost(PAD stuff) = 2
def $cost(SKIP n*) = $sum(n*)

relation Width_ok: nat |- width : OK
rule Width_ok: n |- w : OK
syntax box = {SIZE nat}
relation Sized: nat |- width : box
rule Sized: n |- w : {SIZE n}
relation Instr_ok: nat |- instr : nat
rule Instr_ok/push: n |- PUSH m : 1
rule Instr_ok/twist: n |- TWIST w twist : 0 -- Width_ok: n |- w : OK
rule Instr_ok/pad: n |- PAD stuff : 1 -- if $iswidth(stuff)
rule Instr_ok/skip: n |- SKIP m* : 0 -- (if m < n)*

relation Step: instr* ~> instr*
rule Step/twist: (PUSH n) (TWIST w twist) ~> (PUSH m) -- if m = $twist(w, twist, n)
rule Step/pad: (PAD stuff) ~> (PUSH $bits(stuff))
rule Step/skip: (SKIP n*) ~> HALT

grammar Bbyte : byte = 0x00 | ... | 0xFF
grammar Bstuff : stuff = | 0x00 => NARROW | 0x01 => WIDE | 0x02 => RED | 0x03 => BLUE
grammar Binstr : instr =
  | 0x10 n:Bbyte => PUSH n
  | 0x11 => TWIST NARROW LEFT
  | 0x12 0:Bbyte => TWIST WIDE LEFT
  | 0x12 1:Bbyte => TWIST WIDE RIGHT
  | 0x13 stuff:Bstuff => PAD stuff
  | 0x14 n:Bbyte (m:Bbyte)^n => SKIP m^n
  | n:Bbyte => PUSH n -- if n >= 0x80
grammar Bmodule : instr* = | (instr:Binstr)* 0x00 => instr*
`;

function edited(from, to) {
  expect(sound).toContain(from);
  return textOf(sound.replace(from, () => to));
}

const found = (from, to) =>
  readingOf(edited(from, to)).map(
    ({ names, summary, witness }) => `${names[0]}: ${summary}: ${witness.input}`,
  );

test('a sound text has no finding, though five of its defs are partial', () =>
  expect(readingOf(textOf(sound))).toEqual([]));

describe('a def with no clause for a value is found', () => {
  test.each([
    ['for one operator of one type', 'def $twist(WIDE, LEFT, n) = $(n + 2)', '', '$twist(WIDE, LEFT, 0)'],
    ['for the empty list', 'def $sum(eps) = 0', '', '$sum([])'],
    ['for an instruction', 'def $cost(PUSH n) = 1', '', '$cost(PUSH 1)'],
    [
      'where a condition refuses it',
      'def $cost(PAD stuff) = 2',
      'def $cost(PAD stuff) = 2 -- if stuff =/= BLUE',
      '$cost(PAD BLUE)',
    ],
    ['without its hint', ' hint(partial)', '', '$shade(NARROW)'],
    ['once its typing rule no longer guards it', ' -- if $iswidth(stuff)', '', '$bits(RED)'],
    [
      'once a use passes a wider type',
      'def $cost(PAD stuff) = 2',
      'def $cost(PAD stuff) = $half(stuff)',
      '$half(RED)',
    ],
  ])('%s', (_, from, to, call) => {
    const name = call.split('(')[0];
    const numbersLeftOut = (text) => text.replace(/\d+/g, 'n');
    expect(found(from, to).map(numbersLeftOut)).toEqual([
      numbersLeftOut(`${name}: ${name} has no clause for a value of its type: ${call}`),
    ]);
  });

  test('but not if the use has a condition that rules the value out', () => {
    const guarded = 'def $cost(PAD stuff) = $half(stuff) -- if $iswidth(stuff)\ndef $cost(PAD colour) = 0';
    expect(found('def $cost(PAD stuff) = 2', guarded)).toEqual([]);
  });
});

test.each([
  ['in the result of a def', '= $(n + 1)', '= $(m + 1)', '$twist, nothing binds m'],
  ['in the result of a step', '(PUSH m) -- if m =', "(PUSH m') -- if m =", "Step/twist, nothing binds m'"],
  ['in the result of a production', '0x10 n:Bbyte', '0x10 m:Bbyte', 'Binstr, nothing binds n'],
  ['in a comparison', '(if m < n)*', "(if m < n')*", "Instr_ok/skip, nothing binds n'"],
  [
    'as the operand of a def',
    '$twist(w, twist, n)\n',
    "$twist(w, twist, n')\n",
    "Step/twist, nothing binds n'",
  ],
  [
    'as the subject of a judgment',
    'Width_ok: n |- w : OK\nrule Instr_ok/pad',
    "Width_ok: n |- w' : OK\nrule Instr_ok/pad",
    "Instr_ok/twist, nothing binds w'",
  ],
  [
    'bound as the only element of a list',
    '(if m < n)*',
    "(if m < n)* -- if m* = n'",
    "Instr_ok/skip, n' is bound as one value",
  ],
  ['as a field of what a judgment yields', '{SIZE n}', '{SIZE m}', 'Sized, nothing binds m'],
  [
    'bound as a list and used as an element',
    '(if m < n)*',
    'if m < n',
    'Instr_ok/skip, m stands both as m* and as m',
  ],
  [
    'bound as an element and used as a list',
    '$cost(PUSH n) = 1',
    '$cost(PUSH n) = $sum(n*)',
    '$cost, n is iterated',
  ],
])('a variable is found that is amiss %s', (_, from, to, expected) =>
  expect(found(from, to)).toEqual([expect.stringContaining(`in ${expected}`)]),
);

test.each([
  ['the same opcode', '0x12 1:Bbyte', '0x12 0:Bbyte', '12 00'],
  ['an opcode that begins another', '0x11 =>', '0x10 =>', '10 00'],
  [
    'an opcode that one reads through another grammar',
    '0x13 stuff:Bstuff',
    'stuff:Bstuff => PAD stuff | 0x02 stuff:Bstuff',
    '02 00',
  ],
  ['a condition that is too wide', 'n >= 0x80', 'n >= 0x14', '14 00'],
])('two productions with %s are found, with the bytes', (_, from, to, bytes) =>
  expect(found(from, to)).toEqual([`Binstr: two productions of Binstr read the same bytes: ${bytes}`]),
);

test.each([
  ['typing', 'TWIST w twist : 0 -- Width_ok: n |- w : OK', 'TWIST NARROW twist : 0', 'TWIST WIDE LEFT'],
  ['reduction', 'rule Step/skip: (SKIP n*) ~> HALT', '', 'SKIP _'],
  ['encoding', '| 0x12 1:Bbyte => TWIST WIDE RIGHT', '', 'TWIST WIDE RIGHT'],
])('an instruction with no %s is found', (what, from, to, instruction) =>
  expect(found(from, to)).toEqual([
    `instr/plain: the syntax allows an instruction that has no ${what}: ${instruction}`,
  ]),
);

test('an encoding of what the syntax does not allow is found', () =>
  expect(found('twist_(WIDE) = LEFT | RIGHT', 'twist_(WIDE) = LEFT | RIGHT -- if 0 = 1')).toEqual([
    expect.stringContaining(
      'Binstr: Binstr has the encoding of an instruction that the syntax does not allow',
    ),
  ]));

test('a reading of some definitions has the harm that they do elsewhere, and nothing else', () => {
  const text = edited('twist_(NARROW) = LEFT', 'twist_(NARROW) = LEFT | RIGHT');
  expect(readingOf(text, new Set(['twist_'])).map(({ names }) => names[0])).toEqual([
    'instr/plain',
    '$twist',
  ]);
  expect(readingOf(text, new Set(['$sum']))).toEqual([]);
});
