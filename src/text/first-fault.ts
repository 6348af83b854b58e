/**
 * The fault that comes first in a text. The parser reads in passes and stops at the first fault that it meets,
 * which may be far behind another. So a text that it refuses is read once more, field by field and past the faults.
 *
 * @module
 */
import { MalformedError, orRefusal } from '../syntax/errors.js';
import type { Span } from '../syntax/positions.js';
import { hintAnnotations } from './branch-hints.js';
import { IdContext } from './context.js';
import { Cursor } from './cursor.js';
import type { TextAdditions } from './cursor.js';
import { Definitions } from './definitions.js';
import { tokenAt } from './lexer.js';
import { looseTokens } from './loose-tokens.js';
import { missingParen, missingParenError, spareParenError } from './missing-paren.js';
import { bindField, emptyOutline, typedef } from './outline.js';

/** After so many faults that may follow from another, no earlier one is looked for: each costs a search for a near name. */
const mostDoubts = 50;

const isAboutClosing = (message: string): boolean =>
  /^(?:unexpected end of input|unclosed annotation)/.test(message);

interface Field extends Span {
  readonly head: string;
  /** Whether it has a lexical fault or is not closed. */
  readonly damaged: boolean;
}

/** The fields of a text, the words that are in none, its first lexical fault, and the text with a reserved word for each faulty token. */
function split(source: string): {
  fields: Field[];
  legible: string;
  lexical: MalformedError | undefined;
  stray: string;
} {
  let stray = '';
  let lexical: MalformedError | undefined;
  const fields: Field[] = [];
  const pieces: string[] = [];
  let [depth, top, copied] = [0, 0, 0];
  let field: { start: number; head: string } | undefined;
  const finish = (end: number, unclosed: boolean): void => {
    if (field !== undefined && !field.head.startsWith('@'))
      fields.push({ ...field, end, damaged: unclosed || copied > field.start });
    field = undefined;
  };
  for (const { kind, text, start, end } of looseTokens(source)) {
    if (kind === 'open') {
      if (depth === 0 && text === 'module' && fields.length === 0) top = 1;
      else if (depth === top) field = { start, head: text };
      depth++;
    } else if (kind === 'close') {
      if (--depth === top) finish(end, false);
      else if (depth < top) [depth, top] = [0, 0];
    } else {
      if (field === undefined) stray += source.slice(start, end + 1);
      const fault = orRefusal(() => {
        for (let at = start; at < end;) at = tokenAt(source, at).end;
      });
      if (!(fault instanceof MalformedError)) continue;
      lexical ??= fault;
      pieces.push(source.slice(copied, start), '?'.repeat(end - start));
      copied = end;
    }
  }
  finish(source.length, true);
  return { fields, legible: pieces.join('') + source.slice(copied), lexical, stray };
}

interface Reading {
  /** In no order. None is the mere consequence of another. */
  readonly faults: MalformedError[];
  readonly funcs: (Span & { readonly func: number; readonly funcName: string | undefined })[];
}

/** Reads what it can of the fields that begin before `limit`. */
function readPastFaults(source: string, limit: number, added: TextAdditions): Reading {
  const { fields, legible, lexical, stray } = split(source);
  const [p, I, outline] = [new Cursor(legible, legible.length, added), new IdContext(), emptyOutline()];
  const { faults, funcs }: Reading = { faults: lexical ? [lexical] : [], funcs: [] };
  /** The text in which a definition may have been missed. */
  let unbound = stray;
  let typesAreWhole = true;
  const faultyFirstWords = legible.matchAll(/\((?:func|table|memory|global|tag|type|data|elem)\s+\?/g);
  const bindersAreWhole = [...faultyFirstWords].every(
    ({ 0: head, index }) => source[index + head.length - 1] === '"',
  );

  const mayFollowFromAnother = ({ message, span }: MalformedError): boolean => {
    if (/^(?:unknown (?:field|type \d)|inline function type)/.test(message)) return !typesAreWhole;
    if (legible[span.start] !== source[span.start] || isAboutClosing(message)) return true;
    const isUnbound = /^unknown (?!operator|local|label)/.test(message);
    return isUnbound && (!bindersAreWhole || unbound.includes(source.slice(span.start, span.end)));
  };
  const reads = (action: () => void): boolean => {
    const error = orRefusal(action);
    if (error instanceof MalformedError && error.span.start < limit && !mayFollowFromAnother(error))
      faults.push(error);
    return !(error instanceof Error);
  };

  for (const field of fields) {
    const func = I.func.count;
    const bound = reads(() => {
      p.seek(field.start);
      bindField(p, I, outline, field);
    });
    if (field.head === 'func' && I.func.count > func)
      funcs.push({ ...field, func, funcName: I.func.names.get(func) });
    if (bound && !field.damaged) continue;
    unbound += source.slice(field.start, field.end);
    typesAreWhole = false;
  }
  let x = 0;
  for (const group of outline.groups) {
    const whole = reads(() =>
      I.typedefs.define(
        group.map((span, i) => typedef(p, I, span, x + i)),
        group,
      ),
    );
    typesAreWhole &&= whole;
    x += group.length;
  }
  const definitions = new Definitions(p, I, undefined);
  let doubts = 0;
  for (const field of fields) {
    if (field.start >= limit) break;
    if (field.head === 'type' || field.head === 'rec') continue;
    const known = faults.length;
    I.leaveFunc();
    if (!reads(() => definitions.read(field)) && (faults.length > known || ++doubts > mostDoubts)) break;
  }
  reads(() =>
    hintAnnotations(
      legible,
      fields.filter(({ head }) => head === 'func'),
    ),
  );
  return { faults, funcs };
}

/** The first fault of a text in which the parser has `met` one, with the function that it is in. */
export function firstFault(source: string, met: MalformedError, added: TextAdditions = {}): MalformedError {
  const paren = missingParen(source);
  const isUnclosed = met.message.startsWith('unexpected end of input');
  const blamed = paren !== undefined && (isUnclosed || paren.at <= met.span.start) ? paren : undefined;
  const spare =
    paren === undefined && /^(?:unexpected token|unknown operator)/.test(met.message)
      ? spareParenError(source, met.span.start)
      : undefined;
  const known = blamed ? missingParenError(source, blamed) : (spare ?? met);
  const limit = blamed?.at ?? known.span.start;
  const closed = paren === undefined ? source : `${source.slice(0, paren.at)})${source.slice(paren.at)}`;
  const { faults, funcs } = readPastFaults(closed, limit, added);
  // A fault that reaches past the limit is the same one seen otherwise, unless it is of a whole field.
  const earlier = faults.filter(
    ({ span }) => span.start < limit && (span.end <= limit || source[span.start] === '('),
  );
  const [first = known] = earlier.sort((a, b) => a.span.start - b.span.start);
  const { message, custom, proposal } = first;
  const span = { start: first.span.start, end: Math.min(first.span.end, source.length) };
  const { func = first.func, funcName } =
    funcs.find(({ start, end }) => start <= span.start && span.start < end) ?? {};
  return new MalformedError(message, span, { custom, func, funcName, proposal });
}
