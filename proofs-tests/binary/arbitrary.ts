/** Arbitrary modules that need not be valid: every row of the table, with indices of any size. */
import fc from 'fast-check';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import type { Row } from '../../src/syntax/instruction-table.js';
import type { Instr } from '../../src/syntax/instructions.js';
import { sectionNames } from '../../src/syntax/modules.js';
import type { Module } from '../../src/syntax/modules.js';
import { settleCustoms } from '../../src/syntax/sections.js';
import { f32FromBits, f64FromBits } from '../../src/syntax/values.js';

const record = (model, ...optional: string[]) =>
  fc.record(model, {
    noNullPrototype: true,
    requiredKeys: Object.keys(model).filter((key) => !optional.includes(key)),
  });
const tagged = (kind, model = {}) => record({ kind: fc.constant(kind), ...model });
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const word = (words: string) => fc.constantFrom(...words.split(' '));

const index = fc.oneof(fc.nat(1), fc.nat(300), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
const u64 = fc.oneof(fc.bigInt(0n, 300n), fc.bigInt(0n, 2n ** 64n - 1n));
const s64 = fc.oneof(fc.bigInt(-300n, 300n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
const text = fc.string({ unit: 'binary', maxLength: 4 });
const heap = fc.oneof(
  index,
  word('func'),
  word('any eq i31 struct array none nofunc exn noexn extern noextern'),
);
const refType = record({ nullable: fc.boolean(), heap });
const valType = fc.oneof(word('i32 i64 f32 f64 v128'), refType);
const clause = fc.oneof(
  record({ kind: word('catch catch_ref'), tag: index, label: index }),
  record({ kind: word('catch_all catch_all_ref'), label: index }),
);

const immediates = {
  laneidx: fc.nat(255),
  lanes: fc.array(fc.nat(255), { minLength: 16, maxLength: 16 }),
  labels: few(index),
  valtypes: few(valType),
  catches: few(clause),
  blocktype: fc.oneof(fc.constant(null), valType, index),
  heaptype: heap,
  i32: fc.integer(),
  i64: s64,
  f32: fc.integer().map(f32FromBits),
  f64: s64.map(f64FromBits),
  v128: fc.tuple(fc.integer(), fc.integer(), fc.integer(), fc.integer()),
};

export function instrOfRow(row: Row, body = fc.constant([])) {
  const model = {};
  for (const { field, kind } of row.immediates) {
    if (kind === 'memarg') Object.assign(model, { mem: index, align: fc.nat(63), offset: u64 });
    else if (kind === 'cast') Object.assign(model, { label: index, source: refType, target: refType });
    else if (kind === 'reftype') model[field] = record({ nullable: fc.constant(row.variant), heap });
    else model[field] = immediates[kind] ?? index;
    if (kind === 'blocktype')
      Object.assign(model, row.fixed.op === 'if' ? { body, elseBody: body } : { body });
  }
  return record(model).map((fields) => ({ ...row.fixed, ...fields }) as Instr);
}

const flat = fc.oneof(...instructionTable.map((row) => instrOfRow(row)));
const blockRows = instructionTable.filter((row) => row.immediates[0]?.kind === 'blocktype');
const nested = (body) => few(fc.oneof(flat, fc.oneof(...blockRows.map((row) => instrOfRow(row, body)))));
const expr = fc.oneof(
  nested(nested(few(flat))),
  index.map((func) => [{ op: 'ref.func', func }]),
  heap.map((ht) => [{ op: 'ref.null', heap: ht }]),
);

const fieldType = record({ mutable: fc.boolean(), type: fc.oneof(valType, word('i8 i16')) });
const comp = fc.oneof(
  tagged('array', { element: fieldType }),
  tagged('struct', { fields: few(fieldType) }),
  tagged('func', { params: few(valType), results: few(valType) }),
);
const sizes = { addr: word('i32 i64'), limits: record({ min: u64, max: u64 }, 'max') };
const tableType = record({ ...sizes, element: refType });
const globalType = record({ mutable: fc.boolean(), type: valType });
const externType = fc.oneof(
  record({ kind: word('func tag'), type: index }),
  tagged('table', { type: tableType }),
  tagged('mem', { type: record(sizes) }),
  tagged('global', { type: globalType }),
);
const mapOf = (value, least = 0) => few(fc.tuple(index, value), least).map((pairs) => new Map(pairs));
const names = record(
  Object.fromEntries([
    ['module', text],
    ...'types funcs tags globals mems tables datas elems'.split(' ').map((key) => [key, mapOf(text)]),
    ...'locals labels fields'.split(' ').map((key) => [key, mapOf(mapOf(text, 1))]),
  ]),
  'module',
);
const elemMode = fc.oneof(
  tagged('passive'),
  tagged('declare'),
  tagged('active', { table: index, offset: expr }),
);
const dataMode = fc.oneof(tagged('passive'), tagged('active', { mem: index, offset: expr }));

export const anyModule = record(
  {
    types: few(few(record({ final: fc.boolean(), supers: few(index), comp }))),
    imports: few(record({ module: text, name: text, type: externType })),
    tags: few(record({ type: index })),
    globals: few(record({ type: globalType, init: expr })),
    mems: few(record({ type: record(sizes) })),
    tables: few(record({ type: tableType, init: expr })),
    funcs: few(record({ type: index, locals: few(valType), body: expr })),
    datas: few(record({ bytes: fc.uint8Array(), mode: dataMode })),
    elems: few(record({ type: refType, inits: few(expr), mode: elemMode })),
    start: index,
    exports: few(record({ name: text, kind: word('func table mem global tag'), index })),
    customs: few(
      record({ name: text, bytes: fc.uint8Array(), after: fc.constantFrom(null, ...sectionNames) }),
    ),
    names,
  },
  'start',
).map((module) => ({ ...module, customs: settleCustoms(module as Module) }) as Module);
