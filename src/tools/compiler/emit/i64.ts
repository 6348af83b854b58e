/**
 * The operators on i64, as expressions on two int32. The words of a result are separate expressions, so
 * where only the low one is used, as in an address, the high one is never computed.
 *
 * @module
 */
import type { IntBinop, IntRelop, IntUnop } from '../../../syntax/operators.js';
import type { Emitter } from './emitter.js';
import { comparisons, i32Binary, i32Relation, i32Unary } from './i32.js';
import { constantOf, unsigned } from './words.js';
import type { Pair } from './words.js';

const atoms = (e: Emitter, a: Pair): Pair => [e.atom(a[0]), e.atom(a[1])];

export function signExtended(e: Emitter, word: string): Pair {
  const low = e.atom(word);
  return [low, `(${low}>>31)`];
}

/** Counts zeros in `first`, and on into `second` if it has nothing else. */
function zeros(e: Emitter, count: 'clz32' | 'i32Ctz', first: string, second: string): Pair {
  const a = e.atom(first);
  return [`(${a}===0?32+${e.call(count, second)}:${e.call(count, a)})`, '0'];
}

export const i64Unary: Readonly<Record<IntUnop, (e: Emitter, a: Pair) => Pair>> = {
  clz: (e, [low, high]) => zeros(e, 'clz32', high, low),
  ctz: (e, [low, high]) => zeros(e, 'i32Ctz', low, high),
  popcnt: (e, [low, high]) => [`(${e.call('i32Popcnt', low)}+${e.call('i32Popcnt', high)})`, '0'],
  extend8_s: (e, [low]) => signExtended(e, i32Unary.extend8_s(e, low)),
  extend16_s: (e, [low]) => signExtended(e, i32Unary.extend16_s(e, low)),
  extend32_s: (e, [low]) => signExtended(e, low),
};

type Binary = (e: Emitter, a: Pair, b: Pair) => Pair;

function sum(a: string, b: string, c: string): string {
  if (a === '0' && b === '0') return c;
  return `(${a === '0' ? '' : `${a}+`}${b === '0' ? '' : `${b}+`}${c}|0)`;
}

const wordwise =
  (operator: 'and' | 'or' | 'xor'): Binary =>
  (e, a, b) => [i32Binary[operator](e, a[0], b[0]), i32Binary[operator](e, a[1], b[1])];

const division =
  (name: 'divideSigned' | 'divideUnsigned' | 'remainderSigned' | 'remainderUnsigned'): Binary =>
  (e, a, b) => [e.hold(e.call(name, ...a, ...b)), e.hold(`${e.use('ints')}[1]`)];

/** The pieces from which a shift or rotation by some count is put together. */
interface Count {
  /** The count modulo 32, as JavaScript takes it. */
  readonly n: string;
  /** One result if the count is below 32, modulo 64, and the other if it is not. */
  pick(below: Pair, above: Pair): Pair;
  /** `a` shifted left or right, with the bits of `b` moving in. */
  left(a: string, b: string): string;
  right(a: string, b: string): string;
}

function countOf(e: Emitter, word: string): Count {
  const n = e.atom(word);
  const known = constantOf(n);
  if (known === undefined) {
    // Two steps, because a single one by 32 would not shift at all.
    return {
      n,
      pick: (below, above) => [`(${n}&32?${above[0]}:${below[0]})`, `(${n}&32?${above[1]}:${below[1]})`],
      left: (a, b) => `(${a}<<${n}|${b}>>>1>>>~${n})`,
      right: (a, b) => `(${a}>>>${n}|${b}<<1<<~${n})`,
    };
  }
  const k = known & 31;
  return {
    n: `${k}`,
    pick: (below, above) => (known & 32 ? above : below),
    left: (a, b) => (k === 0 ? a : `(${a}<<${k}|${b}>>>${32 - k})`),
    right: (a, b) => (k === 0 ? a : `(${a}>>>${k}|${b}<<${32 - k})`),
  };
}

const shift =
  (f: (count: Count, low: string, high: string) => Pair): Binary =>
  (e, a, [count]) =>
    f(countOf(e, count), ...atoms(e, a));

export const i64Binary: Readonly<Record<IntBinop, Binary>> = {
  add(e, left, right) {
    if (right[0] === '0') return [left[0], right[1] === '0' ? left[1] : sum(left[1], '0', right[1])];
    const a = e.atom(left[0]);
    const b = e.atom(right[0]);
    const low = e.atom(`(${a}+${b}|0)`);
    const known = constantOf(b);
    // The carry is taken from the top bits. A comparison would be a branch, and one that cannot be predicted.
    const carry =
      known === undefined ? `${a}&${b}|(${a}|${b})&~${low}` : `${a}${known < 0 ? '|' : '&'}~${low}`;
    return [low, sum(left[1], right[1], `((${carry})>>>31)`)];
  },
  sub(e, left, right) {
    const a = e.atom(left[0]);
    const b = e.atom(right[0]);
    const low = e.atom(`(${a}-${b}|0)`);
    return [low, `(${left[1]}-${right[1]}-((${b}&${low}|(${b}|${low})&~${a})>>>31)|0)`];
  },
  mul(e, [low1, high1], [low2, high2]) {
    const [a, b] = [e.atom(low1), e.atom(low2)];
    const low = e.atom(e.call('imul', a, b));
    const cross = (low: string, high: string): string => (high === '0' ? '0' : e.call('imul', low, high));
    // As floats the product is off by at most 2^11, so without its low word it is next to a multiple of 2^32.
    const carried = `((${unsigned(a)}*${unsigned(b)}-${unsigned(low)})*${2 ** -32}+.5|0)`;
    return [low, sum(carried, cross(a, high2), cross(b, high1))];
  },
  div_s: division('divideSigned'),
  div_u: division('divideUnsigned'),
  rem_s: division('remainderSigned'),
  rem_u: division('remainderUnsigned'),
  and: wordwise('and'),
  or: wordwise('or'),
  xor: wordwise('xor'),
  shl: shift(({ n, pick, left }, low, high) =>
    pick([`(${low}<<${n})`, left(high, low)], ['0', `(${low}<<${n})`]),
  ),
  shr_s: shift(({ n, pick, right }, low, high) =>
    pick([right(low, high), `(${high}>>${n})`], [`(${high}>>${n})`, `(${high}>>31)`]),
  ),
  shr_u: shift(({ n, pick, right }, low, high) =>
    pick([right(low, high), `(${high}>>>${n}|0)`], [`(${high}>>>${n}|0)`, '0']),
  ),
  rotl: shift(({ pick, left }, low, high) =>
    pick([left(low, high), left(high, low)], [left(high, low), left(low, high)]),
  ),
  rotr: shift(({ pick, right }, low, high) =>
    pick([right(low, high), right(high, low)], [right(high, low), right(low, high)]),
  ),
};

/** The high words decide, unless they are equal. The low words have no sign. */
export function i64Relation(e: Emitter, operator: IntRelop, a: Pair, b: Pair): string {
  if (operator === 'eq') return `${a[0]}===${b[0]}&&${a[1]}===${b[1]}`;
  if (operator === 'ne') return `${a[0]}!==${b[0]}||${a[1]}!==${b[1]}`;
  const [high1, high2] = [e.atom(a[1]), e.atom(b[1])];
  const lows = `${unsigned(a[0])}${comparisons[operator]}${unsigned(b[0])}`;
  return high1 === high2 ? lows : `${high1}===${high2}?${lows}:${i32Relation(operator, high1, high2)}`;
}
