/**
 * Parses expressions. From the loosest to the tightest: connectives, comparisons, infix atoms, `++`, items side by
 * side, and suffixes. Inside `$(…)` and between square brackets, arithmetic takes the place of the middle three.
 *
 * @module
 */
import type { Comparison, NumberType } from '../core.js';
import { integer } from '../numbers.js';
import type { Cursor } from './cursor.js';
import { itemsOf, rowOf } from './surface.js';
import type { Phrase, PhraseOf, Repetition, Selector } from './surface.js';

type Operator = PhraseOf<'binary'>['op'];
type Reader = (c: Cursor) => Phrase;

const keywords = new Set(['syntax', 'grammar', 'relation', 'rule', 'var', 'def', 'if', 'otherwise']);
const comparisons: readonly (Comparison | '<-' | '</-')[] = ['=', '=/=', '<', '>', '<=', '>=', '<-', '</-'];
const infixAtom = /^(?:(?::|==|~~|->|=>|~>\*?|<<|>>|\|-|-\|)_?|=_|;|\\|<:|:>|:=|\.\.)$/;
const wordlikeAtom = /^(?:_\|_|\^\|\^|\(.+\))$/;
const closers: Readonly<Record<string, string>> = { '`(': ')', '`[': ']', '`{': '}' };

export const isKeyword = (c: Cursor): boolean => c.peek().kind === 'word' && keywords.has(c.peek().text);

const binary = (op: Operator, left: Phrase, right: Phrase): Phrase => ({
  kind: 'binary',
  op,
  left,
  right,
  at: left.at,
});

const atom = (text: string, at: Phrase['at'], subscripted = false): Phrase => ({
  kind: 'atom',
  atom: text,
  subscripted,
  at,
});

function acceptAny<Text extends string>(c: Cursor, texts: readonly Text[]): Text | undefined {
  return texts.find((text) => c.accept(text));
}

/** Each further operand nests the phrase once more. */
function leftToRight(
  c: Cursor,
  operator: () => Operator | undefined,
  operand: Reader,
  left = operand(c),
): Phrase {
  const op = operator();
  return op === undefined
    ? left
    : c.nested(() => leftToRight(c, operator, operand, binary(op, left, operand(c))));
}

/** `a <= b < c` is `a <= b /\ b < c`. */
function comparison(c: Cursor, operand: Reader, left = operand(c)): Phrase {
  const op = acceptAny(c, comparisons);
  if (op === undefined) return left;
  const right = operand(c);
  const first: Phrase =
    op === '</-'
      ? { kind: 'unary', op: '~', operand: binary('<-', left, right), at: left.at }
      : binary(op, left, right);
  if (!comparisons.some((each) => c.at(each))) return first;
  return binary(
    '/\\',
    first,
    c.nested(() => comparison(c, operand, right)),
  );
}

function logic(c: Cursor, operand: Reader): Phrase {
  const negation: Reader = () => {
    const at = c.peek();
    return c.accept('~')
      ? { kind: 'unary', op: '~', operand: c.nested(() => negation(c)), at }
      : comparison(c, operand);
  };
  const conjunction: Reader = () => leftToRight(c, () => acceptAny(c, ['/\\']), negation);
  return c.nested(() => {
    const left = leftToRight(c, () => acceptAny(c, ['\\/']), conjunction);
    const op = acceptAny(c, ['==>', '<=>']);
    return op === undefined ? left : binary(op, left, logic(c, operand));
  });
}

function sign(c: Cursor): '+' | '-' | undefined {
  const found = acceptAny(c, ['+', '-', '+-', '-+']);
  if (found !== '+-' && found !== '-+') return found;
  c.alternate.seen = true;
  return (found === '+-') === c.alternate.plus ? '+' : '-';
}

function signed(c: Cursor): Phrase {
  const at = c.peek();
  const op = sign(c);
  if (op !== undefined) return { kind: 'unary', op, operand: c.nested(() => signed(c)), at };
  const base = suffixed(c, arithmeticPrimary(c), false);
  return c.accept('^')
    ? binary(
        '^',
        base,
        c.nested(() => signed(c)),
      )
    : base;
}

/** In `(x*)` the star iterates, even in arithmetic. */
const product: Reader = (c) =>
  leftToRight(c, () => (c.at(')', 1) ? undefined : acceptAny(c, ['*', '/', '\\'])), signed);

export const sum: Reader = (c) => leftToRight(c, () => sign(c), product);

const arithmetic: Reader = (c) => logic(c, sum);

function closedBy(c: Cursor, close: string, read: Reader): Phrase {
  const inner = read(c);
  c.expect(close);
  return inner;
}

function arithmeticPrimary(c: Cursor): Phrase {
  const at = c.peek();
  if (c.accept('(')) return closedBy(c, ')', () => suffixed(c, arithmetic(c), true));
  if (!c.accept('$')) return primary(c);
  c.expect('(');
  return { kind: 'parens', inner: closedBy(c, ')', phrase), at };
}

export function repetition(c: Cursor): Repetition | undefined {
  const kind = acceptAny(c, ['?', '*', '+']);
  if (kind !== undefined) return { kind };
  if (!c.accept('^')) return undefined;
  if (!(c.at('(') && c.at('<', 2))) return { kind: '*', count: arithmeticPrimary(c) };
  c.expect('(');
  const index = c.word('the name of an index');
  c.expect('<');
  return { kind: '*', index, count: closedBy(c, ')', arithmetic) };
}

function selector(c: Cursor): Selector {
  if (c.accept('.')) return { kind: 'field', name: c.word('the name of a field') };
  c.expect('[');
  const start = arithmetic(c);
  if (c.accept(':')) return { kind: 'slice', start, length: closedBy(c, ']', arithmetic) };
  c.expect(']');
  return { kind: 'index', index: start };
}

function suffix(c: Cursor, operand: Phrase, iterable: boolean): Phrase | undefined {
  const { at } = operand;
  const found = iterable ? repetition(c) : undefined;
  if (found !== undefined) return { kind: 'iterate', body: operand, repetition: found, at };
  if (!c.at('.') && !(c.at('[') && c.touches())) return undefined;
  if (c.at('.') || !(c.at('.', 1) || c.at('[', 1)))
    return { kind: 'select', operand, selector: selector(c), at };
  c.expect('[');
  const path = [selector(c)];
  while (c.at('.') || c.at('[')) path.push(selector(c));
  const extend = c.accept('=++');
  if (!extend) c.expect('=');
  return { kind: 'update', operand, path, value: closedBy(c, ']', phrase), extend, at };
}

function suffixed(c: Cursor, operand: Phrase, iterable: boolean): Phrase {
  const longer = suffix(c, operand, iterable);
  return longer === undefined ? operand : c.nested(() => suffixed(c, longer, iterable));
}

function argument(c: Cursor): Phrase {
  const at = c.peek();
  const mark = acceptAny(c, ['syntax', 'def', 'grammar']);
  if (mark === undefined) return phrase(c);
  if (mark === 'syntax' && /^[A-Z`]/.test(c.peek().text)) c.parameters.add(c.peek().text.replace('`', ''));
  const what = juxtaposition(c);
  return c.accept(':')
    ? { kind: 'marked', mark, what, type: item(c), at }
    : { kind: 'marked', mark, what, at };
}

/** The arguments in the parentheses that touch what has just been read, if there are any. */
export function argumentsOf(c: Cursor): Phrase[] | undefined {
  return c.at('(') && c.touches() && c.accept('(')
    ? c.nested(() => c.commaList(')', () => argument(c)))
    : undefined;
}

function word(c: Cursor): Phrase {
  const at = c.peek();
  if (c.accept('eps')) return { kind: 'eps', at };
  if (c.at('true') || c.at('false')) return { kind: 'literal', value: c.next().text === 'true', at };
  let name = c.word('a name');
  if (name !== 'infinity' && c.isVariable(at.text))
    return { kind: 'variable', name, args: argumentsOf(c), at };
  while (c.at('.') && c.touches() && c.peek(1).kind === 'word') name += c.next().text + c.next().text;
  return atom(name, at);
}

function field(c: Cursor): [string, Phrase] {
  const name = c.peek().kind === 'escaped' ? c.next().text : c.word('the name of a field');
  return [name, phrase(c)];
}

const isNumberType = (name: string): name is NumberType => ['nat', 'int', 'rat', 'real'].includes(name);

function primary(c: Cursor): Phrase {
  const at = c.peek();
  if (at.kind === 'word' && !isKeyword(c)) return word(c);
  if (!startsItem(c) && !c.at('|') && !c.at('||')) c.fail('an expression');
  const { kind, text } = c.next();
  if (kind === 'text') return { kind: 'literal', value: text, at };
  if (kind === 'number')
    return { kind: 'literal', value: integer(BigInt(text.replace('`', '').replace('U+', '0x'))), at };
  if (kind === 'escaped' || wordlikeAtom.test(text)) return atom(text, at);
  if (kind === 'def') {
    const type = text.slice(1);
    if (isNumberType(type) && c.at('$') && c.touches())
      return { kind: 'convert', type, operand: primary(c), at };
    return { kind: 'call', name: text, args: argumentsOf(c) ?? [], at };
  }
  if (text === '$') return (c.expect('('), closedBy(c, ')', arithmetic));
  if (text === '|') return { kind: 'length', operand: closedBy(c, '|', phrase), at };
  if (text === '[')
    return { kind: 'list', items: c.accept(']') ? [] : itemsOf(closedBy(c, ']', phrase)), at };
  if (text === '{') {
    // Dots mark a fragment of a record type.
    const fields = c.commaList('}', () => (c.accept('...') ? [] : [field(c)]));
    return { kind: 'record', fields: fields.flat(), at };
  }
  if (text === '(') {
    const items = c.commaList(')', () => phrase(c));
    return items.length === 1 && items[0]
      ? { kind: 'parens', inner: items[0], at }
      : { kind: 'tuple', items, at };
  }
  const close = closers[text];
  if (close === undefined) {
    const grammar = c.word('the name of a grammar');
    c.expect('||');
    return { kind: 'size', grammar, at };
  }
  const inner = c.at(close) ? [] : itemsOf(phrase(c));
  const end = c.peek();
  c.expect(close);
  return { kind: 'row', items: [atom(text.slice(1), at), ...inner, atom(close, end)], at };
}

/** A bar opens a length only at the start of a row. Anywhere else it closes one, or begins an alternative. */
function startsItem(c: Cursor): boolean {
  const { kind, text } = c.peek();
  if (kind === 'sign')
    return ['(', '[', '{', '$'].includes(text) || Object.hasOwn(closers, text) || wordlikeAtom.test(text);
  return kind !== 'end' && !isKeyword(c);
}

/** One item with its suffixes. */
export const item: Reader = (c) => suffixed(c, primary(c), true);

function juxtaposition(c: Cursor): Phrase {
  const at = c.peek();
  const op = sign(c);
  if (op !== undefined) return { kind: 'unary', op, operand: item(c), at };
  const items = [...itemsOf(item(c))];
  while (startsItem(c)) items.push(...itemsOf(item(c)));
  return rowOf(items, at);
}

const joined: Reader = (c) => leftToRight(c, () => acceptAny(c, ['++']), juxtaposition);

/** `C, FIELD x` puts `x` in front of what `C` has there. */
function extended(c: Cursor, record = joined(c)): Phrase {
  const at = c.peek();
  if (!c.accept(',')) return record;
  const fields = [[c.word('the name of a field'), juxtaposition(c)] as const];
  return c.nested(() => extended(c, binary('++', { kind: 'record', fields, at }, record)));
}

/** Infix atoms have no precedence here: the expected type says which items belong together. */
function notation(c: Cursor, chunk: Reader): Phrase {
  const items: Phrase[] = [];
  for (let afterChunk = false; ;) {
    const at = c.peek();
    if (at.kind === 'sign' && infixAtom.test(at.text)) {
      const subscripted = c.next().text.endsWith('_');
      items.push(atom(subscripted ? at.text.slice(0, -1) : at.text, at, subscripted));
      if (subscripted) items.push(c.at('(') ? primary(c) : item(c));
      afterChunk = false;
    } else if (afterChunk) return rowOf(items, at);
    else {
      items.push(...itemsOf(chunk(c)));
      afterChunk = true;
    }
  }
}

export const phrase: Reader = (c) => logic(c, () => notation(c, joined));

/** A conclusion, or a premise of a relation. Only there may a comma extend a record. */
export const judgment: Reader = (c) => logic(c, () => notation(c, extended));
