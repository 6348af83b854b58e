import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { encode } from '../../src/binary/encode.js';
import { parse } from '../../src/text/parse.js';
import { Backend } from '../../src/tools/companion/backend/backend.js';
import { root } from '../support/cli.js';

const backend = new Backend(new Map());
const projectOf = (...texts) => ({
  modules: texts.map((text, i) =>
    typeof text === 'string'
      ? { name: `m${i}`, text }
      : { name: `m${i}`, text: '', binary: Buffer.from(text).toString('base64') },
  ),
  amendment: null,
  unchecked: false,
});
const example = (name) => readFileSync(join(root, 'src/tools/companion/examples', name), 'utf8');
const focusOf = ({ modules }) => ({ shown: modules.length - 1 });

async function browse(project, kind, move = { kind: 'start' }) {
  const view = await backend.browse(project, focusOf(project), kind, [], move);
  return { ...view, chosen: view.rows.find(({ id }) => id === view.chosen) };
}
const everyRow = async (project, kind) => (await browse(project, kind, { kind: 'unfold all', id: '' })).rows;

async function contextOf(project, { id }) {
  const components = await backend.context(project, focusOf(project), id);
  return Object.fromEntries(components.map(({ name, entries }) => [name, entries.map(({ text }) => text)]));
}

async function run(project, target, goal = { step: 1e6 }) {
  for (;;) {
    const told = await backend.goTo(project, { call: { name: null, args: [] }, ...target }, goal);
    if (told.arrived !== false) return told;
  }
}

describe('a derivation', () => {
  test('has at each node the context of that moment', async () => {
    const project = projectOf(example('unset.wat'));
    const gets = (await everyRow(project, 'derivation')).filter(({ rule }) => rule === 'Instr_ok/local.get');
    const contexts = await Promise.all(gets.map((row) => contextOf(project, row)));
    expect(contexts.map(({ locals, labels }) => [locals[1], labels])).toEqual([
      ['unset (ref extern)', ['[]', '[(ref extern)]']],
      ['set (ref extern)', ['[]', '[(ref extern)]']],
      ['unset (ref extern)', ['[(ref extern)]']],
    ]);
    expect(gets[2].why[0]).toMatch(/^Line 7 sets local \$x, but inside the block of line 6/);
  });

  test('lets a definition see only what comes before it, though it is derived later', async () => {
    const project = projectOf(
      '(type (struct)) (type (array i8)) (global i32 (i32.const 1)) (global i64 (i64.const 2))',
    );
    const rows = await everyRow(project, 'derivation');
    const seen = (rule, component) =>
      Promise.all(
        rows
          .filter((row) => row.rule === rule)
          .map(async (row) => (await contextOf(project, row))[component]?.length ?? 0),
      );
    expect(
      await Promise.all([
        seen('Type_ok', 'types'),
        seen('Subtype_ok', 'types'),
        seen('Instr_ok/const', 'globals'),
      ]),
    ).toEqual([
      [0, 1],
      [1, 2],
      [0, 1],
    ]);
  });

  // prettier-ignore
  test.each([
    ['(rec (type $a (struct)) (type $b (struct)))', '$a and $b are at positions 0 and 1 of one group'],
    ['(type $a (struct)) (rec (type $b (struct)) (type (func)))', 'the group of $a has 1 member, and that of $b has 2'],
    ['(rec (type $a (struct)) (type (func))) (rec (type (func)) (type $b (struct)))', '$a is at position 0 of its group, and $b at position 1'],
    ['(rec (type $a (struct)) (type $c (array i8))) (rec (type $b (struct)) (type $d (array i16)))',
      'differ at position 1: $c and $d have different structures'],
    ['(type $a (array (ref null $a))) (type $b (array (ref null $a)))', 'where $a names $a, position 0 of its own group, $b names $a, outside its group'],
    ['(type $c (struct)) (type $d (sub (struct))) (type $a (array (ref $c))) (type $b (array (ref $d)))', 'In turn, $c is final and $d is not'],
  ])('says where the groups differ in %s', async (types, difference) => {
    const { chosen } = await browse(projectOf(`${types} (func (param (ref $a)) (result (ref $b)) local.get 0)`), 'derivation');
    expect(chosen.why.join('\n')).toContain(difference);
  });

  test('has the matching of each import', async () => {
    const project = projectOf(
      example('globals.wat'),
      example('supertype.wat').replaceAll('"globals"', '"m0"'),
    );
    const rows = (await everyRow(project, 'derivation')).filter(({ rule }) =>
      rule.startsWith('Globaltype_sub'),
    );
    expect(rows.map(({ rule, holds }) => [rule, holds])).toEqual([
      ['Globaltype_sub/const', true],
      ['Globaltype_sub/var', false],
    ]);
    expect((await browse(project, 'derivation')).chosen.rule).toBe('Globaltype_sub/var');
  });

  test('reaches a failure under thousands of blocks', async () => {
    const { chosen } = await browse(
      projectOf(`(func ${'block '.repeat(2000)} i32.add ${'end '.repeat(2000)})`),
      'derivation',
    );
    expect(chosen).toMatchObject({ rule: 'Instr_ok/binop', holds: false });
  });
});

describe('the bytes', () => {
  const text = `(rec (type $s (sub (struct (field (mut i8)) (field (ref null $s))))) (type (func (param i64))))
    (import "a" "b" (table i64 1 2 funcref)) (tag) (memory 1 300) (global (mut i32) (i32.const 1)) (start 0)
    (func (export "f") (local i32) (if (i32.const 0) (then (br_table 0 1 (i32.load offset=200 (i32.const 0))))) (data.drop 0))
    (elem (table 0) (i64.const 0) funcref (ref.null func)) (elem declare func 0) (data "xyz") (@custom "c" "d")`;
  const bytes = encode(parse(text));

  test('are each in exactly one range that has no parts', async () => {
    const leaves = (await everyRow(projectOf(bytes), 'bytes')).filter(({ isOpen }) => isOpen === undefined);
    expect(
      leaves.flatMap(({ range: { start, end } }) => Array.from({ length: end - start }, (_, i) => start + i)),
    ).toEqual([...bytes.keys()]);
  });

  test('lead to the text, and the text to them', async () => {
    const project = projectOf(text);
    const { chosen: limits } = await browse(project, 'bytes', { kind: 'start', seek: 'Bmemtype' });
    const spot = await backend.spotOf(project, focusOf(project), limits.place);
    expect([limits.hex, text.slice(spot.start, spot.end)]).toEqual(['01 01 ac 02', '(memory 1 300)']);
    // The `if` before it has an `else` among the positions, and none among the bytes.
    const { chosen: drop } = await browse(project, 'bytes', {
      kind: 'text',
      offset: text.indexOf('data.drop'),
    });
    expect(drop).toMatchObject({ rule: 'Binstr', hex: 'fc 09 00' });
  });

  test('of a damaged file show the decoder’s reason at a range that holds its place', async () => {
    let refused = 0;
    for (let at = 0; at < bytes.length; at++)
      for (const damaged of [bytes.slice(0, at), bytes.with(at, 0xff)]) {
        const project = projectOf(damaged);
        const [problem] = (await backend.analyse(project)).problems;
        const [, offset, message] = /^at (0x\w+): (.*)/.exec(problem?.message ?? '') ?? [];
        if (offset === undefined) continue;
        const { range, failure } = (await browse(project, 'bytes')).chosen;
        expect([failure, range.start <= Number(offset) && Number(offset) <= range.end]).toEqual([
          message,
          true,
        ]);
        refused++;
      }
    expect(refused).toBeGreaterThan(bytes.length);
  });
});

describe('a script', () => {
  const project = projectOf(`(module definition $d (global (export "g") (mut i32) (i32.const 0))
      (func (export "next") (result i32) (global.set 0 (i32.add (global.get 0) (i32.const 1))) (global.get 0)))
    (module instance $i $d) (register "i") (invoke "next")
    (module (func (import "i" "next") (result i32)) (export "again" (func 0)))
    (assert_return (invoke "again") (i32.const 2))
    (assert_return (get $i "g") (i32.const 7))
    (assert_invalid (module (func drop)) "type mismatch")`);

  test('runs a command in the state that those before it leave, and says if it fails', async () => {
    const verdicts = [];
    for (const command of [5, 6, 7]) verdicts.push((await run(project, { command })).ending.verdict.passed);
    expect(verdicts).toEqual([true, false, true]);
    expect(await backend.check(project)).toMatchObject({
      passed: 2,
      failed: 1,
      problems: [{ message: '(i32.const 2); expected (i32.const 7)' }],
    });
  });

  test('finds a step in the module that has its code', async () => {
    const { at } = (
      await run(project, { command: 5 }, { step: 0, breakpoints: [], rule: 'Step_pure/binop' })
    ).history.at(-1);
    expect(project.modules[0].text.slice(at.start, at.end)).toBe('i32.add');
  });

  test('opens at the command in which a rule applies or fails', async () => {
    const found = [];
    for (const [panel, seek] of [
      ['run', 'Step/global.set'],
      ['derivation', 'Instr_ok/drop'],
      ['derivation', 'Externaddr_ok/func'],
    ])
      found.push(await backend.firstCommand(project, { panel, seek }));
    expect(found).toEqual([3, 7, 4]);
  });

  test('with threads steps through a command while the other threads have their turns', async () => {
    const user = (body) =>
      `(register "m" $m) (module (memory (import "m" "m") 1 1 shared) (func (export "f") (result i32) ${body}))`;
    const threaded = {
      enable: ['threads'],
      ...projectOf(`(module $m (memory (export "m") 1 1 shared))
        (thread $t (shared (module $m)) ${user('(loop (br_if 0 (i32.eqz (i32.atomic.load (i32.const 0))))) (i32.atomic.load (i32.const 0))')}
          (assert_return (invoke "f") (i32.const 5)))
        ${user('(i32.atomic.rmw.add (i32.const 0) (i32.const 5))')} (invoke "f") (wait $t)`),
    };
    const command = await backend.firstCommand(threaded, { panel: 'run', seek: 'Step_read/atomic.load' });
    const { history } = await run(threaded, { command }, { step: 3 });
    const { start, end } = history.at(-1).at;
    expect([command, history.length, threaded.modules[0].text.slice(start, end)]).toEqual([
      4,
      3,
      'i32.atomic.load',
    ]);
    expect((await run(threaded, { command })).ending.verdict.passed).toBe(true);
  });

  test('is not made of a module with a parenthesis too many', async () => {
    expect(await backend.analyse(projectOf('(module (func)) (func)) ;; (module)'))).toMatchObject({
      commands: undefined,
      problems: [{ kind: 'malformed' }],
    });
  });
});

test('a large binary is shown a function at a time, with each place at its line', async () => {
  const code = '(func $g (export "g") (if (i32.const 1) (then (drop (f32.neg (f32.const 0))))) (loop nop))';
  const project = projectOf(
    encode(parse(`(import "a" "b" (func)) (func) ${code} (func) (data "${'x'.repeat(60_000)}")`)),
  );
  const { text } = await backend.listing(project, 0, 2);
  const rows = (await everyRow(project, 'bytes')).filter(
    ({ rule, place }) => rule === 'Binstr' && place.index === 1,
  );
  const spots = await Promise.all(rows.map(({ place }) => backend.spotOf(project, { shown: 0 }, place)));
  expect(spots.map(({ start, end }) => text.slice(start, end)).join(' ')).toBe(
    'i32.const if f32.const f32.neg drop end loop nop end )',
  );
  expect([text.slice(0, 8), (await backend.listing(project, 0)).text.length < 1000]).toEqual([
    '(func $g',
    true,
  ]);
});
