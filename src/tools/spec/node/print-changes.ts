/**
 * Changes to the standard, for a person at a terminal.
 *
 * @module
 */
import { printable, stdout } from '../../cli/output.js';
import type { ItemChange, ItemChanges, Pointers, ProseChange } from '../diff.js';

export interface Changes extends ItemChanges {
  readonly cosmetic?: readonly ItemChange[];
  readonly prose?: readonly ProseChange[];
}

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

/** Ends with a line of counts. */
export function printChanges(changes: Changes): void {
  const counts: string[] = [];
  for (const how of ['removed', 'added', 'changed', 'cosmetic'] as const) {
    for (const change of changes[how] ?? []) {
      const place = change.file === null ? '' : `${change.file}:${change.line}`;
      printChange(`${how} ${change.kind} ${change.name}`, place, change.diff, change);
    }
    if (changes[how]) counts.push(`${changes[how].length} ${how}`);
  }
  for (const section of changes.prose ?? []) {
    const heading = `${section.change} section ${section.anchors.join(', ') || section.anchor}`;
    printChange(heading, `${section.file}:${section.line}`, section.diff, section);
  }
  if (changes.prose) counts.push(`${changes.prose.length} in the prose`);
  stdout.line(counts.join(', '));
}
