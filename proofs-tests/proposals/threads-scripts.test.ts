import { describe, expect, test } from 'vitest';
import { rulesWith } from '../../src/embedding/rules.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { compiledEngine } from '../../src/tools/compiler/engine.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { printScript } from '../../src/tools/script/print.js';
import { runScript } from '../../src/tools/script/run.js';
import { explore } from '../../src/tools/script/threads/explore.js';
import { showResult } from '../../src/tools/script/verdict.js';
import { vdash } from '../support/cli.js';

const rules = rulesWith('threads');
const c = (n: number) => `(i32.const ${n})`;
const load = (at: number, how = '') => `(i32.${how}load ${c(at)})`;
const store = (at: number, value: string, how = '') => `(i32.${how}store ${c(at)} ${value})`;
const increment = store(0, `(i32.add ${load(0)} ${c(1)})`);
const wait = (at: number, timeout = -1) => `(memory.atomic.wait32 ${c(at)} ${c(0)} (i64.const ${timeout}))`;
const notify = (at: number, n = 1) => `(memory.atomic.notify ${c(at)} ${c(n)})`;
const spinWhile = (condition: string) => `(loop (br_if 0 ${condition}))`;
/** A few hundred accesses that no other thread minds. */
const busy = (at: number) =>
  `(loop ${store(at, `(i32.add ${load(at)} ${c(1)})`)} (br_if 0 (i32.lt_u ${load(at)} ${c(150)})))`;

/** Runs each body in a thread of its own over one memory, and then expects `word` at address 0. */
function threads(bodies: string[], word: number): string {
  const run = (body) =>
    `(register "m" $m) (module (memory (import "m" "m") 1 1 shared) (func (export "f") ${body})) (invoke "f")`;
  return `(module $m (memory (export "m") 1 1 shared)) (register "m")
    ${bodies.map((body, i) => `(thread $t${i} (shared (module $m)) ${run(body)})`).join('\n')}
    ${bodies.map((_, i) => `(wait $t${i})`).join(' ')}
    (module (memory (import "m" "m") 1 1 shared) (func (export "f") (result i32) ${load(0)}))
    (assert_return (invoke "f") ${c(word)})`;
}

function tried(text: string, count = 30, from = 0, settings = {}) {
  const { told, thrown, ...rest } = explore(
    parseScript(text),
    { settings: { rules, ...settings }, fuel: 1e6 },
    from,
    count,
  );
  expect(thrown).toBeUndefined();
  return { ...rest, failures: told.filter(({ passed }) => !passed).map(({ result }) => showResult(result)) };
}

describe('within tens of schedules, and again from its seed, the scheduler finds', () => {
  const plainLock = `${spinWhile(load(8))} ${store(8, c(1))} ${increment} ${store(8, c(0))}`;
  test.each([
    ['a lost update', threads([increment, increment], 2), c(1)],
    ['a lost update after much else', threads([busy(100) + increment, busy(200) + increment], 2), c(1)],
    ['a lock without atomics', threads([plainLock, plainLock], 2), c(1)],
    [
      'a lost wake-up',
      threads(
        [
          `(if (i32.eqz ${load(8, 'atomic.')}) (then (drop ${wait(16)})))`,
          `${store(8, c(1), 'atomic.')} (drop ${notify(16)})`,
        ],
        0,
      ),
      'deadlock: the script waits for $t0, $t0 waits at address 16',
    ],
  ])('%s', (_, text, failure) => {
    const found = tried(text, 40);
    expect(found.failures).toEqual([failure]);
    expect(found.seed).toBeGreaterThan(0);
    expect(tried(text, 1, found.seed)).toMatchObject({ tried: 1, seed: found.seed, failures: [failure] });
  });
});

describe('no schedule fails, and there is no data race, with', () => {
  const take = `(i32.atomic.rmw.xchg ${c(8)} ${c(1)})`;
  const spinLock = `${spinWhile(take)} ${increment} ${store(8, c(0), 'atomic.')}`;
  const futex = `(loop (if ${take} (then (drop (memory.atomic.wait32 ${c(8)} ${c(1)} (i64.const -1))) (br 1))))
    ${increment} ${store(8, c(0), 'atomic.')} (drop ${notify(8)})`;
  const countingSpin = `(local i32) (loop (local.set 0 (i32.add (local.get 0) ${c(1)})) (br_if 0 (i32.eqz ${load(8, 'atomic.')})))`;
  test.each([
    ['atomic updates', threads(Array(3).fill(`(drop (i32.atomic.rmw.add ${c(0)} ${c(1)}))`), 3)],
    ['a spin lock', threads([spinLock, spinLock, spinLock], 3)],
    ['a lock that waits', threads([futex, futex, futex], 3)],
    [
      'a spin loop that never repeats a state',
      threads([countingSpin + increment, increment + store(8, c(1), 'atomic.')], 2),
    ],
    [
      'a notification that orders two accesses',
      threads([`(drop ${wait(8)}) ${increment}`, increment + spinWhile(`(i32.eqz ${notify(8)})`)], 2),
    ],
    [
      'neighbouring bytes',
      threads(
        [0, 1].map((at) => `(i32.store8 ${c(at)} ${c(1)})`),
        257,
      ),
    ],
    [
      'a long timeout that is notified',
      threads([store(0, wait(8, 1e10)), spinWhile(`(i32.eqz ${notify(8)})`)], 0),
    ],
    [
      'a long timeout that another thread spins for',
      threads([store(0, wait(8, 1e15), 'atomic.'), spinWhile(`(i32.eqz ${load(0, 'atomic.')})`)], 2),
    ],
  ])('%s', (_, text) => {
    expect(tried(text, 12)).toMatchObject({ tried: 12, failures: [], race: undefined });
  });

  test('the soundness check listening', () => {
    const observer = new SoundnessChecker({ full: 'calls' });
    expect(tried(threads([futex, futex], 2), 5, 0, { observer }).failures).toEqual([]);
    expect(observer.stepsChecked).toBeGreaterThan(100);
  });
});

test('a data race is reported even where no interleaving fails', () => {
  const published = threads(
    [store(0, c(1)) + store(8, c(1)), `${spinWhile(`(i32.eqz ${load(8)})`)} ${increment}`],
    2,
  );
  expect(tried(published, 5)).toMatchObject({ failures: [], race: { address: 8 } });
});

test('threads that spin for each other are deadlocked, and the script goes on', () => {
  const after = (mine, other) =>
    `${spinWhile(`(i32.eqz ${load(other, 'atomic.')})`)} ${store(mine, c(1), 'atomic.')}`;
  const message = 'deadlock: the script waits for $t0, $t0 spins in a loop, $t1 spins in a loop';
  expect(tried(threads([after(8, 12), after(12, 8)], 0)).failures).toEqual([message, message]);
});

test('a notification wakes no more than it asks for, the earliest first', () => {
  const sleep = (ns) => `(drop ${wait(64, ns)})`;
  const waiter = (delay, bit) =>
    `${sleep(delay)} (if (i32.eqz ${wait(8, 1e9)}) (then (drop (i32.atomic.rmw.or ${c(0)} ${c(bit)}))))`;
  const waker = `${sleep(4e6)} (if (i32.ne ${notify(8, 2)} ${c(2)}) (then unreachable))`;
  expect(tried(threads([waiter(3e6, 1), waiter(1e6, 2), waiter(2e6, 4), waker], 6), 5).failures).toEqual([]);
});

test('a thread sees only what it is given, and runs to its end though no one waits for it', () => {
  const text = `(module $m (func (export "f"))) (thread $a (thread $b (invoke $m "f"))) (thread (shared (module $n))) (wait $b)`;
  expect(tried(text).failures).toEqual(['unknown module $n', 'unknown thread $b', 'unknown instance $m']);
});

test('a script with threads is printed as it is read', () => {
  const text =
    '(thread $a (shared (module $m)) (shared (module $n))\n  (thread\n    (get "g")\n  )\n  (wait)\n)\n(wait $a)\n';
  expect(printScript(parseScript(text))).toBe(text);
});

test.each([
  [{}, /threads proposal.*--enable threads$/],
  [{ rules, engine: compiledEngine() }, /needs the reference engine/],
])('`thread` and `wait` are refused where they cannot run', (settings, message) => {
  const verdicts = [...runScript(parseScript('(thread $a) (wait $a)'), { settings })];
  expect(verdicts.map(({ result }) => showResult(result))).toEqual(
    Array(2).fill(expect.stringMatching(message)),
  );
});

test('the command gives the seed of a schedule that fails, and says what it explores', () => {
  const run = (...more) =>
    vdash(['wast', '--enable', 'threads', '--json', 'docs/examples/lost-update.wast', ...more]);
  const found = JSON.parse(run('--schedules', '40').stdout);
  expect(found).toMatchObject({ failed: 1, memoryModel: 'sequential consistency' });
  const replayed = run('--seed', `${found.files[0].schedules.failingSeed}`);
  expect([replayed.status, JSON.parse(replayed.stdout).failures]).toEqual([1, found.failures]);
});
