import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { brief, funcOf, instanceOf } from '../support/instances.js';

const giver = { params: [], results: ['i32'] };

/** Calls `host` inside a handler for `tag`, and adds 1 to what it returns and 100 to what it throws. */
function guarded(host, options) {
  const store = v.storeInit(options);
  const tag = v.tagAlloc(store, { params: ['i32'], results: [] });
  const text = `(import "" "" (func $host (result i32))) (import "" "" (tag $e (param i32)))
    (func (export "seven") (result i32) (i32.const 7))
    (func (export "crash") (result i32) unreachable)
    (func (export "f") (result i32)
      (block (result i32) (return (i32.add (try_table (result i32) (catch $e 0) (call $host)) (i32.const 1))))
      (i32.add (i32.const 100)))`;
  const f = funcOf(store, text, [v.funcAlloc(store, giver, (_, caller) => host(caller, tag)), tag]);
  return (options) => v.funcInvoke(store, f, [], options);
}

const callBack = ({ store, instance }, name, options?) =>
  v.funcInvoke(store, v.instanceExport(instance, name), [], options);

describe('a host function', () => {
  test('gets the user data', () => {
    expect(brief(guarded(({ data }) => [v.i32(data)], { data: 41 })())).toBe('(i32.const 42)');
  });

  test('may call back in and pass the outcome on', () => {
    expect(brief(guarded((caller) => callBack(caller, 'seven'))())).toBe('(i32.const 8)');
    const trapped = guarded((caller) => callBack(caller, 'crash'))();
    expect([trapped.code, trapped.stack.map(({ func }) => func.index)]).toEqual(['unreachable', [2, 3]]);
  });

  test('may throw an exception, which a handler catches', () => {
    expect(brief(guarded(({ store }, tag) => v.hostThrow(v.exnAlloc(store, tag, [v.i32(5)])))())).toBe(
      '(i32.const 105)',
    );
  });

  test('may trap or halt, which no handler catches', () => {
    expect(guarded(() => v.hostTrap('no'))()).toMatchObject({ kind: 'trapped', code: 'host', message: 'no' });
    expect(guarded(() => v.hostHalt(3))()).toEqual({ kind: 'halted', value: 3 });
  });

  test.each([
    [undefined, /wrong number of host function results/],
    [[v.i64(1n)], /host function result 0 must be of type i32/],
    [1, /must return an array of values or an outcome/],
    [Promise.resolve(), /hostSuspend/],
  ])('is held to its type (%#)', (answer, message) => {
    expect(guarded(() => answer)).toThrow(message);
  });

  test('that throws in JavaScript ends the run, and leaves the store usable', () => {
    const answers = [() => JSON.parse('{'), () => [v.i32(1)]];
    const call = guarded(() => answers.shift()());
    expect(call).toThrow(SyntaxError);
    expect(brief(call())).toBe('(i32.const 2)');
  });

  test('that calls back without end exhausts the stack', () => {
    expect(guarded((caller) => callBack(caller, 'f'))()).toMatchObject({
      kind: 'exhausted',
      resource: 'hostDepth',
    });
  });
});

describe('suspension', () => {
  test('waits for results of the right type, and costs no fuel', () => {
    const { kind, value, run } = guarded(() => v.hostSuspend('why'))();
    expect([kind, value, run.state]).toEqual(['suspended', 'why', 'suspended']);
    expect(() => run.resume([v.f32(1)])).toThrow(/must be of type i32/);
    expect(brief(run.resume([v.i32(1)]))).toBe('(i32.const 2)');
    const direct = guarded(() => [v.i32(1)])({ fuel: 0 }).run;
    direct.fuel = Infinity;
    direct.resume();
    expect(run.fuelUsed).toBe(direct.fuelUsed);
  });

  test('makes an async host work', async () => {
    const store = v.storeInit();
    const later = v.funcAlloc(store, giver, () => v.hostSuspend(Promise.resolve([v.i32(4)])));
    const f = funcOf(
      store,
      '(import "" "" (func (result i32))) (func (export "f") (result i32) (i32.mul (call 0) (call 0)))',
      [later],
    );
    expect(brief(await v.prepareInvocation(store, f).resumeAsync())).toBe('(i32.const 16)');
  });

  test('of a run nested in a host call is an error', () => {
    const suspending = ({ store }) =>
      v.funcInvoke(
        store,
        v.funcAlloc(store, giver, () => v.hostSuspend()),
      );
    expect(guarded(suspending)).toThrow(/cannot pause a run nested inside a host call/);
  });
});

describe('fuel', () => {
  const store = v.storeInit();
  const { exports } = instanceOf(
    store,
    `(memory 1) (func (export "spin") (loop (br 0))) (func (export "id") (param i32) (result i32) local.get 0)
    (func (export "fill") (param i32) (memory.fill (i32.const 0) (i32.const 0) (local.get 0)))`,
  );
  const [spin, id, fill] = exports.map(({ addr }) => addr);

  test('stops an endless loop, which can be given more', () => {
    const { kind, run } = v.funcInvoke(store, spin, [], { fuel: 100 });
    expect([kind, run.fuel, run.fuelUsed]).toEqual(['out-of-fuel', 0, 100]);
    run.fuel = 50;
    expect([run.resume().kind, run.fuelUsed, run.callStack()[0].func]).toEqual(['out-of-fuel', 150, spin]);
  });

  test('is one unit for each step: call_ref, local.get, and the ends of the label and the frame', () => {
    expect([3, 4].map((fuel) => v.funcInvoke(store, id, [v.i32(1)], { fuel }).kind)).toEqual([
      'out-of-fuel',
      'returned',
    ]);
  });

  test('is paid by length for a bulk instruction: a step to unfold and a store for each byte', () => {
    const cost = (n) => {
      const run = v.prepareInvocation(store, fill, [v.i32(n)]);
      run.resume();
      return run.fuelUsed;
    };
    expect(cost(1000) - cost(0)).toBe(2000);
  });

  test('lets many runs be paused at once, and resumed in any order, each once', () => {
    const runs = [1, 2, 3].map((n) => v.funcInvoke(store, id, [v.i32(n)], { fuel: n }).run).reverse();
    for (const run of runs) run.fuel = 10;
    expect(() => runs[0].resume([])).toThrow(/no host function has suspended/);
    expect(runs.map((run) => run.resume().values[0].value)).toEqual([3, 2, 1]);
    expect(() => runs[0].resume()).toThrow(/cannot resume a run that has finished/);
  });

  test('bounds an instantiation, which can also be created paused', () => {
    const module = v.moduleParse(
      '(global (export "g") (mut i32) (i32.const 1)) (func (global.set 0 (i32.const 2))) (start 0)',
    );
    const run = v.prepareInstantiation(store, module, [], { fuel: 0 });
    let outcome;
    do run.fuel = 1;
    while ((outcome = run.resume()).kind === 'out-of-fuel');
    expect([run.fuelUsed, v.instanceExport(outcome.instance, 'g').value]).toEqual([5, v.i32(2)]);
  });

  test.each([-1, 0.5, NaN, '5'])('cannot be %o', (fuel) => {
    expect(() => v.funcInvoke(store, spin, [], { fuel })).toThrow(/fuel must be a whole number/);
  });
});

describe('typed calls', () => {
  const store = v.storeInit({ data: 10 });

  test('take and give plain values: none, one or several', () => {
    const split = v.typedFuncAlloc(store, ['i64', 'f32'], ['i32', 'f64'], (a, b, { data }) => [
      Number(a) + data,
      b,
    ]);
    expect(v.typedFunc(store, split, ['i64', 'f32'], ['i32', 'f64'])(-1n, 0.1)).toEqual([
      9,
      Math.fround(0.1),
    ]);
    const anyref = v.refNull('any');
    const same = funcOf(store, '(func (export "f") (param anyref) (result anyref) local.get 0)');
    expect(v.typedFunc(store, same, [anyref], [anyref])(v.i31Ref(3))).toEqual(v.i31Ref(3));
    expect(
      v.typedFunc(
        store,
        v.typedFuncAlloc(store, [], [], () => 5),
        [],
        [],
      )(),
    ).toBeUndefined();
  });

  test('check the signature at once, and the values at each call', () => {
    const f = v.typedFuncAlloc(store, ['i64'], ['i32'], () => 1n);
    expect(() => v.typedFunc(store, f, ['i32'], ['i32'])).toThrow(
      'has type [i64] -> [i32], not [i32] -> [i32]',
    );
    const call = v.typedFunc(store, f, ['i64'], ['i32']);
    expect(() => call(1)).toThrow(/argument 0: expected a 64-bit integer, as a bigint/);
    expect(() => call(1n)).toThrow(/result 0: expected a 32-bit integer/);
  });

  test('throw the outcome of a call that does not return, and a host function passes it on', () => {
    const crash = v.typedFunc(store, funcOf(store, '(func (export "f") unreachable)'), [], []);
    expect(crash).toThrow(
      expect.objectContaining({
        name: 'RunError',
        outcome: expect.objectContaining({ code: 'unreachable' }),
      }),
    );
    expect(
      brief(
        v.funcInvoke(
          store,
          v.typedFuncAlloc(store, [], [], () => crash()),
        ),
      ),
    ).toBe('unreachable');
  });
});
