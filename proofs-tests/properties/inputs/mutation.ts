/** Damage to modules in either format. The same seed gives the same input. */
import { instructionTable } from '../../../src/syntax/instruction-table.js';

/** Gives a whole number below `n`. */
export type Random = (n: number) => number;

export function randomFrom(seed: number): Random {
  let state = seed;
  return (n) => {
    let z = (state = (state + 0x9e3779b9) | 0);
    z = Math.imul(z ^ (z >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return ((z ^ (z >>> 15)) >>> 0) % Math.max(1, n);
  };
}

export const pick = <T>(random: Random, items: readonly T[]): T => items[random(items.length)];

/** One to eight edits of a sequence: an item overwritten, or a stretch inserted, removed, repeated or grafted. */
function edit<T>(random: Random, items: readonly T[], donor: readonly T[], novelty: () => T[]): T[] {
  let edited = [...items];
  for (let edits = 1 << random(1 + random(4)); edits > 0; edits--) {
    const at = random(edited.length + 1);
    const length = 1 + random(1 << random(6));
    const from = random(donor.length);
    const [removed, added] = pick<() => [number, T[]]>(random, [
      () => [1, novelty()],
      () => [1, novelty().slice(0, 1)],
      () => [1, donor.slice(from, from + 1)],
      () => [0, novelty()],
      () => [length, []],
      () => [random(length), donor.slice(from, from + length)],
      () => [
        0,
        Array<T[]>(1 + random(1 << random(8)))
          .fill(edited.slice(at, at + length))
          .flat(),
      ],
      () => [random(8) === 0 ? edited.length : 1, []],
    ])();
    edited = edited.slice(0, at).concat(added, edited.slice(at + removed));
  }
  return edited;
}

const leb = (n: number): number[] => (n < 128 ? [n] : [128 + (n % 128), ...leb(Math.floor(n / 128))]);

const tellingBytes = [
  ...[0, 1, 5, 0x0b, 0x40, 0x4e, 0x7f, 128, 50_000, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 53].map(leb),
  [0x80, 0x80, 0x80, 0x80, 0x00],
  [...Array(9).fill(0xff), 0x7f],
];

/** The sections of a module after its header, as far as they can be told apart. */
function sectionsOf(bytes: number[]): { id: number; content: number[] }[] {
  const sections = [];
  for (let at = 8; at < bytes.length;) {
    const id = bytes[at++];
    let size = 0;
    for (let scale = 1, more = true; more && at < bytes.length && scale < 2 ** 35; scale *= 128) {
      size += (bytes[at] % 128) * scale;
      more = bytes[at++] >= 128;
    }
    sections.push({ id, content: bytes.slice(at, (at += size)) });
  }
  return sections;
}

/** Most edits are within one section, whose size is then mended, so that the decoder gets past the frame. */
export function mutateBytes(random: Random, original: Uint8Array, other: Uint8Array): Uint8Array {
  const [bytes, donor] = [Array.from(original), Array.from(other)];
  const novelty = (): number[] => {
    const { prefix, opcode } = pick(random, instructionTable);
    const instr = prefix === undefined ? [opcode] : [prefix, ...leb(opcode)];
    return pick(random, [[random(256)], [random(8)], instr, pick(random, tellingBytes)]);
  };
  const sections = sectionsOf(bytes);
  const way = random(8);
  if (way === 0 || sections.length === 0) return Uint8Array.from(edit(random, bytes, donor, novelty));
  const victim = pick(random, sections);
  if (way === 1)
    sections.splice(random(sections.length), random(2), ...sectionsOf(donor).slice(random(8)).slice(0, 1));
  else victim.content = edit(random, victim.content, donor, novelty);
  const framed = sections.flatMap(({ id, content }) => [id].concat(leb(content.length), content));
  return Uint8Array.from(bytes.slice(0, 8).concat(framed));
}

const tellingWords = [
  ...String.raw`( ) () (; ;) ;; ; " "" "\ff" "\u{110000}" "\u{d7ff}" "\ $ $"" $"a\20b" $a $0 (@ (@a) (@name (@name"n")
    (@custom (module (type (rec (sub (param (result (local (field (mut (ref (then (else (item (offset (elem (data
    (export (import (catch_all else end null final declare func funcref i32 i64 i8 v128 i8x16 f64x2 get_local shared
    0 1 -0 +1 255 256 1_000 1__0 0x 4294967295 4294967296 18446744073709551616 1e400 1e-400 0x1p-1075 0x1.fffffffp127
    0x1p99999999999999999999 nan -nan:0x1 nan:0x0 inf offset=1 offset=-1 align=0 align=3 align=9223372036854775808
    constructor __proto__ $__proto__`.split(/\s+/),
  ...[
    '\n',
    '\r',
    '\0',
    '\u007f',
    '\ufeff',
    '\ud800',
    'é',
    '😀',
    '(@name "")',
    '(@custom "name" (before first) "")',
  ],
];

const words = (text: string): string[] => text.match(/\s*(?:[()]|"(?:\\.|[^"\\])*"|[^\s()]+)/g) ?? [];

/** Joins the words of each group that begins at the given depth, so that edits leave the parentheses matched. */
function groupsAt(depth: number, text: string): string[] {
  const groups: string[] = [];
  let open = 0;
  for (const word of words(text)) {
    if (open > depth) groups[groups.length - 1] += word;
    else groups.push(word);
    open += word.endsWith('(') ? 1 : word.endsWith(')') ? -1 : 0;
  }
  return groups;
}

/** Edits characters, words or whole groups. */
export function mutateText(random: Random, original: string, other: string): string {
  const word = (): string =>
    random(3) === 0 ? pick(random, instructionTable).mnemonic : pick(random, tellingWords);
  const way = random(8);
  if (way === 0) return edit(random, [...original], [...other], () => [...word()]).join('');
  const split = way < 3 ? words : (text: string) => groupsAt(1 + (way % 3), text);
  return edit(random, split(original), split(other), () => [` ${word()}`]).join('');
}

const tellingSpecTec =
  String.raw`( ) [ ] { } | || ... .. . , ; : = == => ~> -> ->_ |- -- ---- * + ? ^ ^(i<n) ++ =++ <- +- $( $nat$( $f
  (; ;) ;; " "" "a" \ hint( syntax def rule relation grammar var if otherwise eps nat text 0 0x U+ 1e9 x x* X _ constructor __proto__
  99999999999999999999999`
    .split(/\s+/)
    .concat('`', '`{', '`[', '\n', '\0', '\ud800');

/** Edits the characters, tokens or lines of a source in SpecTec. */
export function mutateSpecTec(random: Random, original: string, other: string): string {
  const piece = pick(random, [/[^]/g, /\s*(?:[\w$']+|\S)/g, /\s*(?:[\w$']+|\S)/g, /\s*\S+/g, /.*\n/g]);
  const split = (text: string): string[] => text.match(piece) ?? [];
  return edit(random, split(original), split(other), () => [
    pick(random, ['', ' ']) + pick(random, tellingSpecTec),
  ]).join('');
}
