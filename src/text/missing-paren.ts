/**
 * Which form lacks its `)`. Counting cannot tell, since each later `)` stands in for the one before it and only
 * the outermost form stays open. But the form that lacks one goes on to hold what it cannot, or a line that is
 * indented no deeper than its own.
 *
 * @module
 */
import { hasFixedArity } from '../syntax/arity.js';
import { MalformedError } from '../syntax/errors.js';
import { isFieldWord, isKnownAtom, proposalOfWord, rowsByMnemonic } from './keywords.js';
import { lineAndColumn } from './lines.js';
import { looseTokens } from './loose-tokens.js';
import type { LooseToken } from './loose-tokens.js';
import { escapeUnprintable } from './strings.js';

interface Form {
  readonly open: LooseToken;
  readonly outer: Form | undefined;
  /** Whether it is a field of a module. */
  readonly isField: boolean;
  readonly inAnnotation: boolean;
  /** How many forms it holds so far. */
  members: number;
  /** How many words, its head among them. */
  words: number;
}

export interface MissingParen {
  /** The opening parenthesis of the form that lacks one. */
  readonly open: LooseToken;
  /** The offset at which the closing one belongs. */
  readonly at: number;
}

const setOf = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const externs = 'func table memory global tag';
const signature = setOf('type param result');

/** The forms that hold no instructions, with those that they do hold. */
const contents = new Map(
  Object.entries({
    param: 'ref', result: 'ref', local: 'ref', mut: 'ref', ref: '', field: 'mut ref', array: 'mut ref field',
    struct: 'field', sub: 'func struct array', type: 'sub func struct array', rec: 'type', start: '',
    import: externs, export: externs, memory: 'export import data', tag: 'export import type param result',
    catch: '', catch_ref: '', catch_all: '', catch_all_ref: '', '@name': '', '@metadata.code.branch_hint': '',
    '@custom': 'before after', before: '', after: '',
  }).map(([head, members]) => [head, setOf(members)]),
); // prettier-ignore

/** The forms that stand only in certain others. */
const places = new Map(
  Object.entries({
    then: 'if', else: 'if', local: 'func', item: 'elem', offset: 'elem data', rec: '', start: '',
    func: 'import export type sub', table: 'import export elem', memory: 'import export data',
    global: 'import export', tag: 'import export', elem: 'table', data: 'memory', import: externs, export: externs,
    catch: 'try_table', catch_ref: 'try_table', catch_all: 'try_table', catch_all_ref: 'try_table',
  }).map(([head, outers]) => [head, setOf(outers)]),
); // prettier-ignore

/** What the forms of a proposal hold is not known here. */
const isOfProposal = (word: string): boolean => !isKnownAtom(word) && proposalOfWord(word) !== undefined;

const isInstr = (head: string): boolean => rowsByMnemonic.has(head);

/** How many words can follow a head, not counting a `null`. */
function mostWords(head: string): number {
  if (/^(?:[if]\d\d\.const|(?:local|global)\.get|ref(?:\.func|\.null)?|mut|export)$/.test(head)) return 1;
  return head === 'import' ? 2 : Infinity;
}

function cannotHold(
  { open: { text: head }, outer, isField, members, words }: Form,
  { kind, text }: LooseToken,
): boolean {
  if (head === 'module' || head.startsWith('assert_')) return false;
  const within = outer?.open.text ?? '';
  if (
    [within, head, text].some(isOfProposal) ||
    (head === 'import' && text === 'item') ||
    (head === 'item' && within === 'import')
  )
    return false;
  const only = contents.get(head);
  if (kind === 'word') return isInstr(text) ? only !== undefined : words > mostWords(head);
  if (text.startsWith('@')) return text === '@custom';
  // Inside a field, these hold an index or names and no more.
  if (!isField && (head === 'export' || head === 'import' || (head === 'type' && within !== 'rec')))
    return true;
  if (!isField && (within === 'export' || within === 'data' || within === 'elem') && isFieldWord(head))
    return true;
  if (members > 0 && (head === 'export' || head === 'import' || head === 'type' || head === 'sub'))
    return true;
  if (!isField && head === 'func') return !signature.has(text);
  return only === undefined ? places.get(text)?.has(head) === false : !only.has(text);
}

/** Whether an instruction has all its operands. More may be folded in, but hardly ever are. */
function isFull({ open, members }: Form): boolean {
  const row = rowsByMnemonic.get(open.text);
  return row !== undefined && hasFixedArity(row.fixed.op) && members >= row.arity[0];
}

/** Some write the fields of a module, or the body of a function, no deeper than its head. */
function isOutdented({ open, isField }: Form, token: LooseToken): boolean {
  if (!token.leads || open.text === 'module' || token.indent > open.indent) return false;
  if (token.kind === 'close') return token.indent < open.indent;
  return !isField || isFieldWord(token.text) || !(isKnownAtom(token.text) || /^["$@]/.test(token.text));
}

/** Nothing if the text from `from` on closes all that it opens. */
export function missingParen(source: string, from = 0): MissingParen | undefined {
  let form: Form | undefined;
  let at = from;
  /** The first sign in the latest field. A field that lacks a `)` takes in the rest, and so is the last. */
  let found: MissingParen | undefined;
  let overfull: MissingParen[] = [];
  for (const token of looseTokens(source, from)) {
    const amongFields = form === undefined || form.open.text === 'module';
    if (amongFields && token.kind === 'open') [found, overfull] = [undefined, []];
    if (form !== undefined && found === undefined && token.kind !== 'comment') {
      const { open } = form;
      const isMember = token.kind !== 'close' && !form.inAnnotation;
      if ((isMember && cannotHold(form, token)) || isOutdented(form, token))
        found = overfull.find((each) => each.open.start >= open.start) ?? { open, at };
      else if (isMember && token.kind === 'open' && isInstr(token.text) && isFull(form))
        overfull.push({ open, at });
    }
    if (token.kind === 'open') {
      const isAnnotation = token.text.startsWith('@');
      if (form !== undefined && !isAnnotation) form.members++;
      const inAnnotation = form?.inAnnotation === true || (isAnnotation && !contents.has(token.text));
      form = {
        open: token,
        outer: form,
        isField: amongFields && isFieldWord(token.text),
        inAnnotation,
        members: 0,
        words: 0,
      };
    } else if (token.kind === 'close') form = form?.outer;
    else if (form !== undefined && token.text !== 'null') form.words++;
    at = token.end;
  }
  return form && (found ?? overfull[0] ?? { open: form.open, at });
}

/** The error points at the form, and its message says where the `)` belongs. */
export function missingParenError(
  source: string,
  { open, at }: MissingParen,
  place = (offset: number) => lineAndColumn(source, offset),
): MalformedError {
  const { line, column } = place(at);
  return new MalformedError(
    `unexpected end of input: this \`(${escapeUnprintable(open.text)}\` lacks its \`)\`, ` +
      `which most likely belongs at line ${line}, column ${column}`,
    { start: open.start, end: open.end },
  );
}

/** Whether a token begins a line of a form, by its indentation. One space more is taken for a slip. */
const goesOn = (form: LooseToken, { kind, leads, indent }: LooseToken): boolean =>
  form.leads && leads && indent >= form.indent + (kind === 'close' ? 0 : 2);

/**
 * The error for a text with a `)` to spare, which the parser has noticed only at `met`. It is the one that closes a
 * form whose indented lines go on, in the field before that place.
 */
export function spareParenError(source: string, met: number): MalformedError | undefined {
  const open: LooseToken[] = [];
  let closed: { form: LooseToken; by: LooseToken } | undefined;
  let early: typeof closed;
  for (const token of looseTokens(source)) {
    const { kind, start } = token;
    if (start <= met && closed !== undefined && goesOn(closed.form, token)) early ??= closed;
    closed = undefined;
    if (kind === 'open') {
      const isField = isFieldWord(token.text) && (open.at(-1)?.text ?? 'module') === 'module';
      if (isField && token.end < met) early = undefined;
      open.push(token);
    } else if (kind === 'close') {
      const form = open.pop();
      if (form === undefined) {
        if (early === undefined) return undefined;
        const what = `\`(${escapeUnprintable(early.form.text)}\` of line ${lineAndColumn(source, early.form.start).line}`;
        const message = `unexpected token: a \`)\` too many, most likely on this line, which closes the ${what} too early`;
        return new MalformedError(message, { start: early.by.start, end: early.by.end });
      }
      closed = { form, by: token };
    }
  }
  return undefined;
}
