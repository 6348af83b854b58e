/**
 * Elaborates a phrase whose type is known from its place. This is where notation and juxtaposition get their meaning.
 *
 * @module
 */
import type { Arg, Exp, Part, Piece, Type } from '../core.js';
import { showType, substitute } from '../traverse.js';
import type { Substitution } from '../traverse.js';
import { infer, iterationOf } from './infer.js';
import { each } from './scope.js';
import type { Scope } from './scope.js';
import { isNumeric } from './shapes.js';
import type { Shape } from './shapes.js';
import { itemsOf, rowOf } from './surface.js';
import type { Phrase, PhraseOf } from './surface.js';

type ListType = Extract<Type, { readonly element: Type }>;

const listOf = (parts: readonly Part[]): Exp =>
  parts.length === 1 && parts[0]?.spliced ? parts[0].exp : { kind: 'list', parts };

const partsIn = (exp: Exp): readonly Part[] => (exp.kind === 'list' ? exp.parts : [{ exp, spliced: true }]);

function singleton(s: Scope, phrase: Phrase, { element }: ListType): Exp | undefined {
  const exp = check(s, phrase, element);
  return exp && { kind: 'list', parts: [{ exp, spliced: false }] };
}

function iterated(s: Scope, { body, repetition }: PhraseOf<'iterate'>, type: ListType): Exp | undefined {
  if (type.kind === 'option' && repetition.kind !== '?') return undefined;
  const iteration = iterationOf(s, repetition);
  // These parentheses only say how far the iteration reaches.
  const exp = iteration && check(s, body.kind === 'parens' ? body.inner : body, type.element);
  return exp && iteration && { kind: 'iterate', body: exp, iteration };
}

/** Among lists of lists, `x*` is sooner one list than a list of its own for each `x`. */
const unlessWrapping = (exp: Exp | undefined): Exp | undefined =>
  exp?.kind === 'iterate' && exp.body.kind === 'list' && exp.body.parts.length === 1 ? undefined : exp;

function joined(s: Scope, items: readonly Phrase[], type: ListType, row = false): Exp | undefined {
  if (type.kind === 'option') return undefined;
  const lists = each(items, (item) =>
    item.kind === 'iterate'
      ? s.first(
          () => unlessWrapping(iterated(s, item, type)),
          () => singleton(s, item, type),
          () => iterated(s, item, type),
        )
      : // Several items in parentheses are one element, so `(1 2) (3)` is two lists and not one.
        item.kind === 'parens' && item.inner.kind === 'row' && row
        ? singleton(s, item.inner, type)
        : check(s, item, type),
  );
  return lists && listOf(lists.flatMap(partsIn));
}

/** What could be either one element or several is one element. */
function checkList(s: Scope, phrase: Phrase, type: ListType): Exp | undefined {
  const one = (): Exp | undefined => singleton(s, phrase, type);
  switch (phrase.kind) {
    case 'eps':
      return listOf([]);
    case 'list':
      return s.first(() => {
        const exps = each(phrase.items, (item) => check(s, item, type.element));
        return exps && listOf(exps.map((exp) => ({ exp, spliced: false })));
      }, one);
    case 'parens':
      return s.first(
        () => singleton(s, phrase.inner, type),
        () => check(s, phrase.inner, type),
      );
    case 'iterate': {
      const several = (): Exp | undefined => iterated(s, phrase, type);
      return type.kind === 'option' ? s.first(several, one) : s.first(one, several);
    }
    case 'row':
      return s.first(one, () => joined(s, phrase.items, type, true));
    default:
      return phrase.kind === 'binary' && phrase.op === '++'
        ? s.first(() => joined(s, [phrase.left, phrase.right], type), one)
        : one();
  }
}

const isAtom = (item: Phrase | undefined, atom: string): item is PhraseOf<'atom'> =>
  item?.kind === 'atom' && item.atom === atom;

/** An expression for each hole of the notation. A hole takes one item if it can, else none, else as few as will do. */
export function checkNotation(
  s: Scope,
  phrase: Phrase,
  notation: readonly Piece[],
  outer: Substitution = new Map(),
): Exp[] | undefined {
  const items = itemsOf(phrase);

  function fill(p: number, from: number, to: number, given: Substitution): Exp[] | undefined {
    const hole = notation[p];
    if (hole?.kind !== 'hole') return undefined;
    const at = items[from]?.at ?? phrase.at;
    const exp = check(
      s,
      from === to ? { kind: 'eps', at } : rowOf(items.slice(from, to), at),
      substitute(hole.type, given),
    );
    if (exp === undefined) return undefined;
    const rest = match(
      p + 1,
      to,
      hole.name === undefined ? given : new Map<string, Arg>(given).set(hole.name, exp),
    );
    return rest && [exp, ...rest];
  }

  function match(p: number, i: number, given: Substitution): Exp[] | undefined {
    const [piece, next, item] = [notation[p], notation[p + 1], items[i]];
    if (piece === undefined)
      return item === undefined ? [] : s.complain(item.at, () => 'this is more than the notation has');
    if (piece.kind === 'atom') {
      if (!isAtom(item, piece.atom)) return s.complain((item ?? phrase).at, () => `expected ${piece.atom}`);
      if (piece.subscripted) return fill(p + 1, i + 1, item.subscripted ? i + 2 : i + 1, given);
      return item.subscripted
        ? s.complain(item.at, () => `${piece.atom} takes no subscript`)
        : match(p + 1, i + 1, given);
    }
    for (let n = 0; n <= Math.max(items.length - i, 1); n++) {
      const to = i + (n < 2 ? 1 - n : n);
      if (
        next === undefined
          ? to !== items.length
          : next.kind === 'atom'
            ? !isAtom(items[to], next.atom)
            : to > items.length
      )
        continue;
      const exps = s.attempt(() => fill(p, i, to, given));
      if (exps !== undefined) return exps;
    }
    return undefined;
  }

  return match(0, 0, outer);
}

function checkRecord(
  s: Scope,
  phrase: PhraseOf<'record'>,
  fields: readonly (readonly [string, Type])[],
): Exp | undefined {
  const stray = phrase.fields.find(([name]) => !fields.some(([known]) => known === name));
  if (stray !== undefined) return s.complain(stray[1].at, () => `there is no field ${stray[0]} here`);
  const checked = each(fields, ([name, type]): [string, Exp] | undefined => {
    const written = phrase.fields.find(([given]) => given === name)?.[1];
    // A field that is left out is empty.
    const exp = written
      ? check(s, written, type)
      : s.first(
          () => check(s, { kind: 'eps', at: phrase.at }, type),
          () => check(s, { ...phrase, fields: [] }, type),
        );
    return exp
      ? [name, exp]
      : written
        ? undefined
        : s.complain(phrase.at, () => `the field ${name} is missing`);
  });
  return checked && { kind: 'record', fields: checked };
}

function checkShape(s: Scope, phrase: Phrase, shape: Shape, type: Type): Exp | undefined {
  if ('element' in shape) return checkList(s, phrase, shape);
  if (phrase.kind === 'parens') return check(s, phrase.inner, type);
  if (shape.kind === 'variant') {
    const items = itemsOf(phrase);
    for (const { tag, notation } of shape.cases) {
      if (tag !== '' && !items.some((item) => isAtom(item, tag))) continue;
      const args = s.attempt(() => checkNotation(s, phrase, notation, shape.given));
      if (args !== undefined) return { kind: 'case', tag, args };
    }
  } else if (
    shape.kind === 'tuple' &&
    phrase.kind === 'tuple' &&
    shape.parts.length === phrase.items.length
  ) {
    const args = each(shape.parts, (part, i) => phrase.items[i] && check(s, phrase.items[i], part));
    return args && { kind: 'case', tag: '', args };
  } else if (shape.kind === 'record' && phrase.kind === 'record') return checkRecord(s, phrase, shape.fields);
  else if (shape.kind === 'record' && phrase.kind === 'binary' && phrase.op === '++') {
    const [left, right] = each([phrase.left, phrase.right], (side) => check(s, side, type)) ?? [];
    return left && right && { kind: 'binary', op: '++', left, right };
  } else if (isNumeric(shape) && phrase.kind === 'literal' && typeof phrase.value === 'string') {
    const [character, more] = phrase.value;
    if (character !== undefined && more === undefined)
      return { kind: 'literal', value: character.codePointAt(0) ?? 0 };
  }
  return undefined;
}

/** These mean nothing without a type, or are better read by it. */
const needsType = (phrase: Phrase): boolean =>
  ['atom', 'eps', 'row', 'parens', 'tuple', 'list', 'record', 'iterate'].includes(phrase.kind) ||
  (phrase.kind === 'binary' && phrase.op === '++');

export function check(s: Scope, phrase: Phrase, type: Type): Exp | undefined {
  if (
    phrase.kind === 'variable' &&
    phrase.args === undefined &&
    s.typeOf(phrase.name) === undefined &&
    !('element' in type)
  ) {
    s.declare(phrase.name, type);
    return { kind: 'var', name: phrase.name };
  }
  let found: Type | undefined;
  const byInference = (): Exp | undefined => {
    const typed = needsType(phrase) ? undefined : infer(s, phrase);
    found = typed?.type;
    return typed && s.shapes.isSubtype(typed.type, type)
      ? s.shapes.coerce(typed.exp, typed.type, type)
      : undefined;
  };
  const exp = s.first(
    byInference,
    ...s.shapes.of(type).map((shape) => () => checkShape(s, phrase, shape, type)),
  );
  // If inference failed, it has said why.
  if (exp !== undefined || (found === undefined && !needsType(phrase))) return exp;
  if (phrase.kind === 'record' && s.shapes.of(type).some(({ kind }) => kind === 'record')) return undefined;
  const what = found
    ? `this has the type ${showType(found)}, which is not`
    : `${phrase.kind === 'atom' ? phrase.atom : 'this'} is not of the type`;
  return s.complain(phrase.at, () => `${what} ${showType(type)}`);
}
