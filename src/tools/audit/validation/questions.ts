/**
 * Questions that are put to the judgments directly: types on both sides of each premise, in pairs for matching, and
 * each instruction with every small index, in a context that has something of every kind.
 *
 * @module
 */
import { defineTypes } from '../../../syntax/defined-types.js';
import { finished, instructionTable } from '../../../syntax/instruction-table.js';
import type { Immediate, Row } from '../../../syntax/instruction-table.js';
import type { Instr } from '../../../syntax/instructions.js';
import { ref, refNull } from '../../../syntax/types.js';
import type * as T from '../../../syntax/types.js';
import { parse } from '../../../text/parse.js';
import type { Components, Context, InstrType } from '../../../validation/context.js';

export const rectypes = parse(`(module
  (type (sub (func (param i32) (result i64)))) (type (func)) (type (func (param f32 (ref 0))))
  (type (sub (struct))) (type (sub 3 (struct (field (mut i8)) (field i64) (field (mut (ref 3))))))
  (type (array (mut i16))) (type (array f64)) (type (array (mut (ref null 3)))) (type (array (ref 4))) (type (array (mut funcref)))
  (type (array (mut v128))) (type (sub 0 (func (param i32) (result i64)))) (type (func (result (ref 4))))
  (rec (type (sub 3 (struct (field (ref null 14))))) (type (sub 13 (struct (field (ref null 14)) (field f32)))))
  (rec (type (sub (array (ref null 15)))) (type (sub 15 (array (ref 16)))))
  (rec (type (sub (func (result (ref func))))) (type (sub 17 (func (result (ref 17))))))
)`).types;
const types = defineTypes(rectypes);
const def = (x: number) => types[x]!;

const upTo = (n: number): number[] => Array.from({ length: n }, (_, i) => i);
const rec = (index: number): T.RecIdx => ({ kind: 'rec', index });
const both = <A>(make: (flag: boolean) => readonly A[]): A[] => [...make(false), ...make(true)];
const limited = (min: bigint, max?: bigint): T.Limits => (max === undefined ? { min } : { min, max });
const struct = (...fields: T.FieldType[]): T.CompType => ({ kind: 'struct', fields });
const func = (params: T.ResultType, results: T.ResultType): T.CompType => ({ kind: 'func', params, results });
const sub = (comp: T.CompType, ...supers: T.TypeUse[]): T.SubType => ({ final: false, supers, comp });
const array: T.CompType = { kind: 'array', element: { mutable: false, type: 'i8' } };
const addrs: readonly T.AddrType[] = ['i32', 'i64'];

export const components: Components = {
  types,
  recs: [
    sub(struct()),
    sub(struct(), rec(0)),
    sub(struct(), rec(1)),
    sub(array),
    sub(func([], [])),
    { ...sub(struct(), def(3)), final: true },
  ],
  tags: [def(1), def(2), def(0)],
  globals: both((mutable) => [
    { mutable, type: 'i64' },
    { mutable, type: ref(def(4)) },
  ]),
  mems: addrs.map((addr) => ({ addr, limits: limited(1n) })),
  tables: [
    ...addrs.map((addr) => ({ addr, limits: limited(1n), element: refNull('func') })),
    { addr: 'i32', limits: limited(0n), element: ref(def(0)) },
    { addr: 'i64', limits: limited(0n), element: refNull('any') },
  ],
  funcs: [def(0), def(1), def(12)],
  datas: ['ok'],
  elems: [refNull('func'), ref(def(0)), ref(def(4))],
  locals: [
    { set: true, type: 'i32' },
    { set: false, type: ref('any') },
    { set: true, type: ref(def(3)) },
  ],
  labels: [
    [],
    ['i32'],
    ['f32', refNull('any')],
    [ref('eq')],
    [refNull('eq')],
    [ref('exn')],
    ['f32', ref(def(0))],
    ['f32', refNull('func'), refNull('exn')],
  ],
  return: ['i64'],
  refs: new Set([0, 2]),
};

// prettier-ignore
const abstract: T.HeapType[] = ['any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern', 'bot'];
const defined = [0, 1, 3, 4, 5, 11, 13, 14, 16, 18].map(def);
const uses: T.TypeUse[] = [0, 1, 3, 4, 5, ...defined, ...upTo(6).map(rec)];
const heaps = [...abstract, ...uses];
const reftypes = both((nullable) =>
  (['any', 'eq', 'func', 3, 4] as const).map((heap) => ({ nullable, heap })),
);
const valtypes: T.ValType[] = ['i32', 'i64', 'f32', 'f64', 'v128', 'bot', ...reftypes];
const few: T.ValType[] = ['i32', 'i64', refNull('any'), ref('eq')];
const results: T.ResultType[] = [
  [],
  ...few.map((t) => [t]),
  ['i32', refNull('any')],
  ['i32', ref('eq')],
  ['i64', ref('eq')],
  [ref('eq'), 'i32'],
];
const fields = both((mutable) => [...few, 'i8' as const, 'i16' as const].map((type) => ({ mutable, type })));
const limits = [0n, 1n, 2n].flatMap((min) => [undefined, 0n, 1n, 2n].map((max) => limited(min, max)));
const sizes = [limited(1n), limited(2n), limited(1n, 2n), limited(1n, 3n)];
const globals = both((mutable) => few.map((type) => ({ mutable, type })));
const mems = addrs.flatMap((addr) => sizes.map((limits) => ({ addr, limits })));
const tables = mems.flatMap((mt) => [refNull('any'), ref('eq')].map((element) => ({ ...mt, element })));
const signatures = results.slice(0, 5).flatMap((ts) => [func(ts, []), func([], ts)]);
const comptypes: T.CompType[] = [
  struct(),
  ...fields.flatMap((ft) => [struct(ft), struct(ft, fields[0]!), { kind: 'array' as const, element: ft }]),
  ...signatures,
];
const instrtypes: InstrType[] = [
  ...results.slice(0, 5).flatMap((ts) => [
    { params: ts, results: [] },
    { params: [], results: ts },
  ]),
  ...upTo(4).map((x) => ({ params: [], results: [], sets: [x] })),
];
const externs: T.ExternType[] = [
  ...[0, 1, 3, 11].flatMap((x) => [
    { kind: 'func' as const, type: def(x) },
    { kind: 'tag' as const, type: def(x) },
  ]),
  ...globals.slice(2, 7).map((type) => ({ kind: 'global' as const, type })),
  ...mems.slice(0, 3).map((type) => ({ kind: 'mem' as const, type })),
  ...tables.slice(0, 3).map((type) => ({ kind: 'table' as const, type })),
];

/** Valid types, for matching in pairs. */
// prettier-ignore
const valid = {
  Num: ['i32', 'i64', 'f32', 'f64'], Vec: ['v128'], Pack: ['i8', 'i16'], Heap: heaps, Ref: reftypes, Val: valtypes, Result: results,
  Instr: instrtypes, Storage: [...few, 'i8', 'i16'], Field: fields, Comp: comptypes, Def: defined, Tag: [0, 1, 2, 11].map(def),
  Global: globals, Mem: mems, Table: tables, Extern: externs,
};

const unknown = [types.length, rec(components.recs.length)];
/** No module that is made of this context has so many types. */
const unknownType = 99;
const bad = ref(unknownType);
const illDefined = [
  `(sub final (struct))) (type (sub 0 (struct))`,
  `(sub (struct (field i32)))) (type (sub 0 (struct))`,
  `(sub (func))) (type (sub 0 0 (func))`,
].flatMap((text) =>
  [`(type ${text})`, `(rec (type ${text}))`].map((fields) =>
    defineTypes(parse(`(module ${fields})`).types).at(-1)!,
  ),
);

// prettier-ignore
const perhapsInvalid: Partial<Record<keyof typeof valid, readonly unknown[]>> = {
  Heap: [...unknown, ...illDefined], Ref: [bad], Val: [bad], Result: [['i32', bad]], Storage: [bad], Def: illDefined, Tag: [...uses, ...unknown],
  Instr: [{ params: [bad], results: [] }, { params: [], results: [bad] }], Field: both((mutable) => [{ mutable, type: bad }]),
  Comp: [struct({ mutable: false, type: bad }), { kind: 'array', element: { mutable: true, type: bad } }, func([bad], []), func([], [bad])],
  Global: both((mutable) => [{ mutable, type: bad }]), Table: [{ ...tables[0], element: bad }, { ...tables[0], limits: limited(2n, 1n) }],
  Extern: [{ kind: 'func', type: types.length }, { kind: 'func', type: illDefined.at(-1) }, { kind: 'global', type: { mutable: true, type: bad } },
    { kind: 'mem', type: { addr: 'i32', limits: limited(2n, 1n) } }, { kind: 'table', type: { ...tables[0], element: bad } }],
};

const subtypes = [
  [],
  [rec(0)],
  [rec(1)],
  [rec(3)],
  [rec(5)],
  [rec(6)],
  [3],
  [1],
  [def(3)],
  [def(5)],
  [illDefined[2]!],
  [rec(0), rec(0)],
].flatMap((supers) =>
  [struct(), array, struct({ mutable: false, type: bad })].map((comp) => sub(comp, ...supers)),
);

/** An entry of the book, and what it is asked after the context. */
export type Asking = readonly [entry: string, ...subject: unknown[]];

export function* typeQuestions(): Generator<Asking> {
  for (const [kind, all] of Object.entries(valid)) {
    for (const type of [...all, ...(Reflect.get(perhapsInvalid, kind) ?? [])]) yield [`${kind}type_ok`, type];
    for (const a of all) for (const b of all) yield [`${kind}type_sub`, a, b];
  }
  for (const a of limits) for (const b of limits) yield ['Limits_sub', a, b];
  for (const each of limits) for (const k of [0n, 1n, 2n]) yield ['Limits_ok', each, k];
  for (const yy of [...uses, ...unknown, ...illDefined])
    yield* [
      ['Typeuse_ok', yy],
      ['Expand_use', yy],
    ] as const;
  for (const t of valtypes.filter((each) => each !== 'bot'))
    yield* [
      ['Defaultable', t],
      ['Nondefaultable', t],
    ] as const;
  for (const type of [...few, bad]) yield* both((set): Asking[] => [['Localtype_ok', { set, type }]]);
  for (const st of subtypes)
    for (const i of [0, 1, 2, 6])
      yield* [
        ['Subtype_ok2', st, i],
        ['Rectype_ok2', [sub(struct()), st], i],
      ] as const;
  for (const at of addrs)
    for (const N of [8, 16, 64, 128])
      for (const align of upTo(6))
        for (const offset of [0n, 2n ** 32n - 1n, 2n ** 32n, 2n ** 64n - 1n])
          yield ['Memarg_ok', { mem: 0, align, offset }, at, N];
  for (const label of upTo(components.labels.length + 1))
    for (const kind of ['catch', 'catch_ref'] as const)
      yield* [
        ...upTo(4).map((tag): Asking => ['Catch_ok', { kind, tag, label }]),
        ['Catch_ok', { kind: kind.replace('catch', 'catch_all'), label }],
      ];
}

const targets = [
  ...both((nullable) => (['any', 'eq', 'i31', 'func', 0] as const).map((heap) => ({ nullable, heap }))),
  bad,
];

/** Each choice for the fields that an immediate fills. */
function choicesFor(C: Context, { field, kind }: Immediate): readonly object[] {
  const spaces: Partial<Record<string, readonly unknown[]>> = {
    typeidx: C.types.slice(0, 13), typeuse: C.types.slice(0, 13), funcidx: C.funcs, globalidx: C.globals, tableidx: C.tables, memidx: C.mems, tagidx: C.tags,
    elemidx: C.elems, dataidx: C.datas, localidx: C.locals, labelidx: C.labels, fieldidx: upTo(3), u32: upTo(2),
  }; // prettier-ignore
  const lanes = (last: number): number[] => [...upTo(15), last];
  const others: Partial<Record<string, readonly unknown[]>> = {
    laneidx: [0, 1, 2, 3, 4, 7, 8, 15, 16], lanes: [15, 16, 31, 32].map(lanes), labels: [[], ...upTo(C.labels.length + 1).map((l) => [l, 4])],
    valtypes: [[], ['i64'], [ref(3)], [bad], ['i32', 'i32']], heaptype: ['any', 3, unknownType], reftype: targets,
    blocktype: [null, 'i32', bad, 0, 1, 3, unknownType], catches: [[], ...[0, 7].map((label) => [{ kind: 'catch_all', label }])],
    i32: [0], i64: [0n], f32: [0], f64: [0], v128: [[0, 0, 0, 0]],
  }; // prettier-ignore
  if (kind === 'memarg')
    return upTo(3).flatMap((mem) => [
      ...upTo(6).map((align) => ({ mem, align, offset: 0n })),
      { mem, align: 0, offset: 2n ** 32n },
    ]);
  if (kind === 'cast')
    return [1, 3, 4, 5, 6, 8].flatMap((label) =>
      targets.flatMap((source) => targets.map((target) => ({ label, source, target }))),
    );
  const space = spaces[kind];
  return (
    space
      ? [...upTo(space.length), ...(kind.startsWith('type') ? [unknownType] : [space.length])]
      : (others[kind] ?? [])
  ).map((value) => ({ [field]: value }));
}

function instructionsOf(C: Context, { fixed, immediates }: Row): Instr[] {
  const bodies =
    fixed.op === 'if'
      ? { body: [], elseBody: [] }
      : immediates.some(({ kind }) => kind === 'blocktype')
        ? { body: [] }
        : {};
  const drafts = immediates.reduce(
    (made, immediate) =>
      made.flatMap((draft) => choicesFor(C, immediate).map((choice) => ({ ...draft, ...choice }))),
    [{ ...fixed, ...bodies }],
  );
  return drafts.map(finished);
}

const operands: T.ValType[] = [
  'i32',
  'v128',
  'bot',
  ref('bot'),
  ref('eq'),
  refNull(def(4)),
  ref('extern'),
  refNull('noextern'),
  ref(def(0)),
  bad,
];

/** The stacks worth trying: for most instructions the type does not depend on the operands. */
function stacksFor({ op }: Instr): readonly T.ResultType[] {
  if (/^(un|bin|test|rel|cvt)op$/.test(op)) return [[], ...valtypes.slice(0, 4).map((t) => [t, t])];
  if (op === 'select') return operands.flatMap((a) => operands.map((b): T.ResultType => [a, b, 'i32']));
  if (op === 'br_table')
    return [[], ['i32', 'i32'], [ref('i31'), 'i32'], [refNull('none'), 'i32'], ['f32', ref(def(11)), 'i32']];
  return /^(drop|br_on_null|ref\.(is_null|as_non_null|test|cast)|\w+\.convert_\w+)$/.test(op)
    ? operands.map((t) => [t])
    : [[]];
}

export function* instructionQuestions(
  C: Context,
  rows = instructionTable,
): Generator<readonly [Instr, T.ResultType]> {
  for (const row of rows)
    for (const instr of instructionsOf(C, row)) for (const stack of stacksFor(instr)) yield [instr, stack];
}

/** What the results of a tail call are matched against. */
export const otherReturns: readonly (T.ResultType | undefined)[] = [
  undefined,
  [],
  [ref(def(3))],
  [ref(def(14))],
];
