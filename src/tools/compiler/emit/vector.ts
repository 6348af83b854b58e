/**
 * Translation of the vector instructions. Those that work a 32-bit word at a time are written out; the
 * others call the standard's numerics.
 *
 * @module
 */
import { rowArity } from '../../../syntax/instruction-table.js';
import type { VectorInstr } from '../../../syntax/instructions.js';
import { laneType } from '../../../syntax/operators.js';
import type { Shape } from '../../../syntax/operators.js';
import { isPackType, size } from '../../../syntax/types.js';
import type { LanewiseInstr } from '../support/lanewise.js';
import type { Emitter } from './emitter.js';
import { i32Binary } from './i32.js';
import type { Translators } from './translators.js';
import { literal } from './words.js';

const vector = (word: (k: number) => string): string => `[${[0, 1, 2, 3].map(word)}]`;

/** Applies `f` to the corresponding words of the top `n` vectors. */
function wordwise(e: Emitter, n: number, f: (...words: string[]) => string): void {
  const operands = e.popMany(n).map(([c]) => e.atom(c));
  e.push(e.hold(vector((k) => f(...operands.map((c) => `${c}[${k}]`)))));
}

/** The instruction holds nothing but the language's own words and numbers, so its JSON is harmless. */
function lanewise(e: Emitter, instr: LanewiseInstr): void {
  const operator = e.constant(`rt.lanewise(${JSON.stringify(instr)})`);
  e.push(e.hold(`${operator}(${e.popMany(rowArity(instr)[0]).flat()})`));
}

/** Pops a lane's operand as the words that hold its bits. */
function popLaneBits(e: Emitter, shape: Shape): string[] {
  if (shape === 'f32x4') return [e.hold(e.call('f32ToBits', e.pop()))];
  if (shape !== 'f64x2') return e.popWords().map((word) => e.atom(word));
  const z = e.popAtom();
  return [0, 4].map((at) => e.hold(e.call('f64Word', z, at)));
}

/** Where a lane lies: its width, the first word that has bits of it, and the lowest of those bits. */
function locate(shape: Shape, lane: number): { bits: number; word: number; bit: number } {
  const bits = size(laneType(shape));
  return { bits, word: (lane * bits) >> 5, bit: (lane * bits) & 31 };
}

export const translators: Translators<VectorInstr> = {
  vconst: (e, { value }) => e.push(e.constant(`[${value.map(literal)}]`)),
  vvunop: (e) => wordwise(e, 1, (a) => `~${a}`),
  vvbinop: (e, { operator }) =>
    wordwise(e, 2, (a, b) => (operator === 'andnot' ? `${a}&~${b}` : i32Binary[operator](e, a, b))),
  vvternop: (e) => wordwise(e, 3, (a, b, mask) => `${a}&${mask}|${b}&~${mask}`),
  vvtestop: (e) => e.push(e.call('v128Nez', e.pop())),
  vbinop(e, instr) {
    const { shape, operator } = instr;
    if (shape === 'i32x4' && (operator === 'add' || operator === 'sub' || operator === 'mul'))
      wordwise(e, 2, (a, b) => i32Binary[operator](e, a, b));
    else lanewise(e, instr);
  },
  vshiftop(e, instr) {
    if (instr.shape !== 'i32x4') return lanewise(e, instr);
    const count = e.popAtom();
    wordwise(e, 1, (a) => i32Binary[instr.operator](e, a, count));
  },
  vunop: lanewise,
  vternop: lanewise,
  vtestop: lanewise,
  vrelop: lanewise,
  vbitmask: lanewise,
  vswizzlop: lanewise,
  vshuffle: lanewise,
  vextunop: lanewise,
  vextbinop: lanewise,
  vextternop: lanewise,
  vnarrow: lanewise,
  vcvtop: lanewise,

  vsplat(e, { shape }) {
    let words = popLaneBits(e, shape);
    if (shape === 'i8x16') words = [e.hold(e.call('imul', `${words[0]}&255`, 0x01010101))];
    if (shape === 'i16x8') words = [e.hold(`${words[0]}&65535|${words[0]}<<16`)];
    e.push(e.hold(vector((k) => words[k % words.length]!)));
  },
  vextract_lane(e, { shape, sx, lane }) {
    const [c, type, { bits, word, bit }] = [e.popAtom(), laneType(shape), locate(shape, lane)];
    const [low, high] = [`(${c}[${word}])`, `(${c}[${word + 1}])`];
    if (isPackType(type)) e.push(`(${low}<<${32 - bits - bit}${sx === 's' ? '>>' : '>>>'}${32 - bits})`);
    else if (type === 'i32') e.push(low);
    else if (type === 'i64') e.push(low, high);
    else e.push(type === 'f32' ? e.call('f32FromBits', low) : e.call('f64FromWords', low, high));
  },
  vreplace_lane(e, { shape, lane }) {
    const [words, c, { bits, word, bit }] = [popLaneBits(e, shape), e.popAtom(), locate(shape, lane)];
    const mask = literal((2 ** bits - 1) << bit);
    const replaced = bits < 32 ? [`${c}[${word}]&~${mask}|${words[0]}<<${bit}&${mask}`] : words;
    e.push(e.hold(vector((k) => replaced[k - word] ?? `${c}[${k}]`)));
  },
};
