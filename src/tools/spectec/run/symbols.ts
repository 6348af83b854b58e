/**
 * The symbols of a production as goals. Each reads from one position of the input to another, and both are variables,
 * so a premise is checked as soon as the symbols that it speaks of have been read.
 *
 * @module
 */
import type { Arg, Exp, Iteration, Sym } from '../core.js';
import { Undecided } from '../errors.js';
import { view } from '../lists.js';
import { equal, term } from '../terms.js';
import type { Term } from '../terms.js';
import { free, freeOutside, isExp } from '../traverse.js';
import { equation } from './equations.js';
import { allows, compile, compileAll, passed } from './expressions.js';
import type { Evaluate } from './expressions.js';
import { canEvaluate, effort, subplan, variable } from './plan.js';
import type { Goal, Planning } from './plan.js';
import { either } from './premises.js';
import type { Frame, Layout } from './runtime.js';
import { collector } from './sequences.js';

export interface Parse {
  readonly value: Term;
  readonly end: number;
}

/** The input, and the grammars that are being run on it. */
export interface Reading {
  /** The token there, which counts as looked at. */
  token(position: number): number | undefined;
  /** A number that stands for a grammar with its arguments. */
  instance(name: string, args: readonly Term[]): number;
  parse(instance: number, position: number): readonly Parse[];
  /** Where a production of `grammar` goes on after a terminal or an instance, if the input has a break there. */
  after(grammar: string, start: number, end: number, instance?: number): number | undefined;
}

/** Variables: where a symbol begins, where it ends, and its attribute. */
interface Ends {
  readonly from: string;
  readonly to: string;
  readonly value: string;
}

export interface Production {
  readonly grammar: string;
  readonly layout: Layout;
  reading(): Reading;
}

const unit: Exp = { kind: 'literal', value: term('') };

const namesIn = (args: readonly Arg[]): string[] =>
  args.flatMap((arg) =>
    isExp(arg)
      ? free(arg)
      : arg.kind === 'grammar' && arg.symbol.kind === 'grammar'
        ? namesIn(arg.symbol.args)
        : [],
  );

function instanceOf(p: Planning, production: Production, symbol: Sym): Evaluate {
  if (symbol.kind !== 'grammar')
    return () => {
      throw new Undecided('only a named grammar can be passed to another');
    };
  if (p.layout.parameters.has(symbol.name)) return compile(p, variable(symbol.name));
  const args = symbol.args.flatMap((arg) =>
    arg.kind === 'grammar'
      ? [instanceOf(p, production, arg.symbol)]
      : passed(p.layout, [arg]).map((exp) => compile(p, exp)),
  );
  return (frame) => {
    const terms = args.map((arg) => arg(frame));
    return terms.every((t) => t !== undefined)
      ? production.reading().instance(symbol.name, terms)
      : undefined;
  };
}

/** A goal that goes on from each way to read something. */
function reads(
  ends: Ends,
  needs: readonly string[],
  reader: (
    p: Planning,
  ) => (frame: Frame, start: number, go: (value: Term, end: number | undefined) => boolean) => boolean,
): Goal {
  return {
    names: [ends.from, ends.to, ends.value, ...needs],
    exps: [],
    move: (p) =>
      p.effort < effort.call || ![ends.from, ...needs].every((name) => p.known.has(name))
        ? undefined
        : {
            binds: [ends.to, ends.value],
            branches: true,
            build(next) {
              const [from, to, value, read] = [
                p.layout.place(ends.from),
                p.layout.place(ends.to),
                p.layout.place(ends.value),
                reader(p),
              ];
              return (frame) =>
                read(
                  frame,
                  Number(frame[from]),
                  (t, end) => ((frame[value] = t), (frame[to] = end), end !== undefined && next(frame)),
                );
            },
          },
  };
}

/** Some repetitions that have been read: where they end, and a list for each variable. */
interface Prefix {
  readonly end: number;
  readonly columns: readonly Term[][];
}

function repetition(production: Production, body: Sym, iteration: Iteration, ends: Ends): Goal {
  const { layout } = production;
  const inner = { from: layout.fresh(), to: layout.fresh(), value: layout.fresh() };
  const goals = goalsOfSymbol(production, body, inner);
  const { count, index, over } = iteration;
  const written = goals.flatMap(({ names }) => names).filter((name) => !name.startsWith('%%'));
  const needs = freeOutside({ ...iteration, over: over.map(([, element]) => [ends.from, element]) }, written);
  const pairs = [[ends.value, inner.value], ...over] as const;
  return {
    names: [ends.from, ends.to, ends.value, ...freeOutside(iteration, written)],
    exps: [],
    move(p) {
      if (
        p.effort < effort.call ||
        ![ends.from, ...needs].every((name) => p.known.has(name)) ||
        (count && !canEvaluate(p, count))
      )
        return undefined;
      const plan = subplan(
        p,
        goals,
        [inner.from, ...(index ? [index] : [])],
        pairs.map(([, element]) => element),
      );
      const lists = pairs.map(([list]) => (p.known.has(list) ? layout.fresh() : list));
      return (
        plan && {
          binds: [ends.to, ...lists],
          goals: pairs.flatMap(([list], i) =>
            p.known.has(list) ? [equation(variable(list), variable(lists[i] ?? list))] : [],
          ),
          branches: true,
          build(next) {
            const [from, to, start, position] = [
              layout.place(ends.from),
              layout.place(ends.to),
              layout.place(inner.from),
              layout.place(index ?? layout.fresh()),
            ];
            const [places, counted] = [lists.map((name) => layout.place(name)), count && compile(p, count)];
            const once = collector(
              [inner.to, ...pairs.map(([, element]) => element)].map((name) => layout.place(name)),
              plan.build,
              false,
            );
            return (frame) => {
              const wanted = counted && Number(counted(frame));
              let prefixes: Prefix[] = [{ end: Number(frame[from]), columns: places.map(() => []) }];
              for (let n = 0; prefixes.length > 0; n++) {
                const longer: Prefix[] = [];
                for (const { end, columns } of prefixes) {
                  p.runtime.fuel.spend(1);
                  if (wanted === undefined ? allows(iteration, n) : n === wanted) {
                    frame[to] = end;
                    columns.forEach(
                      (column, k) => (frame[places[k] ?? 0] = n <= 32 ? column.slice(0, n) : view(column, n)),
                    );
                    if (next(frame)) return true;
                  }
                  if (!(n < (wanted ?? (iteration.kind === '?' ? 1 : Infinity)))) continue;
                  [frame[start], frame[position]] = [end, n];
                  for (const [reached, ...elements] of once(frame)) {
                    // Any number of empty repetitions is as good as none.
                    if (
                      reached === end &&
                      wanted === undefined &&
                      iteration.kind !== '?' &&
                      allows(iteration, n)
                    )
                      continue;
                    if (
                      over.length === 0 &&
                      longer.some(
                        (other) =>
                          other.end === reached &&
                          equal(other.columns[0]?.[n], elements[0]) &&
                          equal(elements[0], unitTerm),
                      )
                    )
                      continue;
                    // The first to go on from a prefix shares its arrays. A plan binds all that is wanted of it.
                    const own = columns.map((column) => (column.length === n ? column : column.slice(0, n)));
                    own.forEach((column, k) => column.push(elements[k] as Term));
                    longer.push({ end: Number(reached), columns: own });
                  }
                }
                prefixes = longer;
              }
              return false;
            };
          },
        }
      );
    },
  };
}

const unitTerm = term('');

/** Goes on only once from each position with the same variables. Several repetitions in a row can share one stretch in very many ways. */
function once(layout: Layout, position: string, start: string): Goal {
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

export function goalsOfSymbol(production: Production, symbol: Sym, ends: Ends): Goal[] {
  const { grammar, layout, reading } = production;
  const yieldsUnit = equation(variable(ends.value), unit);
  switch (symbol.kind) {
    case 'text': {
      const codes = [...symbol.text].map((character) => character.codePointAt(0));
      return [
        reads(
          ends,
          [],
          () => (_, start, go) =>
            codes.every((code, i) => reading().token(start + i) === code) &&
            go(symbol.text, reading().after(grammar, start, start + codes.length)),
        ),
      ];
    }
    case 'range':
      return [
        reads(ends, [...free(symbol.low), ...free(symbol.high)], (p) => {
          const [low, high] = [compile(p, symbol.low), compile(p, symbol.high)];
          return (frame, start, go) => {
            const token = reading().token(start);
            return (
              token !== undefined &&
              token >= Number(low(frame)) &&
              token <= Number(high(frame)) &&
              go(token, reading().after(grammar, start, start + 1))
            );
          };
        }),
      ];
    case 'grammar': {
      const goal = reads(ends, namesIn(symbol.args), (p) => {
        const instance = instanceOf(p, production, symbol);
        return (frame, start, go) => {
          const id = instance(frame);
          return (
            typeof id === 'number' &&
            reading()
              .parse(id, start)
              .some(({ value, end }) => go(value, reading().after(grammar, start, end, id)))
          );
        };
      });
      const size: Exp = { kind: 'binary', op: '-', left: variable(ends.to), right: variable(ends.from) };
      // A length that was read earlier must not be used to find the end: that is for the symbol to say.
      const measured = (name: string): Goal => ({
        ...equation(variable(name), size),
        move: (p) => (p.known.has(ends.to) ? equation(variable(name), size).move(p) : undefined),
      });
      return symbol.size === undefined ? [goal] : [goal, measured(symbol.size)];
    }
    case 'bind': {
      const matched = equation(symbol.pattern, variable(ends.value));
      return [
        ...goalsOfSymbol(production, symbol.symbol, ends),
        { ...matched, move: (p) => (p.known.has(ends.value) ? matched.move(p) : undefined) },
      ];
    }
    case 'iterate':
      return [repetition(production, symbol.body, symbol.iteration, ends)];
    case 'sequence': {
      const crowded = symbol.symbols.filter(({ kind }) => kind === 'iterate').length > 2;
      let from = ends.from;
      const goals = symbol.symbols.flatMap((part) => {
        const own = { from, to: (from = layout.fresh()), value: layout.fresh() };
        return [
          ...goalsOfSymbol(production, part, own),
          ...(crowded && part.kind === 'iterate' ? [once(layout, own.to, ends.from)] : []),
        ];
      });
      return [...goals, equation(variable(ends.to), variable(from)), yieldsUnit];
    }
    case 'choice': {
      const alternatives = symbol.symbols.map((part) =>
        goalsOfSymbol(production, part, { ...ends, value: layout.fresh() }),
      );
      const move = (p: Planning) =>
        p.known.has(ends.from) ? either(p, alternatives, new Set([ends.to])) : undefined;
      return [{ names: alternatives.flat().flatMap(({ names }) => names), exps: [], move }, yieldsUnit];
    }
  }
}
