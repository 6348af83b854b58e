/**
 * Finds the clauses that might match, by the constructor at the one place in the arguments that tells most apart.
 *
 * @module
 */
import type { Exp } from '../core.js';
import { Case } from '../terms.js';
import type { Term } from '../terms.js';
import { asList } from './expressions.js';
import type { Question } from './runtime.js';

/** An argument's number, and then steps into it: a case's argument by its number, or an end of a list. */
type Path = readonly (number | 'first' | 'last')[];

function* tagsIn(pattern: Exp | undefined, path: Path): Generator<[Path, Iterable<string>]> {
  if (pattern?.kind === 'inject') yield [path, pattern.tags];
  if (pattern?.kind === 'case') {
    yield [path, [pattern.tag]];
    for (const [i, arg] of pattern.args.entries()) yield* tagsIn(arg, [...path, i]);
  }
  if (pattern?.kind !== 'list') return;
  const [first, last] = [pattern.parts[0], pattern.parts.at(-1)];
  if (first?.spliced === false) yield* tagsIn(first.exp, [...path, 'first']);
  if (last?.spliced === false) yield* tagsIn(last.exp, [...path, 'last']);
}

/** The selection keeps the clauses' order. */
export function selector<T>(
  clauses: readonly T[],
  patternsOf: (clause: T) => readonly (Exp | undefined)[],
): (args: Question) => readonly T[] {
  const places = new Map<string, { path: Path; tags: Map<T, Set<string>> }>();
  for (const clause of clauses)
    for (const [path, tags] of patternsOf(clause).flatMap((pattern, i) => [...tagsIn(pattern, [i])])) {
      const place = places.get(path.join()) ?? { path, tags: new Map<T, Set<string>>() };
      places.set(path.join(), place);
      place.tags.set(clause, new Set(tags));
    }
  let best: { path: Path; byTag: Map<string, T[]>; others: T[]; cost: number } | undefined;
  for (const { path, tags } of places.values()) {
    const others = clauses.filter((clause) => !tags.has(clause));
    if (others.length >= (best?.cost ?? clauses.length)) continue;
    const all = new Set([...tags.values()].flatMap((each) => [...each]));
    const byTag = new Map(
      [...all].map((tag) => [tag, clauses.filter((clause) => tags.get(clause)?.has(tag) ?? true)]),
    );
    const cost = [...byTag.values()].reduce((sum, { length }) => sum + length, 0) / byTag.size;
    if (cost < (best?.cost ?? clauses.length)) best = { path, byTag, others, cost };
  }
  if (best === undefined) return () => clauses;
  const { byTag, others } = best;
  const [start, ...steps] = best.path;
  return (args) => {
    let t: Term | undefined = args[Number(start)];
    for (const step of steps) {
      const list = typeof step === 'number' ? undefined : asList(t);
      t =
        typeof step === 'number'
          ? t instanceof Case
            ? t.args[step]
            : undefined
          : list?.at(step === 'first' ? 0 : Math.max(list.length - 1, 0));
    }
    return (t instanceof Case && byTag.get(t.tag)) || others;
  };
}
