/** Text with code in it: a name is linked to its definition, and notation is set in type. */
import { codeBlock, escape, link } from './html.js';
import { isNotation, typeset } from './notation.js';
import type { Sources } from './sources.js';

export const formula = ({ letters }: Sources, notation: string): string =>
  `<span class="math">${typeset(notation, letters)}</span>`;

export function inlineCode(sources: Sources, code: string, linked = true): string {
  const href = linked ? sources.hrefOfCode(code) : undefined;
  if (href !== undefined) return link(href, `<code>${escape(code)}</code>`);
  return isNotation(code, sources.letters) ? formula(sources, code) : `<code>${escape(code)}</code>`;
}

/** Some of vdash's source, without the marks that are there for the build: the book shows what the tags say. */
export function sourceBlock({ hrefOf }: Sources, code: string): string {
  const plain = code
    .replace(/(\n *\*)?\s+(\* )?@(rule|absorbs|vacuous|def|grammar|syntax)\b.*?(\s*\*\/)/gs, '$4')
    .replace(/^ *(\/\*\*\s*\*\/|\/\/ #(end)?region .*)\n/gm, '');
  return codeBlock(plain, 'ts', hrefOf);
}

/** The words of a doc comment or of the glossary, in which only backticks are markup. */
export const commentProse = (sources: Sources, text: string): string =>
  text
    .replace(/\{@link ([^}]*)\}/g, '`$1`')
    .split('`')
    .map((part, i) => (i % 2 === 1 ? inlineCode(sources, part) : escape(part)))
    .join('')
    .replaceAll('spec/errata.md', link('errata.html', 'the errata'));
