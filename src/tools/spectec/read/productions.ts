/**
 * Elaborates the productions of grammars.
 *
 * @module
 */
import type { Arg, Exp, Param, Production, Sym, Type } from '../core.js';
import { term } from '../terms.js';
import { showType, substitute } from '../traverse.js';
import { check } from './check.js';
import { declareVariables, nameOf, premisesAnd } from './clauses.js';
import { withDimensions } from './dimensions.js';
import { argumentOf, argumentsFor, iteratedType, iterationOf, nat } from './infer.js';
import { each } from './scope.js';
import type { Scope, Signature } from './scope.js';
import { itemsOf } from './surface.js';
import type { Phrase, ProductionPhrase, SymbolPhrase } from './surface.js';

export const unit: Type = { kind: 'tuple', parts: [] };

/** A symbol, and the type of its attribute. */
type Attributed = readonly [Sym, Type];

/** An argument was parsed before it was known to be a grammar. */
function asSymbol(phrase: Phrase): SymbolPhrase {
  const what = phrase.kind === 'marked' ? phrase.what : phrase;
  const [first, second] = itemsOf(what);
  const [name, { at }] = [first && nameOf(first), what];
  if (what.kind === 'iterate')
    return { kind: 'iterate', body: asSymbol(what.body), repetition: what.repetition, at };
  if (name === undefined) return { kind: 'token', token: what, at };
  const args =
    second?.kind === 'parens'
      ? [second.inner]
      : second?.kind === 'tuple'
        ? second.items
        : what.kind === 'variable'
          ? what.args
          : [];
  return { kind: 'grammar', name, args: args ?? [], at };
}

function grammarArgument(s: Scope, phrase: Phrase, param: Param, given: Map<string, Arg>): Arg | undefined {
  if (param.kind !== 'grammar') return argumentOf(s, phrase, param, given);
  const found = symbolOf(s, asSymbol(phrase));
  if (found === undefined) return undefined;
  let [wanted, actual]: [Type, Type | undefined] = [param.type, found[1]];
  while (actual && 'element' in wanted)
    [wanted, actual] = [wanted.element, s.shapes.of(actual).find((shape) => 'element' in shape)?.element];
  if (actual && wanted.kind === 'named' && !s.declarations.syntaxParams(wanted.name))
    given.set(wanted.name, { kind: 'type', type: actual });
  const type = substitute(param.type, given);
  if (s.shapes.isSubtype(found[1], type)) return { kind: 'grammar', symbol: found[0] };
  return s.complain(phrase.at, () => `this grammar yields ${showType(found[1])}, not ${showType(type)}`);
}

function symbolOf(s: Scope, phrase: SymbolPhrase): Attributed | undefined {
  switch (phrase.kind) {
    case 'token': {
      const { token } = phrase;
      if (token.kind === 'literal' && typeof token.value === 'string' && [...token.value].length !== 1)
        return [{ kind: 'text', text: token.value }, { kind: 'text' }];
      return symbolOf(s, { kind: 'range', low: token, high: token, at: phrase.at });
    }
    case 'range': {
      const [low, high] = each([phrase.low, phrase.high], (end) => check(s, end, nat)) ?? [];
      return low && high && [{ kind: 'range', low, high }, nat];
    }
    case 'grammar': {
      const { name } = phrase;
      const parameter = s.parameters.get(name);
      const signature =
        parameter?.kind === 'grammar' ? { params: [], type: parameter.type } : s.declarations.grammar(name);
      if (signature === undefined) return s.complain(phrase.at, () => `there is no grammar ${name}`);
      const applied = argumentsFor(s, phrase, signature.params, grammarArgument);
      return (
        applied && [{ kind: 'grammar', name, args: applied.args }, substitute(signature.type, applied.given)]
      );
    }
    case 'sequence':
    case 'choice': {
      const parts = each(phrase.symbols, (part) => symbolOf(s, part));
      return parts && [{ kind: phrase.kind, symbols: parts.map(([symbol]) => symbol) }, unit];
    }
    case 'iterate': {
      const body = symbolOf(s, phrase.body);
      const iteration = body && iterationOf(s, phrase.repetition);
      return (
        body &&
        iteration && [{ kind: 'iterate', body: body[0], iteration }, iteratedType(body[1], phrase.repetition)]
      );
    }
    case 'bind': {
      const inner = symbolOf(s, phrase.symbol);
      const pattern = inner && check(s, phrase.pattern, inner[1]);
      return inner && pattern && [{ kind: 'bind', pattern, symbol: inner[0] }, inner[1]];
    }
  }
}

/** Ties `||G||` to the first `G` of the production. */
function withSizes(s: Scope, symbol: Sym, tied = new Set<string>()): Sym {
  if (symbol.kind === 'bind') return { ...symbol, symbol: withSizes(s, symbol.symbol, tied) };
  if (symbol.kind === 'sequence')
    return { ...symbol, symbols: symbol.symbols.map((part) => withSizes(s, part, tied)) };
  if (symbol.kind !== 'grammar' || tied.has(symbol.name) || !s.variables.has(`||${symbol.name}||`))
    return symbol;
  tied.add(symbol.name);
  return { ...symbol, size: `||${symbol.name}||` };
}

const isUnit = (s: Scope, type: Type): boolean => s.shapes.isSubtype(type, unit);

/** `s` has the grammar's parameters in scope. */
export function productionOf(
  s: Scope,
  name: string,
  { params, type }: Signature,
  phrase: ProductionPhrase,
): Production {
  declareVariables(s, phrase.premises);
  const { at, text, expansion: long, result: written } = phrase;
  const [symbol, attribute] = s.require(() => symbolOf(s, phrase.symbol));
  const expansion = long && s.require(() => symbolOf(s, long))[0];
  const [premises, right] = premisesAnd(s, phrase.premises, (): { result?: Exp } | undefined => {
    if (written !== undefined) {
      const result = check(s, written, type);
      return result && { result };
    }
    if (expansion !== undefined) return {};
    if (isUnit(s, type)) return { result: { kind: 'literal', value: term('') } };
    if (s.shapes.isSubtype(attribute, type) || isUnit(s, attribute)) return {};
    return s.complain(at, () => `this yields ${showType(attribute)}, not ${showType(type)}`);
  });
  const head = params.map((param, i): Arg =>
    param.kind === 'value'
      ? { kind: 'var', name: param.name ?? `%${i}` }
      : param.kind === 'grammar'
        ? { kind: 'grammar', symbol: { kind: 'grammar', name: param.name, args: [] } }
        : param.kind === 'def'
          ? { kind: 'def', name: param.name }
          : { kind: 'type', type: { kind: 'named', name: param.name, args: [] } },
  );
  const production = { name, at, text, head, premises, symbol: withSizes(s, symbol), expansion, ...right };
  if (
    symbol.kind !== 'range' ||
    phrase.symbol.kind !== 'range' ||
    written === undefined ||
    right.result === undefined
  )
    return withDimensions(production, s.variables);
  // In `"a" => 10 | ... | "f" => 15`, the result goes up with the token.
  const token: Exp = { kind: 'var', name: '%token' };
  const result: Exp = {
    kind: 'binary',
    op: '+',
    left: right.result,
    right: { kind: 'binary', op: '-', left: token, right: symbol.low },
  };
  return withDimensions(
    { ...production, symbol: { kind: 'bind', pattern: token, symbol }, result },
    s.variables,
  );
}
