/**
 * Solves equations, which is also how patterns are matched. One side is evaluated, and the other is taken apart
 * against its value. A part that cannot be taken apart yet, such as a call, is left as a smaller equation.
 *
 * @module
 */
import type { Exp } from '../core.js';
import * as numbers from '../numbers.js';
import type { Num } from '../numbers.js';
import { Case, Struct, equal } from '../terms.js';
import type { Term } from '../terms.js';
import { free, isExp, showType, within } from '../traverse.js';
import { compile, compileAll, isWithin, passed } from './expressions.js';
import { tryEach } from './guesses.js';
import { canEvaluate, effort, variable } from './plan.js';
import type { Goal, Move, Planning } from './plan.js';
import { intern } from './runtime.js';
import type { Frame } from './runtime.js';
import { matchIteration, matchList } from './sequences.js';

type ExpOf<Kind extends Exp['kind']> = Extract<Exp, { readonly kind: Kind }>;

const calling = new WeakMap<Exp, boolean>();

/** A call may be costly, so it waits for the plain tests. */
export function affordable(p: Planning, exp: Exp): boolean {
  if (!canEvaluate(p, exp)) return false;
  if (!calling.has(exp))
    calling.set(
      exp,
      within(exp).some(({ kind }) => kind === 'call'),
    );
  return p.effort >= effort.call || !calling.get(exp);
}

export const test = (make: () => (frame: Frame) => boolean, goals?: readonly Goal[]): Move => ({
  goals,
  build(next) {
    const holds = make();
    return (frame) => holds(frame) && next(frame);
  },
});

/**
 * Names for values that are about to be found for these patterns, and the equations that are then left.
 * A variable that is not known yet needs no equation.
 */
export function receive(p: Planning, patterns: readonly Exp[]): { binds: string[]; goals: Goal[] } {
  const [binds, goals]: [string[], Goal[]] = [[], []];
  for (const pattern of patterns) {
    const direct = pattern.kind === 'var' && !p.known.has(pattern.name) && !binds.includes(pattern.name);
    const name = direct ? pattern.name : p.layout.fresh();
    binds.push(name);
    if (!direct) goals.push(equation(pattern, variable(name)));
  }
  return { binds, goals };
}

/** Matches the pattern against what is computed. */
function assign(p: Planning, pattern: Exp, make: () => (frame: Frame) => Term | undefined): Move {
  const received = receive(p, [pattern]);
  return {
    ...received,
    build(next) {
      const [place, value] = [p.layout.place(received.binds[0] ?? ''), make()];
      return (frame) => (frame[place] = value(frame)) !== undefined && next(frame);
    },
  };
}

function matchCase(p: Planning, pattern: ExpOf<'case'>, subject: string): Move {
  const received = receive(p, pattern.args);
  return {
    ...received,
    build(next) {
      const [tag, from, places] = [
        intern(pattern.tag),
        p.layout.place(subject),
        received.binds.map((name) => p.layout.place(name)),
      ];
      return (frame) => {
        const t = frame[from];
        if (!(t instanceof Case) || t.tag !== tag || t.args.length !== places.length) return false;
        for (let i = 0; i < places.length; i++) frame[places[i] ?? 0] = t.args[i];
        return next(frame);
      };
    },
  };
}

function matchRecord(p: Planning, { fields }: ExpOf<'record'>, subject: string): Move {
  const received = receive(
    p,
    fields.map(([, field]) => field),
  );
  return {
    ...received,
    build(next) {
      const from = p.layout.place(subject);
      const targets = fields.map(
        ([name], i) => [intern(name), p.layout.place(received.binds[i] ?? '')] as const,
      );
      return (frame) => {
        const t = frame[from];
        return (
          t instanceof Struct &&
          targets.every(([name, place]) => (frame[place] = t.fields[name]) !== undefined) &&
          next(frame)
        );
      };
    },
  };
}

/** Which terms an injection or a conversion lets through. */
export function guardOf(pattern: ExpOf<'inject' | 'convert'>): (t: Term | undefined) => boolean {
  if (pattern.kind === 'convert') return (t) => isWithin(t, pattern.within);
  const tags = new Set([...pattern.tags].map(intern));
  return (t) => t instanceof Case && tags.has(t.tag);
}

type Inverse = (result: Num, other: Num) => Num | undefined;

/** For each operator, how to find its left operand, and how its right. */
const inverses: Readonly<Record<string, readonly (Inverse | undefined)[]>> = {
  '+': [numbers.subtract, numbers.subtract],
  '-': [numbers.add, (result, left) => numbers.subtract(left, result)],
  '*': [numbers.divide, numbers.divide],
  '/': [numbers.multiply, (result, left) => numbers.divide(left, result)],
  '^': [undefined, numbers.logarithm],
};

function solveArithmetic(
  p: Planning,
  { op, left, right }: ExpOf<'binary'>,
  subject: string,
): Move | undefined {
  const [unknown, other] = canEvaluate(p, left) ? [right, left] : [left, right];
  const inverse = inverses[op]?.[unknown === left ? 0 : 1];
  if (inverse === undefined || !affordable(p, other)) return undefined;
  return assign(p, unknown, () => {
    const values = compileAll(p, [variable(subject), other]);
    return (frame) => {
      const [result, known] = values(frame) ?? [];
      return numbers.isNumber(result) && numbers.isNumber(known) ? inverse(result, known) : undefined;
    };
  });
}

/** An inverse only proposes the argument: the def is then called with it. */
function solveCall(p: Planning, call: ExpOf<'call'>, subject: string): Move | undefined {
  const { runtime } = p;
  const [unknown, another] = call.args.filter(isExp).filter((arg) => !canEvaluate(p, arg));
  if (unknown === undefined || another !== undefined || p.effort < effort.call) return undefined;
  const def = runtime.spec.defs.get(call.name);
  const [param, inverse] = [
    def?.params[call.args.indexOf(unknown)],
    runtime.spec.defs.get(def?.hints.get('inverse') ?? ''),
  ];
  const fits =
    inverse !== undefined && param?.kind === 'value' && showType(param.type) === showType(inverse.type);
  const propose =
    runtime.hints.inverses?.[call.name] ??
    (fits
      ? (...args: Term[]) => [runtime.def(inverse.name)(args)].filter((t) => t !== undefined)
      : undefined);
  if (propose === undefined) return undefined;
  const found = variable(p.layout.fresh());
  const move = tryEach(p, free(found).join(), () => {
    const given = compileAll(p, [
      ...passed(
        p.layout,
        call.args.filter((arg) => arg !== unknown),
      ),
      variable(subject),
    ]);
    return (frame) => {
      const args = given(frame);
      return args && propose(...args);
    };
  });
  const forward: Exp = { ...call, args: call.args.map((arg) => (arg === unknown ? found : arg)) };
  return { ...move, goals: [equation(unknown, found), equation(forward, variable(subject))] };
}

/** `subject` is a variable that is known, and `pattern` has one that is not. */
function match(p: Planning, pattern: Exp, subject: string): Move | undefined {
  switch (pattern.kind) {
    case 'case':
      return matchCase(p, pattern, subject);
    case 'record':
      return matchRecord(p, pattern, subject);
    case 'list':
      return matchList(p, pattern.parts, subject);
    case 'iterate':
      return matchIteration(p, pattern, subject);
    case 'inject':
    case 'convert':
      return assign(p, pattern.operand, () => {
        const [from, lets] = [p.layout.place(subject), guardOf(pattern)];
        return (frame) => (lets(frame[from]) ? frame[from] : undefined);
      });
    case 'unary':
      return assign(p, pattern.operand, () => {
        const from = p.layout.place(subject);
        return (frame) => {
          const t = frame[from];
          if (!numbers.isNumber(t)) return !t;
          const negative = numbers.compare(t, 0) < 0;
          return negative !== (pattern.op === '-') ? undefined : negative ? numbers.negate(t) : t;
        };
      });
    case 'binary':
      return solveArithmetic(p, pattern, subject);
    case 'call':
      return solveCall(p, pattern, subject);
    default:
      return undefined;
  }
}

export function equation(left: Exp, right: Exp): Goal {
  return {
    names: [...free(left), ...free(right)],
    exps: [left, right],
    move(p) {
      const [pattern, value] = canEvaluate(p, right) ? [left, right] : [right, left];
      if (!affordable(p, value)) return undefined;
      if (canEvaluate(p, pattern)) {
        if (!affordable(p, pattern)) return undefined;
        return test(() => {
          const [a, b] = [compile(p, pattern), compile(p, value)];
          return (frame) => {
            const t = a(frame);
            return t !== undefined && equal(t, b(frame));
          };
        });
      }
      return value.kind === 'var' && pattern.kind !== 'var'
        ? match(p, pattern, value.name)
        : assign(p, pattern, () => compile(p, value));
    },
  };
}
