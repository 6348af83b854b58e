/**
 * Changes to the standard, for a person at a terminal.
 *
 * @module
 */
import { printable, stdout } from '../io/output.js';
import type { Pointers } from '../spec/diff.js';
import type { Changes, Unread } from '../spec/node/compare.js';

const { bold, dim, green, red } = stdout.colours;

function printChange(heading: string, place: string, diff: readonly string[], pointers: Pointers): void {
  stdout.line(`${bold(printable(heading))}  ${dim(printable(place))}`.trimEnd());
  for (const line of diff) {
    const colour = line.startsWith('+') ? green : line.startsWith('-') ? red : dim;
    stdout.line(`  ${colour(printable(line.replaceAll('\t', '  ')))}`.trimEnd());
  }
  for (const { name, file, line } of pointers.implementedBy)
    stdout.line(`  in vdash: ${name}, ${file}:${line}`);
  if (pointers.entries.length > 0) stdout.line(`  to amend: ${pointers.entries.join(', ')}`);
  stdout.line();
}

const headings: Record<Unread['part'], string> = {
  file: 'changed, and not read',
  variables: 'changed in `var` declarations, which are not compared',
  order: 'changed in the order of items, which is not compared',
  layout: 'changed only outside what is compared, as in comments, layout or the index',
};

/** More files than this in one part of the standard are only counted. */
const MOST_NAMED = 8;

/** `document/core` or `test` for a file somewhere below it. */
const partOf = (file: string): string => /^(?:(?:document|specification)\/)?[^/]+/.exec(file)?.[0] ?? file;

function printUnread(unread: readonly Unread[]): void {
  for (const [part, heading] of Object.entries(headings)) {
    const files = unread.filter((each) => each.part === part).map(({ file }) => file);
    if (files.length === 0) continue;
    stdout.line(bold(heading));
    for (const folder of new Set(files.map(partOf))) {
      const below = files.filter((file) => partOf(file) === folder);
      for (const line of below.length > MOST_NAMED ? [`${folder}/ (${below.length} files)`] : below)
        stdout.line(`  ${printable(line)}`);
    }
    stdout.line();
  }
}

/** Ends with a line of counts, which also says what was not read. `sources` are those that were. */
export function printChanges(changes: Changes, sources: readonly string[]): void {
  const counts: string[] = [];
  for (const how of ['removed', 'added', 'changed', 'cosmetic'] as const) {
    for (const change of changes[how] ?? []) {
      const place = change.file === null ? '' : `${change.file}:${change.line}`;
      const also = change.alsoIn === undefined ? '' : `, and in ${change.alsoIn}`;
      printChange(`${how} ${change.kind} ${change.name}`, place + also, change.diff, change);
    }
    if (changes[how]) counts.push(`${changes[how].length} ${how}`);
  }
  for (const section of changes.prose ?? []) {
    const heading = `${section.change} section ${section.anchors.join(', ') || section.anchor}`;
    printChange(heading, `${section.file}:${section.line}`, section.diff, section);
  }
  if (changes.prose) counts.push(`${changes.prose.length} in the prose`);
  printUnread(changes.unread ?? []);
  const parts = new Set(
    changes.unread?.filter(({ part }) => part !== 'layout').map(({ file }) => partOf(file)),
  );
  const rest =
    changes.unread === null
      ? `; not read: all but the items of ${sources.join(' and ')}`
      : parts.size > 0
        ? `; changed, and not read: ${[...parts].join(', ')}`
        : '';
  stdout.line(counts.join(', ') + printable(rest));
}
