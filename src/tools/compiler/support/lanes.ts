/**
 * The operators on vectors that are too long to write out, a word at a time. Those on 8-bit and 16-bit lanes take
 * all the lanes of a word at once: the top bit of each lane is dealt with apart, so no carry reaches the next lane.
 *
 * @module
 */

function packedOperators(bits: 8 | 16) {
  const last = bits - 1;
  /** The lowest bit of each lane, the top bit, and all but the top bit. */
  const ones = bits === 8 ? 0x01010101 : 0x00010001;
  const tops = ones << last;
  const rests = ~tops;

  /** Fills each lane with its top bit. */
  const signs = (a: number): number => Math.imul((a >>> last) & ones, (2 << last) - 1);
  const select = (mask: number, a: number, b: number): number => b ^ ((a ^ b) & mask);
  const add = (a: number, b: number): number => ((a & rests) + (b & rests)) ^ ((a ^ b) & tops);
  const sub = (a: number, b: number): number => ((a | tops) - (b & rests)) ^ (~(a ^ b) & tops);
  const ne = (a: number, b: number): number => signs((((a ^ b) & rests) + rests) | (a ^ b));
  /** Where the top bits are equal the borrow from the other bits decides. */
  const ltU = (a: number, b: number): number => signs(select(a ^ b, b, ~((a | tops) - (b & rests))));
  const ltS = (a: number, b: number): number => ltU(a ^ tops, b ^ tops);
  /** In each lane that has overflowed, the bound on the side of `a`. */
  const saturate = (overflow: number, a: number, result: number): number =>
    select(signs(overflow), rests + ((a >>> last) & ones), result);
  /** The bits of each lane that stay in it when it is shifted right. */
  const kept = (n: number): number => Math.imul(((2 << last) - 1) >>> n, ones);

  // A count is less than the width of a lane.
  return {
    add,
    sub,
    neg: (a: number) => sub(0, a),
    abs: (a: number) => ((a ^ signs(a)) + ((a >>> last) & ones)) | 0,
    add_sat_u: (a: number, b: number) => add(a, b) | ltU(~a, b),
    sub_sat_u: (a: number, b: number) => sub(a, b) & ~ltU(a, b),
    add_sat_s: (a: number, b: number) => saturate(~(a ^ b) & (a ^ add(a, b)), a, add(a, b)),
    sub_sat_s: (a: number, b: number) => saturate((a ^ b) & (a ^ sub(a, b)), a, sub(a, b)),
    min_u: (a: number, b: number) => select(ltU(a, b), a, b),
    min_s: (a: number, b: number) => select(ltS(a, b), a, b),
    max_u: (a: number, b: number) => select(ltU(a, b), b, a),
    max_s: (a: number, b: number) => select(ltS(a, b), b, a),
    avgr_u: (a: number, b: number) => ((a | b) - (((a ^ b) >>> 1) & rests)) | 0,
    ne,
    lt_u: ltU,
    lt_s: ltS,
    shl: (a: number, n: number) => (a & kept(n)) << n,
    shr_u: (a: number, n: number) => (a >>> n) & kept(n),
    shr_s: (a: number, n: number) => select(kept(n), a >>> n, signs(a)),
  };
}

export const packed = { i8x16: packedOperators(8), i16x8: packedOperators(16) };

export function popcntBytes(a: number): number {
  const pairs = a - ((a >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
}

const clamp = (i: number, least: number, most: number): number => (i < least ? least : i > most ? most : i);

/** Two lanes of 32 bits as two of 16, each held between `least` and the most that goes with it. */
export const narrow32 = (a: number, b: number, least: number): number =>
  (clamp(a, least, least + 0xffff) & 0xffff) | (clamp(b, least, least + 0xffff) << 16);

/** The same from four lanes of 16 bits to four of 8. */
export function narrow16(a: number, b: number, least: number): number {
  const most = least + 0xff;
  return (
    (clamp((a << 16) >> 16, least, most) & 0xff) |
    ((clamp(a >> 16, least, most) & 0xff) << 8) |
    ((clamp((b << 16) >> 16, least, most) & 0xff) << 16) |
    (clamp(b >> 16, least, most) << 24)
  );
}

/** The bytes of the vector `a b c d` that the four bytes of `indices` name. */
export function swizzle(a: number, b: number, c: number, d: number, indices: number): number {
  let result = 0;
  for (let at = 0; at < 32; at += 8) {
    const i = (indices >>> at) & 0xff;
    const word = i < 8 ? (i < 4 ? a : b) : i < 12 ? c : i < 16 ? d : 0;
    result |= ((word >>> (8 * i)) & 0xff) << at;
  }
  return result;
}

const laneBits = new Int32Array(1);
const laneFloat = new Float32Array(laneBits.buffer);

/** For arithmetic, to which one NaN is like another. */
export function f32OfLane(word: number): number {
  laneBits[0] = word;
  return laneFloat[0]!;
}

/** The bits of a float that is not a NaN. */
export function laneOfF32(z: number): number {
  laneFloat[0] = z;
  return laneBits[0]!;
}
