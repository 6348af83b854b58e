/**
 * Translations between vdash's data and the terms of the standard's text, and the ways to make one from others.
 *
 * @module
 */
import { isList, toArray } from '../spectec/lists.js';
import { Case, equal, showTerm, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';

/** `from` throws {@link Untranslatable} for a term that has no counterpart. */
export interface Translation<T> {
  readonly to: (x: T) => Term;
  readonly from: (t: Term) => T;
}

/** The text has made a term that vdash has no way to hold. */
export class Untranslatable extends Error {
  override readonly name = 'Untranslatable';
  /** The syntax of which a value was expected. */
  readonly syntax: string;
  readonly term: Term | undefined;

  constructor(syntax: string, t: Term | undefined) {
    super(`vdash has no ${syntax} for ${showTerm(t, 120)}`);
    this.syntax = syntax;
    this.term = t;
  }
}

export function refuse(syntax: string, t: Term | undefined): never {
  throw new Untranslatable(syntax, t);
}

/** The tag of a case, and nothing for any other term. */
export const tagOf = (t: Term | undefined): string | undefined => (t instanceof Case ? t.tag : undefined);

/** The arguments of a term that must be the case `tag`, with `count` of them. */
export function argsOf(t: Term, tag: string, count: number): readonly Term[] {
  return t instanceof Case && t.tag === tag && t.args.length === count ? t.args : refuse(tag || 'tuple', t);
}

/** The text can write down a list of 2^32 locals in a few bytes. */
const longest = 2 ** 24;

export const elementsOf = (t: Term): readonly Term[] =>
  isList<Term>(t) && t.length <= longest ? toArray(t) : refuse('list', t);

export const listOf = <T>(element: Translation<T>): Translation<readonly T[]> => ({
  to: (xs) => xs.map((x) => element.to(x)),
  from: (t) => elementsOf(t).map((each) => element.from(each)),
});

export const optionOf = <T>(element: Translation<T>): Translation<T | undefined> => ({
  to: (x) => (x === undefined ? [] : [element.to(x)]),
  from(t) {
    const [first, second] = elementsOf(t);
    return second !== undefined ? refuse('option', t) : first === undefined ? first : element.from(first);
  },
});

/** A finite syntax, given whole. */
export function table<T>(syntax: string, rows: Iterable<readonly [T, Term]>): Translation<T> {
  const terms = new Map(rows);
  const byTag = new Map<string | undefined, [T, Term][]>();
  for (const row of terms) byTag.set(tagOf(row[1]), [...(byTag.get(tagOf(row[1])) ?? []), row]);
  return {
    to: (x) => terms.get(x) ?? refuse(syntax, String(x)),
    from: (t) => (byTag.get(tagOf(t))?.find((row) => equal(row[1], t)) ?? refuse(syntax, t))[0],
  };
}

/** Atoms that vdash spells in lower case. */
export const atoms = <const T extends string>(syntax: string, words: readonly T[]): Translation<T> =>
  table(
    syntax,
    words.map((word) => [word, term(word.toUpperCase())]),
  );

/** An atom that is there or not, such as `MUT?`. */
export const flag = (atom: string): Translation<boolean> =>
  table<boolean>(`${atom}?`, [
    [false, []],
    [true, [term(atom)]],
  ]);

/** A case with one argument, for which vdash holds just the argument. */
export const wrapped = <T>(tag: string, inner: Translation<T>): Translation<T> => ({
  to: (x) => term(tag, inner.to(x)),
  from: (t) => inner.from(argsOf(t, tag, 1)[0]!),
});

/** A translation for some fields of `T`, in the order of the case's arguments. */
export type Fields<T> = { readonly [K in keyof T]?: Translation<T[K]> };

/** A case whose arguments are fields of an object. The object also has `fixed`, and lacks what is undefined. */
export function caseOf<T extends object>(
  tag: string,
  fields: Fields<T>,
  fixed: Partial<T> = {},
): Translation<T> {
  // Each entry pairs a key with the translation for that key, which `Object.entries` forgets.
  const entries = Object.entries(fields) as [keyof T, Translation<T[keyof T]>][];
  return {
    to: (x) =>
      new Case(
        tag,
        entries.map(([key, field]) => field.to(x[key])),
      ),
    from(t) {
      const args = argsOf(t, tag, entries.length);
      const made = { ...fixed };
      entries.forEach(([key, field], i) => {
        const value = field.from(args[i]!);
        if (value !== undefined) made[key] = value;
      });
      // `fields` and `fixed` together are all of `T`.
      return made as T;
    },
  };
}

/** The members of a union that may have `kind`. */
type OfKind<T, K> = T extends { readonly kind: infer Kinds } ? (K extends Kinds ? T : never) : never;

/** A union by `kind`, each of which is the tag of a case in lower case. */
export function variantOf<T extends { readonly kind: string }>(
  syntax: string,
  kinds: { readonly [K in T['kind']]: Fields<OfKind<T, K>> },
): Translation<T> {
  const cases = new Map<string | undefined, Translation<T>>();
  // The fields of a kind are only ever given members of that kind.
  for (const [kind, fields] of Object.entries(kinds) as [string, Fields<T>][])
    cases.set(kind.toUpperCase(), caseOf(kind.toUpperCase(), fields, { kind } as Partial<T>));
  return {
    to: (x) => cases.get(x.kind.toUpperCase())!.to(x),
    from: (t) => (cases.get(tagOf(t)) ?? refuse(syntax, t)).from(t),
  };
}

/** What lies directly inside a thing, on either side, that is translated in the same way. */
export interface Nesting<T> {
  readonly inValue: (x: T) => Iterable<T>;
  readonly inTerm: (t: Term) => Iterable<Term>;
}

/** Visits what is inside before what is around it, without recursion. */
function innermostFirst<T>(
  root: T,
  inside: (x: T) => Iterable<T>,
  done: (x: T) => boolean,
  visit: (x: T) => void,
): void {
  const open: [T, Iterator<T>][] = [[root, inside(root)[Symbol.iterator]()]];
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    const next = top[1].next();
    if (next.done === true) visit(open.pop()![0]);
    else if (!done(next.value)) open.push([next.value, inside(next.value)[Symbol.iterator]()]);
  }
}

/**
 * Translates each object once, and gives the very same object on the way back. With `nesting` the inner
 * ones are translated first, so that no depth of nesting exhausts the stack.
 */
export function remembered<T extends object>(inner: Translation<T>, nesting?: Nesting<T>): Translation<T> {
  const terms = new WeakMap<T, Term>();
  const values = new WeakMap<object, T>();
  function pair(x: T, t: Term): void {
    if (!terms.has(x)) terms.set(x, t);
    if (typeof t === 'object' && !values.has(t)) values.set(t, x);
  }
  const known = (t: Term): T | undefined => (typeof t === 'object' ? values.get(t) : inner.from(t));
  const learnTerm = (x: T): void => pair(x, inner.to(x));
  const learnValue = (t: Term): void => pair(inner.from(t), t);
  function firstTo(x: T): Term {
    if (nesting === undefined) learnTerm(x);
    else innermostFirst(x, nesting.inValue, (each) => terms.has(each), learnTerm);
    return terms.get(x)!;
  }
  function firstFrom(t: Term): T {
    if (nesting === undefined) learnValue(t);
    else innermostFirst(t, nesting.inTerm, (each) => known(each) !== undefined, learnValue);
    return known(t)!;
  }
  return { to: (x) => terms.get(x) ?? firstTo(x), from: (t) => known(t) ?? firstFrom(t) };
}
