/**
 * Lists that need not be held in memory. The text treats a memory of four gigabytes as a list of bytes, slices
 * it and updates it; a {@link Rope} does so without copying, and shows afterwards which stretches are new.
 *
 * @module
 */
import { Undecided } from './errors.js';

/** Read either kind with `length` and `at`. */
export type List<T> = readonly T[] | Rope<T>;

/** Where a rope's elements come from: an array, {@link Copies}, or a view of something else. */
export interface Source<T> {
  at(index: number): T | undefined;
}

/** One element, any number of times. */
export class Copies<T> implements Source<T> {
  readonly element: T;

  constructor(element: T) {
    this.element = element;
  }

  at(): T {
    return this.element;
  }
}

/** A stretch of a source. It is never empty. */
export interface Span<T> {
  readonly source: Source<T>;
  readonly start: number;
  readonly length: number;
}

export class Rope<T> {
  readonly spans: readonly Span<T>[];
  readonly length: number;

  constructor(spans: readonly Span<T>[], length: number) {
    this.spans = spans;
    this.length = length;
  }

  at(index: number): T | undefined {
    for (const { source, start, length } of this.spans) {
      if (index < length) return source.at(start + index);
      index -= length;
    }
    return undefined;
  }
}

/** Up to this length, to copy a list is quicker than to point into it. */
const short = 32;

/** The host aborts, and throws nothing, when an array outgrows its memory. */
const [mostHeld, mostSpans] = [2 ** 25, 2 ** 18];

const tooLong = (): Undecided => new Undecided('out of fuel: a list is too long to hold');

export const isList = <T>(value: unknown): value is List<T> => Array.isArray(value) || value instanceof Rope;

/** The first `length` elements of a source, which is read only when they are. */
export const view = <T>(source: Source<T>, length: number): Rope<T> =>
  new Rope(length === 0 ? [] : [{ source, start: 0, length }], length);

export const repeat = <T>(element: T, count: number): List<T> =>
  count <= short ? new Array<T>(count).fill(element) : view(new Copies(element), count);

export const spansOf = <T>(list: List<T>): readonly Span<T>[] =>
  (list instanceof Rope ? list : view(list, list.length)).spans;

/** Reads every element. */
export function toArray<T>(list: List<T>): readonly T[] {
  if (!(list instanceof Rope)) return list;
  if (list.length > mostHeld) throw tooLong();
  const elements: T[] = [];
  for (const { source, start, length } of list.spans)
    // A span lies within its source.
    for (let i = 0; i < length; i++) elements.push(source.at(start + i) as T);
  return elements;
}

/** The `length` elements from `from` on, all of which the list must have. */
export function slice<T>(list: List<T>, from: number, length: number): List<T> {
  if (length === list.length) return list;
  if (!(list instanceof Rope))
    return length <= short
      ? list.slice(from, from + length)
      : new Rope([{ source: list, start: from, length }], length);
  const spans: Span<T>[] = [];
  let wanted = length;
  for (const span of list.spans) {
    const taken = Math.min(span.length - from, wanted);
    if (taken > 0) {
      spans.push({ source: span.source, start: span.start + from, length: taken });
      wanted -= taken;
    }
    from = Math.max(from - span.length, 0);
  }
  return new Rope(spans, length);
}

const isHeld = <T>(list: List<T>): boolean =>
  !(list instanceof Rope) || list.spans.every(({ source }) => Array.isArray(source));

/** A view stays a view; lists that are held in memory are copied into one, unless it is very long. */
export function concat<T>(lists: readonly List<T>[]): List<T> {
  let length = 0;
  let last: List<T> = [];
  for (const list of lists) {
    length += list.length;
    if (list.length > 0) last = list;
  }
  if (last.length === length) return last;
  if (length > mostHeld / 32 || !lists.every(isHeld)) {
    const spans = lists.flatMap(spansOf);
    if (spans.length > mostSpans) throw tooLong();
    return new Rope(spans, length);
  }
  const elements: T[] = [];
  for (const list of lists) for (const element of toArray(list)) elements.push(element);
  return elements;
}

/** The list with `elements` in place of the `length` from `from` on. */
export const splice = <T>(list: List<T>, from: number, length: number, elements: List<T>): List<T> =>
  concat([slice(list, 0, from), elements, slice(list, from + length, list.length - from - length)]);
