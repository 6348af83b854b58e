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
export function literal(n: number): string {
  if (Object.is(n, -0)) return '(-0)';
  return n < 0 ? `(${n})` : `${n}`;
}

/** The integer that a word spells, if it spells one. */
export function constantOf(word: string): number | undefined {
  const first = word.charCodeAt(word.charCodeAt(0) === 0x28 ? 1 : 0);
  if (first > 0x39 || first < 0x2d) return undefined;
  const digits = /^\(?(-?\d+)\)?$/.exec(word)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether a word is a variable or a literal, and so costs nothing to repeat. */
export const isAtom = (word: string): boolean => /^(?:[\w$]+(?:\[\d+\])?|\(-\d+\))$/.test(word);

/** An int32 in its unsigned interpretation. */
export function unsigned(word: string): string {
  const n = constantOf(word);
  return n === undefined ? `(${word}>>>0)` : `${n >>> 0}`;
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
