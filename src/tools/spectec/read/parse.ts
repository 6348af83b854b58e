/**
 * Parses definitions, with their premises and the symbols of grammars.
 *
 * @module
 */
import { SpecTecError } from '../errors.js';
import { Cursor } from './cursor.js';
import { argumentsOf, isKeyword, item, judgment, phrase, repetition, sum } from './phrases.js';
import type {
  Alternative,
  Definition,
  Phrase,
  PremisePhrase,
  ProductionPhrase,
  SymbolPhrase,
} from './surface.js';

function premise(c: Cursor): PremisePhrase {
  const first = c.peek();
  if (c.accept('otherwise')) return { kind: 'otherwise', ...c.since(first) };
  if (c.accept('if')) return { kind: 'if', condition: phrase(c), ...c.since(first) };
  if (c.accept('(')) {
    let body = c.nested(() => premise(c));
    c.expect(')');
    for (let found; (found = repetition(c));)
      body = { kind: 'iterate', body, repetition: found, ...c.since(first) };
    return body;
  }
  const declares = c.accept('var');
  const name = c.word('a premise');
  c.expect(':');
  if (declares) return { kind: 'var', name, type: item(c), ...c.since(first) };
  return { kind: 'judgment', relation: name, phrase: judgment(c), ...c.since(first) };
}

function premises(c: Cursor): PremisePhrase[] {
  const all: PremisePhrase[] = [];
  while (c.accept('--')) if (!c.at('--')) all.push(premise(c));
  return all;
}

/** What stands between bars. Dots between two make a range, by `join`; at either end they mark a fragment. */
function alternatives<T>(c: Cursor, read: () => T, join: (low: T, high: T) => T): T[] {
  const all: T[] = [];
  c.accept('|');
  for (let dots = false, more = true; more; more = c.accept('|')) {
    if (c.accept('...')) dots = true;
    else {
      const low = dots ? all.pop() : undefined;
      all.push(low === undefined ? read() : join(low, read()));
      dots = false;
    }
  }
  return all;
}

function alternative(c: Cursor): Alternative {
  const first = c.peek();
  const numeric = first.kind === 'number' || first.kind === 'def' || c.at('+') || c.at('-');
  return { phrase: numeric ? sum(c) : phrase(c), premises: premises(c), ...c.since(first) };
}

/** Whether one item and then a colon come next. */
function startsPattern(c: Cursor): boolean {
  let ahead = 0;
  const skipPrimary = (): void => {
    if (c.at('$', ahead)) ahead++;
    let depth = 0;
    do depth += c.at('(', ahead) ? 1 : c.at(')', ahead) ? -1 : 0;
    while (c.peek(ahead++).kind !== 'end' && depth > 0);
  };
  for (skipPrimary(); ['?', '*', '+', '^'].some((sign) => c.at(sign, ahead));)
    if (c.at('^', ahead++)) skipPrimary();
  return c.at(':', ahead);
}

function range(low: SymbolPhrase, high: SymbolPhrase): SymbolPhrase {
  if (low.kind !== 'token' || high.kind !== 'token')
    throw new SpecTecError(low.at, 'a range goes from one token to another');
  return { kind: 'range', low: low.token, high: high.token, at: low.at };
}

function primarySymbol(c: Cursor): SymbolPhrase {
  const at = c.peek();
  if (c.accept('eps')) return { kind: 'sequence', symbols: [], at };
  if (at.kind === 'word')
    return { kind: 'grammar', name: c.word('a symbol'), args: argumentsOf(c) ?? [], at };
  if (!c.accept('(')) {
    const token = item(c);
    // What was read as the token's iteration is the symbol's.
    const lift = (p: Phrase): SymbolPhrase =>
      p.kind === 'iterate'
        ? { kind: 'iterate', body: lift(p.body), repetition: p.repetition, at }
        : { kind: 'token', token: p, at };
    return lift(token);
  }
  const symbols = alternatives(c, () => sequence(c), range);
  c.expect(')');
  return symbols.length === 1 && symbols[0] ? symbols[0] : { kind: 'choice', symbols, at };
}

function repeated(c: Cursor, body: SymbolPhrase): SymbolPhrase {
  const found = repetition(c);
  return found === undefined
    ? body
    : c.nested(() => repeated(c, { kind: 'iterate', body, repetition: found, at: body.at }));
}

function symbol(c: Cursor): SymbolPhrase {
  const at = c.peek();
  const pattern = startsPattern(c) ? item(c) : undefined;
  if (pattern !== undefined) c.expect(':');
  const plain = c.nested(() => repeated(c, primarySymbol(c)));
  return pattern === undefined ? plain : { kind: 'bind', pattern, symbol: plain, at };
}

function sequence(c: Cursor): SymbolPhrase {
  const at = c.peek();
  const symbols: SymbolPhrase[] = [];
  const starts = (): boolean =>
    c.at('(') || c.at('$') || (['word', 'number', 'text'].includes(c.peek().kind) && !isKeyword(c));
  while (starts()) symbols.push(symbol(c));
  if (symbols[0] === undefined) c.fail('a symbol');
  return symbols.length === 1 ? symbols[0] : { kind: 'sequence', symbols, at };
}

function production(c: Cursor): ProductionPhrase {
  const first = c.peek();
  const left = sequence(c);
  const right = c.accept('=>') ? { result: phrase(c) } : c.accept('==') ? { expansion: sequence(c) } : {};
  return { symbol: left, ...right, premises: premises(c), ...c.since(first) };
}

/** The `/fragment` or `/rule-name` that touches what has just been read. */
function subName(c: Cursor): string {
  let name = '';
  if (!c.at('/') && !c.at('-')) return name;
  while (c.touches() && !c.at(':') && !c.at('=') && c.peek().kind !== 'end') name += c.next().text;
  return name.replaceAll('`', '');
}

function definition(c: Cursor): Definition {
  const first = c.peek();
  const keyword = ['syntax', 'grammar', 'relation', 'rule', 'var', 'def'].find((each) => c.accept(each));
  if (keyword === undefined) c.fail('a definition');
  if (keyword === 'def' && c.peek().kind !== 'def') c.fail('the name of a def');
  const name = keyword === 'def' ? c.next().text : c.word('a name');
  if (keyword === 'syntax' || keyword === 'var') c.declared.add(name);
  c.parameters.clear();
  const before = subName(c);
  const args = argumentsOf(c) ?? [];
  const fullName = name + before + subName(c);
  const named = () => ({ name, fullName, args, ...c.since(first), hints: c.hintsSince(first) });
  if (args.length > 0 && (keyword === 'relation' || keyword === 'rule'))
    throw new SpecTecError(first, 'a relation with parameters is not supported');

  if (keyword === 'syntax') {
    if (!c.accept('=')) {
      // A hint for one of its cases.
      if (c.peek().kind === 'word' && !isKeyword(c)) c.next();
      return { kind: 'syntax', listed: false, ...named() };
    }
    const marked = c.at('|') || c.at('...');
    const all = alternatives(
      c,
      () => alternative(c),
      (low, high) => ({ ...low, upTo: high.phrase }),
    );
    return {
      kind: 'syntax',
      alternatives: all,
      listed: marked || all.length !== 1 || c.at('...', -1),
      ...named(),
    };
  }
  if (keyword === 'grammar' && (c.at(':') || c.at('='))) {
    const type = c.accept(':') ? item(c) : undefined;
    c.expect('=');
    const productions = alternatives(
      c,
      () => production(c),
      (low, high) => ({ ...low, symbol: range(low.symbol, high.symbol) }),
    );
    return { kind: 'grammar', type, productions, ...named() };
  }
  if (keyword === 'def' && c.accept('='))
    return { kind: 'clause', phrase: phrase(c), premises: premises(c), ...named() };
  if (keyword === 'grammar' || !c.accept(':')) {
    if (c.hintsSince(first).length === 0)
      c.fail(keyword === 'def' || keyword === 'grammar' ? '":" or "="' : '":"');
    return { kind: 'hints', ...named() };
  }
  if (keyword === 'rule') return { kind: 'rule', phrase: judgment(c), premises: premises(c), ...named() };
  return {
    kind: keyword === 'def' ? 'signature' : keyword === 'var' ? 'var' : 'relation',
    type: phrase(c),
    ...named(),
  };
}

/**
 * The definitions of one file. `declared` has the capitalised names that earlier files made variables, and gains this
 * file's. A definition with the alternate signs `+-` and `-+` comes twice, once for each choice.
 */
export function parseFile(file: string, source: string, declared: Set<string>): Definition[] {
  const c = new Cursor(file, source, declared);
  const definitions: Definition[] = [];
  while (c.peek().kind !== 'end') {
    const start = c.position;
    Object.assign(c.alternate, { plus: true, seen: false });
    definitions.push(definition(c));
    if (!c.alternate.seen) continue;
    [c.position, c.alternate.plus] = [start, false];
    definitions.push(definition(c));
  }
  return definitions;
}
