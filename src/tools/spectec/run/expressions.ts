/**
 * Compiles expressions whose variables are all known to closures. An expression that has no value, such as an index
 * past the end, gives `undefined`, and so does whatever needs it.
 *
 * @module
 */
import type { Access, Arg, Exp, Iteration } from '../core.js';
import { Rope, concat, isList, repeat, slice, splice } from '../lists.js';
import type { List } from '../lists.js';
import * as numbers from '../numbers.js';
import type { Num } from '../numbers.js';
import { Case, Struct, compose, equal } from '../terms.js';
import type { Term } from '../terms.js';
import { isExp, partsOf } from '../traverse.js';
import { intern } from './runtime.js';
import type { Frame, Layout, Runtime } from './runtime.js';

export type Evaluate = (frame: Frame) => Term | undefined;

export interface Compiling {
  readonly runtime: Runtime;
  readonly layout: Layout;
}

type ExpOf<Kind extends Exp['kind']> = Extract<Exp, { readonly kind: Kind }>;

export const asList = (t: Term | undefined): List<Term> | undefined => (isList<Term>(t) ? t : undefined);

export const isWithin = (t: Term | undefined, type: 'nat' | 'int'): t is number | bigint =>
  numbers.isInteger(t) && (type === 'int' || t >= 0);

/** As an expression, an injection is what it injects. */
export const uninjected = (exp: Exp): Exp =>
  exp.kind === 'inject' || (exp.kind === 'convert' && exp.widens) ? uninjected(exp.operand) : exp;

/** If the iteration is one variable with its dimension and no more, the name of that variable. */
export function wholeVariable({ body, iteration }: ExpOf<'iterate'>): string | undefined {
  const [inner, [pair, other]] = [uninjected(body), iteration.over];
  const name =
    inner.kind === 'var'
      ? inner.name
      : inner.kind === 'iterate' && inner.iteration.count === undefined && inner === body
        ? wholeVariable(inner)
        : undefined;
  return pair !== undefined && other === undefined && pair[1] === name ? pair[0] : undefined;
}

export const allows = ({ kind }: Iteration, length: number): boolean =>
  kind === '?' ? length <= 1 : kind === '*' || length > 0;

/** The length that these lists of an iteration share with its count. */
export function commonLength(
  c: Compiling,
  lists: readonly string[],
  count: Exp | undefined,
): (frame: Frame) => number | undefined {
  const places = lists.map((name) => c.layout.place(name));
  const counted = count && compile(c, count);
  return (frame) => {
    const n = counted?.(frame);
    if (counted !== undefined && !isWithin(n, 'nat')) return undefined;
    let length = n === undefined ? undefined : Number(n);
    for (const place of places) {
      const list = asList(frame[place]);
      if (list === undefined || list.length !== (length ??= list.length)) return undefined;
    }
    return length;
  };
}

/** Gives the iteration's index and elements their values at a position. */
export function elementsAt(
  c: Compiling,
  over: Iteration['over'],
  index: string | undefined,
): (frame: Frame, i: number) => void {
  const pairs = over.map(([list, element]) => [c.layout.place(list), c.layout.place(element)] as const);
  const position = index === undefined ? undefined : c.layout.place(index);
  return (frame, i) => {
    if (position !== undefined) frame[position] = i;
    for (const pair of pairs) frame[pair[1]] = asList(frame[pair[0]])?.at(i);
  };
}

function iterate(c: Compiling, exp: ExpOf<'iterate'>): Evaluate {
  const { over, count, index } = exp.iteration;
  const lengthOf = commonLength(
    c,
    over.map(([list]) => list),
    count,
  );
  const whole = wholeVariable(exp);
  if (whole !== undefined) {
    const place = c.layout.place(whole);
    return count === undefined
      ? (frame) => frame[place]
      : (frame) => (lengthOf(frame) === undefined ? undefined : frame[place]);
  }
  const [body, enter, { fuel }] = [compile(c, exp.body), elementsAt(c, over, index), c.runtime];
  return (frame) => {
    const length = lengthOf(frame);
    if (length === undefined) return undefined;
    if (length > 0 && over.length === 0 && index === undefined) {
      const element = body(frame);
      return element === undefined ? undefined : repeat(element, length);
    }
    fuel.spend(length);
    const elements: Term[] = [];
    for (let i = 0; i < length; i++) {
      enter(frame, i);
      const element = body(frame);
      if (element === undefined) return undefined;
      elements.push(element);
    }
    return elements;
  };
}

export function compileAll(c: Compiling, exps: readonly Exp[]): (frame: Frame) => Term[] | undefined {
  const parts = exps.map((exp) => compile(c, exp));
  return (frame) => {
    const terms = new Array<Term>(parts.length);
    for (let i = 0; i < parts.length; i++) {
      const t = parts[i]?.(frame);
      if (t === undefined) return undefined;
      terms[i] = t;
    }
    return terms;
  };
}

function then<A>(
  first: (frame: Frame) => A | undefined,
  f: (a: A, frame: Frame) => Term | undefined,
): Evaluate {
  return (frame) => {
    const a = first(frame);
    return a === undefined ? undefined : f(a, frame);
  };
}

function list(c: Compiling, { parts }: ExpOf<'list'>): Evaluate {
  if (!parts.some(({ spliced }) => spliced))
    return compileAll(
      c,
      parts.map(({ exp }) => exp),
    );
  const lists = compileAll(
    c,
    parts.map((part) => (part.spliced ? part.exp : { kind: 'list', parts: [part] })),
  );
  return then(lists, (terms) => {
    if (!terms.every(isList<Term>)) return undefined;
    const joined = concat<Term>(terms);
    c.runtime.fuel.spend((joined instanceof Rope ? joined.spans.length : joined.length) >> 5);
    return joined;
  });
}

/** Where an index or a slice lies in a list, if it lies within it. */
function stretch(
  c: Compiling,
  access: Exclude<Access, { kind: 'field' }>,
): (frame: Frame, list: List<Term>) => [number, number] | undefined {
  const start = compile(c, access.kind === 'index' ? access.index : access.start);
  const length = access.kind === 'index' ? () => 1 : compile(c, access.length);
  return (frame, { length: room }) => {
    const [from, n] = [start(frame), length(frame)];
    return typeof from === 'number' && typeof n === 'number' && from >= 0 && n >= 0 && from + n <= room
      ? [from, n]
      : undefined;
  };
}

function access(c: Compiling, step: Access): (whole: Term, frame: Frame) => Term | undefined {
  if (step.kind === 'field') {
    const name = intern(step.name);
    return (whole) => (whole instanceof Struct ? whole.fields[name] : undefined);
  }
  if (step.kind === 'index') {
    const index = compile(c, step.index);
    return (whole, frame) => {
      const i = index(frame);
      return typeof i === 'number' && i >= 0 ? asList(whole)?.at(i) : undefined;
    };
  }
  const locate = stretch(c, step);
  return (whole, frame) => {
    const elements = asList(whole);
    const found = elements && locate(frame, elements);
    return found && slice(elements, found[0], found[1]);
  };
}

function update(
  c: Compiling,
  exp: ExpOf<'update'>,
  depth = 0,
): (whole: Term, frame: Frame) => Term | undefined {
  const step = exp.path[depth];
  if (step === undefined) {
    const value = compile(c, exp.value);
    return exp.extend ? (old, frame) => compose(old, value(frame)) : (_, frame) => value(frame);
  }
  const [read, inner] = [access(c, step), update(c, exp, depth + 1)];
  const locate = step.kind === 'field' ? undefined : stretch(c, step);
  return (whole, frame) => {
    const old = read(whole, frame);
    const part = old === undefined ? undefined : inner(old, frame);
    if (part === undefined) return undefined;
    if (step.kind === 'field')
      return whole instanceof Struct ? new Struct({ ...whole.fields, [step.name]: part }) : undefined;
    const [elements, replacement] = [asList(whole), step.kind === 'index' ? [part] : asList(part)];
    const found = elements && locate?.(frame, elements);
    return found && replacement && splice(elements, found[0], found[1], replacement);
  };
}

const onNumbers: Readonly<Record<string, (a: Num, b: Num) => Term | undefined>> = {
  '+': numbers.add,
  '-': numbers.subtract,
  '*': numbers.multiply,
  '/': numbers.divide,
  '\\': numbers.remainder,
  '^': numbers.power,
  '<': (a, b) => numbers.compare(a, b) < 0,
  '>': (a, b) => numbers.compare(a, b) > 0,
  '<=': (a, b) => numbers.compare(a, b) <= 0,
  '>=': (a, b) => numbers.compare(a, b) >= 0,
};

function binary(c: Compiling, exp: ExpOf<'binary'>): Evaluate {
  const [left, right, { op }] = [compile(c, exp.left), compile(c, exp.right), exp];
  if (op === '/\\') return (frame) => left(frame) && right(frame);
  if (op === '\\/') return (frame) => left(frame) || right(frame);
  if (op === '==>') return then(left, (a, frame) => !a || right(frame));
  if (op === '++') return (frame) => compose(left(frame), right(frame));
  const numeric = onNumbers[op];
  if (numeric !== undefined)
    return (frame) => {
      const a = left(frame);
      const b = right(frame);
      return numbers.isNumber(a) && numbers.isNumber(b) ? numeric(a, b) : undefined;
    };
  const isMember = (a: Term, b: Term): boolean => {
    const elements = asList(b) ?? [];
    c.runtime.fuel.spend(elements.length >> 3);
    for (let i = 0; i < elements.length; i++) if (equal(a, elements.at(i))) return true;
    return false;
  };
  const test = op === '<-' ? isMember : op === '=/=' ? (a: Term, b: Term) => !equal(a, b) : equal;
  return (frame) => {
    const a = left(frame);
    const b = a === undefined ? undefined : right(frame);
    return a === undefined || b === undefined ? undefined : test(a, b);
  };
}

/** At run time a def that is passed is its name, and types are not passed. */
export const passed = ({ parameters }: Layout, args: readonly Arg[]): Exp[] =>
  args.flatMap((arg): Exp[] =>
    isExp(arg)
      ? [arg]
      : arg.kind !== 'def'
        ? []
        : [parameters.has(arg.name) ? { kind: 'var', name: arg.name } : { kind: 'literal', value: arg.name }],
  );

function call(c: Compiling, { name, args }: ExpOf<'call'>): Evaluate {
  const { runtime, layout } = c;
  const values = compileAll(c, passed(layout, args));
  if (layout.parameters.has(name)) {
    const place = layout.place(name);
    return then(values, (terms, frame) => runtime.def(String(frame[place]))(terms));
  }
  const def = runtime.def(name);
  return (frame) => {
    const terms = values(frame);
    return terms && def(terms);
  };
}

function compileVarying(c: Compiling, exp: Exp): Evaluate {
  switch (exp.kind) {
    case 'var': {
      const place = c.layout.place(exp.name);
      return (frame) => frame[place];
    }
    case 'literal':
      return () => exp.value;
    case 'unary':
      return then(compile(c, exp.operand), (a) =>
        exp.op === '~' ? !a : !numbers.isNumber(a) ? undefined : exp.op === '-' ? numbers.negate(a) : a,
      );
    case 'binary':
      return binary(c, exp);
    case 'case': {
      const tag = intern(exp.tag);
      return then(compileAll(c, exp.args), (args) => new Case(tag, args));
    }
    case 'record': {
      const names = exp.fields.map(([name]) => intern(name));
      return then(
        compileAll(
          c,
          exp.fields.map(([, field]) => field),
        ),
        (terms) => {
          const fields: Record<string, Term> = {};
          terms.forEach((t, i) => (fields[names[i] ?? ''] = t));
          return new Struct(fields);
        },
      );
    }
    case 'list':
      return list(c, exp);
    case 'iterate':
      return iterate(c, exp);
    case 'length':
      return then(compile(c, exp.operand), (a) => {
        const length = asList(a)?.length;
        return length === undefined || Number.isSafeInteger(length) ? length : BigInt(length);
      });
    case 'access':
      return then(compile(c, exp.operand), access(c, exp.access));
    case 'update':
      return then(compile(c, exp.operand), update(c, exp));
    case 'call':
      return call(c, exp);
    case 'inject':
      return compile(c, exp.operand);
    case 'convert':
      return exp.widens
        ? compile(c, exp.operand)
        : then(compile(c, exp.operand), (a) => (isWithin(a, exp.within) ? a : undefined));
  }
}

const isConstant = (exp: Exp): boolean =>
  exp.kind !== 'var' && exp.kind !== 'call' && exp.kind !== 'iterate' && partsOf(exp).every(isConstant);

export function compile(c: Compiling, exp: Exp): Evaluate {
  const evaluate = compileVarying(c, exp);
  if (!isConstant(exp)) return evaluate;
  let constant: Term | undefined;
  return (frame) => (constant ??= evaluate(frame));
}
