/**
 * Matches lists against patterns, and solves goals once for each element of an iteration.
 *
 * @module
 */
import type { Exp, Iteration, Part } from '../core.js';
import { Copies, slice, spansOf } from '../lists.js';
import type { List } from '../lists.js';
import { equal } from '../terms.js';
import type { Term } from '../terms.js';
import { freeOutside } from '../traverse.js';
import { equation, guardOf, receive, test } from './equations.js';
import { allows, asList, commonLength, compile, elementsAt, wholeVariable } from './expressions.js';
import { canEvaluate, effort, subplan, variable } from './plan.js';
import type { Goal, Move, Planning } from './plan.js';
import type { Frame, Search } from './runtime.js';

const lengthOf = (operand: Exp): Exp => ({ kind: 'length', operand });

/** How many of the first elements pass. */
function leading(list: List<Term>, lets: (t: Term | undefined) => boolean): number {
  let passed = 0;
  for (const { source, start, length } of spansOf(list)) {
    for (let i = 0; i < (source instanceof Copies ? 1 : length); i++)
      if (!lets(source.at(start + i))) return passed + i;
    passed += length;
  }
  return passed;
}

/** What every element must pass, if the pattern is an iterated variable of a subtype. */
const elementGuard = (pattern: Exp): ((t: Term | undefined) => boolean) | undefined =>
  pattern.kind === 'iterate' && (pattern.body.kind === 'inject' || pattern.body.kind === 'convert')
    ? guardOf(pattern.body)
    : undefined;

function knownLength(p: Planning, { exp, spliced }: Part): Exp | undefined {
  if (!spliced) return { kind: 'literal', value: 1 };
  if (exp.kind !== 'iterate') return canEvaluate(p, exp) ? lengthOf(exp) : undefined;
  const { count, over } = exp.iteration;
  const list = over.find(([name]) => p.known.has(name))?.[0];
  return count && canEvaluate(p, count) ? count : list === undefined ? undefined : lengthOf(variable(list));
}

/** No length is known at either end, so each length of the first part is tried. */
function split(p: Planning, [first, ...others]: readonly Part[], subject: string): Move | undefined {
  if (first === undefined || p.effort < effort.enumerate) return undefined;
  // What follows the first part is looked at first, since it is the likelier to fail.
  const received = receive(p, [{ kind: 'list', parts: others }, first.exp]);
  return {
    ...received,
    branches: true,
    build(next) {
      const [from, rest = 0, front = 0] = [
        p.layout.place(subject),
        ...received.binds.map((name) => p.layout.place(name)),
      ];
      const lets = elementGuard(first.exp);
      return (frame) => {
        const list = asList(frame[from]) ?? [];
        for (let n = lets ? leading(list, lets) : list.length; n >= 0; n--) {
          p.runtime.fuel.spend(1);
          frame[front] = slice(list, 0, n);
          frame[rest] = slice(list, n, list.length - n);
          if (next(frame)) return true;
        }
        return false;
      };
    },
  };
}

/** Takes off both ends the parts whose lengths are known. What lies between them is matched as one. */
export function matchList(p: Planning, parts: readonly Part[], subject: string): Move | undefined {
  const lengths = parts.map((part) => knownLength(p, part));
  const [open, close] = [lengths.indexOf(undefined), lengths.lastIndexOf(undefined) + 1];
  if (open === 0 && close === parts.length && close > 1) return split(p, parts, subject);
  const sized = parts.map((part, i): Part & { length?: Exp } => ({ ...part, length: lengths[i] }));
  if (close - open > 1 && open >= 0)
    sized.splice(open, close - open, {
      exp: { kind: 'list', parts: parts.slice(open, close) },
      spliced: true,
    });
  const { binds, goals } = receive(
    p,
    sized.map(({ exp }) => exp),
  );
  return {
    binds,
    goals,
    build(next) {
      const from = p.layout.place(subject);
      const pieces = sized.map(({ spliced, length }, i) => ({
        spliced,
        length: length && compile(p, length),
        place: p.layout.place(binds[i] ?? ''),
      }));
      const singles = pieces.filter(({ spliced }) => !spliced).length;
      const measured = pieces.filter(({ spliced, length }) => spliced && length);
      return (frame) => {
        const list = asList(frame[from]);
        if (list === undefined) return false;
        let spare = list.length - singles;
        for (const { length, place } of measured) spare -= frame[place] = Number(length?.(frame));
        if (open < 0 ? spare !== 0 : !(spare >= 0)) return false;
        let at = 0;
        for (const { spliced, length, place } of pieces) {
          const n = !spliced ? 1 : length ? Number(frame[place]) : spare;
          frame[place] = spliced ? slice(list, at, n) : list.at(at);
          at += n;
        }
        return next(frame);
      };
    },
  };
}

export function matchIteration(
  p: Planning,
  pattern: Extract<Exp, { kind: 'iterate' }>,
  subject: string,
): Move {
  const { body, iteration } = pattern;
  const counted = iteration.count ? [equation(iteration.count, lengthOf(variable(subject)))] : [];
  // A variable takes the list as it is, however long.
  const whole =
    (body.kind === 'inject' || body.kind === 'convert' ? body.operand : body).kind === 'var'
      ? wholeVariable(pattern)
      : undefined;
  const element = p.layout.fresh();
  const elementwise = (): Goal =>
    forEach([equation(body, variable(element))], {
      ...iteration,
      count: undefined,
      over: [...iteration.over, [subject, element]],
    });
  return test(() => {
    const [from, lets] = [p.layout.place(subject), whole === undefined ? undefined : elementGuard(pattern)];
    return (frame) => {
      const list = asList(frame[from]);
      return (
        list !== undefined &&
        allows(iteration, list.length) &&
        (lets === undefined || leading(list, lets) === list.length)
      );
    };
  }, [...counted, whole === undefined ? elementwise() : equation(variable(whole), variable(subject))]);
}

/** The distinct values that a search gives to these places. The search may be under way more than once. */
export function collector(
  places: readonly number[],
  build: (last: Search) => Search,
  onlyOne: boolean,
): (frame: Frame) => Frame[] {
  let rows: Frame[] = [];
  const search = build((frame) => {
    const row = places.map((place) => frame[place]);
    if (!rows.some((other) => other.every((t, i) => equal(t, row[i])))) rows.push(row);
    return onlyOne;
  });
  return (frame) => {
    const outer = rows;
    const own = (rows = []);
    try {
      search(frame);
    } finally {
      rows = outer;
    }
    return own;
  };
}

/** The goals hold at each position. Lists that are not known yet are put together from what the goals find. */
export function forEach(goals: readonly Goal[], iteration: Iteration): Goal {
  const { over, count, index } = iteration;
  const inside = goals.flatMap(({ names }) => names);
  const own = new Set([index, ...over.map(([, element]) => element)]);
  return {
    names: freeOutside(iteration, inside),
    exps: count ? [count] : [],
    move(p) {
      const [given, sought] = [
        over.filter(([list]) => p.known.has(list)),
        over.filter(([list]) => !p.known.has(list)),
      ];
      const counted = count && canEvaluate(p, count) ? count : undefined;
      if (
        (given[0] === undefined && counted === undefined) ||
        !inside.every((name) => own.has(name) || p.known.has(name))
      )
        return undefined;
      const found = sought.map(([, element]) => element);
      const body = subplan(
        p,
        goals,
        [...given.map(([, element]) => element), ...(index ? [index] : [])],
        found,
      );
      if (body === undefined) return undefined;
      return {
        binds: sought.map(([list]) => list),
        goals: count && !counted && given[0] ? [equation(count, lengthOf(variable(given[0][0])))] : [],
        branches: body.branches && sought.length > 0,
        build(next) {
          const [lengthIn, enter, { fuel }] = [
            commonLength(
              p,
              given.map(([list]) => list),
              counted,
            ),
            elementsAt(p, given, index),
            p.runtime,
          ];
          const lists = sought.map(([list]) => p.layout.place(list));
          const solve = collector(
            found.map((name) => p.layout.place(name)),
            body.build,
            !body.branches || found.length === 0,
          );
          return (frame) => {
            const length = lengthIn(frame);
            if (length === undefined || !allows(iteration, length)) return false;
            fuel.spend(length);
            const ways: Frame[][] = [];
            for (let i = 0; i < length; i++) {
              enter(frame, i);
              if (ways[ways.push(solve(frame)) - 1]?.length === 0) return false;
            }
            // Each combination of the ways in which the positions hold, counted off as an odometer does.
            for (const chosen = ways.map(() => 0); ; fuel.spend(length)) {
              // A plan binds all that is wanted of it.
              lists.forEach(
                (place, k) => (frame[place] = ways.map((rows, i) => rows[chosen[i] ?? 0]?.[k] as Term)),
              );
              if (next(frame)) return true;
              const turning = chosen.findIndex((n, i) => n + 1 < (ways[i]?.length ?? 0));
              if (turning < 0) return false;
              chosen.fill(0, 0, turning)[turning] = (chosen[turning] ?? 0) + 1;
            }
          };
        },
      };
    },
  };
}
