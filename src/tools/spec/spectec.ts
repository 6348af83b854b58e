/**
 * A reader of SpecTec, the language of the standard's formal rules. It finds the declarations and tells
 * what they say from how they are laid out. It does not parse expressions, so it also reads revisions and
 * proposals whose notation it has never seen.
 *
 * @module
 */
import { StandardError } from './errors.js';

export const itemKinds = ['rule', 'def', 'relation', 'grammar', 'syntax'] as const;
export type ItemKind = (typeof itemKinds)[number];

/** What tells one item of the standard from another: a rule and a relation may share a name. */
export interface ItemName {
  readonly kind: ItemKind;
  /** A def's name keeps its `$`. A fragment is `instr/block`, without its parameters. */
  readonly name: string;
}

/** All declarations of one name: a def is its signature and its clauses. */
export interface Item extends ItemName {
  readonly file: string;
  readonly line: number;
  /** As written. */
  readonly text: string;
  /** Its tokens, without comments, layout and hints. Two items say the same if these are equal. */
  readonly meaning: string;
}

export const keyOf = ({ kind, name }: ItemName): string => `${kind} ${name}`;

/** The name before the slash: a rule's relation, or the whole that a fragment is part of. */
export const baseOf = (name: string): string => name.replace(/\/.*/s, '');

interface Token {
  readonly text: string;
  readonly start: number;
  readonly line: number;
  readonly firstOnLine: boolean;
  /** How many brackets are open around it. A bracket counts as outside its own pair. */
  readonly depth: number;
}

/** Three or more dashes and a backslash at the end of a line only tell the typesetter where to break. */
const LEXEME =
  /(?<skip>[^\S\n]+|;;.*|-{3,}|\\(?=[^\S\n]*(?:;;.*)?$))|\n|\(;|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|\/\\|[\w']+|[^]/my;

const OPENER: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

function tokenize(file: string, source: string): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  const fault = (line: number, message: string) => new StandardError(`${file}:${line}: ${message}`);
  let line = 1;

  function endOfComment(start: number): number {
    const marks = /\(;|;\)|\n/g;
    const firstLine = line;
    marks.lastIndex = start;
    for (let depth = 0, mark; (mark = marks.exec(source));) {
      if (mark[0] === '\n') line++;
      else if ((depth += mark[0] === '(;' ? 1 : -1) === 0) return marks.lastIndex;
    }
    throw fault(firstLine, 'unclosed comment');
  }

  for (let next = 0; ;) {
    const start = (LEXEME.lastIndex = next);
    const lexeme = LEXEME.exec(source);
    if (!lexeme) break;
    const text = lexeme[0];
    next = text === '(;' ? endOfComment(start) : start + text.length;
    if (text === '\n') line++;
    if (text === '\n' || text === '(;' || lexeme.groups?.skip !== undefined) continue;
    if (text === '"') throw fault(line, 'unclosed string');
    if (')]}'.includes(text) && open.pop()?.text !== OPENER[text]) throw fault(line, `unmatched ${text}`);
    const token = { text, start, line, firstOnLine: tokens.at(-1)?.line !== line, depth: open.length };
    if ('([{'.includes(text)) open.push(token);
    tokens.push(token);
  }
  if (open[0]) throw fault(open[0].line, `unclosed ${open[0].text}`);
  return tokens;
}

function withoutHints(tokens: readonly Token[]): Token[] {
  let hintDepth: number | undefined;
  return tokens.filter((token, i) => {
    if (token.text === 'hint' && tokens[i + 1]?.text === '(') hintDepth ??= token.depth;
    if (hintDepth === undefined) return true;
    if (token.text === ')' && token.depth === hintDepth) hintDepth = undefined;
    return false;
  });
}

/** A bar before the first alternative and a comma after a record's last field are layout too. */
const isOptionalPunctuation = ({ text }: Token, i: number, tokens: readonly Token[]): boolean =>
  (text === '|' && tokens[i - 1]?.text === '=') || (text === ',' && tokens[i + 1]?.text === '}');

/** The name that a declaration introduces, and where it ends in the source. */
function nameIn(source: string, tokens: readonly Token[]): { name: string; end: number } | undefined {
  const at = (pattern: RegExp, offset: number) => {
    pattern.lastIndex = offset;
    return pattern.exec(source)?.[0];
  };
  const start = tokens[1]?.start;
  const base = start === undefined ? undefined : at(/\$?`?[\w']+/y, start);
  if (start === undefined || base === undefined) return undefined;
  const end = start + base.length;
  const closing = source[end] === '(' ? tokens.find((t) => t.text === ')' && t.depth === 0) : undefined;
  const fragment = at(/(?:[/-][\w'.`]+)+/y, closing ? closing.start + 1 : end) ?? '';
  return { name: (base + fragment).replaceAll('`', ''), end: closing ? end : end + fragment.length };
}

function declaration(file: string, source: string, tokens: readonly Token[], limit: number): Item[] {
  const [keyword, last] = [tokens[0], tokens.at(-1)];
  const kind = itemKinds.find((each) => each === keyword?.text);
  if (!keyword || !last || !kind) return [];
  const named = nameIn(source, tokens);
  if (!named) throw new StandardError(`${file}:${keyword.line}: a name must follow "${kind}"`);
  const body = withoutHints(tokens.filter(({ start }) => start >= named.end));
  // Comments up to the next empty line belong to the declaration.
  const tail = source.slice(last.start, limit).split(/\n[^\S\n]*\n/, 1)[0] ?? '';
  const text = (source.slice(keyword.start, last.start) + tail).trimEnd();
  const said = body.filter((token, i) => !isOptionalPunctuation(token, i, body));
  const meaning = said.map((token) => token.text).join(' ');
  return [{ kind, name: named.name, file, line: keyword.line, text, meaning }];
}

const beginsDeclaration = ({ text, firstOnLine, depth }: Token): boolean =>
  firstOnLine && depth === 0 && (text === 'var' || itemKinds.some((kind) => kind === text));

/** The tokens of each declaration. */
function groupsIn(file: string, source: string): Token[][] {
  const groups: Token[][] = [];
  for (const token of tokenize(file, source)) {
    if (beginsDeclaration(token)) groups.push([]);
    const group = groups.at(-1);
    if (!group) throw new StandardError(`${file}:${token.line}: expected a declaration, found ${token.text}`);
    group.push(token);
  }
  return groups;
}

/** What a file says that no item has: the types of its metavariables. */
export const variablesIn = (file: string, source: string): string =>
  groupsIn(file, source)
    .filter(([keyword]) => keyword?.text === 'var')
    .flatMap((tokens) => withoutHints(tokens).map(({ text }) => text))
    .join(' ');

function declarationsIn(file: string, source: string): Item[] {
  const groups = groupsIn(file, source);
  return groups.flatMap((tokens, i) =>
    declaration(file, source, tokens, groups[i + 1]?.[0]?.start ?? source.length),
  );
}

/** Files named `X.*` only illustrate the notation. They define nothing of WebAssembly. */
export const isNormative = (file: string): boolean => !/(^|\/)X[.-][^/]*$/.test(file);

/** The items of a SpecTec source, given as its files' texts by their paths, in the order of the source. */
export function readSpecTec(files: ReadonlyMap<string, string>): Item[] {
  const items = new Map<string, Item>();
  for (const file of [...files.keys()].filter(isNormative).sort()) {
    for (const part of declarationsIn(file, files.get(file) ?? '')) {
      const before = items.get(keyOf(part));
      // An item stands where it first says something, not at a forward declaration or a hint.
      const merged = before && {
        ...(before.meaning ? before : part),
        text: `${before.text}\n${part.text}`,
        meaning: before.meaning + (before.meaning && part.meaning && '\n') + part.meaning,
      };
      items.set(keyOf(part), merged ?? part);
    }
  }
  return [...items.values()];
}
