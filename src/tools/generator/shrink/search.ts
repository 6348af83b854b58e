/**
 * The shape of the shrinker's passes. A pass is a generator: it yields a smaller program, and is told
 * whether that one still fails. So one set of passes serves a test that answers at once, one that
 * answers later, and fast-check.
 *
 * @module
 */
import type { Program } from '../program.js';

/** Ends with the smallest `T` that it found. */
export type Search<T> = Generator<Program, T, boolean>;

/** The whole program, given one part of it. */
export type Place<T> = (part: T) => Program;

/** The first of the candidates that still fails, or else the part as it was. */
export function* firstOf<T>(part: T, candidates: Iterable<T>, place: Place<T>): Search<T> {
  for (const candidate of candidates) if (yield place(candidate)) return candidate;
  return part;
}

/** Leaves out as many items as it can: all, then halves, and so on down to single ones, from the end. */
export function* fewer<T>(given: readonly T[], place: Place<readonly T[]>): Search<readonly T[]> {
  let items = given;
  for (
    let width = items.length;
    width > 0;
    width = width === 1 ? 0 : Math.ceil(Math.min(width, items.length) / 2)
  ) {
    for (let end = items.length; end > 0; end -= width) {
      const start = Math.max(0, end - width);
      const rest = items.toSpliced(start, end - start);
      if (yield place(rest)) items = rest;
    }
  }
  return items;
}

/** Searches within each item in turn, from the end. */
export function* within<T>(
  given: readonly T[],
  place: Place<readonly T[]>,
  search: (item: T, place: Place<T>) => Search<T>,
): Search<readonly T[]> {
  let items = given;
  for (let i = items.length - 1; i >= 0; i--) {
    const item = yield* search(items[i]!, (other) => place(items.with(i, other)));
    if (item !== items[i]) items = items.with(i, item);
  }
  return items;
}

/** Searches within one field of a record. */
export function* inField<T extends object, K extends keyof T>(
  record: T,
  key: K,
  place: Place<T>,
  search: (part: T[K], place: Place<T[K]>) => Search<T[K]>,
): Search<T> {
  const part = yield* search(record[key], (other) => place({ ...record, [key]: other }));
  return part === record[key] ? record : { ...record, [key]: part };
}
