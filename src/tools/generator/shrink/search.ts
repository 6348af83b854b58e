/**
 * The shape of the shrinker's passes. A pass is a generator: it yields a smaller program, and is told
 * whether that one still fails. So one set of passes serves a test that answers at once, one that
 * answers later, and fast-check.
 *
 * @module
 */
import type { Program } from '../program.js';

/** Ends with the smallest `T` that it found. Each candidate is a `Whole`. */
export type Search<T, Whole = Program> = Generator<Whole, T, boolean>;

/** The whole program, given one part of it. */
export type Place<T, Whole = Program> = (part: T) => Whole;

export const range = (n: number): number[] => Array.from({ length: n }, (_, i) => i);

/** The first of the candidates that still fails, or else the part as it was. */
export function* firstOf<T>(part: T, candidates: Iterable<T>, place: Place<T>): Search<T> {
  for (const candidate of candidates) if (yield place(candidate)) return candidate;
  return part;
}

/** Leaves out as many items as it can: all, then halves, and so on down to single ones, from the end. */
export function* fewer<T, Whole>(
  given: readonly T[],
  place: Place<readonly T[], Whole>,
): Search<readonly T[], Whole> {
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

/** Makes a change at as many of these `sites` as it can, many at a time. */
export function* changeMost<Site, T>(
  given: T,
  sites: readonly Site[],
  change: (chosen: ReadonlySet<Site>) => T,
  place: Place<T>,
): Search<T> {
  const sparing = (spared: readonly Site[]): T => {
    const chosen = new Set(sites);
    for (const site of spared) chosen.delete(site);
    return change(chosen);
  };
  const spared = yield* fewer(sites, (some) => place(sparing(some)));
  return spared === sites ? given : sparing(spared);
}

/** Takes the first candidate that still fails for each of `count` sites, from the last. */
export function* atEach<T>(
  given: T,
  count: number,
  candidates: (part: T, site: number) => Iterable<T>,
  place: Place<T>,
): Search<T> {
  let part = given;
  for (let site = count - 1; site >= 0; site--) part = yield* firstOf(part, candidates(part, site), place);
  return part;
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
