import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { compiledEngine } from '../../src/tools/compiler/engine.js';
import { brief, funcOf, instanceOf } from '../support/instances.js';

const nothing = { params: [], results: [] };
const exported = (instance, name) => v.instanceExport(instance, name);

describe.each(['reference', 'compiled'])('on the %s engine, the caller of a host function', (engine) => {
  test.each([
    '(call $who)',
    '(return_call $who)',
    '(return_call_ref $t (ref.func $who))',
    '(return_call_indirect (type $t) (i32.const 0))',
    '(block (try_table (return_call $who)))',
  ])('is the instance that has the %s', (call) => {
    const store = v.storeInit({ engine: engine === 'compiled' ? compiledEngine() : undefined });
    const callers = [];
    const who = v.funcAlloc(store, nothing, (_, { instance }) => void callers.push(instance));
    const library = instanceOf(
      store,
      `(type $t (func)) (import "" "" (func $who)) (table funcref (elem $who)) (func (export "f") ${call})`,
      [who],
    );
    const f = exported(library, 'f');
    const through = (op) => funcOf(store, `(import "" "" (func)) (func (export "f") (${op} 0))`, [f]);
    for (const func of [f, through('call'), through('return_call')]) v.funcInvoke(store, func);
    expect(callers.map((caller) => caller === library)).toEqual([true, true, true]);
  });
});

describe('a typed host function that has suspended', () => {
  const store = v.storeInit();
  const suspending = (results, answer?) =>
    v.prepareInvocation(
      store,
      v.typedFuncAlloc(store, [], results, () => v.hostSuspend(Promise.resolve(answer))),
    );

  test.each([
    [[], 'ignored', []],
    [['i32'], 7, [v.i32(7)]],
    [
      ['i64', 'f32'],
      [1n, 0.5],
      [v.i64(1n), v.f32(0.5)],
    ],
    [['v128'], [1, 2, 3, 4], [v.v128([1, 2, 3, 4])]],
    [[v.refNull('any')], v.i31Ref(3), [v.i31Ref(3)]],
    [['i32'], [v.i32(7)], [v.i32(7)]],
  ])('gives the results %j as it would have at once, or as values (%#)', async (results, answer, values) => {
    expect(await suspending(results, answer).resumeAsync()).toEqual({ kind: 'returned', values });
  });

  test('may answer with an outcome, and is held to its type', async () => {
    expect(await suspending(['i32'], v.hostTrap('no')).resumeAsync()).toMatchObject({ message: 'no' });
    const { run } = suspending(['i32']).resume();
    expect(() => run.resume(1n)).toThrow(/expected a 32-bit integer/);
    expect(brief(run.resume(1))).toBe('(i32.const 1)');
  });
});

describe('fuel that runs out in a call back in', () => {
  /** `f` and `last` call `host`, which is given the way to call an export. */
  function calling(host, name = 'f', fuel = 1000) {
    const store = v.storeInit();
    const back = v.funcAlloc(store, nothing, (_, { instance }) =>
      host((name, options) => v.funcInvoke(store, exported(instance, name), [], options), {
        store,
        instance,
      }),
    );
    const text = `(import "" "" (func $back)) (func (export "spin") (loop (br 0))) (func (export "short") nop nop)
      (func (export "f") (call $back)) (func (export "last") (return_call $back))`;
    return v.funcInvoke(store, exported(instanceOf(store, text, [back]), name), [], { fuel });
  }

  const typed = (_, { store, instance }) => v.typedFunc(store, exported(instance, 'spin'), [], [])();

  test.each([
    ['ignores that', (call) => void call('spin'), 'f'],
    ['ignores that in the last step of the run', (call) => void call('spin'), 'last'],
    ['passes it on', (call) => call('spin'), 'f'],
    ['lets the error of a typed call through', typed, 'f'],
  ])('ends the run for good when the host %s', (_, host, name) => {
    const { kind, run } = calling(host, name);
    expect([kind, run.state, run.fuel, run.fuelUsed]).toEqual(['out-of-fuel', 'finished', 0, 1000]);
    run.fuel = 10;
    expect(() => run.resume()).toThrow(/fuel ran out inside a host call/);
  });

  test('ends every run around it', () => {
    const [names, inner] = [['last', 'last', 'spin'], []];
    const { kind, run } = calling((call) => void inner.push(call(names.shift())), 'last');
    expect([{ kind, run }, ...inner].map((each) => `${each.kind} ${each.run.state}`)).toEqual(
      Array(4).fill('out-of-fuel finished'),
    );
  });

  test('is up to the host if it was the fuel of that call alone', () => {
    const kinds = [];
    const outcome = calling((call) => {
      const { kind, run } = call('short', { fuel: 1 });
      run.fuel = 10;
      kinds.push(kind, run.resume().kind, call('spin', { fuel: 5 }).kind);
    });
    expect([...kinds, outcome.kind]).toEqual(['out-of-fuel', 'returned', 'out-of-fuel', 'returned']);
    const passedOn = calling((call) => call('spin', { fuel: 5 }));
    expect([passedOn.kind, passedOn.run.state]).toEqual(['out-of-fuel', 'finished']);
  });
});

describe('what is handed out', () => {
  /** The paths to the objects in a value or a type that can be changed. It does not look behind an address. */
  function changeable(part, path = '', seen = new Set()) {
    if (typeof part !== 'object' || part === null || 'store' in part || seen.has(part)) return [];
    seen.add(part);
    const inner = Object.entries(part.kind === 'def' ? { ...part, expanded: v.expand(part) } : part);
    return [
      ...(Object.isFrozen(part) ? [] : [path]),
      ...inner.flatMap(([key, each]) => changeable(each, `${path}.${key}`, seen)),
    ];
  }

  const text = `(rec (type $s (struct (field (ref null $s)))))
    (import "" "" (func $host (param v128 externref)))
    (global $v (export "vector") v128 (v128.const i32x4 1 2 3 4))
    (global (export "number") i32 (i32.const 1))
    (global $e (export "extern") externref (extern.convert_any (ref.i31 (i32.const 1))))
    (global (export "struct") (ref $s) (struct.new_default $s))
    (table (export "table") 1 i31ref (ref.i31 (i32.const 1))) (memory (export "memory") 1)
    (tag $t (export "tag") (param externref (ref null $s)))
    (func (export "throw") (throw $t (global.get $e) (ref.null $s)))
    (func (export "call") (call $host (i32x4.splat (i32.const 1)) (global.get $e)))
    (func (export "get") (param (ref null $s)) (result externref f32) (global.get $e) (f32.const nan:0x1))`;

  test.each(
    Object.entries({
      globalRead: (s, e) => ['vector', 'number', 'extern', 'struct'].map((name) => v.globalRead(s, e(name))),
      tableRead: (s, e) => [v.tableRead(s, e('table'), 0)],
      exnRead: (s, e) => v.exnRead(s, v.funcInvoke(s, e('throw')).exn),
      funcInvoke: (s, e) => v.funcInvoke(s, e('get'), [v.nullRef]).values,
      "a host function's call": (s, e) => v.funcInvoke(s, e('call')).value,
      globalType: (s, e) => [v.globalType(s, e('struct'))],
      tableType: (s, e) => [v.tableType(s, e('table'))],
      memType: (s, e) => (v.memGrow(s, e('memory'), 1), [v.memType(s, e('memory'))]),
      funcType: (s, e) => [v.funcType(s, e('get'))],
      tagType: (s, e) => [v.tagType(s, e('tag'))],
      refType: (s, e) => [v.refType(s, v.globalRead(s, e('struct')))],
      externType: (_, e) => [v.externType(e('struct'))],
      moduleImports: () => v.moduleImports(v.moduleParse(text)).map(({ type }) => type),
      moduleExports: () => v.moduleExports(v.moduleParse(text)).map(({ type }) => type),
      'a report of the linker': (s, e) => [
        new v.Linker(s).define('', '', e('struct')).check(v.moduleParse(text))[0].problem.found,
      ],
    }),
  )('by %s is frozen all the way down', (_, read) => {
    const store = v.storeInit();
    const host = v.funcAlloc(store, { params: ['v128', v.refNull('extern')], results: [] }, (args) =>
      v.hostHalt(args),
    );
    const instance = instanceOf(store, text, [host]);
    const parts = read(store, (name) => exported(instance, name));
    expect(parts).not.toEqual([]);
    expect(parts.flatMap((part) => changeable(part))).toEqual([]);
  });

  test("leaves the embedder's own object in a reference as it is", () => {
    const [store, own] = [v.storeInit(), {}];
    const global = v.globalAlloc(store, { mutable: false, type: v.refNull('extern') }, v.externRef(own));
    expect(changeable(v.globalRead(store, global))).toEqual(['.ref.value']);
  });
});

describe('the builder takes closed types', () => {
  const source = v.moduleParse(`(type $pad (array i8))
    (rec (type $a (sub (struct (field (ref null $b))))) (type $b (sub (func (param (ref $a) (ref $pad))))))
    (type $c (sub final $b (func (param anyref (ref $pad))))) (type $e (func (param (ref $a))))
    (import "m" "f" (func (type $c))) (import "m" "e" (tag (type $e))) (import "m" "g" (global (mut (ref null $a))))
    (import "m" "t" (table 1 (ref null $b))) (import "m" "m" (memory 1))`);
  const imports = v.moduleImports(source);
  const equal = (a, b) => v.matchExterntype(a, b) && v.matchExterntype(b, a);

  test.each([
    ['an empty module', undefined, 5],
    ['a module with other types', v.moduleParse('(type (func)) (type (array i8))'), 6],
    ['a module that has them', source, 5],
  ])('as imports of %s, and adds only the types that it lacks', (_, base, count) => {
    const builder = new v.ModuleBuilder(base);
    for (const { module, name, type } of imports) builder.import(module, name, type);
    const built = builder.build();
    const again = v.moduleImports(built).slice(-5);
    expect(again.map(({ type }, i) => equal(type, imports[i].type))).toEqual(Array(5).fill(true));
    expect(built.types.flat()).toHaveLength(count);
  });

  test('in every definition', () => {
    const [func, tag, global, table] = imports.map(({ type }) => type.type);
    const builder = new v.ModuleBuilder();
    const list = builder.type({ kind: 'struct', fields: [global, { mutable: false, type: v.refNull(0) }] });
    builder.export('f', 'func', builder.func({ type: func, locals: [global.type], body: [] }));
    builder.export('e', 'tag', builder.tag(tag));
    builder.export(
      'g',
      'global',
      builder.global(global, [v.instr.refNull(builder.typeIndex(global.type.heap))]),
    );
    builder.export('t', 'table', builder.table(table));
    builder.elem(table.element, []);
    builder.func({ type: { params: [global.type], results: [] }, body: [] });
    const built = builder.build();
    expect(v.moduleExports(built).map(({ type }, i) => equal(type, imports[i].type))).toEqual(
      Array(4).fill(true),
    );
    expect(built.types.flat()[list].comp.fields[1].type.heap).toBe(list);
  });
});
