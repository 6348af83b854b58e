/**
 * A reader of the standard's prose, which is reStructuredText: its anchors, the text under each, and the
 * places where SpecTec items are spliced in.
 *
 * @module
 */

/** A stretch of a page, from a run of labels or a heading to the next. */
export interface Passage {
  /** The page's source, relative to its document's folder, such as `document/core`. */
  readonly file: string;
  readonly line: number;
  /** The labels on it, as written. Under a heading with none, those of the nearest heading around it. */
  readonly labels: readonly string[];
  /** The heading that it begins with or stands under. */
  readonly title: string;
  readonly text: string;
}

/** The id that Sphinx gives a label in HTML: `exec-br_if` is `exec-br-if`, and dots go the same way. */
export const htmlId = (label: string): string =>
  label
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^[-0-9]+|-$/g, '');

/** A name without case and punctuation, in which the prose, SpecTec and the code differ. */
export const fold = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

/** The address of a label of `file` in the published standard, or of the page itself. */
export const linkTo = (file: string, label: string | undefined): string =>
  `https://webassembly.github.io/spec/core/${file.replace(/\.rst$/, '.html')}` +
  (label === undefined ? '' : `#${htmlId(label)}`);

const LABEL = /^\s*\.\. _([^\s:]+):\s*$/;
const UNDERLINE = /^(?:={3,}|-{3,}|~{3,}|\.{3,}|\*{3,}|\^{3,}|"{3,}|\+{3,}|#{3,})\s*$/;

/** The lines that a reader sees: entries for the index are left out, but keep their line numbers. */
function visibleLines(source: string): string[] {
  let inIndex = false;
  return source.split('\n').map((line) => {
    inIndex = line.startsWith('.. index::') || (inIndex && /^\s+\S/.test(line) && !LABEL.test(line));
    return inIndex ? '' : line;
  });
}

function passagesIn(file: string, source: string): Passage[] {
  const lines = visibleLines(source);
  const levels: string[] = [];
  const headings: { level: number; title: string; labels: readonly string[] }[] = [];
  const passages: Passage[] = [];
  let [start, labels, body]: [number, string[], string[]] = [0, [], []];

  function close(next: number): void {
    if (body.length === 0) return;
    const around = headings.findLast((heading) => heading.labels.length > 0)?.labels ?? [];
    const [title, text] = [headings.at(-1)?.title ?? '', body.join('\n').trimEnd()];
    passages.push({ file, line: start + 1, labels: labels.length > 0 ? labels : around, title, text });
    [start, labels, body] = [next, [], []];
  }

  lines.forEach((line, i) => {
    const label = LABEL.exec(line)?.[1];
    const underline = /^\S/.test(line) ? UNDERLINE.exec(lines[i + 1] ?? '')?.[0].charAt(0) : undefined;
    if (label !== undefined || underline !== undefined) close(i);
    if (label !== undefined) return void labels.push(label);
    if (underline !== undefined) {
      if (!levels.includes(underline)) levels.push(underline);
      const level = levels.indexOf(underline);
      while ((headings.at(-1)?.level ?? -1) >= level) headings.pop();
      headings.push({ level, title: line.trim(), labels });
    }
    if (body.length > 0 || line.trim() !== '') body.push(line);
  });
  close(lines.length);
  return passages;
}

/** The passages of the given pages, by their paths below `document/core`, in order. */
export const readProse = (files: ReadonlyMap<string, string>): Passage[] =>
  [...files.keys()].sort().flatMap((file) => passagesIn(file, files.get(file) ?? ''));

const HEADING = /^\s*(?:<h[1-6]\b([^>]*)>(.*?)(?:<\/h[1-6]>|$)|#{1,6} (.*?)\s*#*\s*\{#([^}]+)\})/;

/** The passages of a page in Bikeshed, as the JavaScript API is written: each heading begins one, and its id labels it. */
export function readBikeshed(file: string, source: string): Passage[] {
  const passages = [{ line: 1, labels: [] as string[], title: 'Preamble', lines: [] as string[] }];
  source.split('\n').forEach((text, i) => {
    const [, attributes = '', html, markdown, id = /\bid=["']?([^\s"']+)/.exec(attributes)?.[1]] =
      HEADING.exec(text) ?? [];
    if (id !== undefined)
      passages.push({ line: i + 1, labels: [id], title: html ?? markdown ?? '', lines: [] });
    passages.at(-1)?.lines.push(text);
  });
  return passages
    .map(({ lines, ...rest }) => ({ ...rest, file, text: lines.join('\n').trimEnd() }))
    .filter(({ text }) => text !== '');
}

/** A place where the prose asks for SpecTec items, such as `$${rule: {Step_pure/br_if-*}}`. */
export interface Splice {
  readonly kind: string;
  /** `prose` asks for generated sentences. `ignore` says that the passage does without the item. */
  readonly form: 'formal' | 'prose' | 'ignore';
  /** A name, in which `*` stands for any text. */
  readonly pattern: string;
}

const SPLICE =
  /\$\{(rule|definition|relation|grammar|syntax)(-prose)?(-ignore)?[+-]?:((?:[^{}]|\{[^{}]*\})*)\}/g;

export function splicesIn({ text }: Passage): Splice[] {
  return [...text.matchAll(SPLICE)].flatMap(([, sort = '', prose, ignore, names = '']) =>
    (names.match(/[^\s{}]+/g) ?? []).map((name) => ({
      kind: sort === 'definition' ? 'def' : sort,
      form: ignore ? 'ignore' : prose ? 'prose' : 'formal',
      pattern: sort === 'definition' ? `$${name}` : name,
    })),
  );
}

/** Whether a splice's pattern takes in a name. A whole stands for its parts, and a family for its rules. */
export function patternCovers(pattern: string, name: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  if (!name.startsWith(first)) return false;
  if (rest.length === 0) return name === pattern || '/-'.includes(name.charAt(pattern.length));
  const last = rest.pop() ?? '';
  let at = first.length;
  for (const piece of rest) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.endsWith(last) && name.length - last.length >= at;
}
