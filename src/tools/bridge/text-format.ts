/**
 * Runs the text's grammars of the text format. Its phrases leave out the space between tokens, so they are given tokens.
 * They also have to guess identifier contexts, for which this proposes what the source at hand binds.
 *
 * @module
 */
import { tokenAt } from '../../text/lexer.js';
import type { Token } from '../../text/lexer.js';
import type { Candidates, Interpreter, Parsed, Tokens, Unknown } from '../spectec/interpreter.js';
import { Case, Struct, compose } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { showType } from '../spectec/traverse.js';
import { elementsOf } from './translation.js';
import { name } from './values.js';

/** The grammars that make a token or white space, or a part of one. */
const lexical = new Set(
  `Tchar Tsource Ttoken Tkeyword Treserved Tspace Tformat Tnewline Teof Tcomment Tlinecomment Tlinechar Tblockcomment
  Tblockchar Tannot Tannotid Tsign Tdigit Thexdigit Tnum Thexnum Tfrac Thexfrac Tmant Thexmant Tfloat Thexfloat TuN TsN
  TiN TfN TfNmag TuNplain TsNplain TfNplain Tu8 Tu32 Tu64 Ti8 Ti16 Ti32 Ti64 Tf32 Tf64 Tstring Tstringelem Tstringchar
  Tname Tid Tidchar Toffset Talign_`.split(/\s+/),
);

const tokens: Tokens = { separator: -1, isLexical: (grammar) => lexical.has(grammar) };

const codePoints = (source: string): number[] => [...source].map((character) => character.codePointAt(0)!);

function tokensOf(source: string): Token[] {
  const all: Token[] = [];
  for (let token = tokenAt(source, 0); token.kind !== 'end'; token = tokenAt(source, token.end))
    all.push(token);
  return all;
}

/** The groups in parentheses among these tokens, each with its own. */
function groupsIn(all: readonly Token[]): Token[][] {
  const groups: Token[][] = [];
  let depth = 0;
  for (const token of all) {
    if (token.kind === 'open' && depth++ === 0) groups.push([]);
    if (depth > 0) groups.at(-1)?.push(token);
    if (token.kind === 'close') depth--;
  }
  return groups;
}

/** The fields of a module, whether or not `(module …)` is written around them. */
export function fieldsOf(source: string): string[] {
  const all = tokensOf(source);
  return groupsIn(all[1]?.text === 'module' ? all.slice(1, -1) : all).map((field) =>
    source.slice(field[0]!.start, field.at(-1)!.end),
  );
}

export const definesTypes = (field: string): boolean => ['type', 'rec'].includes(tokenAt(field, 1).text);

const spaces = {
  TYPES: 'type', TAGS: 'tag', GLOBALS: 'global', MEMS: 'memory', TABLES: 'table', FUNCS: 'func', DATAS: 'data', ELEMS: 'elem',
}; // prettier-ignore

const withFields = (I: Term | undefined, fields: Record<string, Term>): Struct =>
  new Struct({ ...(I instanceof Struct && I.fields), ...fields });

/** What a field defines. Where imports are grouped, an item without a type has the one that comes last. */
function definitionsIn(field: Token[]): Token[][] {
  if (!['rec', 'import'].includes(field[1]?.text ?? '')) return [field];
  const groups = groupsIn(field.slice(1));
  const items = groups.filter(([, head]) => head?.text === 'item');
  return field[1]?.text === 'import' && field[3]?.kind !== 'string'
    ? items.map((item) => groupsIn(item.slice(1))[0] ?? groups.at(-1)!)
    : groups;
}

/** The identifier context of a module. Its identifiers are found by their places, and its types are read by the text. */
export function contextOf(text: Interpreter, source: string): Term {
  const fields = fieldsOf(source);
  const definitions = fields.map(tokensOf).flatMap(definitionsIn);
  const idsOf = (keyword: string): Term[] =>
    definitions
      .filter(([, head]) => head?.text === keyword)
      .map(([, , id]) => (id?.kind === 'id' ? [name.to(id.text)] : []));
  const ids = Object.fromEntries(Object.entries(spaces).map(([space, keyword]) => [space, idsOf(keyword)]));
  const blank = withFields(undefined, { ...ids, LOCALS: [], LABELS: [], FIELDS: [], TYPEDEFS: [] });
  const types = fields
    .filter(definesTypes)
    .map((field) => parseText(text, 'Ttype_', field, [blank]).values[0]);
  const whole = types.reduce((I, type) => (type instanceof Case ? compose(I, type.args[1]) : I), blank);
  return withFields(whole, ids);
}

const sourceAtHand = new WeakMap<Interpreter, { readonly source: string; context?: Term }>();

/** A source for a phrase must be made of tokens, as vdash's lexer finds them. */
export function parseText(
  text: Interpreter,
  grammar: string,
  source: string,
  args: readonly Term[] = [],
): Parsed {
  if (tokens.isLexical(grammar)) return text.parse(grammar, codePoints(source), args);
  const input = tokensOf(source).flatMap(({ start, end }) => [
    ...codePoints(source.slice(start, end)),
    tokens.separator,
  ]);
  const context = grammar === 'Tmodule' ? contextOf(text, source) : undefined;
  sourceAtHand.set(text, { source, context });
  return text.parse(grammar, input, args, tokens);
}

/** Candidates for what a production of the text format leaves open. */
export function forTextFormat(
  text: Interpreter,
  { clause, name: variable, type }: Unknown,
): Candidates | undefined {
  // The fields of a module bind the same identifiers in any context in which they can be read.
  if (clause.name.startsWith('Tmodule/') && variable === (clause.name.endsWith('plain') ? "I'" : 'I'))
    return () => [sourceAtHand.get(text)?.context ?? []].flat();
  // An abbreviation only has to find where a block's body ends, so any label will do. Its expansion has the true context.
  if (/^T(?:folded|block)instr_\//.test(clause.name) && variable === "I'" && showType(type) === 'I')
    return (known) => {
      const ids = tokensOf(sourceAtHand.get(text)?.source ?? '').filter(({ kind }) => kind === 'id');
      return [
        withFields(known('I'), { LABELS: [...new Set(ids.map((id) => id.text))].map((id) => [name.to(id)]) }),
      ];
    };
  // One fresh identifier is as good as another, and no source has the empty one.
  const isInline = /^T\w+_\/abbrev$/.test(clause.name) && variable === "id'";
  return isInline ? (known) => [...elementsOf(known('id') ?? []), []] : undefined;
}
