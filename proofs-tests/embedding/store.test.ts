import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { brief, funcOf, instanceOf } from '../support/instances.js';

const funcref = v.refNull('func');
const unit = { params: [], results: [] };
const tableOf = (min, max) => ({ addr: 'i32', limits: v.limits(min, max), element: funcref });
const memoryOf = (min, max) => ({ addr: 'i32', limits: v.limits(min, max) });

describe('storeInit', () => {
  test('keeps the user data and the caps', () => {
    const store = v.storeInit({ data: 'mine', caps: { tableSize: 3 } });
    expect([store.data, store.caps.tableSize]).toEqual(['mine', 3]);
  });

  test('refuses a cap that is unknown or out of range', () => {
    expect(() => v.storeInit({ caps: { pages: 1 } })).toThrow(/no cap pages; there are memoryPages/);
    expect(() => v.storeInit({ caps: { memoryPages: 65537 } })).toThrow(/from 0 to 65536/);
  });
});

describe('instances', () => {
  test('moduleInstantiate reports a start function that traps or throws', () => {
    const start = (body) =>
      v.moduleInstantiate(v.storeInit(), v.moduleParse(`(tag) (func ${body}) (start 0)`)).kind;
    expect([start(''), start('unreachable'), start('throw 0')]).toEqual(['instantiated', 'trapped', 'threw']);
  });

  test('moduleInstantiate refuses an invalid module, and imports that do not fit', () => {
    const store = v.storeInit();
    const mem = v.memAlloc(store, memoryOf(1));
    expect(() => instanceOf(store, '(start 0)')).toThrow(v.InvalidError);
    expect(() => instanceOf(store, '(import "a" "b" (func))')).toThrow(/unknown import "a" "b"/);
    expect(() => instanceOf(store, '(import "a" "b" (memory 2))', [mem])).toThrow(v.UnlinkableError);
    expect(() => instanceOf(store, '', [mem])).toThrow(/wrong number of imports/);
    expect(() => instanceOf(store, '', { env: {} })).toThrow(/use a Linker/);
    expect(() => instanceOf(store, '(import "a" "b" (func))', [() => {}])).toThrow(
      /import 0: expected a tag/,
    );
  });

  test('instanceExport finds an address by its name and kind', () => {
    const instance = instanceOf(v.storeInit(), '(memory (export "memory") 1)');
    expect(v.externType(v.instanceExport(instance, 'memory'))).toEqual({ kind: 'mem', type: memoryOf(1) });
    expect(() => v.instanceExport(instance, 'memroy')).toThrow(
      /unknown export "memroy"; did you mean "memory"/,
    );
    expect(() => v.instanceExport(instance, 'memory', 'func')).toThrow(/is a memory, not a function/);
    expect(() => v.instanceExport({ kind: 'trapped' }, 'memory')).toThrow(/expected a module instance/);
  });
});

describe('functions', () => {
  const store = v.storeInit();
  const swap = v.funcAlloc(store, { params: ['i32', 'f32'], results: ['f32', 'i32'] }, (args) =>
    args.reverse(),
  );

  test('funcAlloc, funcType and funcInvoke agree', () => {
    expect(v.expand(v.funcType(store, swap)).params).toEqual(['i32', 'f32']);
    const outcome = v.funcInvoke(store, swap, [
      { type: 'i32', value: 0xffffffff },
      v.f32(v.nan(32, true, 5)),
    ]);
    expect(brief(outcome)).toBe('(f32.const -nan:0x5) (i32.const -1)');
  });

  test.each([
    [[v.i32(1)], /wrong number of arguments: expected \[i32 f32\], but found 1/],
    [[v.i32(1), v.f64(1)], /argument 1 must be of type f32, but is \(f64.const 1\)/],
    [[1, 2], /argument 0: expected a value/],
    [[{ type: 'i32', value: 0.5 }, v.f32(1)], /argument 0: expected a 32-bit integer/],
  ])('funcInvoke refuses arguments that do not fit (%#)', (args, message) => {
    expect(() => v.funcInvoke(store, swap, args)).toThrow(message);
  });

  test('funcAlloc needs a closed function type and a function', () => {
    const struct = instanceOf(store, '(type (struct))').types[0];
    expect(() => v.funcAlloc(store, struct, () => {})).toThrow(/expected a function type/);
    expect(() => v.funcAlloc(store, { params: [v.ref(0)], results: [] }, () => {})).toThrow(
      /params\[0\]\.heap: expected a defined type/,
    );
    expect(() => v.funcAlloc(store, unit)).toThrow(/expected a host function/);
  });
});

describe('tables', () => {
  const store = v.storeInit({ caps: { tableSize: 5 } });
  const f = v.funcRef(v.funcAlloc(store, unit, () => {}));

  test('hold what was written, and grow up to their maximum', () => {
    const table = v.tableAlloc(store, tableOf(1, 3), v.nullRef);
    expect(v.tableGrow(store, table, 2n, f)).toBe(1);
    v.tableWrite(store, table, 2, v.nullRef);
    expect([0, 1, 2].map((i) => v.tableRead(store, table, i).addr === f.addr)).toEqual([false, true, false]);
    expect([v.tableSize(store, table), v.tableType(store, table)]).toEqual([3, tableOf(3, 3)]);
    expect(() => v.tableGrow(store, table, 1, f)).toThrow(/cannot grow/);
  });

  test('refuse what is invalid, ill-typed, out of bounds or past the cap', () => {
    const table = v.tableAlloc(store, tableOf(1), f);
    expect(() => v.tableAlloc(store, tableOf(2, 1), f)).toThrow(
      /size minimum must not be greater than maximum/,
    );
    expect(() => v.tableAlloc(store, tableOf(1), v.i31Ref(1))).toThrow(/type mismatch/);
    expect(() => v.tableAlloc(store, tableOf(6), f)).toThrow(v.LimitError);
    expect(() => v.tableRead(store, table, 1)).toThrow(/out of bounds table access/);
    expect(() => v.tableRead(store, table, -1)).toThrow(/index: expected an unsigned/);
    expect(() => v.tableWrite(store, table, 2n ** 63n, f)).toThrow(/out of bounds table access/);
    expect(() => v.tableWrite(store, table, 0, v.externRef(1))).toThrow(/type mismatch/);
    expect(() => v.tableGrow(store, table, 1, v.i32(0))).toThrow(/type mismatch/);
    expect(() => v.tableGrow(store, table, 5, f)).toThrow(/the cap is 5/);
  });
});

describe('memories', () => {
  const store = v.storeInit({ caps: { memoryPages: 3 } });

  test('hold what was written across growth, and hand out copies', () => {
    const mem = v.memAlloc(store, memoryOf(1, 2));
    v.memWriteRange(store, mem, 65534, Uint8Array.of(1, 2));
    expect(v.memGrow(store, mem, 1)).toBe(1);
    v.memWrite(store, mem, 65536n, 3);
    v.memReadRange(store, mem, 65534, 1).fill(9);
    expect([...v.memReadRange(store, mem, 65534, 4)]).toEqual([1, 2, 3, 0]);
    expect([v.memRead(store, mem, 65535), v.memSize(store, mem), v.memType(store, mem)]).toEqual([
      2,
      2,
      memoryOf(2, 2),
    ]);
    expect(() => v.memGrow(store, mem, 1)).toThrow(/cannot grow/);
  });

  test('refuse what is invalid, out of bounds or past the cap, and then write nothing', () => {
    const mem = v.memAlloc(store, memoryOf(1));
    expect(() => v.memAlloc(store, memoryOf(65537))).toThrow(/memory size/);
    expect(() => v.memAlloc(store, memoryOf(4))).toThrow(v.LimitError);
    expect(() => v.memRead(store, mem, 65536)).toThrow(/out of bounds memory access/);
    expect(() => v.memReadRange(store, mem, 1, 65536)).toThrow(/out of bounds memory access/);
    expect(() => v.memWrite(store, mem, 0, 256)).toThrow(/expected a byte/);
    expect(() => v.memWriteRange(store, mem, 65535, Uint8Array.of(1, 2))).toThrow(
      /out of bounds memory access/,
    );
    expect(() => v.memGrow(store, mem, 3)).toThrow(/the cap is 3/);
    expect(v.memRead(store, mem, 65535)).toBe(0);
  });
});

test('an exception has its tag and its fields, which must fit the tag', () => {
  const store = v.storeInit();
  const tag = v.tagAlloc(store, { params: ['i64'], results: [] });
  const exn = v.exnAlloc(store, tag, [v.i64(5n)]);
  expect(v.expand(v.tagType(store, tag)).params).toEqual(['i64']);
  expect(v.exnTag(store, exn)).toBe(tag);
  expect(v.exnRead(store, exn)).toEqual([v.i64(5n)]);
  expect(() => v.exnAlloc(store, tag, [v.i32(5)])).toThrow(/field 0 must be of type i64/);
  expect(() => v.tagAlloc(store, { params: [], results: ['i32'] })).toThrow(/non-empty tag result type/);
});

test('a global can be written only if it is mutable, and only at its type', () => {
  const store = v.storeInit();
  const [variable, constant] = [true, false].map((mutable) =>
    v.globalAlloc(store, { mutable, type: 'i32' }, v.i32(1)),
  );
  const val = v.i32(2);
  v.globalWrite(store, variable, val);
  val.value = 3;
  expect([v.globalRead(store, variable), v.globalType(store, variable)]).toEqual([
    v.i32(2),
    { mutable: true, type: 'i32' },
  ]);
  expect(() => v.globalWrite(store, constant, val)).toThrow(/immutable global/);
  expect(() => v.globalWrite(store, variable, v.f32(2))).toThrow(/type mismatch/);
  expect(() => v.globalAlloc(store, { mutable: true, type: v.ref('any') }, v.nullRef)).toThrow(
    /type mismatch/,
  );
});

describe('values and matching', () => {
  test('refType gives the most precise type', () => {
    const store = v.storeInit();
    const f = v.funcAlloc(store, unit, () => {});
    const refs = [v.nullRef, v.i31Ref(1), v.hostRef({}), v.externRef({}), v.funcRef(f)];
    expect(refs.map((ref) => v.refType(store, ref))).toEqual([
      v.refNull('bot'),
      v.ref('i31'),
      v.ref('any'),
      v.ref('extern'),
      v.ref(f.type),
    ]);
    expect(() => v.refType(store, v.i32(1))).toThrow(v.UsageError);
  });

  test('valDefault is zero or null, where there is one', () => {
    expect(['i64', 'v128', funcref].map((t) => v.valDefault(t))).toEqual([
      v.i64(0n),
      v.v128([0, 0, 0, 0]),
      v.nullRef,
    ]);
    expect(() => v.valDefault(v.ref('func'))).toThrow(/no default value/);
  });

  test('matching goes one way, and takes closed types only', () => {
    expect([
      v.matchValtype(v.ref('i31'), v.refNull('eq')),
      v.matchValtype(v.refNull('eq'), v.ref('i31')),
    ]).toEqual([true, false]);
    expect(() => v.matchValtype(v.ref(0), 'i32')).toThrow(/t1\.heap/);
    const [tight, loose] = [memoryOf(2, 3), memoryOf(1)].map((type) => ({ kind: 'mem', type }));
    for (const match of [v.matchExterntype, v.moduleExternSubtype]) {
      expect([match(tight, loose), match(loose, tight)]).toEqual([true, false]);
      expect(() => match(tight, { kind: 'memory' })).toThrow(/xt2\.kind/);
    }
  });
});

describe('handles know their store', () => {
  const [store, other] = [v.storeInit(), v.storeInit()];
  const foreign = instanceOf(
    other,
    `(type (struct)) (tag) (memory 1) (table 1 funcref) (global (mut i32) (i32.const 0))
    (global anyref (struct.new 0)) (func)`,
  );
  const [[tag], [mem], [table], [global, holder], [func]] = [
    'tags',
    'mems',
    'tables',
    'globals',
    'funcs',
  ].map((kind) => foreign[kind]);
  const exn = v.exnAlloc(other, tag);
  const struct = v.globalRead(other, holder);

  // prettier-ignore
  test.each([
    [v.funcType, func], [v.funcInvoke, func], [v.tableType, table], [v.tableRead, table, 0], [v.tableWrite, table, 0, v.nullRef],
    [v.tableSize, table], [v.tableGrow, table, 0, v.nullRef], [v.memType, mem], [v.memRead, mem, 0], [v.memWrite, mem, 0, 0],
    [v.memSize, mem], [v.memGrow, mem, 0], [v.memReadRange, mem, 0, 0], [v.tagType, tag], [v.exnAlloc, tag], [v.exnTag, exn],
    [v.exnRead, exn], [v.globalType, global], [v.globalRead, global], [v.globalWrite, global, v.i32(0)], [v.refType, struct],
    [v.tableAlloc, tableOf(1), v.funcRef(func)], [v.moduleInstantiate, v.moduleParse('(import "" "" (tag))'), [tag]],
  ])('%o refuses an address of another', (entry, ...args) => {
    expect(() => entry(store, ...args)).toThrow(/belongs to another store/);
    expect(() => entry(undefined, ...args)).toThrow(/expected a store/);
    expect(() => entry(other, ...args)).not.toThrow();
  });

  test('so does a call, also inside a wrapped argument or a result of the host', () => {
    const smuggler = v.funcAlloc(store, { params: [], results: [v.refNull('any')] }, () => [struct]);
    const f = funcOf(store, '(func (export "f") (param externref))');
    expect(() => v.funcInvoke(store, f, [{ type: 'ref.extern', ref: struct }])).toThrow(
      /argument 0: this struct belongs to another store/,
    );
    expect(() => v.funcInvoke(store, smuggler)).toThrow(
      /host function result 0: this struct belongs to another store/,
    );
    expect(() =>
      v.funcInvoke(
        store,
        v.funcAlloc(store, unit, () => v.hostThrow(exn)),
      ),
    ).toThrow(/another store/);
    expect(v.funcInvoke(store, f, [v.nullRef]).kind).toBe('returned');
  });

  test('an address of another kind is named as such', () => {
    expect(() => v.memSize(other, table)).toThrow(/expected a memory, but found a table/);
  });
});
