/**
 * How compiled functions are called. Each argument is passed as its words. The first word of the results is
 * returned, and word k after it is left in `ints[k]` or `others[k]`, from where the caller takes it at once.
 *
 * @module
 */
import type { Ref, Val } from '../../../execution/runtime.js';
import { moduleLimits } from '../../../syntax/implementation-limits.js';
import { isRefType } from '../../../syntax/types.js';
import type { ResultType } from '../../../syntax/types.js';
import type { Float } from '../../../syntax/values.js';

/** An int32, which may be part of an i64 or a vector, or a float or a reference. */
export type Word = Float | Ref;

/** A compiled function, or a host function in that guise. */
export interface Entry {
  (...words: Word[]): Word | undefined;
  /** If it makes tail calls: its body, which may leave one postponed. */
  readonly step?: Entry;
}

export const ints = new Int32Array(4 * moduleLimits['results of a function type']);
export const others: Word[] = [];

/** Where each word of these results is left. */
export function resultSlots(types: ResultType): ('ints' | 'others')[] {
  const slots: ('ints' | 'others')[] = [];
  for (const type of types) {
    if (type === 'v128') slots.push('ints', 'ints', 'ints', 'ints');
    else if (type === 'i64') slots.push('ints', 'ints');
    else slots.push(type === 'i32' ? 'ints' : 'others');
  }
  return slots;
}

const scratch = new DataView(new ArrayBuffer(8));

export function lowWord(i: bigint): number {
  scratch.setBigInt64(0, i, true);
  return scratch.getInt32(0, true);
}

export function highWord(i: bigint): number {
  scratch.setBigInt64(0, i, true);
  return scratch.getInt32(4, true);
}

export function joinWords(low: number, high: number): bigint {
  scratch.setInt32(0, low, true);
  scratch.setInt32(4, high, true);
  return scratch.getBigInt64(0, true);
}

export function toWords(vals: readonly Val[]): Word[] {
  const words: Word[] = [];
  for (const val of vals) {
    if (val.type === 'i64') words.push(lowWord(val.value), highWord(val.value));
    else if (val.type === 'v128') words.push(...val.value);
    else if (val.type === 'i32' || val.type === 'f32' || val.type === 'f64') words.push(val.value);
    else words.push(val);
  }
  return words;
}

/** The values of these types, whose word k is `word(k, whether it is an int32)`. */
function toVals(types: ResultType, word: (k: number, isInt: boolean) => Word | undefined): Val[] {
  let k = 0;
  const int = (): number => Number(word(k++, true));
  return types.map((type): Val => {
    if (type === 'i64') return { type, value: joinWords(int(), int()) };
    if (type === 'v128') return { type, value: [int(), int(), int(), int()] };
    const value = word(k++, type === 'i32');
    // The code was compiled from a valid module, so each word is of the kind that its type says.
    return (isRefType(type) ? value : { type, value }) as Val;
  });
}

export const takeArguments = (types: ResultType, words: readonly Word[]): Val[] =>
  toVals(types, (k) => words[k]);

/** The results of a call that has just returned `first`. */
export const takeResults = (types: ResultType, first: Word | undefined): Val[] =>
  toVals(types, (k, isInt) => (k === 0 ? first : isInt ? ints[k] : others[k]));

/** Leaves these results for a compiled caller, and gives the word to return. */
export function giveResults(vals: readonly Val[]): Word | undefined {
  const words = toWords(vals);
  for (let k = 1; k < words.length; k++) {
    const word = (others[k] = words[k]!);
    if (typeof word === 'number') ints[k] = word;
  }
  return words[0];
}
