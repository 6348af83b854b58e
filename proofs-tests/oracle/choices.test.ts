import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { f32, f64, i32, loaded, open, v128 } from './harness.js';

const canonical = '(f32.div (f32.const 0) (f32.const 0))';
const arithmetic = '(f32.add (f32.const nan:0x1) (f32.const 0))';
const bits = `(i32.reinterpret_f32 ${canonical})`;
const one = 0x3f800000;

const fields = `(memory (export "m") 1 3) (table (export "t") 2 4 anyref) (global $g (export "g") (mut f32) (f32.const 0))
  (type $s (struct (field (mut f32)) (field (mut i8)))) (type $a (array (mut f32))) (tag $e (param i32 f32))
  (func $id (param i32 f32) (result f32) (local.get 1))
  (func $tail (param f32) (result f32) (i64.const 0) (return_call $id (i32.const 0) (local.get 0)))`;

const run = (type, body, options?) =>
  loaded(
    `${fields} (func (export "f") (result ${type}) (local $x f32) (local $a (ref null $a)) ${body})`,
    options,
  ).call('f');

describe('a result that is open comes back as what is allowed', () => {
  test.each([
    [canonical, 'nan:canonical'],
    [arithmetic, 'nan:arithmetic'],
    [`(f32.mul ${canonical} (f32.const 2))`, 'nan:canonical'],
    [`(f32.mul ${arithmetic} (f32.const 2))`, 'nan:arithmetic'],
    [`(f32.demote_f64 (f64.promote_f32 ${arithmetic}))`, 'nan:arithmetic'],
    [`(f32.neg ${canonical})`, 'nan:canonical'],
    ['(f32.neg (f32.const nan:0x1))', 0xff800001],
    [`(local.tee $x ${canonical}) drop (local.get $x)`, 'nan:canonical'],
    [`(local.set $x ${canonical}) (local.set $x (f32.const nan)) (local.get $x)`, 0x7fc00000],
    [`(global.set $g ${arithmetic}) (global.get $g)`, 'nan:arithmetic'],
    [`(block (result f32) (f32.const 1) ${canonical} (br 0))`, 'nan:canonical'],
    [`(block (result f32) ${canonical} (f32.const 1) (br 0))`, one],
    [`${canonical} drop (f32.const 1)`, one],
    [`(i32.const 1) ${canonical} return`, 'nan:canonical'],
    [`(call $tail ${canonical})`, 'nan:canonical'],
    [`(call $id ${bits} (f32.const 1))`, one],
    [`(select ${canonical} (f32.const 1) (i32.const 0))`, one],
    [`(struct.get $s 0 (struct.new $s ${canonical} (i32.const 0)))`, 'nan:canonical'],
    [`(array.get $a (array.new $a ${canonical} (i32.const 3)) (i32.const 2))`, 'nan:canonical'],
    [
      `(local.set $a (array.new_default $a (i32.const 3))) (array.fill $a (local.get $a) (i32.const 0) ${canonical} (i32.const 3))
      (array.get $a (local.get $a) (i32.const 2))`,
      'nan:canonical',
    ],
    [
      `(block (result i32 f32) (try_table (catch $e 0) (throw $e (i32.const 0) ${canonical})) unreachable) return`,
      'nan:canonical',
    ],
    [`(f32x4.extract_lane 1 (f32x4.splat ${arithmetic}))`, 'nan:arithmetic'],
    [`(f32x4.extract_lane 0 (f32x4.replace_lane 1 (v128.const f32x4 1 1 1 1) ${canonical}))`, one],
  ])('%s', (body, value) => {
    const { results, conclusive } = run('f32', body);
    expect([results, conclusive]).toEqual([[f32(value)], true]);
  });

  test('an instruction that cannot tell NaNs apart has a certain result, or a certain trap', () => {
    expect(
      run('i32 i32', `(f32.ne ${arithmetic} (f32.const 0)) (i32.trunc_sat_f32_s ${canonical})`).results,
    ).toEqual([i32(1), i32(0)]);
    expect(run('i32', `(i32.trunc_f32_s ${canonical})`)).toMatchObject({
      code: 'invalid-conversion',
      conclusive: true,
    });
  });

  test('a vector is open lane by lane', () => {
    expect(run('v128', '(f64x2.sqrt (v128.const f64x2 -1 0))').results).toEqual([
      v128('f64', 'nan:canonical', 0),
    ]);
    expect(run('f64', '(f64x2.extract_lane 1 (f64x2.sqrt (v128.const f64x2 -1 0)))').results).toEqual([
      f64(0),
    ]);
  });

  test('a relaxed result is either of its variants', () => {
    const lanes = (first) => v128('i16', first, 0, 0, 0, 0, 0, 0, 0);
    const least = '(v128.const i16x8 -32768 0 0 0 0 0 0 0)';
    const [{ type, values }] = run('v128', `(i16x8.relaxed_q15mulr_s ${least} ${least})`).results;
    expect([type, new Set(values)]).toEqual(['either', new Set([lanes(32767), lanes(-32768)])]);
  });
});

describe('a NaN that the program replaces is conclusive', () => {
  const vector = (body, shape, lanes) =>
    loaded(`(func (export "f") (result v128) (local $v v128)
      (local.set $v (${shape}.sqrt (v128.const ${shape} ${lanes}))) ${body.replaceAll('V', '(local.get $v)')})`).call(
      'f',
    );
  const [positive32, positive64] = ['(v128.const f32x4 nan nan nan nan)', '(v128.const f64x2 nan nan)'];
  const lane = (k) => `(f32.eq (f32x4.extract_lane ${k} V) (f32x4.extract_lane ${k} V))`;
  const zeroUnless = (test) => `(if (result v128) ${test} (then V) (else (v128.const i64x2 0 0)))`;

  test('by select', () => {
    const body = `(local.tee $x ${arithmetic}) (f32.const nan) (f32.eq (local.get $x) (local.get $x)) select i32.reinterpret_f32`;
    expect(run('i32', body)).toMatchObject({ conclusive: true, results: [i32(0x7fc00000)] });
  });

  test.each([
    [
      `(v128.bitselect V ${positive32} (f32x4.eq V V))`,
      'f32x4',
      '1 -1 nan:0x1 0',
      [one, 0x7fc00000, 0x7fc00000, 0],
    ],
    [`(v128.bitselect ${positive64} V (f64x2.ne V V))`, 'f64x2', 'nan:0x1 1', [0, 0x7ff80000, 0, 0x3ff00000]],
    ['(v128.and V (f32x4.eq V V))', 'f32x4', '1 -1 1 1', [one, 0, one, one]],
    ['(v128.andnot V (f32x4.ne V V))', 'f32x4', '1 -1 1 1', [one, 0, one, one]],
    ['(v128.or V (f32x4.ne V V))', 'f32x4', '1 -1 1 1', [one, -1, one, one]],
  ])('lane by lane: %s', (body, shape, lanes, result) => {
    expect(vector(body, shape, lanes)).toMatchObject({ conclusive: true, results: [v128('i32', ...result)] });
  });

  describe.each([
    `(i32.and (i32.and ${lane(0)} ${lane(1)}) (i32.and ${lane(2)} ${lane(3)}))`,
    '(i32x4.all_true (f32x4.eq V V))',
    '(i32.eqz (v128.any_true (f32x4.ne V V)))',
  ])('as a whole: %s', (test_) => {
    test.each([
      ['f32x4', '1 1 -1 1'],
      ['f64x2', '1 -1'],
      ['f64x2', 'nan:0x1 1'],
    ])('%s %s', (shape, lanes) => {
      const reply = vector(zeroUnless(test_), shape, lanes);
      expect(reply).toMatchObject({ conclusive: true, results: [v128('i32', 0, 0, 0, 0)] });
    });
  });

  test.each([
    [`(v128.bitselect ${positive32} V (f32x4.eq V V))`, 'f32x4', '1 -1 1 1'],
    [`(v128.bitselect V ${positive32} (v128.const i32x4 0 0x80000000 0 0))`, 'f32x4', '1 -1 1 1'],
    ['(v128.bitselect (v128.const i64x2 0 0) (v128.const i64x2 -1 -1) V)', 'f32x4', '1 -1 1 1'],
    ['(v128.and V (f64x2.eq V V))', 'f32x4', '1 -1 1 1'],
    ['(v128.and V (f32x4.eq V V))', 'f64x2', 'nan:0x1 1'],
    [zeroUnless(lane(0)), 'f64x2', 'nan:0x1 1'],
    [zeroUnless('(i8x16.all_true V)'), 'f32x4', 'nan:0x1 nan:0x1 nan:0x1 nan:0x1'],
  ])('but not while an open bit may get through: %s', (body, shape, lanes) => {
    expect(vector(body, shape, lanes).conclusive).toBe(false);
  });
});

describe('in the deterministic profile', () => {
  const options = { profile: 'deterministic' };

  test('a NaN is the positive canonical one, wherever its bits go', () => {
    const reply = run(
      'f32 i32',
      `${arithmetic} (if (result i32) ${bits} (then ${bits}) (else unreachable))`,
      options,
    );
    expect(reply).toMatchObject({ conclusive: true, results: [f32(0x7fc00000), i32(0x7fc00000)] });
  });

  test('a relaxed instruction has one result', () => {
    const swizzled = '(i8x16.relaxed_swizzle (v128.const i64x2 -1 -1) (v128.const i64x2 16 0))';
    expect(run('i32', `(i8x16.bitmask ${swizzled})`, options).results).toEqual([i32(0xfffe)]);
  });

  test('growth is still open', () => {
    expect(run('i32', '(memory.grow (i32.const 1))', options).results[0].type).toBe('either');
  });
});

describe('what a choice has leaked into is inconclusive', () => {
  test.each([
    [bits, 'i32.reinterpret_f32'],
    [`(i32.add ${bits} (i32.const 1))`, 'i32.reinterpret_f32'],
    [`(f32.store (i32.const 8) ${canonical}) (i32.load8_u (i32.const 11))`, 'f32.store'],
    [
      `(f32.store (i32.const 8) ${canonical}) (memory.copy (i32.const 20) (i32.const 8) (i32.const 4)) (i32.load (i32.const 23))`,
      'f32.store',
    ],
    [`(memory.fill (i32.const 0) ${bits} (i32.const 4)) (i32.load8_u (i32.const 3))`, 'i32.reinterpret_f32'],
    [`(f32.lt (f32.copysign (f32.const 1) ${canonical}) (f32.const 0))`, 'f32.copysign'],
    [`(i32x4.extract_lane 0 (f32x4.splat ${canonical}))`, 'i32x4.extract_lane'],
    [`(select (i32.const 1) (i32.const 2) ${bits})`, 'i32.reinterpret_f32'],
    [`(struct.get_u $s 1 (struct.new $s (f32.const 0) ${bits}))`, 'i32.reinterpret_f32'],
  ])('the value of %s', (body, leak) => {
    const reply = run('i32 i32', `${body} (i32.const 4)`);
    expect(reply).not.toHaveProperty('inconclusive');
    expect(reply.conclusive).toBe(false);
    expect(reply.results[0].inconclusive).toMatchObject({
      choice: 'nan',
      instruction: 'f32.div',
      function: 2,
      leak: { instruction: leak },
    });
    expect(reply.results[1]).toEqual(i32(4));
  });

  test('a relaxed result that is used', () => {
    const swizzled = '(i8x16.relaxed_swizzle (v128.const i64x2 -1 -1) (v128.const i64x2 16 0))';
    expect(run('i32', `(i8x16.bitmask ${swizzled})`).results[0].inconclusive).toEqual({
      choice: 'relaxed',
      instruction: 'i8x16.relaxed_swizzle',
      function: 2,
      position: 2,
      leak: { instruction: 'i8x16.bitmask', function: 2, position: 3 },
    });
  });

  test.each([
    `(if ${bits} (then nop))`,
    `(drop (i32.load8_u ${bits}))`,
    `(drop (i32.div_u (i32.const 1) ${bits}))`,
    `(drop (table.get ${bits}))`,
  ])('the whole outcome, where it decides a step: %s', (body) =>
    expect(run('', body)).toMatchObject({ conclusive: false, inconclusive: { instruction: 'f32.div' } }),
  );

  test('only the bytes that were stored, until they are overwritten', () => {
    const { ask, call } =
      loaded(`${fields} (func (export "f") (v128.store (i32.const 16) (f32x4.sqrt (v128.const f32x4 1 -1 1 -1))))
      (func (export "wipe") (i32.store (i32.const 28) (i32.const 0)))`);
    expect(call('f').conclusive).toBe(true);
    expect(ask({ op: 'memory', export: 'm' }).inconclusiveBytes).toMatchObject([
      { offset: 20, length: 4 },
      { offset: 28, length: 4 },
    ]);
    call('wipe');
    const expected = new Float32Array([1, 0, 1, 0]);
    expect(ask({ op: 'memory', export: 'm', offset: 16, length: 16, as: 'sha256' })).toMatchObject({
      sha256: createHash('sha256').update(expected).digest('hex'),
      inconclusiveBytes: [{ offset: 20, length: 4, cause: { instruction: 'f32x4.sqrt' } }],
    });
  });

  test("a stub's argument, and an object's field", () => {
    const { call } =
      loaded(`(import "a" "b" (func (param i32 f32))) (type $s (struct (field i32) (field i32)))
      (func (export "f") (result anyref) (call 0 ${bits} ${canonical}) (struct.new $s (i32.const 1) ${bits}))`);
    const { calls, heap } = call('f');
    expect(calls[0].args).toMatchObject([{ inconclusive: { choice: 'nan' } }, f32('nan:canonical')]);
    expect(heap[0].fields.map((field) => 'inconclusive' in field)).toEqual([false, true]);
  });
});

describe.each([
  ['a branch on open bits', `(if ${bits} (then nop))`, 'nan'],
  ['running out of fuel', '(loop (br 0))', 'fuel'],
])('after %s', (_, body, choice) => {
  function after() {
    const oracle = open({ fuel: 1000 });
    oracle.load('(global (export "g") (mut i32) (i32.const 1))', { name: 'apart' });
    oracle.load(`${fields} (global (export "fixed") (ref $s) (struct.new_default $s)) (data $d "x") (func (export "f") ${body})
      (func (export "pure") (result f32) (f32.const 1)) (func (export "set") (global.set $g (f32.const 1)))
      (func (export "init") (memory.init $d (i32.const 0) (i32.const 0) (i32.const 1)))`);
    oracle.call('f');
    return oracle;
  }

  test('whatever the engine might have written is inconclusive', () => {
    const { ask, call } = after();
    expect(ask({ op: 'global', export: 'g' }).value.inconclusive.choice).toBe(choice);
    expect(ask({ op: 'global', export: 'fixed' }).heap[0].fields[0].inconclusive.choice).toBe(choice);
    expect(ask({ op: 'table', export: 't' })).toMatchObject({
      sizeInconclusive: { choice },
      elements: [{ inconclusive: { choice } }, {}],
    });
    expect(ask({ op: 'memory', export: 'm' }).inconclusiveBytes).toMatchObject([
      { offset: 0, length: 65536 },
    ]);
    expect(call('init').inconclusive.choice).toBe(choice);
  });

  test('an unlinked instance, a pure call and what is written afresh are conclusive', () => {
    const { ask, call } = after();
    expect(ask({ op: 'global', instance: 'apart', export: 'g' }).conclusive).toBe(true);
    expect(call('pure').conclusive).toBe(true);
    call('set');
    expect(ask({ op: 'global', export: 'g' }).value).toEqual(f32(one));
  });
});

test('bulk instructions that no taint can reach cost the same fuel, and choices after them are still followed', () => {
  const copy = '(memory.copy (i32.const 8) (i32.const 0) (i32.const 100))';
  const after = (first) => run('i32', `${first} ${copy} ${bits}`);
  const [clean, tainted] = ['drop', 'local.set $x'].map((use) => after(`(${use} ${canonical})`));
  expect([clean.conclusive, clean.fuelUsed]).toEqual([false, tainted.fuelUsed]);
  expect(clean.fuelUsed).toBeGreaterThan(300);
});

describe('growth', () => {
  const grow = (n) => `(memory.grow (i32.const ${n}))`;

  test('may fail at any time, and must fail past the maximum', () => {
    expect(run('i32', grow(1)).results).toEqual([{ type: 'either', values: [i32(1), i32(-1)] }]);
    expect(run('i32', grow(3)).results).toEqual([i32(-1)]);
  });

  test('leaves open only the accesses that depend on it', () => {
    const load = (address) => run('i32', `(drop ${grow(1)}) (i32.load8_u (i32.const ${address}))`);
    expect([65535, 65536, 131071, 131072].map((address) => load(address).conclusive)).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  test('leaves open whether a later module links', () => {
    const { ask, load } = open();
    load(`(memory (export "m") 1) (func (drop ${grow(1)})) (start 0)`, { name: 'a' });
    expect(ask({ op: 'memory', export: 'm', length: 0 }).sizeInconclusive).toMatchObject({
      instruction: 'memory.grow',
    });
    expect([1, 3, 2].map((min) => load(`(import "a" "m" (memory ${min}))`).conclusive)).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('is certain when the harness says that it is granted, but not where only a cap refuses it', () => {
    const options = { growth: 'granted', caps: { memoryPages: 2 } };
    expect(run('i32 i32', `${grow(1)} (i32.load (i32.const 65536))`, options).results).toEqual([
      i32(1),
      i32(0),
    ]);
    expect(run('i32', grow(2), options).results[0].type).toBe('either');
  });
});
