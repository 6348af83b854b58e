/**
 * The grammars of values and types, for the view of the bytes.
 *
 * @module
 */
import {
  externKinds,
  readExternType,
  readGlobalType,
  readHeapType,
  readMemType,
  readRefType,
  readSubType,
  readTableType,
  readTagType,
  readValType,
} from '../../../binary/types.js';
import {
  showExternType,
  showGlobalType,
  showHeapType,
  showIndex,
  showMemType,
  showName,
  showSubType,
  showTableType,
  showValType,
} from '../../../syntax/show.js';
import type {
  ExternKind,
  ExternType,
  GlobalType,
  HeapType,
  MemType,
  SubType,
  TableType,
  ValType,
} from '../../../syntax/types.js';
import type { Binary, Grammar, Scan } from './ranges.js';

const typeNames = ({ names }: Binary) => names?.types;

export const plural = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

/** A byte that a production spells out. */
export const literal = (meaning: string | ((byte: number) => string), name = 'Bbyte'): Grammar<number> => ({
  name,
  read: ({ r }) => r.byte(),
  show: (byte) => (typeof meaning === 'string' ? meaning : meaning(byte)),
});

export const Bu32: Grammar<number> = { name: 'Bu32', read: ({ r }) => r.u32(), show: String };
export const Bu64: Grammar<bigint> = { name: 'Bu64', read: ({ r }) => r.u64(), show: String };

/** The length of a list, or a size in bytes. */
export const length = (noun: string): Grammar<number> => ({
  name: 'Bu32',
  read: ({ r }) => r.length(),
  show: (n) => plural(n, noun),
});

export function list(scan: Scan, noun: string, item: (i: number) => unknown): void {
  for (let i = 0, n = scan.part(length(noun)); i < n; i++) item(i);
}

/** A grammar that is its parts, for what the decoder reads inside a larger reader. */
export const composite = (name: string, parts: (scan: Scan) => unknown): Grammar => ({
  name,
  read: (scan) => scan.through(parts),
  parts,
});

export const index = (space: ExternKind | 'type'): Grammar<number> => ({
  ...Bu32,
  name: `B${space}idx`,
  show: (x, { names }) => `${space} ${showIndex(x, names?.[`${space}s`])}`,
});

export const bytes = (n: number): Grammar<number> => ({
  name: 'Bbyte',
  read: ({ r }) => r.skip(n),
  show: () => plural(n, 'byte'),
});

export const Bname: Grammar<string> = {
  name: 'Bname',
  read: ({ r }) => r.name(),
  show: showName,
  parts: (scan) => scan.part(bytes(scan.part(length('byte'))), 'UTF-8'),
};

const Bheaptype: Grammar<HeapType> = {
  name: 'Bheaptype',
  read: ({ r }) => readHeapType(r),
  show: (ht, binary) => showHeapType(ht, typeNames(binary)),
};

export const Bvaltype: Grammar<ValType> = {
  name: 'Bvaltype',
  read: ({ r }) => readValType(r),
  show: (t, binary) => showValType(t, typeNames(binary)),
  parts: (scan) => [scan.part(literal((byte) => (byte === 0x63 ? 'ref null' : 'ref'))), scan.part(Bheaptype)],
};

export const Breftype: Grammar<ValType> = { ...Bvaltype, name: 'Breftype', read: ({ r }) => readRefType(r) };

const Bmut: Grammar<number> = {
  ...literal((byte) => (byte === 1 ? 'mutable' : 'immutable'), 'Bmut'),
  read: ({ r }) => (r.peek() > 1 ? r.fail('malformed mutability', r.position) : r.byte()),
};

const packTypes = new Map([[0x77, 'i16'], [0x78, 'i8']]); // prettier-ignore

const Bfieldtype = composite('Bfieldtype', (scan) => {
  const packed = packTypes.get(scan.r.peek());
  scan.part<unknown>(packed ? literal(packed, 'Bpacktype') : Bvaltype);
  scan.part(Bmut);
});

const Bresulttype = composite('Bresulttype', (scan) => list(scan, 'type', () => scan.part(Bvaltype)));

const compKinds = new Map([[0x5e, 'array'], [0x5f, 'struct'], [0x60, 'func']]); // prettier-ignore

const Bcomptype = composite('Bcomptype', (scan) => {
  const kind = compKinds.get(scan.r.peek()) ?? scan.r.fail('malformed definition type', scan.r.position);
  scan.part(literal(kind));
  if (kind === 'array') scan.part(Bfieldtype);
  else if (kind === 'struct') list(scan, 'field', (i) => scan.part(Bfieldtype, `field ${i}`));
  else for (const remark of ['the parameters', 'the results']) scan.part(Bresulttype, remark);
});

export const Bsubtype: Grammar<SubType> = {
  name: 'Bsubtype',
  read: ({ r }) => readSubType(r),
  show: (st, binary) => showSubType(st, typeNames(binary)),
  parts(scan) {
    if (scan.r.peek() === 0x4f || scan.r.peek() === 0x50) {
      scan.part(literal((byte) => (byte === 0x4f ? 'sub final' : 'sub')));
      list(scan, 'supertype', () => scan.part(index('type')));
    }
    scan.part(Bcomptype);
  },
};

const flagMeanings = (flags: number): string =>
  [
    flags & 4 ? 'i64 addresses' : 'i32 addresses',
    flags & 1 ? 'a maximum follows' : 'no maximum',
    flags & 2 && 'shared',
    flags & 8 && 'a page size follows',
  ]
    .filter(Boolean)
    .join(', ');

const Blimits = (unit: string): Grammar<MemType> => ({
  name: 'Blimits',
  read: ({ r }) => readMemType(r),
  show: ({ limits: { min, max } }) =>
    `at least ${min} ${unit}${min === 1n ? '' : 's'}, ${max === undefined ? 'no maximum' : `at most ${max}`}`,
  parts(scan) {
    const flags = scan.part(literal(flagMeanings), 'the flags');
    if (scan.hasMore) scan.part(Bu64, 'the minimum');
    if (scan.hasMore && flags & 1) scan.part(Bu64, 'the maximum');
    if (scan.hasMore && flags & 8) scan.part(Bu32, 'the page size, as a power of two');
  },
});

export const Bmemtype: Grammar<MemType> = {
  name: 'Bmemtype',
  read: ({ r }) => readMemType(r),
  show: showMemType,
  parts: (scan) => scan.part(Blimits('page'), "the memory's limits"),
};

export const Btabletype: Grammar<TableType> = {
  name: 'Btabletype',
  read: ({ r }) => readTableType(r),
  show: (tt, binary) => showTableType(tt, typeNames(binary)),
  parts: (scan) => [scan.part(Breftype, 'the elements'), scan.part(Blimits('element'), "the table's limits")],
};

export const Bglobaltype: Grammar<GlobalType> = {
  name: 'Bglobaltype',
  read: ({ r }) => readGlobalType(r),
  show: (gt, binary) => showGlobalType(gt, typeNames(binary)),
  parts: (scan) => [scan.part(Bvaltype), scan.part(Bmut)],
};

export const Btagtype: Grammar<number> = {
  ...index('type'),
  name: 'Btagtype',
  read: ({ r }) => readTagType(r),
  parts: (scan) => [scan.part(literal('an exception')), scan.part(index('type'))],
};

export const externKind: Grammar<ExternKind> = {
  name: 'Bbyte',
  read: ({ r }) => externKinds.read(r, 'malformed kind'),
  show: String,
};

const typesOfExterns: Readonly<Record<ExternKind, Grammar>> = {
  func: index('type'),
  table: Btabletype,
  mem: Bmemtype,
  global: Bglobaltype,
  tag: Btagtype,
};

export const Bexterntype: Grammar<ExternType> = {
  name: 'Bexterntype',
  read: ({ r }) => readExternType(r),
  show: (xt, binary) => showExternType(xt, typeNames(binary)),
  parts: (scan) => scan.part(typesOfExterns[scan.part(externKind)]),
};
