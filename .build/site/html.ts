/** Small pieces of HTML that every part of the book needs. */
import { wastLanguage } from '@codemirror/lang-wast';
import { highlightCode } from '@lezer/highlight';
import { parser } from '@lezer/javascript';
import { typeScriptHighlighter, watHighlighter } from '../../src/tools/companion/page/highlight.js';

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const escape = (text: string): string => text.replace(/[&<>"]/g, (found) => entities[found] ?? found);

export const link = (href: string, html: string): string => `<a href="${escape(href)}">${html}</a>`;

export const slug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');

/** Many rules share a script, and many defs a function, so `make` is asked once for each key. */
export function once<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

const trees = new Map<string, ReturnType<typeof parser.parse>>();

const languages = {
  ts: [parser.configure({ dialect: 'ts' }), typeScriptHighlighter],
  wast: [wastLanguage.parser, watHighlighter],
} as const;

/** Each line is a block, so that on a narrow page it can wrap and hang from its own indentation. */
const hanging = (html: string): string =>
  html.replace(
    /^( *).*\n?/gm,
    (line, { length }: string) => line && `<span class="line" style="--in:${length}">${line}</span>`,
  );

/** `hrefOf` links a string in the code, such as the name of a rule. The block can be scrolled by keyboard. */
export function codeBlock(
  code: string,
  language: keyof typeof languages | 'text',
  hrefOf?: (text: string) => string | undefined,
): string {
  const text = code.trimEnd();
  const parts = language === 'text' ? [escape(text)] : [];
  const put = (piece: string, classes: string): void => {
    const href = classes === 'string' ? hrefOf?.(piece.slice(1, -1)) : undefined;
    const html = href === undefined ? escape(piece) : link(href, escape(piece));
    parts.push(classes === '' || classes === 'paren' ? html : `<span class="${classes}">${html}</span>`);
  };
  if (language !== 'text')
    highlightCode(
      text,
      once(trees, language + text, () => languages[language][0].parse(text)),
      languages[language][1],
      put,
      () => parts.push('\n'),
    );
  const html = parts.join('');
  return `<pre tabindex="0"><code>${language === 'wast' ? hanging(html) : html}</code></pre>`;
}

/** A table that may be wider than the page. `rows` are whole `<tr>` elements. */
export function table(headings: readonly string[], rows: readonly string[], kind: string): string {
  const head = `<thead><tr>${headings.map((each) => `<th>${each}</th>`).join('')}</tr></thead>`;
  return `<div class="wide" tabindex="0"><table class="${kind}">${head}<tbody>${rows.join('\n')}</tbody></table></div>`;
}

export const cells = (...contents: readonly string[]): string =>
  contents.map((each) => `<td>${each}</td>`).join('');
