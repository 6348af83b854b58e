/**
 * The driver: runs in another JavaScript runtime, and does each job on its standard input with that runtime's
 * `WebAssembly`, or with the one of the module that its argument names. A shell runs it as a script, so it imports
 * nothing at the top and awaits nothing there. It needs either the `readline` and `print` of a shell, or `node:fs`.
 *
 * @module
 */
import type { Job, Marker, Report, TaskResult, Task } from './jobs.js';

type Api = typeof WebAssembly;
type Exports = Record<string, unknown>;

const marker: Marker = 'vdash-driver ';

/** Lines of standard input and output. At the end of the input there is no line, or an empty one. */
interface Terminal {
  readline(): string | null | undefined;
  print(line: string): void;
}

async function nodeTerminal(): Promise<Terminal> {
  const [{ readSync, writeSync }, { Buffer }] = await Promise.all([import('node:fs'), import('node:buffer')]);
  /** Some runtimes leave their pipes non-blocking. Any other failure means that vdash has gone. */
  const patiently = (transfer: () => number): number => {
    for (;;) {
      try {
        return transfer();
      } catch (error) {
        if (!(error instanceof Error && 'code' in error && error.code === 'EAGAIN')) return 0;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
  };
  const chunk = Buffer.alloc(65536);
  return {
    // vdash sends no job before the last is done, so a line ends with a read.
    readline() {
      for (let text = ''; ;) {
        const length = patiently(() => readSync(0, chunk, 0, chunk.length, null));
        if (length === 0) return undefined;
        text += chunk.toString('latin1', 0, length);
        if (chunk[length - 1] === 10) return text;
      }
    },
    print(line) {
      const bytes = Buffer.from(`${line}\n`);
      for (let at = 0; at < bytes.length;) at += patiently(() => writeSync(1, bytes, at)) || Infinity;
    },
  };
}

function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * digit(2 * i) + digit(2 * i + 1);
  return bytes;
}

const hexOfByte = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const toHex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => hexOfByte[byte]).join('');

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
  const words = new Int32Array(buffer, 0, Math.floor(buffer.byteLength / 4));
  const stretches: [number, string][] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === 0) continue;
    const first = i;
    for (let last = i; i < words.length && i < last + stretchWords; i++) if (words[i] !== 0) last = i;
    stretches.push([4 * first, toHex(new Uint8Array(buffer, 4 * first, 4 * (i-- - first)))]);
  }
  // A memory with pages of one byte may end within a word.
  if (words.byteLength < buffer.byteLength)
    stretches.push([words.byteLength, toHex(new Uint8Array(buffer, words.byteLength))]);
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
  // JavaScriptCore has a trap that says "out of bounds or failed to allocate".
  if (/call stack|too much recursion|out of memory|allocat/i.test(message) && !/out of bounds/i.test(message))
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
    this.#instances.set(module, new this.#api.Instance(new this.#api.Module(fromHex(wasm)), imports).exports);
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
    if (task.op === 'module') return this.#instantiate(task.module, fromHex(task.wasm), task.expect);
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

function work(api: Api, { host, tasks, eager }: Job, report: (what: Report) => void): void {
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

async function apiOf(specifier: string | undefined): Promise<Api> {
  const exports = specifier === undefined ? globalThis : await import(specifier);
  const api = [exports.WebAssembly, exports.default?.WebAssembly, exports.default].find(
    (each) => typeof each?.Module === 'function',
  );
  if (api === undefined) throw new Error('it has no WebAssembly object');
  return api;
}

async function serve(): Promise<void> {
  // A shell has these functions, and the types of Node and the browser do not know it.
  const shell = globalThis as unknown as Terminal;
  const inShell = typeof shell.readline === 'function' && typeof shell.print === 'function';
  const terminal = inShell ? shell : await nodeTerminal();
  const report = (what: Report): void => terminal.print(`\n${marker}${JSON.stringify(what)}`);
  try {
    const api = await apiOf(inShell ? undefined : (await import('node:process')).argv[2]);
    report({ ready: true });
    for (let line = terminal.readline(); line; line = terminal.readline()) {
      work(api, JSON.parse(line), report);
      // An engine frees some things only between turns of the event loop.
      if (!inShell)
        await new Promise((resolve) =>
          typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve),
        );
    }
  } catch (error) {
    report({ unusable: error instanceof Error ? error.message : String(error) });
  }
}

void serve();
