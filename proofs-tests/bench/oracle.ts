/** Small modules through the oracle's protocol, beside a process of `wasm-interp` for each. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { moduleEncode, moduleParse } from '../../src/embedding/index.js';
import { has, printTable, scratchFile, showMegabytes, showRatio, vdash } from './measure.js';

/** No two are the same, so nothing that the oracle remembers can help it. Its result is 3 n + 7. */
const small = (n: number): Uint8Array =>
  moduleEncode(
    moduleParse(`(memory 1) (global (mut i32) (i32.const ${n}))
      (func (param i32) (result i32) (i32.store (i32.const 8) (local.get 0)) (i32.mul (i32.load (i32.const 8)) (i32.const 3)))
      (func (export "main") (result i32) (i32.add (call 0 (global.get 0)) (i32.const 7)))`),
  );

function residentMegabytes(pid: number | undefined): number {
  const path = `/proc/${pid}/status`;
  return existsSync(path) ? Number(/VmRSS:\s*(\d+)/.exec(readFileSync(path, 'utf8'))?.[1]) / 1024 : NaN;
}

/** As a harness does it: each request waits for the reply to the last. The time includes the start. */
async function throughOracle(modules: readonly string[]): Promise<{ rate: number; megabytes: number[] }> {
  const start = performance.now();
  const [program, ...args] = vdash('oracle');
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (request: object) => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    return JSON.parse((await replies.next()).value);
  };
  const megabytes: number[] = [];
  for (const [n, wasm] of modules.entries()) {
    await ask({ op: 'reset' });
    await ask({ op: 'instantiate', wasm });
    const { results } = await ask({ op: 'invoke', export: 'main' });
    if (results[0].value !== String(3 * n + 7)) throw new Error(`the oracle is wrong about module ${n}`);
    if ((n + 1) % (modules.length / 4) === 0) megabytes.push(residentMegabytes(child.pid));
  }
  child.stdin.end();
  return { rate: modules.length / ((performance.now() - start) / 1000), megabytes };
}

function throughProcesses(count: number): number {
  const files = Array.from({ length: count }, (_, n) => scratchFile(`small-${n}.wasm`, small(n)));
  const start = performance.now();
  // A shell starts a process for less than Node does.
  const loop = 'for file; do wasm-interp "$file" --run-all-exports; done';
  const { stdout } = spawnSync('sh', ['-c', loop, 'sh', ...files], { encoding: 'utf8' });
  if (!stdout.endsWith(`:${3 * (count - 1) + 7}\n`))
    throw new Error('wasm-interp is wrong about the last module');
  return count / ((performance.now() - start) / 1000);
}

export async function oracle(): Promise<void> {
  const modules = Array.from({ length: 100_000 }, (_, n) => Buffer.from(small(n)).toString('base64'));
  const { rate, megabytes } = await throughOracle(modules);
  const peer = has('wasm-interp') ? throughProcesses(1000) : NaN;
  printTable('The oracle: 100,000 small modules, each reset, instantiated and invoked', [
    ['modules a second', 'wasm-interp', 'to wasm-interp', 'memory after each quarter'],
    [rate.toFixed(0), peer.toFixed(0), showRatio(rate / peer), megabytes.map(showMegabytes).join(', ')],
  ]);
}
