import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { moduleEncode, moduleParse } from '../../src/embedding/modules.js';
import { standardRules } from '../../src/execution/book.js';
import { trapMessages } from '../../src/execution/traps.js';
import { programOfModule } from '../../src/tools/fuzz/corpus/program.js';
import { openEngine } from '../../src/tools/fuzz/engines/open.js';
import { suitedTo } from '../../src/tools/fuzz/engines/target.js';
import { expectProgram } from '../../src/tools/fuzz/expect.js';
import { abilities } from '../../src/tools/fuzz/trial.js';
import { generateProgram } from '../../src/tools/generator/generate.js';
import { builtCommand, root, scratch, vdash } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import { hung } from '../support/time.js';
import { engine, fuzz } from './engines.js';

const bytes = (text) => moduleEncode(moduleParse(text));
const programOf = (text) => programOfModule(moduleParse(text));
const noProbes = ['--features', 'none', '--without', abilities.join()];

async function open(name, timeout = hung) {
  const target = await openEngine(name, timeout, standardRules);
  onTestFinished(() => target.close());
  const trialOf = (program) =>
    expectProgram(suitedTo(target, program), { javascript: target.javascript, lacks: [] });
  return {
    target,
    check: (program, options) => target.check(trialOf(program), { onIncident: () => {}, ...options }),
  };
}

describe('a corpus', () => {
  test('is searched for modules, and the report names the file of a fault and each that it skipped', () => {
    const files = {
      ...engine('$irem_: (N, sx) => (a, b) => (b === -1 ? 7 : standard.$irem_(N, sx)(a, b))'),
      'corpus/deep/3f9a': bytes(
        `(import "env" "x" (func)) (func (export "f") (param i32 i32) (result i32) (i32.rem_s (local.get 0) (local.get 1)))`,
      ),
      'corpus/fine.wat': '(func (export "f") (param i32) (result i32) (local.get 0))',
      'corpus/cut.wasm': bytes('(memory 1)').slice(0, -1),
      'corpus/vector.wat': '(global v128 (v128.const i64x2 0 0))',
      'corpus/report.wast':
        '(module (func (export "f") (result i32) (i32.rem_s (i32.const 1) (i32.const -1)))) (invoke "f")',
      'corpus/notes.txt': 'no module',
    };
    const { status, programs, findings, skipped, cwd } = fuzz(
      'js:engine.mjs',
      100,
      ['corpus', ...noProbes],
      files,
    );
    expect([status, programs]).toEqual([1, 5]);
    expect(findings).toMatchObject([
      {
        instruction: 'i32.rem_s',
        count: 2,
        source: 'corpus/deep/3f9a',
        replay: expect.stringContaining('fuzz corpus/deep/3f9a '),
      },
    ]);
    expect(skipped).toMatchObject([
      { reason: expect.stringMatching(/^malformed/) },
      { reason: expect.stringMatching(/left out: simd$/) },
    ]);
    expect(vdash(['wast', findings[0].file], { cwd }).status).toBe(0);
  });

  test('of which nothing can be compared is not called clean', () => {
    const { status, error } = fuzz('tool:cp {in} {out}', 5, ['.'], {
      'a.wat': '(func (result i32))',
      'b.wasm': 'junk',
    });
    expect([status, error.message]).toEqual([1, 'nothing was compared: all 2 files were skipped']);
  });
});

/** The least that the manual asks of an adapter, around the `WebAssembly` of engine.mjs. `first` sees each request. */
const adapter = (first = '') => `
  import { createInterface } from 'node:readline';
  import { WebAssembly } from './engine.mjs';
  let instances;
  function answer({ op, name, wasm, instance, export: field, args }) {
    ${first};
    if (op === 'reset') return (instances = {}), { status: 'ready' };
    if (op === 'memory') return { status: op, bytes: Buffer.from(instances[instance][field].buffer).toString('base64') };
    if (op === 'instantiate') {
      instances[name] = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(wasm, 'base64')), instances).exports;
      return { status: 'instantiated' };
    }
    if (args.some(({ type }) => !['i32', 'i64'].includes(type))) return { status: 'error' };
    const results = [instances[instance][field](...args.map(({ type, value }) => (type === 'i32' ? Number : BigInt)(value))) ?? []].flat();
    return { status: 'returned', results: results.map((n) => ({ type: typeof n === 'bigint' ? 'i64' : 'i32', value: String(n) })) };
  }
  for await (const line of createInterface({ input: process.stdin })) {
    console.log('an engine may chatter');
    try { console.log(JSON.stringify(answer(JSON.parse(line)))); }
    catch (error) { console.log(JSON.stringify({ status: error instanceof WebAssembly.Exception ? 'threw' : 'trapped' })); }
  }`;
const hostEngine = { 'engine.mjs': 'export const { WebAssembly } = globalThis;' };
const adapting = (files, first) =>
  `oracle:"${process.execPath}" "${join(scratch({ ...files, 'adapter.mjs': adapter(first) }), 'adapter.mjs')}"`;

describe('oracle:', () => {
  test("vdash's own oracle agrees on every type of value", async () => {
    const { target, check } = await open(`oracle:"${process.execPath}" "${builtCommand()}" oracle`);
    for (let seed = 0; seed < 15; seed++) expect(await check(generateProgram(seed))).toBeUndefined();
    expect(target).toMatchObject({ nullsOnly: false, javascript: false, remarks: [] });
  });

  test('an adapter that passes only integers is checked on vectors, NaNs, globals and tables all the same', async () => {
    builtCommand();
    const { target, check } = await open(
      adapting(engine('$fneg_: standard.$fabs_, $inot_: () => (n) => n, $growtable: () => false')),
    );
    const kinds = [];
    for (const text of [
      '(func (export "f") (param v128 externref) (result f64 v128 externref) (f64.const -nan:0x1) (local.get 0) (local.get 1))',
      '(func (export "f") (result f32) (f32.neg (f32.const nan:0x1)))',
      '(global (export "g") (mut v128) (v128.const i64x2 0 0)) (func (export "f") (global.set 0 (f64x2.neg (v128.const f64x2 -1 1))))',
      '(table (export "t") 1 funcref) (func (export "f") (drop (table.grow (ref.func 0) (i32.const 1))))',
    ])
      kinds.push((await check(programOf(text)))?.kind);
    expect([kinds, target.remarks]).toEqual([[undefined, 'result', 'global', 'table'], []]);
  });

  const calling = (name) => programOf(`(func (export "${name}") (result i32) (i32.const 1))`);

  test('an adapter that crashes, floods, hangs or talks nonsense loses one program', async () => {
    const faults = `
      if (field === 'crash') process.exit(3);
      if (field === 'flood') setInterval(() => process.stdout.write('x'.repeat(2 ** 20)));
      if (field === 'flood' || field === 'hang') return 'no reply';
      if (field === 'nonsense') return { status: 'returned', results: [{ type: 'i32', value: 'one' }] };
      if (field === 'decline') return { status: 'error', message: 'not today' }`;
    const { target, check } = await open(adapting(hostEngine, faults), 20_000);
    for (const [name, kind, actual, hurried] of [
      ['crash', 'crash', /exit status 3/],
      ['flood', 'hang', /floods its output/],
      ['hang', 'hang', /no answer/, true],
      ['nonsense', 'error', /is not a value/],
    ]) {
      expect(await check(calling(name), { hurried })).toMatchObject({
        kind,
        step: 1,
        actual: expect.stringMatching(actual),
      });
      expect(await check(calling('fine'))).toBeUndefined();
    }
    expect([await check(calling('decline')), target.remarks]).toEqual([
      undefined,
      [{ kind: 'refused', actual: 'error: not today' }],
    ]);
  });

  test('a trap with another code is remarked on, and is no mismatch', async () => {
    const { target, check } = await open(
      adapting(hostEngine, `if (field === 't') return { status: 'trapped', code: 'cast-failure' }`),
    );
    expect(await check(programOf('(func (export "t") unreachable)'))).toBeUndefined();
    expect(target.remarks[0]).toEqual({ kind: 'trapCode', actual: 'cast-failure for unreachable' });
  });

  test("the codes of Wasmtime's adapter are the protocol's", () => {
    const codes = readFileSync(join(root, 'docs/examples/wasmtime/adapter.py'), 'utf8').match(
      /(?<=^ {4}"[A-Z_]+": ")[a-z-]+/gm,
    );
    expect([codes.length, codes.filter((code) => !(code in trapMessages))]).toEqual([11, []]);
  });
});

describe('tool:', () => {
  const input = (body) =>
    `(import "env" "log" (func (param i32))) (func (export "f") (param i32) (result f32) ${body})`;
  const nan = '(f32.div (f32.const 0) (f32.const 0))';
  const original = programOf(input(`(call 0 (local.get 0)) ${nan}`));

  test.each([
    ['gives a NaN that the input may', input('(call 0 (local.get 0)) (f32.const -nan)'), undefined],
    ['gives a NaN that the input may not', input('(call 0 (local.get 0)) (f32.const nan:0x1)'), 'result'],
    ['drops a call of an import', input(nan), 'global'],
    ['traps', input('unreachable'), 'unexpected-trap'],
    ['is invalid', input(''), 'validity'],
    ['loses an export', '(module)', 'error'],
  ])('output that %s', async (_, output, kind) => {
    const { check } = await open(
      `tool:sh -c 'cp "$0" "$2"' "${join(scratch({ 'output.wat': output }), 'output.wat')}" {in} {out}`,
    );
    expect((await check(original))?.kind).toBe(kind);
  });

  test.each([
    ['exit 1', undefined, ['refused']],
    ['kill -KILL $$', 'crash', []],
    ['yes', 'hang', []],
    ['exit 0', 'error', []],
  ])('a tool that does `%s` on a module', async (action, kind, remarks) => {
    const { target, check } = await open(
      `tool:sh -c 'grep -q env "$0" && ${action}; cp "$0" "$1"' {in} {out}`,
    );
    expect([(await check(original))?.kind, target.remarks.map((remark) => remark.kind)]).toEqual([
      kind,
      remarks,
    ]);
  });

  needs(tool('wasm-opt')).test('wasm-opt keeps the meaning of simple programs', () => {
    expect(fuzz('tool:wasm-opt -O3 {in} -o {out}', 10, noProbes)).toMatchObject({
      verdict: 'clean',
      programs: 10,
    });
  });
});

test.each([
  ['tool:cp {in} out', 'has no {out}'],
  ['tool:cp {in} {out} ; touch {in}.gone', 'on the simplest module, it ends with exit status 1'],
  ['oracle:cat', 'not with the status ready'],
  ['oracle:true', 'it ended with exit status 0'],
  ['shell:./absent', 'no such program'],
])('%s is refused', async (name, message) => {
  await expect(open(name).then(({ check }) => check(programOf('(module)')))).rejects.toThrow(message);
});

for (const shell of ['jsc', 'js102'])
  needs(tool(shell)).test(`shell:${shell} runs a module with wide names and a memory`, () => {
    const files = {
      'm.wat':
        '(memory (export "é😀") 1) (func (export "\\0a€") (param i64) (i64.store (i32.const 9) (local.get 0)))',
    };
    const { verdict, calls, conclusive, cwd } = fuzz(`shell:${shell}`, 1, ['m.wat', ...noProbes], files);
    expect([verdict, calls > 10, conclusive, readdirSync(cwd)]).toEqual(['clean', true, calls, ['m.wat']]);
  });
