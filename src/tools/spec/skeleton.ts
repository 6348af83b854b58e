/**
 * Writes the skeleton of an amendment: an entry for each part of the rule book that a change to the
 * standard touches, which does what the standard book does until the reviewer edits it.
 *
 * @module
 */
import type { ItemChanges, Pointers, ProseChange } from './diff.js';

interface Note extends Pointers {
  readonly heading: string;
  readonly diff: readonly string[];
}

/** Nothing in the standard's text may end the comment that quotes it. */
const comment = (text: string): string => `// ${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`.trimEnd();

function entryLines(entry: string, notes: readonly Note[]): string[] {
  const places = notes.flatMap(({ implementedBy }) => implementedBy.map((at) => `${at.name} (${at.file})`));
  const isIdentifier = /^[\w$]+$/.test(entry);
  const [key, access] = isIdentifier ? [entry, `.${entry}`] : [`'${entry}'`, `['${entry}']`];
  return [
    ...notes.flatMap(({ heading, diff }) => [`${heading}:`, ...diff.map((line) => `  ${line}`)]).map(comment),
    ...[...new Set(places)].map((place) => comment(`The standard book has ${place}.`)),
    `${key}: (...args) => standard${access}(...args),`,
  ].map((line) => `  ${line}`);
}

export function amendmentSkeleton(
  title: string,
  changes: ItemChanges & {
    readonly prose?: readonly ProseChange[];
    readonly unread?: readonly { file: string }[] | null;
  },
  language: 'ts' | 'mjs',
): string {
  const notes: Note[] = [
    ...(['removed', 'added', 'changed'] as const).flatMap((how) =>
      changes[how].map((change) => ({ ...change, heading: `${change.kind} ${change.name}, ${how}` })),
    ),
    ...(changes.prose ?? []).map((each) => ({ ...each, heading: `section ${each.anchor}, ${each.change}` })),
  ];
  const entries = [...new Set(notes.flatMap((note) => note.entries))];
  const outside = notes.filter((note) => note.entries.length === 0).map(({ heading }) => `  ${heading}`);
  const unread = (changes.unread ?? []).filter(({ file }) => /^(specification|document)\//.test(file));
  const typed = language === 'ts';
  const paragraphs = [
    [title, 'Each entry below defers to the standard book. Make it say what the change says.'].map(comment),
    outside.length > 0 ? ['No entry of the rule book stands for:', ...outside].map(comment) : [],
    unread.length > 0
      ? ['These have changed in ways that are not shown:', ...unread.map(({ file }) => `  ${file}`)].map(
          comment,
        )
      : [],
    typed ? [`import type { Amendment } from 'vdash/rules';`] : [],
    ['export const format = 1;'],
    [
      ...(typed ? [] : [`/** @type {import('vdash/rules').Amendment} */`]),
      `const amendment${typed ? ': Amendment' : ''} = (standard) => ({`,
      ...entries.flatMap((entry, i) => [
        ...(i > 0 ? [''] : []),
        ...entryLines(
          entry,
          notes.filter((note) => note.entries.includes(entry)),
        ),
      ]),
      '});',
    ],
    ['export default amendment;'],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [`${lines.join('\n')}\n`] : [])).join('\n');
}
