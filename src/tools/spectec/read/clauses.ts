/**
 * Elaborates what all definitions are made of: parameters, patterns, premises and notations.
 *
 * @module
 */
import type { Arg, Exp, Param, Piece, Premise, Type } from '../core.js';
import { substitute } from '../traverse.js';
import { check, checkNotation } from './check.js';
import { argumentOf, argumentsFor, bool, iterationOf, typeOf } from './infer.js';
import type { Applied } from './infer.js';
import { each } from './scope.js';
import type { Scope } from './scope.js';
import { itemsOf } from './surface.js';
import type { Definition, Phrase, PremisePhrase } from './surface.js';

/** The name by which later types and premises know a value of this type. */
const binderOf = (phrase: Phrase): string | undefined =>
  phrase.kind === 'variable' && phrase.args === undefined ? phrase.name : undefined;

export const nameOf = (phrase: Phrase): string | undefined =>
  phrase.kind === 'atom'
    ? phrase.atom
    : phrase.kind === 'variable' || phrase.kind === 'call'
      ? phrase.name
      : undefined;

function parameterOf(s: Scope, phrase: Phrase): Param | undefined {
  if (phrase.kind !== 'marked') {
    const [first, colon, written] = itemsOf(phrase);
    const named = first && colon && written && nameOf(colon) === ':';
    const [name, type] = named
      ? [binderOf(first), typeOf(s, written)]
      : [binderOf(phrase), typeOf(s, phrase)];
    if (name !== undefined && type !== undefined) s.declare(name, type);
    return type && { kind: 'value', name, type };
  }
  const { mark, what } = phrase;
  const name = nameOf(what);
  if (mark === 'grammar' && (what.kind === 'row' || (what.kind === 'variable' && what.args)))
    return s.complain(what.at, () => 'a grammar parameter with parameters is not supported');
  if (name === undefined) return s.complain(what.at, () => 'expected the name of a parameter');
  if (mark === 'syntax') return { kind: 'type', name };
  if (phrase.type === undefined) return s.complain(what.at, () => `the parameter ${name} needs a type`);
  if (mark === 'def') {
    const params = parametersOf(s, what.kind === 'call' ? what.args : []);
    const type = typeOf(s, phrase.type);
    return params && type && { kind: 'def', name, params, type };
  }
  // In a grammar parameter's type, an unknown name is a type parameter that nobody has to pass.
  let inner = phrase.type;
  while (inner.kind === 'iterate') inner = inner.body;
  if (inner.kind === 'variable' && !s.attempt(() => typeOf(s, inner)))
    s.parameters.set(inner.name, { kind: 'type', name: inner.name });
  const type = typeOf(s, phrase.type);
  return type && { kind: 'grammar', name, type };
}

/** Each comes into scope. */
export function parametersOf(s: Scope, phrases: readonly Phrase[]): Param[] | undefined {
  return each(phrases, (phrase) => {
    const param = parameterOf(s, phrase);
    if (param !== undefined && param.kind !== 'value') s.parameters.set(param.name, param);
    return param;
  });
}

/** The left-hand side of a clause or an instance. Where a type or a def is expected, a name binds it. */
export function patternsFor(s: Scope, definition: Definition, params: readonly Param[]): Applied {
  const pattern = (_: Scope, phrase: Phrase, param: Param, given: Map<string, Arg>): Arg | undefined => {
    const name = nameOf(phrase.kind === 'marked' ? phrase.what : phrase);
    if (param.kind === 'value' || name === undefined) return argumentOf(s, phrase, param, given);
    s.parameters.set(
      name,
      param.kind === 'def' ? { ...param, name, type: substitute(param.type, given) } : { ...param, name },
    );
    return argumentOf(s, phrase, param, given);
  };
  return s.require(() => argumentsFor(s, definition, params, pattern));
}

export function notationOf(s: Scope, phrase: Phrase): Piece[] | undefined {
  return each(itemsOf(phrase), (item): Piece | undefined => {
    if (item.kind === 'atom') return { kind: 'atom', atom: item.atom, subscripted: item.subscripted };
    const [name, type] = [binderOf(item), typeOf(s, item)];
    return type && { kind: 'hole', name, type };
  });
}

/** A type read as a pattern for its values, so that `laneidx*` binds `laneidx`. */
export function patternOfType(s: Scope, phrase: Phrase, type: Type, position: number): Exp {
  const named = (p: Phrase): boolean =>
    p.kind === 'iterate' ? named(p.body) : p.kind === 'parens' ? named(p.inner) : binderOf(p) !== undefined;
  const exp = named(phrase) ? s.attempt(() => check(s, phrase, type)) : undefined;
  if (exp === undefined) s.declare(`%${position}`, type);
  return exp ?? { kind: 'var', name: `%${position}` };
}

export function judgmentOf(s: Scope, relation: string, phrase: Phrase, at: Phrase['at']): Exp[] | undefined {
  const notation = s.declarations.relation(relation);
  if (notation === undefined) return s.complain(at, () => `there is no relation ${relation}`);
  s.complain(phrase.at, () => `this does not have the notation of ${relation}`);
  return checkNotation(s, phrase, notation);
}

function premiseOf(s: Scope, phrase: PremisePhrase): Premise | undefined {
  const { at, text } = phrase;
  switch (phrase.kind) {
    case 'otherwise':
      return { kind: 'otherwise', at, text };
    case 'if': {
      const condition = check(s, phrase.condition, bool);
      return condition && { kind: 'if', condition, at, text };
    }
    case 'judgment': {
      const args = judgmentOf(s, phrase.relation, phrase.phrase, at);
      return args && { kind: 'judgment', relation: phrase.relation, args, at, text };
    }
    case 'iterate': {
      const iteration = iterationOf(s, phrase.repetition);
      const body = iteration && premiseOf(s, phrase.body);
      return iteration && body && { kind: 'iterate', body, iteration, at, text };
    }
    case 'var':
      return s.complain(at, () => 'a declaration cannot be iterated');
  }
}

/** Takes in the `var` premises, which come before all else. */
export function declareVariables(s: Scope, premises: readonly PremisePhrase[]): void {
  for (const premise of premises)
    if (premise.kind === 'var')
      s.declare(
        premise.name,
        s.require(() => typeOf(s, premise.type)),
      );
}

/**
 * The premises, and what `other` gives, which is tried after them. One that lacks the type of a variable waits until
 * another has shown it.
 */
export function premisesAnd<T>(
  s: Scope,
  phrases: readonly PremisePhrase[],
  other: () => T | undefined,
): [Premise[], T] {
  const written = phrases.filter(({ kind }) => kind !== 'var');
  const done: (Premise | undefined)[] = written.map(() => undefined);
  let result: T | undefined;
  for (let known = -1; known < s.variables.size && (result === undefined || done.includes(undefined));) {
    known = s.variables.size;
    written.forEach((phrase, i) => (done[i] ??= s.attempt(() => premiseOf(s, phrase))));
    result ??= s.attempt(other);
  }
  return [
    written.map((phrase, i) => done[i] ?? s.require(() => premiseOf(s, phrase))),
    result ?? s.require(other),
  ];
}
