/**
 * Elaborates a phrase that shows its own type, and the phrases that are types.
 *
 * @module
 */
import type { Access, Arg, Arithmetic, Exp, Iteration, NumberType, Param, Type } from '../core.js';
import { showType, substitute } from '../traverse.js';
import type { Substitution } from '../traverse.js';
import { check } from './check.js';
import { each } from './scope.js';
import type { Scope } from './scope.js';
import { numberTypes } from './shapes.js';
import { stemsOf } from './surface.js';
import type { Phrase, PhraseOf, Repetition, Selector } from './surface.js';

export interface Typed {
  readonly exp: Exp;
  readonly type: Type;
}

export const bool: Type = { kind: 'bool' };
export const nat: Type = { kind: 'nat' };

export function iterationOf(s: Scope, { kind, count, index }: Repetition): Iteration | undefined {
  if (index !== undefined && s.typeOf(index) === undefined) s.declare(index, nat);
  const length = count && check(s, count, nat);
  return count && !length ? undefined : { kind, count: length, index, over: [] };
}

export const iteratedType = (element: Type, { kind }: Repetition): Type => ({
  kind: kind === '?' ? 'option' : 'list',
  element,
});

/** The argument for a parameter that is not a grammar. */
export function argumentOf(s: Scope, phrase: Phrase, param: Param, given: Substitution): Arg | undefined {
  const what = phrase.kind === 'marked' ? phrase.what : phrase;
  if (param.kind === 'value') return check(s, phrase, substitute(param.type, given));
  if (param.kind === 'type') {
    const type = typeOf(s, what);
    return type && { kind: 'type', type };
  }
  const named = param.kind === 'def' && what.kind === 'call' && what.args.length === 0 ? what.name : '';
  const params = signatureOf(s, named)?.params;
  if (param.kind === 'def' && params?.length === param.params.length) return { kind: 'def', name: named };
  return s.complain(phrase.at, () => `expected a ${param.kind} that fits the parameter ${param.name}`);
}

export interface Applied {
  readonly args: readonly Arg[];
  readonly given: Substitution;
}

/** Arguments for parameters, each of which may depend on those before. */
export function argumentsFor(
  s: Scope,
  applied: { readonly name: string; readonly args?: readonly Phrase[]; readonly at: Phrase['at'] },
  params: readonly Param[],
  read: (s: Scope, phrase: Phrase, param: Param, given: Map<string, Arg>) => Arg | undefined = argumentOf,
): Applied | undefined {
  const phrases = applied.args ?? [];
  if (phrases.length !== params.length)
    return s.complain(
      applied.at,
      () => `${applied.name} takes ${params.length} arguments, not ${phrases.length}`,
    );
  const given = new Map<string, Arg>();
  const args = each(params, (param, i) => {
    const arg = phrases[i] && read(s, phrases[i], param, given);
    // In `$f(syntax X, X)`, the name stays the type's.
    if (arg !== undefined && param.name !== undefined && given.get(param.name)?.kind !== 'type')
      given.set(param.name, arg);
    return arg;
  });
  return args && { args, given };
}

const primitives = [...numberTypes, 'bool', 'text'] as const;

/** A type's name may have a suffix, as a variable's may. */
export function typeOf(s: Scope, phrase: Phrase): Type | undefined {
  if (phrase.kind === 'parens') return typeOf(s, phrase.inner);
  if (phrase.kind === 'tuple') {
    const parts = each(phrase.items, (item) => typeOf(s, item));
    return parts && { kind: 'tuple', parts };
  }
  if (phrase.kind === 'iterate' && phrase.repetition.count === undefined) {
    const element = typeOf(s, phrase.body);
    return element && iteratedType(element, phrase.repetition);
  }
  if (phrase.kind !== 'variable') return s.complain(phrase.at, () => 'expected a type');
  for (const name of stemsOf(phrase.name)) {
    const primitive = primitives.find((kind) => kind === name);
    if (primitive !== undefined) return { kind: primitive };
    const params = s.parameters.get(name)?.kind === 'type' ? [] : s.declarations.syntaxParams(name);
    if (params === undefined) continue;
    const applied = argumentsFor(s, phrase, params);
    return applied && { kind: 'named', name, args: applied.args };
  }
  return s.complain(phrase.at, () => `there is no syntax ${phrase.name}`);
}

function signatureOf(s: Scope, name: string): ReturnType<Scope['declarations']['def']> {
  const parameter = s.parameters.get(name);
  return parameter?.kind === 'def' ? parameter : s.declarations.def(name);
}

function elementOf(s: Scope, type: Type, at: Phrase['at']): Type | undefined {
  const shape = s.shapes.of(type).find((each) => 'element' in each);
  return shape?.element ?? s.complain(at, () => `this has the type ${showType(type)}, which is not a list`);
}

function select(s: Scope, type: Type, selector: Selector, at: Phrase['at']): [Access, Type] | undefined {
  if (selector.kind === 'field') {
    const field = s.shapes
      .of(type)
      .find((shape) => shape.kind === 'record')
      ?.fields.find(([name]) => name === selector.name);
    return field
      ? [selector, field[1]]
      : s.complain(at, () => `${showType(type)} has no field ${selector.name}`);
  }
  const element = elementOf(s, type, at);
  if (element === undefined) return undefined;
  const [first, length] =
    each(selector.kind === 'index' ? [selector.index] : [selector.start, selector.length], (n) =>
      check(s, n, nat),
    ) ?? [];
  return (
    first &&
    (length ? [{ kind: 'slice', start: first, length }, type] : [{ kind: 'index', index: first }, element])
  );
}

function update(s: Scope, phrase: PhraseOf<'update'>): Typed | undefined {
  const whole = infer(s, phrase.operand);
  if (whole === undefined) return undefined;
  let { type } = whole;
  const path = each(phrase.path, (selector) => {
    const step = select(s, type, selector, phrase.at);
    type = step?.[1] ?? type;
    return step?.[0];
  });
  const value = path && check(s, phrase.value, type);
  return (
    path &&
    value && {
      exp: { kind: 'update', operand: whole.exp, path, value, extend: phrase.extend },
      type: whole.type,
    }
  );
}

const widest = (...types: NumberType[]): NumberType =>
  numberTypes.findLast((type) => types.includes(type)) ?? 'nat';

/** An operand of arithmetic. If an equation is solved for it, the solution must be of its type. */
function operand(s: Scope, phrase: Phrase): [Exp, NumberType] | undefined {
  const typed = infer(s, phrase);
  const type = typed && s.shapes.numberType(typed.type);
  if (typed && type) return [s.shapes.coerce(typed.exp, typed.type, { kind: 'real' }), type];
  const character = phrase.kind === 'literal' ? check(s, phrase, nat) : undefined;
  return character
    ? [character, 'nat']
    : typed && s.complain(phrase.at, () => `this has the type ${showType(typed.type)}, which is no number`);
}

function resultType(op: Arithmetic, left: NumberType, right: NumberType): NumberType {
  if (op === '^') return right === 'nat' ? left : widest(left, 'rat');
  return widest(left, right, op === '-' ? 'int' : op === '/' ? 'rat' : 'nat');
}

/** Both sides at the type that one of them shows, or at what `wrap` makes of it. */
function bySide(
  s: Scope,
  known: Phrase,
  other: Phrase,
  wrap: (type: Type) => Type | undefined = (type) => type,
): [Typed, Exp] | undefined {
  const typed = infer(s, known);
  const type = typed && wrap(typed.type);
  const exp = type && check(s, other, type);
  return typed && exp && [typed, exp];
}

function binary(s: Scope, { op, left, right }: PhraseOf<'binary'>): Typed | undefined {
  const make = (a: Exp, b: Exp, type: Type): Typed => ({
    exp: { kind: 'binary', op, left: a, right: b },
    type,
  });
  const fromLeft = (wrap?: (type: Type) => Type): Typed | undefined => {
    const found = bySide(s, left, right, wrap);
    return found && make(found[0].exp, found[1], op === '++' ? found[0].type : bool);
  };
  const fromRight = (wrap?: (type: Type) => Type | undefined): Typed | undefined => {
    const found = bySide(s, right, left, wrap);
    return found && make(found[1], found[0].exp, op === '++' ? found[0].type : bool);
  };
  const numeric = (type: (a: NumberType, b: NumberType) => Type): Typed | undefined => {
    const [a, b] = each([left, right], (side) => operand(s, side)) ?? [];
    return a && b && make(a[0], b[0], type(a[1], b[1]));
  };
  switch (op) {
    case '/\\':
    case '\\/':
    case '==>':
    case '<=>': {
      const [a, b] = each([left, right], (side) => check(s, side, bool)) ?? [];
      return a && b && make(a, b, bool);
    }
    case '=':
    case '=/=':
      return s.first(() => numeric(() => bool), fromLeft, fromRight);
    case '<':
    case '>':
    case '<=':
    case '>=':
      return numeric(() => bool);
    case '<-':
      return s.first(
        () => fromRight((type) => elementOf(s, type, right.at)),
        () => fromLeft((element) => ({ kind: 'list', element })),
      );
    case '++':
      return s.first(fromLeft, fromRight);
    default:
      return numeric((a, b) => ({ kind: resultType(op, a, b) }));
  }
}

export function infer(s: Scope, phrase: Phrase): Typed | undefined {
  switch (phrase.kind) {
    case 'variable': {
      if (phrase.args !== undefined)
        return s.complain(phrase.at, () => `${phrase.name} is a variable, and takes no arguments`);
      const type = s.typeOf(phrase.name);
      return type
        ? { exp: { kind: 'var', name: phrase.name }, type }
        : s.complain(phrase.at, () => `nothing shows the type of ${phrase.name}`);
    }
    case 'literal': {
      const { value } = phrase;
      return {
        exp: { kind: 'literal', value },
        type: typeof value === 'boolean' ? bool : typeof value === 'string' ? { kind: 'text' } : nat,
      };
    }
    case 'size':
      return {
        exp: { kind: 'var', name: `||${phrase.grammar}||` },
        type: s.declare(`||${phrase.grammar}||`, nat),
      };
    case 'parens':
      return infer(s, phrase.inner);
    case 'tuple': {
      const parts = each(phrase.items, (item) => infer(s, item));
      return (
        parts && {
          exp: { kind: 'case', tag: '', args: parts.map(({ exp }) => exp) },
          type: { kind: 'tuple', parts: parts.map(({ type }) => type) },
        }
      );
    }
    case 'unary': {
      const { op } = phrase;
      const [exp, type] = op === '~' ? [check(s, phrase.operand, bool)] : (operand(s, phrase.operand) ?? []);
      return (
        exp && { exp: { kind: 'unary', op, operand: exp }, type: type ? { kind: widest(type, 'int') } : bool }
      );
    }
    case 'binary':
      return binary(s, phrase);
    case 'convert': {
      const [exp] = operand(s, phrase.operand) ?? [];
      const type: Type = { kind: phrase.type };
      return exp && { exp: s.shapes.coerce(exp, { kind: 'real' }, type), type };
    }
    case 'length': {
      const list = infer(s, phrase.operand);
      return (
        list &&
        elementOf(s, list.type, phrase.at) && { exp: { kind: 'length', operand: list.exp }, type: nat }
      );
    }
    case 'select': {
      const whole = infer(s, phrase.operand);
      const step = whole && select(s, whole.type, phrase.selector, phrase.at);
      return whole && step && { exp: { kind: 'access', operand: whole.exp, access: step[0] }, type: step[1] };
    }
    case 'update':
      return update(s, phrase);
    case 'call': {
      const signature = signatureOf(s, phrase.name);
      if (signature === undefined) return s.complain(phrase.at, () => `there is no def ${phrase.name}`);
      const applied = argumentsFor(s, phrase, signature.params);
      return (
        applied && {
          exp: { kind: 'call', name: phrase.name, args: applied.args },
          type: substitute(signature.type, applied.given),
        }
      );
    }
    case 'iterate': {
      const iteration = iterationOf(s, phrase.repetition);
      const body = iteration && infer(s, phrase.body);
      return (
        body &&
        iteration && {
          exp: { kind: 'iterate', body: body.exp, iteration },
          type: iteratedType(body.type, phrase.repetition),
        }
      );
    }
    case 'row':
    case 'list': {
      const [first] = phrase.items;
      const element =
        first && infer(s, first.kind === 'iterate' && phrase.kind === 'row' ? first.body : first)?.type;
      const exp = element && check(s, phrase, { kind: 'list', element });
      if (element && exp) return { exp, type: { kind: 'list', element } };
    }
  }
  return s.complain(phrase.at, () => 'nothing shows what type this has');
}
