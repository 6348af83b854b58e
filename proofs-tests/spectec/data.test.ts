import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concat, repeat, slice, splice, toArray, view } from '../../src/tools/spectec/lists.js';
import * as numbers from '../../src/tools/spectec/numbers.js';
import { equal, hash, showTerm } from '../../src/tools/spectec/terms.js';
import { check } from '../support/property.js';

describe('numbers', () => {
  const nearPower = fc
    .tuple(fc.constantFrom(0n, 26n, 27n, 32n, 52n, 53n, 64n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
    .map(([n, offset, sign]) => sign * (2n ** n + offset));
  const fraction = fc.tuple(nearPower, fc.oneof(fc.constant(1n), fc.bigInt(1n, 12n)));
  const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));

  /** The one representation of a fraction. */
  function model([over, under]) {
    if (under === 0n) return undefined;
    const divisor = gcd(over, under) * (under < 0n ? -1n : 1n);
    const [n, d] = [over / divisor, under / divisor];
    return d !== 1n ? new numbers.Ratio(n, d) : Number.isSafeInteger(Number(n)) ? Number(n) : n;
  }

  test.each([
    ['add', (a, b, c, d) => model([a * d + c * b, b * d])],
    ['subtract', (a, b, c, d) => model([a * d - c * b, b * d])],
    ['multiply', (a, b, c, d) => model([a * c, b * d])],
    ['divide', (a, b, c, d) => model([a * d, b * c])],
    ['remainder', (a, b, c, d) => (a % b || c % d || !c ? undefined : model([(a / b) % (c / d), 1n]))],
    ['compare', (a, b, c, d) => Math.sign(Number(a * d - c * b))],
  ])('%s is exact, and gives the one representation of its result', (name, expected) => {
    check(
      fc.property(fraction, fraction, (p, q) => {
        expect(numbers[name](model(p), model(q))).toStrictEqual(expected(...p, ...q));
      }),
      { numRuns: 300 },
    );
  });

  test('a power is a repeated product, and the logarithm undoes it', () => {
    check(
      fc.property(fc.bigInt(2n, 11n), fc.bigInt(0n, 140n), (base, n) => {
        const [b, power] = [Number(base), model([base ** n, 1n])];
        expect(numbers.power(b, Number(n))).toStrictEqual(power);
        expect(numbers.power(b, Number(-n))).toStrictEqual(model([1n, base ** n]));
        expect(numbers.logarithm(power, b)).toBe(Number(n));
        expect(numbers.logarithm(model([base ** (n + 1n) + 1n, 1n]), b)).toBeUndefined();
      }),
    );
  });
});

describe('ropes', () => {
  const elements = fc.array(fc.nat(3), { maxLength: 80, size: 'max' });
  /** A list, and an array of the same elements. */
  const { pair } = fc.letrec((tie) => ({
    pair: fc.oneof(
      { maxDepth: 3 },
      elements.map((array) => [array, array]),
      elements.map((array) => [view({ at: (i) => array[i] }, array.length), array]),
      fc.tuple(fc.nat(3), fc.nat(80)).map(([element, n]) => [repeat(element, n), Array(n).fill(element)]),
      fc
        .array(tie('pair'), { maxLength: 3 })
        .map((pairs) => [concat(pairs.map(([list]) => list)), pairs.flatMap(([, array]) => array)]),
      fc
        .tuple(tie('pair'), tie('pair'), fc.nat(), fc.nat(), fc.boolean())
        .map(([[a, as], [b, bs], i, j, cut]) => {
          const from = i % (as.length + 1);
          const n = j % (as.length - from + 1);
          return cut
            ? [slice(a, from, n), as.slice(from, from + n)]
            : [splice(a, from, n, b), as.toSpliced(from, n, ...bs)];
        }),
    ),
  }));

  test('slices, joins and updates give what they give on arrays, with the same hash', () => {
    check(
      fc.property(pair, ([list, array]) => {
        expect(toArray(list)).toEqual(array);
        expect([...array, undefined].map((_, i) => list.at(i))).toEqual([...array, undefined]);
        expect([list.length, hash(list), equal(list, array)]).toEqual([array.length, hash(array), true]);
      }),
      { numRuns: 300 },
    );
  });

  test('a list with one element put in is equal to the old one only if that element was there', () => {
    check(
      fc.property(pair, fc.nat(), fc.nat(3), ([list, array], n, element) => {
        fc.pre(array.length > 0);
        const i = n % array.length;
        expect(equal(splice(list, i, 1, [element]), list)).toBe(array[i] === element);
      }),
      { numRuns: 300 },
    );
  });

  test('a view of 2^32 elements is updated, compared and shown by reading a few of them', () => {
    let reads = 0;
    const memory = view({ at: () => (reads++, 0) }, 2 ** 32);
    const [same, other] = [0, 1].map((byte) => splice(memory, 2 ** 31, 1, [byte]));
    expect([equal(memory, same), equal(memory, other)]).toEqual([true, false]);
    expect(showTerm(other, 6)).toBe('[0 0 0 …]');
    expect(reads).toBeLessThan(10);
  });
});
