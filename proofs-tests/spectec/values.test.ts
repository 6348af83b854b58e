import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/tools/generator/random.js';
import { Interpreter } from '../../src/tools/spectec/interpreter.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';
import { showTerm, term } from '../../src/tools/spectec/terms.js';
import { thresholds } from '../../src/tools/spectec/thresholds.js';
import { Values } from '../../src/tools/spectec/values.js';
import { check } from '../support/property.js';

const source = `
syntax n = nat
syntax below(n) = 0 | ... | $nat$(n-1)
syntax gapped = 2 | ... | 4 | 1000 | ... | 2000
syntax piece = PAWN | KING
syntax step = 1 | 2 | 3
def $reach(piece) : nat
def $reach(PAWN) = 2
def $reach(KING) = 1
syntax move(piece)
syntax move(PAWN) = AHEAD step -- if step <= $reach(PAWN)
syntax move(KING) = SIDEWAYS | CASTLE
syntax turn = PLAY piece move(piece) | PASS
syntax few(syntax X) = X* -- if |X*| < 3
syntax row = step* -- if |step*| = 7
syntax square = {FILE below(2), HOLDS piece?}
syntax game = OVER | THEN turn game | SPLIT few(game) (row, square)
syntax endless = AGAIN endless
def $fare(n, nat) : nat
def $fare(n, 77) = 0
def $fare(n, n') = 1 -- if $(n' < 2 * n)
`;
const text = new Interpreter(readSpec(new Map([['game.spectec', source]])));
const values = new Values(text);
const named = (name, ...args) => ({
  kind: 'named',
  name,
  args: args.map((value) => ({ kind: 'literal', value })),
});
const [PAWN, KING, OVER] = ['PAWN', 'KING', 'OVER'].map((tag) => term(tag));
const sampling = (seed, omit?) => {
  const random = new Random(seed);
  return { below: (n) => random.below(n), depth: 2, omit };
};

test('a family and the premises of its cases decide what is a value', () => {
  const has = (t) => values.has(named('turn'), t);
  expect(has(term('PLAY', PAWN, term('AHEAD', 2)))).toBe(true);
  expect(has(term('PLAY', PAWN, term('AHEAD', 3)))).toBe(false);
  expect(has(term('PLAY', KING, term('AHEAD', 1)))).toBe(false);
  expect(has(term('PLAY', KING))).toBe(false);
});

test('a range has its ends and not what lies between its parts', () => {
  expect([1, 2, 4, 5, 999, 1000, 2000, 2001].filter((n) => values.has(named('gapped'), n))).toEqual([
    2, 4, 1000, 2000,
  ]);
  expect([9, 10].map((n) => values.has(named('below', 10), n))).toEqual([true, false]);
});

test('a type parameter stands for its argument, and the premise of an alias holds', () => {
  const few = { kind: 'named', name: 'few', args: [{ kind: 'type', type: named('piece') }] };
  expect([[PAWN, KING], [PAWN, KING, KING], [OVER]].map((t) => values.has(few, t))).toEqual([
    true,
    false,
    false,
  ]);
});

test('all the values of a finite type are listed, and none of one that is too large', () => {
  expect(showTerm(values.all(named('turn')))).toBe(
    '[(PLAY PAWN (AHEAD 1)) (PLAY PAWN (AHEAD 2)) (PLAY KING SIDEWAYS) (PLAY KING CASTLE) PASS]',
  );
  expect(values.all(named('square'))).toHaveLength(6);
  expect([values.all(named('gapped')), values.all(named('game')), values.all(named('n'))]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(values.all(named('gapped'), 1004)).toHaveLength(1004);
});

test('the boundary of a range has both its ends and its middle', () => {
  expect(values.boundary(named('below', 256))).toEqual([0, 1, 2, 127, 128, 129, 254, 255]);
});

test('a sample is a value of its type, and a seed repeats it', () => {
  check(
    fc.property(fc.nat(), fc.constantFrom('game', 'gapped', 'row', 'square'), (seed, name) => {
      const sample = values.sample(named(name), sampling(seed));
      expect(values.has(named(name), sample)).toBe(true);
      expect(showTerm(values.sample(named(name), sampling(seed)))).toBe(showTerm(sample));
    }),
  );
});

test('samples reach every case but those that are omitted', () => {
  const tags = Array.from(
    { length: 40 },
    (_, seed) =>
      values.sample(
        named('game'),
        sampling(seed, ({ tag }) => tag === 'THEN'),
      ).tag,
  );
  expect(new Set(tags)).toEqual(new Set(['OVER', 'SPLIT']));
});

test('a type without values has no sample', () => {
  expect(values.sample(named('endless'), sampling(0))).toBeUndefined();
});

test('the thresholds of a def are the numbers that it compares with, for the arguments at hand', () => {
  const found = text.spec.defs.get('$fare').clauses.flatMap((clause) => thresholds(text, clause, [50, 0]));
  expect(found).toEqual(expect.arrayContaining([77, 100]));
});
