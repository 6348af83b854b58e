/**
 * The frame of a binary module: its header, and the id and size of each section.
 *
 * @module
 */
import { sectionNames } from '../syntax/modules.js';
import type { SectionName } from '../syntax/modules.js';
import { proposalOfVersion } from './proposals.js';
import { hex, Reader } from './reader.js';
import type { Bytes } from './reader.js';
import type { Writer } from './writer.js';

/** The kinds of section by id. Those added after 1.0 stand earlier in a module than their ids suggest. */
// prettier-ignore
const sectionKinds = [
  'custom', 'type', 'import', 'func', 'table', 'memory', 'global', 'export', 'start', 'elem', 'code', 'data',
  'datacount', 'tag',
] as const;

export type SectionKind = SectionName | 'custom';

const magic = [0x00, 0x61, 0x73, 0x6d];
const version = [0x01, 0x00, 0x00, 0x00];

const spelled = (bytes: Iterable<number>): string => Array.from(bytes, hex).join(' ');

/**
 * @grammar Bmagic
 * @grammar Bversion
 */
function readHeader(r: Reader): void {
  const expect = (wording: string, expected: number[], proposal?: typeof proposalOfVersion) => {
    const start = r.position;
    if (r.bytes.length < start + 4)
      r.fail(`unexpected end: expected a header of 8 bytes, found only ${r.bytes.length}`, start);
    const found = r.take(4);
    if (expected.every((b, i) => b === found[i])) return;
    const needed = proposal?.(r.view.getUint32(start, true));
    r.fail(`${wording}: expected ${spelled(expected)}, found ${spelled(found)}`, start, needed);
  };
  expect('magic header not detected', magic);
  expect('unknown binary version', version, proposalOfVersion);
}

export function writeHeader(w: Writer): void {
  w.bytes(magic);
  w.bytes(version);
}

// #region sections
/**
 * Reads the header, and has `content` read each section, which should stop at `end`. A section other than
 * a custom one comes at most once, and in the standard's order.
 *
 * @grammar Bsection_
 */
export function readSections(
  r: Reader,
  content: (kind: SectionKind, end: number, after: SectionName | null) => void,
): void {
  readHeader(r);
  let after: SectionName | null = null;
  while (!r.atEnd) {
    const kind = sectionKinds[r.byte()] ?? r.refuseByte('malformed section id', '0x00 to 0x0d');
    if (kind !== 'custom' && after !== null && sectionNames.indexOf(kind) <= sectionNames.indexOf(after)) {
      const fault = kind === after ? 'comes twice' : `must come before the ${after} section`;
      r.fail(`unexpected content after last section: the ${kind} section ${fault}`, r.position - 1);
    }
    r.sized(`${kind} section`, (end) => content(kind, end, after));
    if (kind !== 'custom') after = kind;
  }
}
// #endregion sections

export function writeSection(w: Writer, kind: SectionKind, content: () => void): void {
  w.byte(sectionKinds.indexOf(kind));
  w.sized(content);
}

/** The name of a custom section, which has to lie within the section. */
export function readCustomName(r: Reader, end: number): string {
  const start = r.position;
  const name = r.name();
  if (r.position > end)
    r.fail('unexpected end of section or function: a custom section ends within its name', start);
  return name;
}

/** Where a section lies in a binary module. */
export interface Section {
  readonly id: number;
  /** The name of a custom section, or else the kind of section, such as `type`. */
  readonly name: string;
  /** Where its content begins, after its id and size. */
  readonly offset: number;
  /** The bytes of its content. */
  readonly size: number;
  /** How many entries it declares. Absent for a custom section and the start section. */
  readonly count?: number;
}

/** The sections of a binary module in their order. Their entries are neither read nor checked. */
export function listSections(bytes: Bytes): Section[] {
  const r = new Reader(bytes);
  const sections: Section[] = [];
  readSections(r, (kind, end) => {
    const offset = r.position;
    const name = kind === 'custom' ? readCustomName(r, end) : kind;
    const section = { id: sectionKinds.indexOf(kind), name, offset, size: end - offset };
    sections.push(kind === 'custom' || kind === 'start' ? section : { ...section, count: r.u32() });
    r.skip(Math.max(0, end - r.position));
  });
  return sections;
}
