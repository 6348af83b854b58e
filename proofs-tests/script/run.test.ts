import { describe, expect, test } from 'vitest';
import { UsageError } from '../../src/execution/errors.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { showResult, tally } from '../../src/tools/script/verdict.js';

const run = (text, options = {}) => [...runScript(parseScript(text), options)];
const last = (text, options = {}) => run(text, options).at(-1);
const failures = (verdicts) =>
  verdicts.filter(({ passed }) => !passed).map(({ result }) => showResult(result));

const subjects = `(module
  (tag $e) (type $s (struct)) (type $a (array i8))
  (global (export "g") i32 (i32.const 7))
  (func $one (export "one") (result i32) (i32.const 1))
  (func (export "f32") (param f32) (result f32) (local.get 0))
  (func (export "f64") (param f64) (result f64) (local.get 0))
  (func (export "v128") (param v128) (result v128) (local.get 0))
  (func (export "extern") (param externref) (result externref) (local.get 0))
  (func (export "any") (param anyref) (result anyref) (local.get 0))
  (func (export "func") (result funcref) (ref.func $one))
  (func (export "i31") (result anyref) (ref.i31 (i32.const 1)))
  (func (export "struct") (result anyref) (struct.new $s))
  (func (export "array") (result anyref) (array.new_fixed $a 0))
  (func (export "trap") (unreachable))
  (func (export "throw") (throw $e))
  (func (export "spin") (loop (br 0)))
  (func $recur (export "recur") (call $recur)))`;

describe('a result pattern', () => {
  test.each([
    [
      '(invoke "one")',
      '(i32.const 1)',
      ['(i32.const 2)', '(i64.const 1)', '', '(i32.const 1) (i32.const 1)', '(ref)'],
    ],
    ['(get "g")', '(either (i32.const 1) (i32.const 7))', ['(either (i32.const 1) (i32.const 2))']],
    [
      '(invoke "f32" (f32.const -0))',
      '(f32.const -0)',
      ['(f32.const 0)', '(f64.const -0)', '(f32.const nan:arithmetic)'],
    ],
    [
      '(invoke "f32" (f32.const -nan))',
      '(f32.const nan:canonical)',
      ['(f32.const nan)', '(f64.const nan:canonical)'],
    ],
    ['(invoke "f32" (f32.const nan:0x400001))', '(f32.const nan:arithmetic)', ['(f32.const nan:canonical)']],
    [
      '(invoke "f64" (f64.const nan:0x1))',
      '(f64.const nan:0x1)',
      ['(f64.const nan:arithmetic)', '(f64.const nan:0x2)'],
    ],
    [
      '(invoke "v128" (v128.const f64x2 nan 1))',
      '(v128.const f64x2 nan:canonical 1)',
      ['(v128.const f64x2 nan:canonical 2)', '(v128.const f64x2 1 nan:canonical)'],
    ],
    [
      '(invoke "v128" (v128.const i64x2 -1 0))',
      '(v128.const i16x8 0xffff -1 -1 -1 0 0 0 0)',
      ['(v128.const i16x8 -1 -1 -1 -1 0 0 0 1)'],
    ],
    [
      '(invoke "extern" (ref.extern 1))',
      '(ref.extern 1)',
      ['(ref.extern 2)', '(ref.host 1)', '(ref.null)', '(ref.any)'],
    ],
    ['(invoke "extern" (ref.null extern))', '(ref.null)', ['(ref.extern)', '(ref)']],
    ['(invoke "any" (ref.host 1))', '(ref.host 1)', ['(ref.host 2)', '(ref.extern 1)', '(ref.eq)']],
    ['(invoke "func")', '(ref.func)', ['(ref.extern)', '(ref.any)', '(ref.null func)']],
    ['(invoke "i31")', '(ref.i31)', ['(ref.struct)']],
    ['(invoke "struct")', '(ref.eq)', ['(ref.array)', '(ref.i31)']],
    ['(invoke "array")', '(ref.array)', ['(ref.struct)']],
  ])('for %s is %s and no other', (action, right, wrongs) => {
    const script = [right, ...wrongs].map((pattern) => `(assert_return ${action} ${pattern})`).join('');
    const [, ...verdicts] = run(subjects + script);
    expect(verdicts.map(({ result }) => result.kind)).toEqual(verdicts.map(() => 'returned'));
    expect(verdicts.map(({ passed }) => passed)).toEqual([true, ...wrongs.map(() => false)]);
  });
});

/** Something that ends in each way, with the assertion and the message that are true of it. */
const endings = [
  ['assert_return', '(invoke "one")', '(i32.const 1)'],
  ['assert_exception', '(invoke "throw")', ''],
  ['assert_trap', '(invoke "trap")', '"unreachable"'],
  ['assert_exhaustion', '(invoke "recur")', '"call stack exhausted"'],
  ['assert_trap', '(module (memory 0) (data (i32.const 0) "a"))', '"out of bounds memory access"'],
  ['assert_unlinkable', '(module (import "spectest" "none" (func)))', '"unknown import"'],
  ['assert_invalid', '(module (func (result i32)))', '"type mismatch"'],
  ['assert_malformed', '(module quote "(func (frob))")', '"unknown operator"'],
  ['assert_malformed', '(module binary "wasm\\01\\00\\00\\00")', '"magic header not detected"'],
  ['assert_malformed_custom', '(module quote "(@custom)")', '"@custom annotation"'],
];

describe.each(endings)('%s of %s', (kind, subject, expected) => {
  const assertion = (of, what) => `${subjects} (${kind} ${of} ${what})`;

  test('passes', () => {
    expect(last(assertion(subject, expected)).passed).toBe(true);
  });

  test('is false of whatever ends in another way, even if any message will do', () => {
    // A malformed annotation makes a text malformed too.
    const others = endings.filter(([other]) => !other.startsWith(kind)).map(([, other]) => other);
    for (const other of [...others, '(module)'])
      expect(last(assertion(other, expected), { anyMessage: true }).passed, other).toBe(false);
  });

  if (expected.startsWith('"'))
    test('is false with another message, unless any message will do', () => {
      const inside = `"${expected.slice(2)}`;
      expect(last(assertion(subject, inside)).passed).toBe(false);
      expect(last(assertion(subject, inside), { anyMessage: true }).passed).toBe(true);
    });
});

describe('the runner', () => {
  test('counts assertions, and other commands only where they fail', () => {
    const script = `${subjects} (invoke "one") (invoke "trap") (register "m" $none) (frob)
      (assert_return (invoke "none")) (assert_return (invoke "one" (i32.const 0)) (i32.const 1))
      (assert_return (invoke "one") (i32.const 1))`;
    expect(tally(run(script))).toEqual({ passed: 1, failed: 5 });
  });

  test('does not fall back on an earlier module when the latest has failed', () => {
    const verdict = last(
      `${subjects} (module (func (result i32))) (assert_return (invoke "one") (i32.const 1))`,
    );
    expect(showResult(verdict.result)).toBe('the latest instance is missing, because its command failed');
  });

  test('makes a fresh instance of a definition each time, and none before', () => {
    const printed = [];
    const script = `(module definition $M
        (import "spectest" "print_i32" (func $print (param i32)))
        (global $n (export "n") (mut i32) (i32.const 0))
        (func $count (export "count") (global.set $n (i32.add (global.get $n) (i32.const 1))) (call $print (global.get $n)))
        (start $count))
      (module instance $A $M) (module instance $B $M) (invoke $A "count") (register "a" $A)
      (module (global (export "n") (import "a" "n") (mut i32)))
      (assert_return (get "n") (i32.const 2)) (assert_return (get $B "n") (i32.const 1))`;
    expect(tally(run(script, { print: (line) => printed.push(line) }))).toEqual({ passed: 2, failed: 0 });
    expect(printed).toEqual(['1 : i32', '1 : i32', '2 : i32']);
  });

  test('gives spectest the values of its specification', () => {
    const script = `(module
        (global (export "i") (import "spectest" "global_i64") i64)
        (global (export "f") (import "spectest" "global_f32") f32)
        (import "spectest" "table" (table 10 20 funcref))
        (import "spectest" "memory" (memory 1 2))
        (import "spectest" "print_f64_f64" (func (param f64 f64))))
      (assert_return (get "i") (i64.const 666)) (assert_return (get "f") (f32.const 666.6))`;
    expect(tally(run(script))).toEqual({ passed: 2, failed: 0 });
  });

  test('gives up an action that outlasts its fuel, which is not exhaustion', () => {
    const verdicts = run(`${subjects} (assert_exhaustion (invoke "spin") "") (invoke "one")`, { fuel: 1000 });
    expect(failures(verdicts)).toEqual(['out of fuel']);
  });

  test("lets the store's observer hear validation and execution", () => {
    const heard = new Set();
    const observer = { leave: (goal) => heard.add(goal.rule), step: (rule) => heard.add(rule) };
    run('(module (func (export "f") (nop))) (invoke "f")', { settings: { observer } });
    expect([...heard]).toEqual(expect.arrayContaining(['Instr_ok/nop', 'Step_pure/nop']));
  });
});

describe('meta commands', () => {
  function withFiles(script, contents = {}) {
    const disk = new Map(Object.entries(contents));
    const files = {
      read(name) {
        const data = disk.get(name);
        if (data === undefined) throw new UsageError(`no file ${name}`);
        return typeof data === 'string' ? { name, text: data } : { name, bytes: data };
      },
      write: (name, data) => void disk.set(name, data),
    };
    return { verdicts: run(script, { files }), disk };
  }
  const seven = '(module (func (export "f") (result i32) (i32.const 7)))';
  const isSeven = (name = '') => `(assert_return (invoke ${name}"f") (i32.const 7))`;

  test.each(['m.wasm', 'm.wat', 'm.wast', 'm.bin.wast'])(
    'a module that is written to %s can be read again',
    (name) => {
      const { verdicts } = withFiles(
        `${seven} (output "${name}") (module) (input $M "${name}") (module) ${isSeven('$M ')}`,
      );
      expect(tally(verdicts)).toEqual({ passed: 1, failed: 0 });
    },
  );

  test('a named script has its inputs expanded and its outputs left out', () => {
    const script =
      '(script $S (input "a.wast") (output "m.wat")) (output $S "s.wast") (output $S "s.bin.wast")';
    const { verdicts, disk } = withFiles(script, { 'a.wast': `${seven} ${isSeven()}` });
    expect(tally(verdicts)).toEqual({ passed: 1, failed: 0 });
    expect(disk.get('s.wast')).toBe(`${seven}\n${isSeven()}\n`);
    expect(disk.get('s.bin.wast')).toMatch(/^\(module binary\n {2}"\\00asm/);
  });

  test('a file that is missing, is its own input or has no known format fails alone', () => {
    const script = `(input "none") (input "a") ${seven} (output "m.js") ${isSeven()}`;
    const { verdicts } = withFiles(script, { a: '(input "b")', b: '(input "a")' });
    expect(failures(verdicts)).toEqual([
      'no file none',
      'a is its own input',
      expect.stringMatching(/^cannot write "m.js"/),
    ]);
    expect(tally(verdicts).passed).toBe(1);
  });
});
