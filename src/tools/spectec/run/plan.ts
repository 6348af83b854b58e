/**
 * Puts the goals of a clause in an order in which they can be solved. Premises are written in no useful order, so each
 * waits until enough of its variables are known, and the one that needs the least search goes first.
 *
 * @module
 */
import type { Clause, Exp, Premise } from '../core.js';
import { free, within } from '../traverse.js';
import type { Compiling } from './expressions.js';
import { guess } from './guesses.js';
import type { Search } from './runtime.js';

/** How much a move may search, from the least to the most. */
export const effort = { match: 0, call: 1, enumerate: 2, guess: 3, anything: 4 } as const;

export interface Planning extends Compiling {
  readonly clause: Clause;
  readonly known: ReadonlySet<string>;
  /** The most that a move may search. */
  readonly effort: number;
  /** What the other goals and the result speak of. */
  neededElsewhere(goal: Goal): ReadonlySet<string>;
  /** Makes the search note the premise that it has come to, if someone is listening. */
  readonly note?: (premise: Premise, next: Search) => Search;
}

/** Something that has to hold. */
export interface Goal {
  /** Its variables. */
  readonly names: readonly string[];
  readonly exps: readonly Exp[];
  readonly premise?: Premise;
  /** Nothing, if it has to wait. */
  move(p: Planning): Move | undefined;
}

/** One step toward a goal. */
export interface Move {
  readonly binds?: readonly string[];
  /** What is left to do. */
  readonly goals?: readonly Goal[];
  /** Whether it may go on in more than one way. */
  readonly branches?: boolean;
  build(next: Search): Search;
}

export interface Plan {
  readonly known: ReadonlySet<string>;
  readonly branches: boolean;
  /** The variables that nothing gives a value, if the plan stops short of its goals. */
  readonly stuckOn?: readonly string[];
  /** Whether it asks a relation what some of that relation's rules cannot answer. */
  readonly risky: boolean;
  /** The variables that get their values from this premise. */
  boundBy(premise: Premise): string[];
  build(next: Search): Search;
}

const wildcards = new WeakMap<Exp, boolean>();

/** An iteration without variables, such as `NULL?`, is a pattern and has no one value. */
function hasWildcard(exp: Exp): boolean {
  const answer =
    wildcards.get(exp) ??
    within(exp).some((e) => e.kind === 'iterate' && e.iteration.over.length === 0 && !e.iteration.count);
  wildcards.set(exp, answer);
  return answer;
}

export const canEvaluate = (p: Pick<Planning, 'known'>, exp: Exp): boolean =>
  free(exp).every((name) => p.known.has(name)) && !hasWildcard(exp);

/** Moves that reach all the goals and make the `wanted` expressions known. */
export function plan(
  outer: Omit<Planning, 'neededElsewhere'>,
  goals: readonly Goal[],
  wanted: readonly Exp[] = [],
): Plan {
  const known = new Set(outer.known);
  const moves: { readonly move: Move; readonly premise: Premise | undefined }[] = [];
  let pending = goals;
  let risky = false;
  const neededElsewhere = (goal?: Goal): Set<string> =>
    new Set([...pending.flatMap((other) => (other === goal ? [] : other.names)), ...wanted.flatMap(free)]);
  const missing = (): string[] => [...neededElsewhere()].filter((name) => !known.has(name));

  function next(): { move: Move; goal?: Goal } | undefined {
    for (let level = 0; level <= outer.effort; level++) {
      const p = { ...outer, known, effort: level, neededElsewhere };
      for (const goal of pending) {
        const move = goal.move(p);
        if (move === undefined) continue;
        risky ||= level === effort.anything;
        return { move, goal };
      }
      const guessed =
        level === effort.guess
          ? guess(p, missing(), [...pending.flatMap(({ exps }) => exps), ...wanted])
          : undefined;
      if (guessed !== undefined) return { move: guessed };
    }
    return undefined;
  }

  const done = (): boolean => pending.length === 0 && wanted.every((exp) => canEvaluate({ known }, exp));
  for (let found; !done() && (found = next());) {
    const { move, goal } = found;
    const premise = goal?.premise;
    moves.push({ move, premise });
    for (const name of move.binds ?? []) known.add(name);
    pending = pending.flatMap((each) =>
      each === goal ? (move.goals ?? []).map((left) => ({ ...left, premise })) : [each],
    );
  }
  return {
    known,
    branches: moves.some(({ move }) => move.branches),
    risky,
    boundBy: (premise) => moves.flatMap((each) => (each.premise === premise ? (each.move.binds ?? []) : [])),
    stuckOn: done() ? undefined : missing(),
    build: (last) =>
      moves.reduceRight(
        (rest, { move, premise }) =>
          premise && outer.note ? outer.note(premise, move.build(rest)) : move.build(rest),
        last,
      ),
  };
}

/** A plan for goals within a goal, if there is one. */
export function subplan(
  p: Planning,
  goals: readonly Goal[],
  known: readonly string[] = [],
  wanted: readonly string[] = [],
): Plan | undefined {
  const inner = plan({ ...p, known: new Set([...p.known, ...known]) }, goals, wanted.map(variable));
  return inner.stuckOn === undefined ? inner : undefined;
}

export const variable = (name: string): Exp => ({ kind: 'var', name });
