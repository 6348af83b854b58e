/**
 * Lays parenthesised forms out in lines. It knows nothing of what they mean.
 *
 * @module
 */
import { LimitError } from '../../syntax/errors.js';

/** A word, or a head and its parts in parentheses. */
export interface Form {
  readonly head: string;
  /** Absent for a word. */
  readonly parts: Iterable<Form> | undefined;
  /** Its length on one line; `Infinity` if it takes several in any case. */
  readonly width: number;
  /** If it begins a line in any case, how many levels deeper than usual. */
  readonly indent: number | undefined;
  /** What is written before it, on its line. */
  readonly annotation?: string;
}

export const word = (head: string, indent?: number): Form => ({
  head,
  parts: undefined,
  width: head.length,
  indent,
});

export function group(head: string, parts: readonly Form[] = []): Form {
  let width = head.length + 2;
  for (const part of parts) width += part.indent === undefined ? 1 + part.width : Infinity;
  return { head, parts, width, indent: undefined };
}

/** A group whose parts are made only as they are laid out, so that they need not all be held at once. */
export const longGroup = (head: string, parts: Iterable<Form>): Form => ({
  head,
  parts,
  width: Infinity,
  indent: undefined,
});

export const onNewLine = (form: Form): Form => ({ ...form, indent: 0 });

export const annotated = (form: Form, annotation: string): Form => ({
  ...form,
  annotation,
  width: form.width + annotation.length + 1,
});

/** Joins the words that are there. */
export const phrase = (...words: (string | false | undefined)[]): string => words.filter(Boolean).join(' ');

const lineWidth = 100;

/** Indentation stops growing here, or else the text would be quadratic in the depth of nesting. */
const deepest = 20;
const lineStarts = Array.from({ length: deepest + 1 }, (_, depth) => `\n${'  '.repeat(depth)}`);

/** A little under the longest string that V8 has. */
const longestText = 500_000_000;

export function checkTextLength(length: number): void {
  if (length > longestText)
    throw new LimitError(`text too long: the module would take more than ${longestText} characters`);
}

class Page {
  column = 0;
  lines = 0;
  #length = 0;
  #pieces: string[] = [];
  readonly #chunks: string[] = [];

  write(text: string): void {
    this.column += text.length;
    checkTextLength((this.#length += text.length));
    if (this.#pieces.push(text) < 4096) return;
    this.#chunks.push(this.#pieces.join(''));
    this.#pieces = [];
  }

  newLine(depth: number): void {
    this.lines++;
    this.column = -1;
    this.write(lineStarts[Math.min(depth, deepest)]!);
  }

  toString(): string {
    return this.#chunks.concat(this.#pieces).join('');
  }
}

/** A part stays on the line if it fits there whole, and if what came before it took no more than that line. */
export function layOut(root: Form): string {
  const page = new Page();
  const open: { readonly parts: Iterator<Form, void>; line: number }[] = [];
  const begin = ({ head, parts, annotation }: Form): void => {
    if (annotation !== undefined) page.write(`${annotation} `);
    page.write(parts === undefined ? head : `(${head}`);
    if (parts !== undefined) open.push({ parts: parts[Symbol.iterator](), line: page.lines });
  };
  begin(root);
  for (let innermost = open.at(-1); innermost !== undefined; innermost = open.at(-1)) {
    const { done, value: part } = innermost.parts.next();
    if (done) {
      page.write(')');
      open.pop();
      continue;
    }
    const fits = innermost.line === page.lines && page.column + 1 + part.width <= lineWidth;
    if (fits && part.indent === undefined) page.write(' ');
    else page.newLine(open.length + (part.indent ?? 0));
    innermost.line = page.lines;
    begin(part);
  }
  page.write('\n');
  return page.toString();
}
