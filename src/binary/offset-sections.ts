/**
 * Custom sections that point into the bytes of their module, and so turn false when it is encoded otherwise.
 * Code metadata is mended. The others are the tool conventions' and DWARF's, which vdash does not read.
 *
 * @module
 */
import type { Custom, Module } from '../syntax/modules.js';
import { withEncodedOffsets } from './code-metadata.js';
import { encode } from './encode.js';
import { listSections } from './sections.js';

/** A section with its content. */
interface Laid {
  readonly id: number;
  readonly name: string;
  readonly offset: number;
  readonly content: Uint8Array;
}

const layoutOf = (bytes: Uint8Array): Laid[] =>
  listSections(bytes).map((each) => ({
    ...each,
    content: bytes.subarray(each.offset, each.offset + each.size),
  }));

const codeOf = (layout: readonly Laid[]) => layout.find(({ id, name }) => id !== 0 && name === 'code');

const sameBytes = (a: Uint8Array = new Uint8Array(), b: Uint8Array = new Uint8Array()): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

type Holds = (before: readonly Laid[], after: readonly Laid[]) => boolean;

const sameCode: Holds = (before, after) => sameBytes(codeOf(before)?.content, codeOf(after)?.content);

/** Relocations and symbols name a section by its number, and a place by its offset in that section. */
const sameSections: Holds = (before, after) =>
  before.length === after.length &&
  before.every(({ id, name, content }, i) => {
    const other = after[i]!;
    return id === other.id && name === other.name && (name === 'name' || sameBytes(content, other.content));
  });

/** The names of each family, and what must hold for it to stay true. Leaving one out can spoil those below it. */
const families: readonly (readonly [RegExp, Holds])[] = [
  [/^(?:\.debug_|external_debug_info$)/, sameCode],
  // Without its relocations an object file would still link, and wrongly, so `linking` goes with them.
  [/^(?:reloc\.|linking$)/, sameSections],
  // A source map counts from the start of the file.
  [/^sourceMappingURL$/, (a, b) => sameCode(a, b) && codeOf(a)?.offset === codeOf(b)?.offset],
];

/** Whether a section is one of those with offsets that vdash does not read. */
export const holdsOffsets = ({ name }: Custom): boolean => families.some(([names]) => names.test(name));

/**
 * The module that was decoded from `bytes`, fit to be written again: its code metadata is mended, and the
 * sections that would turn false are left out. `dropped` has their names.
 */
export function withTrueOffsets(decoded: Module, bytes: Uint8Array): { module: Module; dropped: string[] } {
  const mended = withEncodedOffsets(decoded, bytes);
  const unmoved = new Set(mended.unmoved);
  const checks = [
    [(custom: Custom) => unmoved.has(custom), sameCode] as const,
    ...families.map(([names, holds]) => [({ name }: Custom) => names.test(name), holds] as const),
  ];
  let { module } = mended;
  const dropped = new Set<string>();
  for (const [belongs, holds] of checks) {
    if (!module.customs.some(belongs) || holds(layoutOf(bytes), layoutOf(encode(module)))) continue;
    for (const { name } of module.customs.filter(belongs)) dropped.add(name);
    module = { ...module, customs: module.customs.filter((custom) => !belongs(custom)) };
  }
  return { module, dropped: [...dropped] };
}
