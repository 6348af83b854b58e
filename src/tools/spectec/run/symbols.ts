/**
 * The symbols of a production as goals. Each reads from one position of the input to another, and both are variables,
 * so a premise is checked as soon as the symbols that it speaks of have been read.
 *
 * @module
 */
import type { Arg, Exp, Sym } from '../core.js';
import { Undecided } from '../errors.js';
import { term } from '../terms.js';
import type { Term } from '../terms.js';
import { free, isExp } from '../traverse.js';
import { equation } from './equations.js';
import { compile, passed } from './expressions.js';
import type { Evaluate } from './expressions.js';
import type { Input } from './input.js';
import { effort, variable } from './plan.js';
import type { Goal, Planning } from './plan.js';
import { either } from './premises.js';
import { once, repetition } from './repetitions.js';
import type { Body, Ends } from './repetitions.js';
import type { Frame, Layout } from './runtime.js';

export interface Parse {
  readonly value: Term;
  readonly end: number;
}

/** The input, and the grammars that are being run on it. */
export interface Reading {
  readonly input: Input;
  /** Whether any of the grammars has an abbreviation. */
  readonly abbreviates: boolean;
  /** A number that stands for a grammar with its arguments. */
  instance(name: string, args: readonly Term[]): number;
  nameOf(instance: number): string;
  parse(instance: number, position: number): readonly Parse[];
  /** The ends of the instance's abbreviations there that stand for nothing. */
  erasures(instance: number, position: number): readonly number[];
}

export interface Production {
  readonly grammar: string;
  readonly layout: Layout;
  /** Variables for the pair of positions at which these symbols begin and end. */
  readonly spans?: ReadonlyMap<Sym, string>;
  reading(): Reading;
}

const none: readonly number[] = [];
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

function bodyOf(production: Production, symbol: Sym): Body {
  const { layout, reading } = production;
  const ends = { from: layout.fresh(), to: layout.fresh(), value: layout.fresh() };
  const goals = goalsOfSymbol(production, symbol, ends);
  const plain = symbol.kind === 'bind' ? symbol.symbol : symbol;
  if (plain.kind !== 'grammar') return { ends, goals };
  const erasures: Body['erasures'] = (p) => {
    const instance = instanceOf(p, production, plain);
    return (frame, start) => {
      const id = reading().abbreviates && instance(frame);
      return typeof id === 'number' ? reading().erasures(id, start) : none;
    };
  };
  return { ends, goals, erasures };
}

/** A goal that waits for a variable. A length that was read earlier, say, must not be used to find where a symbol ends. */
const whenKnown = (name: string, goal: Goal): Goal => ({
  ...goal,
  move: (p) => (p.known.has(name) ? goal.move(p) : undefined),
});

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
            codes.every((code, i) => reading().input.at(start + i) === code) &&
            go(symbol.text, reading().input.after(grammar, start, start + codes.length)),
        ),
      ];
    }
    case 'range':
      return [
        reads(ends, [...free(symbol.low), ...free(symbol.high)], (p) => {
          const [low, high] = [compile(p, symbol.low), compile(p, symbol.high)];
          return (frame, start, go) => {
            const token = reading().input.at(start);
            return (
              token !== undefined &&
              token >= Number(low(frame)) &&
              token <= Number(high(frame)) &&
              go(token, reading().input.after(grammar, start, start + 1))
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
              .some(({ value, end }) =>
                go(value, reading().input.after(grammar, start, end, reading().nameOf(id))),
              )
          );
        };
      });
      const [from, to, span] = [variable(ends.from), variable(ends.to), production.spans?.get(symbol)];
      const measure = (name: string | undefined, exp: Exp): Goal[] =>
        name === undefined ? [] : [whenKnown(ends.to, equation(variable(name), exp))];
      return [
        goal,
        ...measure(symbol.size, { kind: 'binary', op: '-', left: to, right: from }),
        ...measure(span, { kind: 'case', tag: '', args: [from, to] }),
      ];
    }
    case 'bind':
      return [
        ...goalsOfSymbol(production, symbol.symbol, ends),
        whenKnown(ends.value, equation(symbol.pattern, variable(ends.value))),
      ];
    case 'iterate':
      return [repetition(bodyOf(production, symbol.body), symbol.iteration, ends)];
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
