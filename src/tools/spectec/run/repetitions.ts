/**
 * An iterated symbol as a goal. All the ways to read it `n` times are found before those to read it once more, so a long
 * list takes no stack.
 *
 * @module
 */
import type { Iteration } from '../core.js';
import { view } from '../lists.js';
import { equal, term } from '../terms.js';
import type { Term } from '../terms.js';
import { freeOutside } from '../traverse.js';
import { equation } from './equations.js';
import { allows, compile, compileAll } from './expressions.js';
import { canEvaluate, effort, subplan, variable } from './plan.js';
import type { Goal, Plan, Planning } from './plan.js';
import type { Frame, Layout, Search } from './runtime.js';
import { collector } from './sequences.js';

/** Variables: where a symbol begins, where it ends, and its attribute. */
export interface Ends {
  readonly from: string;
  readonly to: string;
  readonly value: string;
}

/** The symbol that is repeated. */
export interface Body {
  readonly ends: Ends;
  readonly goals: readonly Goal[];
  /** Where an abbreviation for no repetition at all ends, if one begins at `start`. */
  erasures?(p: Planning): (frame: Frame, start: number) => readonly number[];
}

/** Some repetitions that have been read: where they end, and a list for the attribute and for each variable. */
interface Prefix {
  readonly end: number;
  readonly columns: readonly Term[][];
}

const unit = term('');

/** The first to go on from a prefix shares its arrays, so a prefix owns only their first `n` elements. */
function extended({ columns }: Prefix, n: number, row: Frame): Prefix {
  const own = columns.map((column) => (column.length === n ? column : column.slice(0, n)));
  // A plan binds all that is wanted of it.
  own.forEach((column, k) => column.push(row[k + 1] as Term));
  return { end: Number(row[0]), columns: own };
}

/** Gives the ways to read the body for the `n`-th time: for each its end, and then an element for each list. */
function stepper(p: Planning, { ends }: Body, { index, over }: Iteration, plan: Plan) {
  const place = (name: string): number => p.layout.place(name);
  const [start, position] = [place(ends.from), place(index ?? p.layout.fresh())];
  const rows = collector(
    [ends.to, ends.value, ...over.map(([, element]) => element)].map(place),
    plan.build,
    false,
  );
  return (frame: Frame, from: number, n: number): Frame[] => {
    frame[start] = from;
    frame[position] = n;
    return rows(frame);
  };
}

/** Goes on after each number of repetitions that the iteration allows, with the `lists` bound. */
function repeat(
  p: Planning,
  body: Body,
  iteration: Iteration,
  ends: Ends,
  lists: readonly string[],
  plan: Plan,
  next: Search,
): Search {
  const [from, to] = [p.layout.place(ends.from), p.layout.place(ends.to)];
  const places = lists.map((name) => p.layout.place(name));
  const count = iteration.count && compile(p, iteration.count);
  const [step, erasures] = [stepper(p, body, iteration, plan), body.erasures?.(p)];

  function goOn(frame: Frame, { end, columns }: Prefix, n: number): boolean {
    frame[to] = end;
    columns.forEach((column, k) => (frame[places[k] ?? 0] = n <= 32 ? column.slice(0, n) : view(column, n)));
    return next(frame);
  }

  /** Repetitions that yield nothing differ only in where they end. */
  const isKnown = (others: readonly Prefix[], n: number, [end, value]: Frame): boolean =>
    lists.length === 1 &&
    equal(value, unit) &&
    others.some((other) => other.end === end && equal(other.columns[0]?.[n], unit));

  return (frame) => {
    const exactly = count && Number(count(frame));
    const most = exactly ?? (iteration.kind === '?' ? 1 : Infinity);
    let prefixes: Prefix[] = [{ end: Number(frame[from]), columns: places.map(() => []) }];
    for (let n = 0; prefixes.length > 0; n++) {
      const longer: Prefix[] = [];
      const enough = exactly === undefined ? allows(iteration, n) : n === exactly;
      for (const prefix of prefixes) {
        p.runtime.fuel.spend(1);
        if (enough && goOn(frame, prefix, n)) return true;
        if (erasures) for (const end of erasures(frame, prefix.end)) prefixes.push({ ...prefix, end });
        if (!(n < most)) continue;
        for (const row of step(frame, prefix.end, n)) {
          // Any number of empty repetitions is as good as none.
          const idle = row[0] === prefix.end && enough && most === Infinity;
          if (!idle && !isKnown(longer, n, row)) longer.push(extended(prefix, n, row));
        }
      }
      prefixes = longer;
    }
    return false;
  };
}

export function repetition(body: Body, iteration: Iteration, ends: Ends): Goal {
  const { count, index, over } = iteration;
  const written = body.goals.flatMap(({ names }) => names).filter((name) => !name.startsWith('%%'));
  const needs = freeOutside({ ...iteration, over: over.map(([, element]) => [ends.from, element]) }, written);
  const pairs = [[ends.value, body.ends.value], ...over] as const;
  return {
    names: [ends.from, ends.to, ends.value, ...freeOutside(iteration, written)],
    exps: [],
    move(p) {
      const ready =
        [ends.from, ...needs].every((name) => p.known.has(name)) && (!count || canEvaluate(p, count));
      if (p.effort < effort.call || !ready) return undefined;
      const elements = pairs.map(([, element]) => element);
      const plan = subplan(p, body.goals, [body.ends.from, ...(index ? [index] : [])], elements);
      if (plan === undefined) return undefined;
      // A list that is known already is read under another name, and then compared.
      const lists = pairs.map(([list]) => (p.known.has(list) ? p.layout.fresh() : list));
      return {
        binds: [ends.to, ...lists],
        goals: pairs.flatMap(([list], i) =>
          p.known.has(list) ? [equation(variable(list), variable(lists[i] ?? list))] : [],
        ),
        branches: true,
        build: (next) => repeat(p, body, iteration, ends, lists, plan, next),
      };
    },
  };
}

/** Goes on only once from each position with the same variables. Several repetitions in a row can share one stretch in very many ways. */
export function once(layout: Layout, position: string, start: string): Goal {
  const visits = new WeakMap<Frame, Map<Term | undefined, Term[][]>>();
  return {
    names: [position],
    exps: [],
    move(p) {
      if (!p.known.has(position)) return undefined;
      const needed = p.neededElsewhere(this);
      const names = [...p.known].filter(
        (name) => name === start || !name.startsWith('%%') || needed.has(name),
      );
      return {
        build(next) {
          const [place, values] = [layout.place(position), compileAll(p, names.map(variable))];
          return (frame) => {
            const seen = visits.get(frame) ?? new Map<Term | undefined, Term[][]>();
            const [before, now] = [seen.get(frame[place]) ?? [], values(frame) ?? []];
            if (before.some((other) => equal(other, now))) return false;
            visits.set(frame, seen.set(frame[place], [...before, now]));
            return next(frame);
          };
        },
      };
    },
  };
}
