import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Reader } from '../../src/binary/reader.js';
import { Writer } from '../../src/binary/writer.js';
import { MalformedError } from '../../src/syntax/errors.js';
import { check } from '../support/property.js';
import { bytes } from './bytes.js';

/** The grammars BuN and BsN, clause by clause. */
function model(N: bigint, signed: boolean, [first, ...rest]: number[]): bigint | undefined {
  if (first === undefined) return undefined;
  const n = BigInt(first);
  if (n >= 128n) {
    const m = N > 7n ? model(N - 7n, signed, rest) : undefined;
    return m === undefined ? undefined : 128n * m + n - 128n;
  }
  if (!signed) return n < 2n ** N ? n : undefined;
  if (n < 64n) return n < 2n ** (N - 1n) ? n : undefined;
  return n >= 128n - 2n ** (N - 1n) ? n - 128n : undefined;
}

const numbers = [
  ['u32', 32n, false],
  ['u64', 64n, false],
  ['s33', 33n, true],
  ['i32', 32n, true],
  ['i64', 64n, true],
] as const;

test.each(numbers)(
  '%s accepts what the grammar does, whatever the length and last byte',
  (kind, N, signed) => {
    for (let length = 0; length <= 10; length++)
      for (const filler of [0x80, 0xd5, 0xff])
        for (let last = 0; last <= 0x80; last++) {
          const input = [...Array(length).fill(filler), last];
          const read = () => BigInt(new Reader(bytes(input))[kind]());
          const expected = model(N, signed, input);
          if (expected === undefined) expect(read).toThrow(MalformedError);
          else expect(read()).toBe(expected);
        }
  },
);

test.each(numbers)('%s is written in the shortest form that the grammar reads back', (kind, N, signed) => {
  const [min, max] = signed
    ? [kind === 's33' ? 0n : -(2n ** (N - 1n)), 2n ** (N - 1n) - 1n]
    : [0n, 2n ** N - 1n];
  check(
    fc.property(fc.bigInt(min, max), fc.bigInt(0n, N), (wide, shift) => {
      const n = wide >> shift;
      const w = new Writer();
      w[kind]((N === 64n ? n : Number(n)) as never);
      const written = [...w.finish()];
      expect(model(N, signed, written)).toBe(n);
      const shorter = 7 * (written.length - 1);
      if (shorter > 0) expect(signed ? BigInt.asIntN(shorter, n) : BigInt.asUintN(shorter, n)).not.toBe(n);
    }),
  );
});

test('a name keeps a leading byte order mark', () => {
  expect(new Reader(bytes('04 ef bb bf 61')).name()).toBe('\ufeffa');
});

test('a name may hold U+0080 and U+10FFFF', () => {
  expect(new Reader(bytes('06 c2 80 f4 8f bf bf')).name()).toBe('\u0080\u{10ffff}');
});

test.each(['02 c0 80', '03 ed a0 80', '04 f4 90 80 80', '01 80', '01 c2'])(
  'the name %s is not UTF-8',
  (hex) => {
    expect(() => new Reader(bytes(hex)).name()).toThrow(/^malformed UTF-8 encoding/);
  },
);

test('a reader does not see the bytes around its view', () => {
  const r = new Reader(bytes('01 02 03 04 05 06').subarray(1, 4));
  expect(r.peek()).toBe(2);
  expect(() => r.f32()).toThrow(/^unexpected end/);
});
