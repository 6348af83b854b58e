/**
 * The grammars of a module's sections and their entries, for the view of the bytes.
 *
 * @module
 */
import {
  readCode,
  readData,
  readElem,
  readExport,
  readGlobal,
  readImports,
  readRun,
  readTable,
} from '../../../binary/modules.js';
import { readRecType, readSubType } from '../../../binary/types.js';
import type { Export, Import } from '../../../syntax/modules.js';
import type { ModuleField } from '../../../syntax/positions.js';
import { showExternType, showIndex, showName, showValType } from '../../../syntax/show.js';
import type { TreeNode } from '../backend/tree.js';
import { Bexpr } from './instructions.js';
import { Scan } from './ranges.js';
import type { Binary, Grammar } from './ranges.js';
import {
  Bexterntype,
  Bglobaltype,
  Bmemtype,
  Bname,
  Breftype,
  Bsubtype,
  Btabletype,
  Btagtype,
  Bu32,
  Bvaltype,
} from './types.js';
import { bytes, composite, externKind, index, length, list, literal, plural } from './types.js';

/** A grammar that is another under a name of its own. */
const alias = <T>(name: string, grammar: Grammar<T>): Grammar<T> => ({
  ...grammar,
  name,
  parts: (scan) => scan.part(grammar),
});

const showImport = ({ module, name, type }: Import, { names }: Binary): string =>
  `${showName(module)} ${showName(name)} ${showExternType(type, names?.types)}`;

/** An entry of the import section. With compact imports, one that has an empty name and then 0x7f or 0x7e holds many. */
const Bimport: Grammar<Import[]> = {
  name: 'Bimport',
  read: ({ r }) => readImports(r),
  show: (imports, binary) =>
    imports.length === 1 ? showImport(imports[0]!, binary) : plural(imports.length, 'import'),
  parts(scan) {
    const { r, place } = scan;
    scan.part(Bname, 'the module');
    const form = scan.part(Bname, 'the name') === '' && r.added.Bimports ? r.peek() : undefined;
    if (form !== 0x7f && form !== 0x7e) return scan.part(Bexterntype);
    scan.part(literal(form === 0x7f ? 'names, each with its type' : 'one type, and then names'));
    if (form === 0x7e) scan.part(Bexterntype);
    const item: Grammar =
      form === 0x7e
        ? Bname
        : composite('Bimportitem', (inner) => [inner.part(Bname), inner.part(Bexterntype)]);
    return list(scan, 'import', (i) =>
      scan.part(item, undefined, place && { ...place, index: place.index + i }),
    );
  },
};

function importEntries(scan: Scan): void {
  let count = 0;
  list(
    scan,
    'item',
    () => (count += scan.part(Bimport, undefined, { field: 'imports', index: count }).length),
  );
}

const Btable: Grammar = {
  name: 'Btable',
  read: ({ code }) => readTable(code),
  parts(scan) {
    const hasInit = scan.r.peek() === 0x40;
    if (hasInit) for (const meaning of ['with an initialiser', 'reserved']) scan.part(literal(meaning));
    scan.part(Btabletype);
    if (hasInit) scan.part(Bexpr, 'the initialiser');
  },
};

const Bglobal: Grammar = {
  name: 'Bglobal',
  read: ({ code }) => readGlobal(code),
  parts: (scan) => [scan.part(Bglobaltype), scan.part(Bexpr, 'the initialiser')],
};

const Bexternidx = composite('Bexternidx', (scan) => scan.part(index(scan.part(externKind))));

const Bexport: Grammar<Export> = {
  name: 'Bexport',
  read: ({ r }) => readExport(r),
  show: ({ name, kind, index: x }, { names }) =>
    `${showName(name)} (${kind} ${showIndex(x, names?.[`${kind}s`])})`,
  parts: (scan) => [scan.part(Bname), scan.part(Bexternidx)],
};

/** The flags and the mode with which a segment begins. */
function segmentHead(scan: Scan, of: 'table' | 'mem'): number {
  const modes = ['active', 'passive', `active, with a ${of} index`, 'declarative'];
  const show = (n: number) =>
    `${modes[n & 3]}${of === 'mem' ? '' : n & 4 ? ', of expressions' : ', of function indices'}`;
  const flags = scan.part(
    { ...Bu32, show: (n) => (n < (of === 'mem' ? 3 : 8) ? show(n) : `${n}`) },
    'the flags',
  );
  if (scan.hasMore && (flags & 3) === 2) scan.part(index(of));
  if (scan.hasMore && (flags & 1) === 0) scan.part(Bexpr, 'the offset');
  return flags;
}

const Belem: Grammar = {
  name: 'Belem',
  read: ({ code }) => readElem(code),
  parts(scan) {
    const flags = segmentHead(scan, 'table');
    if (scan.hasMore && flags & 3)
      scan.part<unknown>(flags & 4 ? Breftype : literal('(ref func)', 'Belemkind'));
    const item: Grammar = flags & 4 ? Bexpr : index('func');
    if (scan.hasMore)
      list(scan, 'element', (i) => scan.part(item, undefined, scan.place && { ...scan.place, item: i }));
  },
};

const Bdata: Grammar = {
  name: 'Bdata',
  read: ({ code }) => readData(code),
  parts(scan) {
    segmentHead(scan, 'mem');
    const n = scan.hasMore ? scan.part(length('byte')) : 0;
    if (n > 0) scan.part(bytes(n), 'the data');
  },
};

const Blocals: Grammar<ReturnType<typeof readRun>> = {
  name: 'Blocals',
  read: ({ r }) => readRun(r),
  show: ({ count, type }, { names }) => `${count} × ${showValType(type, names?.types)}`,
  parts: (scan) => [scan.part(Bu32), scan.part(Bvaltype)],
};

const Bfunc = composite('Bfunc', (scan) => {
  list(scan, 'local declaration', () => scan.part(Blocals));
  scan.part(Bexpr, 'the body');
});

const Bcode: Grammar = {
  name: 'Bcode',
  // Where nothing is wrong, its size is enough.
  read: ({ r, code, binary }) => (binary.fault ? readCode(r, () => code.expr()) : r.skip(r.length())),
  parts: (scan) => [scan.part(length('byte'), 'the size'), scan.part(Bfunc)],
};

/** `grammar` reads the definitions of one field of the module, each of which `noun` is. */
const entries = (grammar: Grammar, field: ModuleField, noun: string) => (scan: Scan) => {
  const { importedFuncs, names } = scan.binary;
  const remark = (i: number) =>
    field === 'funcs' ? `function ${showIndex(importedFuncs + i, names?.funcs)}` : undefined;
  list(scan, noun, (i) => scan.part(grammar, remark(i), { field, index: i }));
};

function typeEntries(scan: Scan): void {
  let count = 0;
  const member = (inner: Scan, x: number) =>
    inner.part(Bsubtype, `type ${showIndex(x, inner.binary.names?.types)}`, { field: 'types', index: x });
  list(scan, 'recursion group', () => {
    const first = count;
    const Brectype: Grammar<unknown[]> = {
      name: 'Brectype',
      read: ({ r }) => readRecType(r, readSubType),
      show: ({ length: n }) => `a group of ${plural(n, 'type')}`,
      parts(inner) {
        if (inner.r.peek() !== 0x4e) return member(inner, first);
        inner.part(literal('rec'));
        return list(inner, 'type', (i) => member(inner, first + i));
      },
    };
    count += scan.part(Brectype).length;
  });
}

function customContent(scan: Scan, end: number): void {
  scan.part(Bname);
  if (scan.r.position < end) scan.part(bytes(end - scan.r.position), 'no part of the semantics');
}

/** By their ids. */
const sections: readonly (readonly [
  grammar: string,
  title: string,
  content: (scan: Scan, end: number) => unknown,
])[] = [
  ['Bcustomsec', 'custom', customContent],
  ['Btypesec', 'type', typeEntries],
  ['Bimportsec', 'import', importEntries],
  ['Bfuncsec', 'function', entries(index('type'), 'funcs', 'function')],
  ['Btablesec', 'table', entries(Btable, 'tables', 'table')],
  ['Bmemsec', 'memory', entries(alias('Bmem', Bmemtype), 'mems', 'definition')],
  ['Bglobalsec', 'global', entries(Bglobal, 'globals', 'global')],
  ['Bexportsec', 'export', entries(Bexport, 'exports', 'export')],
  [
    'Bstartsec',
    'start',
    (scan) => scan.part(alias('Bstart', index('func')), undefined, { field: 'start', index: 0 }),
  ],
  ['Belemsec', 'element', entries(Belem, 'elems', 'segment')],
  ['Bcodesec', 'code', entries(Bcode, 'funcs', 'function')],
  ['Bdatasec', 'data', entries(Bdata, 'datas', 'segment')],
  ['Bdatacntsec', 'data count', (scan) => scan.part({ ...Bu32, name: 'Bdatacnt' })],
  ['Btagsec', 'tag', entries(alias('Btag', Btagtype), 'tags', 'tag')],
];

function section(id: number): Grammar<string> {
  const [name = 'Bsection_', title = 'unknown', content] = sections[id] ?? [];
  function parts(scan: Scan): void {
    const { r, binary } = scan;
    const start = r.position;
    scan.part(literal(`${title} section`), 'the id');
    // The decoder refuses an id that is unknown or out of order.
    if (content === undefined || binary.fault?.span.start === start) r.fail('unexpected section', start);
    const end = scan.part(length('byte'), 'the size') + r.position;
    content?.(scan, end);
    if (r.position !== end) r.fail('section size mismatch', start);
  }
  function read(scan: Scan): string {
    const { r, binary } = scan;
    const start = r.position;
    if (binary.fault) scan.through(parts);
    r.position = start + 1;
    const end = r.length() + r.position;
    const custom = id === 0 ? ` ${showName(r.name())}` : '';
    r.position = end;
    return `the ${title} section${custom}`;
  }
  return { name, read, show: String, parts, splits: () => true };
}

const header = (name: string, meaning: string): Grammar => ({
  name,
  read: ({ r, binary }) =>
    binary.fault?.span.start === r.position ? r.fail(meaning, r.position) : r.skip(4),
  show: () => meaning,
});

/** The header and the sections, up to where reading stops. */
export function rangesOf(binary: Binary): readonly TreeNode[] {
  const scan = new Scan(binary, { start: 0, end: binary.bytes.length });
  scan.attempt(() => {
    scan.part(header('Bmagic', '"\\0asm"'));
    scan.part(header('Bversion', 'version 1'));
    while (scan.hasMore) scan.part(section(scan.r.peek()));
  });
  return scan.found;
}
