/**
 * WASI preview 1 as host functions of a store, for either engine.
 *
 * @module
 */
import { WASI, WASIProcExit, wasi } from '@bjorn3/browser_wasi_shim';
import { funcAlloc } from '../../embedding/functions.js';
import { hostHalt, hostTrap } from '../../embedding/host.js';
import type { HostAnswer } from '../../embedding/host.js';
import { findExport } from '../../embedding/instances.js';
import type { Linker } from '../../embedding/linker.js';
import type { ModuleInst, Val } from '../../execution/runtime.js';
import { i32 } from '../../syntax/values.js';
import { ownCalls } from './calls.js';
import { errnoOf } from './errors.js';
import { StandardStream } from './files.js';
import { HostFolder } from './folders.js';
import { wasiFunctions } from './signatures.js';
import type { WasiFunction } from './signatures.js';

/** All that a program can see. */
export interface Grants {
  /** Its own name first. */
  readonly args: readonly string[];
  /** Each as `NAME=VALUE`. */
  readonly env: readonly string[];
  /** `path` is the host's, with no link in it, and `name` the program's. */
  readonly folders: readonly { readonly path: string; readonly name: string }[];
}

/** Every i32 of WASI is unsigned. */
const plain = (val: Val): number | bigint =>
  val.type === 'i32' ? val.value >>> 0 : val.type === 'i64' ? val.value : 0;

/** Defines the functions under this module name. `proc_exit` halts the run, with the exit status as its value. */
export function defineWasi(linker: Linker, module: string, { args, env, folders }: Grants): void {
  const streams = ([0, 1, 2] as const).map((descriptor) => new StandardStream(descriptor));
  const granted = folders.map(({ path, name }) => new HostFolder(path, [], name));
  const library = new WASI([...args], [...env], [...streams, ...granted], { debug: false });
  let memory = new DataView(new ArrayBuffer(0));
  const calls = { ...library.wasiImport, ...ownCalls(library, () => memory) };

  function serve({ name, fits }: WasiFunction, vals: readonly Val[], caller: ModuleInst): HostAnswer {
    const mem = findExport(caller, 'memory');
    if (mem?.kind === 'mem') memory = mem.view;
    else if (name !== 'proc_exit')
      return hostTrap(`${name} of WASI needs its caller to export a memory as "memory"`);
    // The library sees the whole buffer, which may be longer than the memory, and nothing else of the instance.
    library.inst = { exports: { memory: { buffer: memory.buffer } as WebAssembly.Memory } };
    const operands = vals.map(plain);
    try {
      return [i32(fits(memory, operands) ? Number(calls[name]!(...operands) ?? 0) : wasi.ERRNO_FAULT)];
    } catch (error) {
      if (error instanceof WASIProcExit) return hostHalt(error.code);
      const errno = errnoOf(error);
      if (errno === undefined) throw error;
      return [i32(errno)];
    }
  }

  for (const func of wasiFunctions) {
    const { name, params, results } = func;
    const host = funcAlloc(linker.store, { params, results }, (vals, { instance }) =>
      serve(func, vals, instance),
    );
    linker.define(module, name, host);
  }
}
