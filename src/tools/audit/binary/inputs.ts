/**
 * The bytes on which the grammars and the decoder are compared: a few that use each production, and all that lie
 * near them.
 *
 * @module
 */
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { ImmediateKind, Row } from '../../../syntax/instruction-table.js';
import type { Random } from '../../generator/random.js';
import type { ProposalText } from '../proposals/proposal.js';

export type Input = readonly number[];

const hex = (text: string): Input => (text.match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16));
const several = (text: string): Input[] => text.split(',').map(hex);
const upTo = (n: number): number[] => Array.from({ length: n }, (_, i) => i);
export const leb = (n: number): Input => (n < 0x80 ? [n] : [0x80 + (n % 0x80), ...leb(Math.floor(n / 0x80))]);
const zeros = (n: number): Input => Array<number>(n).fill(0);

/** Both sides of each power of two, which is where the flags, signs and bounds of the format turn. */
const telling = [
  0, 1, 2, 3, 4, 5, 7, 8, 0x0b, 0x0f, 0x10, 0x3f, 0x40, 0x41, 0x77, 0x78, 0x7e, 0x7f, 0x80, 0x81, 0xbf, 0xc0,
  0xff,
];

const withEach = (input: Input, at: number, bytes: readonly number[]): Input[] =>
  bytes.map((b) => input.with(at, b));

/** The input, and what one edit makes of it: a byte changed, dropped, doubled or padded as a number may be, or the rest cut off. */
function* near(input: Input, others: readonly number[] = [], from = 0): Generator<Input> {
  yield input;
  yield [...input, 0];
  for (let at = from; at < input.length; at++) {
    const b = input[at]!;
    yield* withEach(input, at, [(b + 1) & 0xff, (b - 1) & 0xff, ...others]);
    yield* [
      input.slice(0, at),
      input.toSpliced(at, 1),
      input.toSpliced(at, 0, b),
      input.toSpliced(at, 1, b | 0x80, 0),
    ];
  }
}

/** Numbers of each length up to `longest` bytes. Every last byte is tried where `N` bits begin or end. */
function* numbers(N: number): Generator<Input> {
  const longest = Math.ceil(N / 7);
  for (let length = 1; length <= longest + 1; length++)
    for (const filler of length === 1 ? [0] : [0x80, 0xff, 0xa5])
      for (const last of length === 1 || (length === longest && filler === 0x80) ? upTo(256) : telling)
        yield [...Array<number>(length - 1).fill(filler), last];
}

/** Sequences of one to four bytes on both sides of each bound of UTF-8. */
function* names(): Generator<Input> {
  const [second, later] = [hex('7f 80 81 8f 90 91 9f a0 be bf c0'), hex('7f 80 bf c0')];
  yield* upTo(256).map((b) => [1, b]);
  for (const b of hex('c0 c1 c2 df e0')) yield* second.map((c) => [2, b, c]);
  for (const c of second)
    for (const d of later) {
      yield* hex('df e0 e1 ed ee ef f0').map((b) => [3, b, c, d]);
      yield* hex('f0 f1 f4 f5').flatMap((b) => [[4, b, c, d, 0x81], [4, b, c, 0x81, d]]); // prettier-ignore
    }
  yield* several('00, 03 61 c3 a9, 03 c3 a9 61').flatMap((name) => [...near(name)]);
}

/** No two immediates of an instruction get the same value, so that a swap shows. */
function immediate(kind: ImmediateKind, place: number): Input {
  const fixed: Partial<Record<ImmediateKind, string>> = {
    labels: '02 07 08', valtypes: '02 7e 7d', catches: '02 00 07 08 02 09', blocktype: '7e', memarg: '42 07 09', cast: '01 07 6d 09',
  }; // prettier-ignore
  const length = { lanes: 16, v128: 16, f32: 4, f64: 8 }[kind as string] ?? 1;
  return fixed[kind] === undefined ? upTo(length).map((i) => 3 + 2 * place + i) : hex(fixed[kind]);
}

const opcodeOf = ({ prefix, opcode }: Row): Input =>
  prefix === undefined ? [opcode] : [prefix, ...leb(opcode)];

/** One instruction of a row. */
export function instructionBytes(row: Row): Input {
  const body = row.immediates.some(({ kind }) => kind === 'blocktype') ? [0x01, 0x1a, 0x0b] : [];
  return [...opcodeOf(row), ...row.immediates.flatMap(({ kind }, i) => immediate(kind, i)), ...body];
}

function* instruction(row: Row): Generator<Input> {
  const [opcode, input] = [opcodeOf(row), instructionBytes(row)];
  yield* [input, input.slice(0, -1), [...input, 0]];
  // The opcode after a prefix is a number, and may be padded. An index may be large, and a lane is one byte.
  if (row.prefix !== undefined) yield input.toSpliced(opcode.length - 1, 1, opcode.at(-1)! | 0x80, 0);
  for (let at = opcode.length; at < Math.min(input.length, opcode.length + 5); at++)
    yield* [
      input.with(at, 0x70),
      input.toSpliced(at, 1, 0xff, 0x01),
      input.toSpliced(at, 1, ...hex('80 80 80 80 10')),
    ];
}

/** Every opcode that there is room for, before zeros that serve as immediates or as `unreachable`. */
function* opcodes(): Generator<Input> {
  const known = new Set(instructionTable.map((row) => opcodeOf(row).join()));
  const prefixed = [0xfb, 0xfc, 0xfd].flatMap((prefix) =>
    upTo(prefix === 0xfd ? 320 : 64).map((n) => [prefix, ...leb(n)]),
  );
  for (const opcode of [...upTo(256).map((b) => [b]), ...prefixed])
    if (!known.has(opcode.join())) yield* [[...opcode, ...zeros(18), 0x0b], [...opcode, 0, 0, 0x0b, 0x0b]]; // prettier-ignore
}

/** In these, `..` stands for every byte in turn. The other bytes are edited one at a time. */
const samples: Readonly<Record<string, string>> = {
  Bbyte: '..',
  Blaneidx: '.., 80 00',
  Bf32: '01 02 03 04, 01 00 80 ff, 00 00 80 7f, 01 00 00 80',
  Bf64: '01 02 03 04 05 06 07 08, 01 00 00 00 00 00 f0 ff',
  Bheaptype: '.., 80 00, ff 7f, f0 7f, ff ff ff ff 0f',
  Breftype: '.., .. 05, 63 70, 64 6e',
  Bvaltype: '.., .. 05, 63 70',
  Bsubtype:
    '.. 00, .. 00 00, .. 00 5f 00, 5e .. 00, 5e 7f .., 4f 02 03 04 5f 02 78 01 7e 00, 50 01 03 60 02 7f 7e 01 7d',
  Brectype: '.. 00, 4e 02 5e 77 01 50 00 5f 00, 5f 00',
  Btagtype: '.. 05, 00 05',
  Bglobaltype: '7e .., 64 05 01',
  Bmemtype:
    '.. 03, .. 03 05, 00 80 80 80 80 10, 01 80 80 80 80 10 80 80 80 80 20, 04 80 80 80 80 10, 05 80 80 80 80 10 80 80 80 80 20',
  Btabletype: '70 01 03 05, 64 05 04 03',
  Bexterntype: '.. 05, .. 00 05, .. 7f 01, .. 70 00 05, 00 05, 01 70 00 05, 02 00 05, 03 7f 01, 04 00 05',
  Bblocktype: '.., 63 05, 80 00, c0 7f, ff ff ff ff 0f',
  Bcatch: '.. 03, .. 03 05, 00 03 05, 01 03 05, 02 03, 03 03',
  Binstr:
    '04 40 01 05 1a 0b, 04 40 05 0b, 02 40 03 7f 0b 0b, 1c 00, fb 18 .. 03 6d 05, fb 19 .. 03 6d 05,' +
    '28 .. 05, 28 .. 03 05, 28 80 01 03 05, 28 ff 00 03 05, 28 00 80 80 80 80 10, 28 40 03 80 80 80 80 10',
  Bexpr: '0b, 01 1a 0b, 01 ..',
  Bimport: '01 61 02 62 63 00 05',
  Btable:
    '70 00 03, 64 70 00 03, 63 05 05 03 04, .. 00 70 00 03 01 0b, 40 .. 70 00 03 01 0b, 40 00 64 05 00 03 d2 07 0b',
  Bmem: '01 03 05',
  Btag: '00 05',
  Bglobal: '7f 01 23 05 0b',
  Bexport: '01 61 .. 05, 01 61 00 05, 01 61 01 05, 01 61 02 05, 01 61 03 05, 01 61 04 05',
  Belem:
    '00 01 0b 02 03 05, 01 00 02 03 05, 01 .. 00, 02 07 01 0b 00 02 03 05, 03 00 02 03 05, .. 00 00, .. 6f 00, .. 0b 00,' +
    '04 01 0b 02 1a 0b d2 03 0b, 05 6f 02 1a 0b 0b, 06 07 01 0b 6f 01 1a 0b, 07 6f 01 1a 0b',
  Bcode:
    '07 02 02 7f 01 7e 01 0b, 02 00 0b, 0e 02 80 80 80 80 08 7f 80 80 80 80 08 7e 0b, 0a 02 ff ff ff ff 0f 7f 02 7e 0b',
  Bdata: '00 01 0b 02 61 62, 01 02 61 ff, 02 07 01 0b 02 61 62, .. 00, .. 0b 00, .. 07 0b 00',
};

function* sampled(sample: string): Generator<Input> {
  const at = sample.trim().split(' ').indexOf('..');
  const input = hex(sample.replace('..', '00'));
  yield* at < 0 ? near(input, [0, 0x40, 0x7f]) : withEach(input, at, upTo(256));
}

const header = hex('00 61 73 6d 01 00 00 00');

/** One section of each kind, in their order, each with two entries that differ. */
const sections = several(
  '01 02 60 00 00 5f 00, 02 02 00 00 00 03 00 00 00 05, 03 02 03 05, 04 02 70 00 03 6f 00 05, 05 02 00 03 00 05, 0d 02 00 03 00 05,' +
    '06 02 7f 00 0b 7e 00 0b, 07 02 00 00 03 00 00 05, 08 07, 09 02 01 00 00 03 00 00, 0c 02, 0a 02 02 00 0b 03 00 01 0b, 0b 02 01 00 01 01 61',
).map(([id, ...content]): Input => [id!, content.length, ...content]);
const custom = hex('00 04 01 61 ff 00');

function* modules(): Generator<Input> {
  const of = (parts: readonly Input[]): Input => [...header, ...parts.flat()];
  yield* near(header);
  yield* near(of([custom]), [0, 0x80], header.length);
  for (const id of upTo(256)) yield* [of([[id, 0]]), of([[id, 1, 0]])];
  for (const [i, section] of sections.entries()) {
    yield* [
      sections.toSpliced(i, 1),
      sections.toSpliced(i, 0, section),
      sections.toSpliced(i, 0, custom, custom),
    ].map(of);
    yield* near(of([section]), [], header.length);
    // Empty sections are in agreement with each other, so only their order counts.
    for (const [other] of sections) yield of([[section[0]!, 1, 0], [other!, 1, 0]]); // prettier-ignore
  }
  yield of([...sections, custom, custom]);
  // The counts that sections share, and the instructions that need the count of data segments.
  const counted = (id: number, n: number, entry: string): Input => [
    id,
    1 + n * hex(entry).length,
    n,
    ...hex(entry.repeat(n)),
  ];
  for (const m of upTo(3))
    for (const n of upTo(3)) {
      yield of([counted(3, m, '00'), counted(10, n, '02 00 0b')]);
      yield of([[12, 1, m], counted(11, n, '01 00')]);
    }
  for (const body of several(
    'fc 09 00, fc 08 00 00, fb 09 00 00, fb 12 00 00, fc 0d 00, 02 40 fc 09 00 0b, 04 40 05 fc 09 00 0b',
  ))
    for (const count of [[], [12, 1, 0]]) {
      yield of([counted(3, 1, '00'), count, [10, body.length + 4, 1, body.length + 2, 0, ...body, 0x0b]]);
      yield of([[6, body.length + 4, 1, 0x7f, 0, ...body, 0x0b], count]);
    }
}

function* sampleBatches(byGrammar: typeof samples): ReturnType<typeof batches> {
  for (const [grammar, all] of Object.entries(byGrammar))
    yield [grammar, () => all.split(',').flatMap((sample) => [...sampled(sample)])];
}

/** The inputs for each grammar, in batches that are made when they are asked for. */
export function* batches(
  grammars: Iterable<string>,
): Generator<readonly [grammar: string, inputs: () => Iterable<Input>]> {
  for (const [grammar, N] of Object.entries({ Bu32: 32, Bu64: 64, Bs33: 33, Bi32: 32, Bi64: 64 }))
    yield [grammar, () => numbers(N)];
  for (const grammar of grammars)
    if (grammar.endsWith('idx'))
      yield [grammar, () => several('05, 40, 7f, 85 00, ff ff ff ff 0f, 80 80 80 80 10,')];
  yield ['Bname', names];
  yield* sampleBatches(samples);
  for (let first = 0; first < instructionTable.length; first += 32)
    yield ['Binstr', () => instructionTable.slice(first, first + 32).flatMap((row) => [...instruction(row)])];
  yield ['Bexpr', opcodes];
  yield ['Bmodule', modules];
}

/** The inputs for what a proposal adds. */
export function* proposedBatches({ forms = [], bytes = {} }: ProposalText): ReturnType<typeof batches> {
  yield ['Binstr', () => forms.flatMap(({ row }) => [...instruction(row)])];
  yield* sampleBatches(bytes);
}

/** A module with one byte after its header changed, or two swapped. Its sizes stay right, so it is read far. */
export function mutant(bytes: Uint8Array, random: Random): Input {
  const input = Array.from(bytes);
  const [at, other] = [
    random.between(header.length, input.length - 1),
    random.between(header.length, input.length - 1),
  ];
  if (random.chance(0.2)) return input.with(at, input[other]!).with(other, input[at]!);
  return input.with(at, random.pick([random.pick(telling), random.below(256), (input[at]! + 1) & 0xff]));
}
