/**
 * The driver: runs in another JavaScript runtime, and does each job on its standard input with that runtime's
 * `WebAssembly`, or with the one of the module that its argument names. It needs nothing but `node:` modules.
 *
 * @module
 */
import { Buffer } from 'node:buffer';
import { readSync, writeSync } from 'node:fs';
import process from 'node:process';
import type { Job, Marker, Report, TaskResult, Task } from './jobs.js';

type Api = typeof WebAssembly;
type Exports = Record<string, unknown>;

const marker: Marker = 'vdash-driver ';

/** Some runtimes leave their pipes non-blocking. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (!(error instanceof Error && 'code' in error && error.code === 'EAGAIN')) process.exit(0);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function report(what: Report): void {
  const bytes = Buffer.from(`\n${marker}${JSON.stringify(what)}\n`);
  for (let at = 0; at < bytes.length;) at += patiently(() => writeSync(1, bytes, at));
}

const chunk = Buffer.alloc(65536);

/** The next job. vdash sends none before the last is done, so a line ends with a read. */
function nextJob(): Job {
  let text = '';
  while (!text.endsWith('\n')) {
    const length = patiently(() => readSync(0, chunk, 0, chunk.length, null));
    if (length === 0) process.exit(0);
    text += chunk.toString('latin1', 0, length);
  }
  return JSON.parse(Buffer.from(text, 'latin1').toString());
}

const externs = new Map<string, object>();
const externNames = new Map<unknown, string>();

function read(text: string): unknown {
  if (text === 'null') return null;
  if (!text.startsWith('extern')) return text.endsWith('n') ? BigInt(text.slice(0, -1)) : Number(text);
  if (!externs.has(text)) externNames.set(externs.set(text, {}).get(text), text);
  return externs.get(text);
}

function write(value: unknown): string {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  // The core does not say how an i64 looks from outside, so the same bits read as unsigned will do.
  if (typeof value === 'bigint') return `${value >> 63n === 1n ? BigInt.asIntN(64, value) : value}n`;
  return value === null ? 'null' : (externNames.get(value) ?? typeof value);
}

const stretchWords = 16;

function stretchesOf(buffer: ArrayBufferLike): [number, string][] {
  const words = new Int32Array(buffer);
  const stretches: [number, string][] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === 0) continue;
    const first = i;
    for (let last = i; i < words.length && i < last + stretchWords; i++) if (words[i] !== 0) last = i;
    stretches.push([4 * first, Buffer.from(buffer, 4 * first, 4 * (i-- - first)).toString('base64')]);
  }
  return stretches;
}

function failure(api: Api, error: unknown): TaskResult {
  const is = (name: string): boolean => {
    const kind: unknown = Reflect.get(api, name);
    return typeof kind === 'function' && error instanceof kind;
  };
  if (is('Exception')) return { end: 'threw' };
  const message =
    error instanceof Error
      ? `${error.name}: ${error.message}`.slice(0, 300)
      : `it threw a value of type ${typeof error}`;
  if (is('CompileError')) return { end: 'invalid', message };
  if (is('LinkError')) return { end: 'unlinkable', message };
  if (/call stack|too much recursion|out of memory|allocat/i.test(message))
    return { end: 'exhausted', message };
  return { end: is('RuntimeError') ? 'trapped' : 'error', message };
}

class Stage {
  readonly #api: Api;
  readonly #instances = new Map<string, Exports>();
  /** A module that is not there has no exports, so that what it lacks is a link error and no type error. */
  readonly #imports = new Proxy<WebAssembly.Imports>(
    {},
    { get: (_, name) => this.#instances.get(String(name)) ?? {} },
  );

  constructor(api: Api) {
    this.#api = api;
  }

  host({ module, wasm, returns }: NonNullable<Job['host']>): void {
    const functions = returns.map((results) => (...args: unknown[]) => {
      const values = results.map((result) => (typeof result === 'number' ? args[result] : read(result)));
      return values.length > 1 ? values : values[0];
    });
    const imports = { [module]: Object.fromEntries(functions.entries()) };
    this.#instances.set(
      module,
      new this.#api.Instance(new this.#api.Module(Buffer.from(wasm, 'base64')), imports).exports,
    );
  }

  #instantiate(name: string, bytes: Uint8Array<ArrayBuffer>, expect: string): TaskResult {
    const api = this.#api;
    const valid = api.validate(bytes);
    if (valid && expect === 'invalid')
      return { end: 'instantiated', message: 'WebAssembly.validate accepts it' };
    const module = new api.Module(bytes);
    if (!valid)
      return {
        end: expect === 'invalid' ? 'instantiated' : 'invalid',
        message: 'WebAssembly.validate and WebAssembly.Module disagree',
      };
    this.#instances.set(name, new api.Instance(module, this.#imports).exports);
    return { end: 'instantiated' };
  }

  perform(task: Task): TaskResult {
    if (task.op === 'module')
      return this.#instantiate(task.module, new Uint8Array(Buffer.from(task.wasm, 'base64')), task.expect);
    // vdash has found an export of this kind. If the engine has none, using it throws.
    const exported = this.#instances.get(task.module)?.[task.name] as CallableFunction &
      WebAssembly.Global &
      WebAssembly.Memory &
      WebAssembly.Table;
    switch (task.op) {
      case 'call': {
        const result = exported(...task.args.map(read));
        return {
          end: 'returned',
          values: (task.results > 1 ? [...result] : task.results === 1 ? [result] : []).map(write),
        };
      }
      case 'global':
        return { end: 'read', values: [write(exported.value)] };
      case 'table': {
        const size = Number(exported.length);
        const get = (_: unknown, i: number): string =>
          write(Reflect.apply(exported.get, exported, [task.wide ? BigInt(i) : i]));
        return { end: 'read', size, values: Array.from({ length: Math.min(size, task.size) }, get) };
      }
      case 'memory':
        return { end: 'read', size: exported.buffer.byteLength, stretches: stretchesOf(exported.buffer) };
    }
  }
}

function work(api: Api, { host, tasks, eager }: Job): void {
  const stage = new Stage(api);
  const results: TaskResult[] = [];
  for (const task of tasks) {
    let result: TaskResult;
    try {
      if (task === tasks[0] && host !== undefined) stage.host(host);
      result = stage.perform(task);
    } catch (error) {
      result = failure(api, error);
    }
    if (eager) report({ results: [result], done: false });
    else results.push(result);
    const trapsInItsOwnWay = result.end === 'error' && 'expect' in task && task.expect === 'trapped';
    if ('expect' in task && result.end !== task.expect && !trapsInItsOwnWay) break;
  }
  report({ results, done: true });
}

async function load(specifier: string | undefined): Promise<Api> {
  const exports = specifier === undefined ? globalThis : await import(specifier);
  const api = [exports.WebAssembly, exports.default?.WebAssembly, exports.default].find(
    (each) => typeof each?.Module === 'function',
  );
  if (api === undefined) throw new Error('it has no WebAssembly object');
  return api;
}

try {
  const api = await load(process.argv[2]);
  report({ ready: true });
  for (;;) {
    work(api, nextJob());
    // An engine frees some things only between turns of the event loop.
    await new Promise((resolve) =>
      typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve),
    );
  }
} catch (error) {
  report({ unusable: error instanceof Error ? error.message : String(error) });
}
