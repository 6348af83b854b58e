/**
 * Values as JavaScript source. A *word* is an expression without effects that needs no parentheses around
 * it. An i64 is two words, its low and high int32, and a vector is four. Any other value is one: an int32,
 * a `Float` or a `Ref`, just as the machine holds it.
 *
 * @module
 */
import type { StorageType } from '../../../syntax/types.js';

export type Words = readonly [low: string, ...higher: string[]];
export type Pair = readonly [low: string, high: string];

/** The word for a number. */
export const literal = (n: number): string => (n < 0 ? `(${n})` : Object.is(n, -0) ? '(-0)' : `${n}`);

/** That of the least int32. A longer word is not looked into, which would make the host join its pieces. */
const longestAtom = '(-2147483648)'.length;

const [open, close, minus, zero, nine] = [0x28, 0x29, 0x2d, 0x30, 0x39];

const isNegative = (word: string): boolean =>
  word.charCodeAt(1) === minus && word.charCodeAt(0) === open && !Number.isNaN(Number(word.slice(1, -1)));

/** The number that a word spells, if it spells one that is no longer than an int32. */
export function constantOf(word: string): number | undefined {
  if (word.length > longestAtom) return undefined;
  const first = word.charCodeAt(0);
  return first >= zero && first <= nine
    ? Number(word)
    : isNegative(word)
      ? Number(word.slice(1, -1))
      : undefined;
}

/** Whether a word is a variable or a literal, and so costs nothing to repeat. Any other ends in a parenthesis. */
export const isAtom = (word: string): boolean =>
  word.length <= longestAtom && (word.charCodeAt(word.length - 1) !== close || isNegative(word));

/** An int32 in its unsigned interpretation. */
export function unsigned(word: string): string {
  const n = constantOf(word);
  return n === undefined ? `(${word}>>>0)` : `${n >>> 0}`;
}

/** The words of these operands, in one list. */
export function flat(operands: readonly Words[]): string[] {
  const all: string[] = [];
  for (let k = 0; k < operands.length; k++) all.push(...operands[k]!);
  return all;
}

export const vectorOf = (word: (k: number) => string): Words => [word(0), word(1), word(2), word(3)];

/** As many words as a value of this type has, each made by `word`. */
export const wordsFor = (type: StorageType, word: (k: number) => string): Words =>
  type === 'i64' ? [word(0), word(1)] : type === 'v128' ? vectorOf(word) : [word(0)];

export function mapWords(words: Words, f: (word: string, k: number) => string): Words {
  const mapped: [string, ...string[]] = [f(words[0], 0)];
  for (let k = 1; k < words.length; k++) mapped.push(f(words[k]!, k));
  return mapped;
}
