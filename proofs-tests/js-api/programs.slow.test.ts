import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { builtCommand, root } from '../support/cli.js';

/** Runs a program with the built `vdash/js-api` in place of the host's WebAssembly, and gives what it prints. */
function withVdash(engine, program, ...flags) {
  builtCommand();
  const prelude = `
    import { createRequire } from 'node:module';
    import { createWebAssembly } from 'vdash/js-api';
    const require = createRequire(process.cwd() + '/');
    globalThis.WebAssembly = createWebAssembly(${JSON.stringify({ engine })});`;
  const ran = spawnSync(process.execPath, [...flags, '--input-type=module'], {
    cwd: root,
    input: prelude + program,
    encoding: 'utf8',
  });
  expect(ran.status, ran.stderr).toBe(0);
  return ran.stdout.trim();
}

const query = `
  const { Database } = await require('sql.js')();
  const db = new Database();
  db.create_function('twice', (n) => 2 * n);
  db.run("CREATE TABLE t (n, word); INSERT INTO t VALUES (1, 'één'), (2, 'twee'), (3, 'drie')");
  const [{ values }] = db.exec('SELECT twice(sum(n)), avg(n), max(word) FROM t WHERE n > 0');
  console.log(JSON.stringify(values));`;

test.each(['reference', 'compiled'])('sql.js answers a query on the %s engine', (engine) => {
  expect(withVdash(engine, query)).toBe('[[12,2,"één"]]');
});

test.each(['--jitless', '--disallow-code-generation-from-strings'])('sql.js runs under node %s', (flag) => {
  expect(withVdash(undefined, query, flag)).toBe('[[12,2,"één"]]');
});

test('esbuild-wasm transforms TypeScript on the compiled engine', () => {
  const program = `
    globalThis.self = globalThis;
    const esbuild = require('esbuild-wasm/lib/browser.js');
    const bytes = require('node:fs').readFileSync(require.resolve('esbuild-wasm/esbuild.wasm'));
    await esbuild.initialize({ wasmModule: new WebAssembly.Module(bytes), worker: false });
    console.log((await esbuild.transform('let x: number = 1 as const', { loader: 'ts' })).code);
    process.exit(0);`;
  expect(withVdash('compiled', program)).toBe('let x = 1;');
});
