/**
 * The operators on vectors of integers.
 *
 * @module
 */
import type { InstrOf } from '../../../syntax/instructions.js';
import type {
  IntRelop,
  IntShape,
  Sx,
  VBinOperator,
  VExtBinOperator,
  VShiftOperator,
} from '../../../syntax/operators.js';
import type { packed } from '../support/lanes.js';
import type { Emitter } from './emitter.js';
import { i32Binary, i32Relation } from './i32.js';
import { i64Binary, i64Relation } from './i64.js';
import { packLanes, packPairs, times, Vector, widened, widthOf } from './lanes.js';
import { constantOf, vectorOf } from './words.js';
import type { Words } from './words.js';

type PackedOperator = keyof typeof packed.i8x16;

const isPacked = (shape: IntShape): shape is keyof typeof packed => shape === 'i8x16' || shape === 'i16x8';

const onPacked = (
  e: Emitter,
  shape: keyof typeof packed,
  operator: PackedOperator,
  ...words: string[]
): string => `${e.bind(`${shape}_${operator}`, `rt.packed.${shape}.${operator}`)}(${words.join(',')})`;

export const sxOf = (operator: string): Sx => (operator.includes('_u') ? 'u' : 's');

/** All ones if the test holds, and otherwise zero. */
export const maskOf = (test: string): string => `((${test})<<31>>31)`;

/** The operators on the two 16-bit lanes of a word that are short enough to write out. `-65536` is the upper lane. */
const halves: Readonly<Partial<Record<string, (e: Emitter, a: string, b: string) => string>>> = {
  add: (_, a, b) => `(${a}+${b}&65535|(${a}&-65536)+${b}&-65536)`,
  sub: (_, a, b) => `(${a}-${b}&65535|${a}-(${b}&-65536)&-65536)`,
  mul: (e, a, b) => `(${e.call('imul', a, b)}&65535|${e.call('imul', `${a}&-65536`, `${b}>>16`)})`,
  shl: (_, a, n) => `(${a}<<${n}&65535|(${a}&-65536)<<${n})`,
  shr_s: (_, a, n) => `(${a}<<16>>${n}>>>16|${a}>>${n}&-65536)`,
  shr_u: (_, a, n) => `((${a}&65535)>>${n}|${a}>>>${n}&-65536)`,
};

export function integerUnary(e: Emitter, shape: IntShape, operator: string, c: Vector): Words {
  if (operator === 'popcnt') return vectorOf((k) => e.call('popcntBytes', c.word(k)));
  if (isPacked(shape))
    return vectorOf((k) => onPacked(e, shape, operator === 'abs' ? 'abs' : 'neg', c.word(k)));
  // Negation is complement less -1, and with 0 in place of -1 it changes nothing.
  const sign = (k: number): string => (operator === 'abs' ? e.hold(`${c.atom(k)}>>31`) : '(-1)');
  const negated = (k: number, s: string): string => i32Binary.xor(e, c.word(k), s);
  if (shape === 'i32x4')
    return vectorOf((k) => {
      const s = sign(k);
      return i32Binary.sub(e, negated(k, s), s);
    });
  return packPairs((i) => {
    const s = sign(2 * i + 1);
    return i64Binary.sub(e, [negated(2 * i, s), negated(2 * i + 1, s)], [s, s]);
  });
}

/** Validation has matched the operator with the shape, which is what the casts say. */
export function integerBinary(
  e: Emitter,
  shape: IntShape,
  operator: VBinOperator,
  a: Vector,
  b: Vector,
): Words {
  const arithmetic = operator as 'add' | 'sub' | 'mul';
  if (shape === 'i64x2') return packPairs((i) => i64Binary[arithmetic](e, a.pair(i), b.pair(i)));
  if (shape === 'i32x4' && operator.includes('_')) {
    const relation = `${operator.startsWith('min') ? 'lt' : 'gt'}_${sxOf(operator)}` as const;
    return vectorOf((k) => `(${i32Relation(relation, a.atom(k), b.atom(k))}?${a.atom(k)}:${b.atom(k)})`);
  }
  if (shape === 'i32x4') return vectorOf((k) => i32Binary[arithmetic](e, a.word(k), b.word(k)));
  if (operator.includes('q15mulr')) {
    const product = (i: number): string => e.call('imul', a.lane(16, i, 's'), b.lane(16, i, 's'));
    return packLanes(16, (i) => e.call('min', `${product(i)}+16384>>15`, 32767));
  }
  const written = shape === 'i16x8' ? halves[operator] : undefined;
  if (written !== undefined) return vectorOf((k) => written(e, a.atom(k), b.atom(k)));
  return vectorOf((k) => onPacked(e, shape, operator as PackedOperator, a.word(k), b.word(k)));
}

export function integerRelation(
  e: Emitter,
  shape: IntShape,
  operator: IntRelop,
  a: Vector,
  b: Vector,
): Words {
  if (shape === 'i32x4') return vectorOf((k) => maskOf(i32Relation(operator, a.word(k), b.word(k))));
  if (shape === 'i64x2')
    return packPairs((i) => {
      const mask = e.hold(maskOf(i64Relation(e, operator, a.pair(i), b.pair(i))));
      return [mask, mask];
    });
  const relation = operator.slice(0, 2);
  const [left, right] = relation === 'gt' || relation === 'le' ? [b, a] : [a, b];
  const basic = operator === relation ? 'ne' : (`lt_${sxOf(operator)}` as const);
  const negated = relation === 'eq' || relation === 'le' || relation === 'ge';
  return vectorOf((k) => `(${negated ? '~' : ''}${onPacked(e, shape, basic, left.word(k), right.word(k))})`);
}

export function shiftLanes(e: Emitter, shape: IntShape, operator: VShiftOperator): Words {
  const [count, c, most] = [e.pop(), new Vector(e), widthOf(shape) - 1];
  const known = constantOf(count);
  const n = known === undefined ? e.hold(`${count}&${most}`) : `${known & most}`;
  if (shape === 'i64x2') return packPairs((i) => i64Binary[operator](e, c.pair(i), [n, '0']));
  if (shape === 'i32x4') return vectorOf((k) => i32Binary[operator](e, c.word(k), n));
  if (shape === 'i16x8') return vectorOf((k) => halves[operator]!(e, c.atom(k), n));
  return vectorOf((k) => onPacked(e, shape, operator, c.word(k), n));
}

/** The test that no lane is zero. */
export function allTrue(e: Emitter, shape: IntShape, c: Vector): string {
  if (isPacked(shape)) return `(${times(4, (k) => onPacked(e, shape, 'ne', c.word(k), '0')).join('&')})===-1`;
  const lanes =
    shape === 'i32x4' ? times(4, (k) => c.word(k)) : times(2, (i) => i32Binary.or(e, ...c.pair(i)));
  return lanes.map((lane) => `${lane}!==0`).join('&&');
}

/** The multiplication moves the top bits of the lanes of a word next to one another. */
export function bitmask(e: Emitter, shape: IntShape, c: Vector): string {
  const parts = {
    i8x16: () => times(4, (k) => `${e.call('imul', `${c.word(k)}>>7&16843009`, 0x01020408)}>>24<<${4 * k}`),
    i16x8: () => times(4, (k) => `${e.call('imul', `${c.word(k)}>>15&65537`, 0x01000200)}>>24<<${2 * k}`),
    i32x4: () => times(4, (k) => `${c.word(k)}>>>31<<${k}`),
    i64x2: () => times(2, (i) => `${c.word(2 * i + 1)}>>>31<<${i}`),
  };
  return `(${parts[shape]().join('|')})`;
}

export function narrow(e: Emitter, { from, sx }: InstrOf<'vnarrow'>, both: Vector): Words {
  const least = sx === 'u' ? 0 : -(2 ** (widthOf(from) / 2 - 1));
  const name = from === 'i16x8' ? 'narrow16' : 'narrow32';
  return vectorOf((k) => e.call(name, both.word(2 * k), both.word(2 * k + 1), least));
}

/** The sums of neighbouring lanes of `bits`. */
export const addPairs = (e: Emitter, c: Vector, bits: number, sx: Sx): Words =>
  packLanes(2 * bits, (i) => i32Binary.add(e, c.lane(bits, 2 * i, sx), c.lane(bits, 2 * i + 1, sx)));

/** Products of lanes of `bits`, in lanes twice as wide. Only the relaxed dot product saturates. */
export function multiplyWide(
  e: Emitter,
  operator: VExtBinOperator,
  bits: number,
  a: Vector,
  b: Vector,
): Words {
  const [sx, first] = [sxOf(operator), operator.includes('high') ? 64 / bits : 0];
  if (bits === 32)
    return packPairs((i) =>
      i64Binary.mul(e, widened(e, a.word(first + i), sx), widened(e, b.word(first + i), sx)),
    );
  const product = (i: number): string => e.call('imul', a.lane(bits, i, sx), b.lane(bits, i, sx));
  if (operator.startsWith('extmul')) return packLanes(2 * bits, (i) => product(first + i));
  const dot = (i: number): string => i32Binary.add(e, product(2 * i), product(2 * i + 1));
  return packLanes(2 * bits, operator === 'dot_s' ? dot : (i) => e.call('min', dot(i), 32767));
}
