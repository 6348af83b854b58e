import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { showTerm, term } from '../../src/tools/spectec/terms.js';
import { check } from '../support/property.js';
import { codePoints, load, sources } from './languages.js';

const shown = (values) => values.map((value) => showTerm(value, Infinity));

describe('a grammar of formulas', () => {
  const text = load(sources.formulas);
  const parse = (grammar, input) => text.parse(grammar, codePoints(input));
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.nat(99_999).map((n) => term('NUM', n)),
      tie('formula').map((f) => term('NEG', f)),
      fc
        .tuple(fc.constantFrom('PLUS', 'TIMES'), tie('formula'), tie('formula'))
        .map((parts) => term(...parts)),
      fc.array(tie('formula'), { minLength: 1, maxLength: 3 }).map((fs) => term('MAX', fs)),
    ),
  }));

  /** With only the parentheses that are needed at this level of precedence. */
  function print({ tag, args: [a, b] }, level = 0) {
    if (tag === 'NUM') return a.toLocaleString('en').replace(',', '_');
    if (tag === 'NEG') return `-${print(a, 2)}`;
    if (tag === 'MAX') return `max(${a.map((f) => print(f)).join(', ')})`;
    const [own, sign] = tag === 'PLUS' ? [0, ' +\n '] : [1, '*'];
    const inner = print(a, own) + sign + print(b, own + 1);
    return own < level ? `(${inner})` : inner;
  }

  test('what is printed has one parse, the formula itself', () => {
    check(fc.property(formula, (f) => void expect(shown(parse('Sum', print(f)).values)).toEqual(shown([f]))));
  });

  test('an ambiguous text has all its parses, as many as the Catalan numbers say', () => {
    const sums = [1, 2, 3, 4, 5, 6].map((n) => Array(n).fill('1').join('+'));
    expect(sums.map((sum) => parse('Loose', sum).values.length)).toEqual([1, 1, 2, 5, 14, 42]);
  });

  test('a text that is refused is read as far as its fault', () => {
    expect(parse('Sum', '1 + (2 * ) + 3')).toEqual({ values: [], reached: 9 });
  });

  test('a fragment counts as exercised by its own name', () => {
    const fresh = load(sources.formulas);
    fresh.parse('Factor', codePoints('7'));
    expect([...fresh.exercised].sort()).toEqual(['Digit', 'Factor/plain', 'Number']);
  });
});

describe('a binary format', () => {
  const text = load(sources.packets);
  const { packet } = fc.letrec((tie) => ({
    packet: fc.oneof(
      { maxDepth: 3 },
      fc.maxSafeNat().map((n) => term('COUNT', n)),
      fc.array(fc.nat(255), { maxLength: 40 }).map((bytes) => term('BLOB', bytes)),
      fc.array(tie('packet'), { maxLength: 3 }).map((packets) => term('GROUP', packets)),
      fc.array(tie('packet'), { maxLength: 1 }).map((packets) => term('MAYBE', packets)),
    ),
  }));
  const varint = (n) => (n < 128 ? [n] : [128 + (n % 128), ...varint(Math.floor(n / 128))]);
  const sized = (bytes) => [...varint(bytes.length), ...bytes];

  function encode({ tag, args: [a] }) {
    if (tag === 'COUNT') return [0, ...varint(a)];
    if (tag === 'BLOB') return [1, ...sized(a)];
    return tag === 'GROUP'
      ? [2, ...sized(a.flatMap(encode))]
      : [3, ...a.flatMap((p) => [1, ...encode(p)]), 0];
  }

  /** All the packets that the bytes hold, or nothing. */
  function decode(bytes) {
    let at = 0;
    const must = (holds) => holds || fail();
    const fail = () => {
      throw new RangeError();
    };
    const byte = () => bytes[at++] ?? fail();
    const number = (room, b = byte()) =>
      b < 128 ? BigInt(b) : must(room > 1) && BigInt(b - 128) + 128n * number(room - 1);
    const counted = () => Array.from({ length: Number(number(2)) }, byte);
    function optional() {
      const packets = bytes[at] === 1 ? (at++, [one()]) : [];
      return must(byte() === 0) && packets;
    }
    const kinds = [
      () => term('COUNT', number(9)),
      () => term('BLOB', counted()),
      () => term('GROUP', decode(counted()) ?? fail()),
      () => term('MAYBE', optional()),
    ];
    const one = () => (kinds[byte()] ?? fail)();
    try {
      const packets = [];
      while (at < bytes.length) packets.push(one());
      return packets;
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  test('what is encoded has one parse, the packet itself', () => {
    check(
      fc.property(
        packet,
        (p) => void expect(shown(text.parse('Packet', encode(p)).values)).toEqual(shown([p])),
      ),
    );
  });

  test('damaged bytes are read, or refused, as a model does', () => {
    const answers = new Set();
    check(
      fc.property(
        packet,
        fc.nat(),
        fc.nat(1),
        fc.array(fc.constantFrom(0, 1, 2, 3, 128), { maxLength: 2 }),
        (p, at, removed, added) => {
          const bytes = encode(p).toSpliced(at % encode(p).length, removed, ...added);
          const expected = [decode(bytes)].filter(Boolean);
          answers.add(expected.length);
          expect(shown(text.parse('Packets', bytes).values)).toEqual(shown(expected));
        },
      ),
      { numRuns: 200 },
    );
    expect(answers.size).toBe(2);
  });

  test('a grammar takes its arguments from the question', () => {
    expect([1, 2].map((room) => text.parse('Varint', [0x80, 1], [room]).values)).toEqual([[], [128]]);
  });
});

describe('phrases of tokens', () => {
  const text = load(sources.lists);
  const tokens = { separator: -1, isLexical: (name) => name === 'Numeral' || name === 'Step' };
  const parse = (input) =>
    shown(
      text.parse(
        'Items',
        input.split(' ').flatMap((word) => [...codePoints(word), -1]),
        [],
        tokens,
      ).values,
    );

  test.each(['addby=1', 'add by= 1', 'ad d by=1', '( add one )', 'twice'])('%j is refused', (input) =>
    expect(parse(input)).toEqual([]),
  );

  test.each([
    ['for terminals', 'one', '[ADD 1]'],
    ['that keeps a part', '( group one ( group 2 ) )', '[GROUP 0 [(ADD 1) (GROUP 2 [])]]'],
    ['for several items', '( add by=3 by=4 ) one', '[(ADD 3) (ADD 4) (ADD 1)]'],
    ['around one for several items', '[ ( add by=3 by=4 ) ]', '[GROUP 1 [(ADD 3) (ADD 4)]]'],
    ['for no item', '( add ) one ( add ) ( add )', '[ADD 1]'],
    ['with a part that a premise computes', 'twice 7', '[ADD 14]'],
    ['in a grammar that has nothing else', '( between add by=2 twice 2 )', '[(ADD 2) (ADD 1) (ADD 4)]'],
  ])('an abbreviation %s has the attribute of its expansion', (_, input, value) =>
    expect(parse(input)).toEqual([value]),
  );

  test('an expansion that the abbreviation leaves open is undecided', () =>
    expect(() => load('grammar A : nat = 0\ngrammar B : nat = 0 | 1 == A').parse('B', [1])).toThrow(
      'does not say which A',
    ));
});
