/**
 * WASI preview 1 as host functions of a store, for either engine.
 *
 * @module
 */
import { funcAlloc } from '../../embedding/functions.js';
import { hostHalt, hostTrap } from '../../embedding/host.js';
import { findExport } from '../../embedding/instances.js';
import type { Linker } from '../../embedding/linker.js';
import { i32 } from '../../syntax/values.js';
import { wasiCalls } from './calls.js';
import type { Grants } from './calls.js';
import { Exit, errnoOf } from './errors.js';

const noMemory = new DataView(new ArrayBuffer(0));

/**
 * Defines the functions under this module name. Each answers with the number of an error, or 0; but `proc_exit`
 * halts the run, with the exit status as its value.
 */
export function defineWasi(linker: Linker, module: string, grants: Grants): void {
  for (const [name, call] of Object.entries(wasiCalls(grants))) {
    const type = { params: call.params, results: name === 'proc_exit' ? [] : (['i32'] as const) };
    const host = funcAlloc(linker.store, type, (vals, { instance }) => {
      const mem = findExport(instance, 'memory');
      if (mem?.kind !== 'mem' && call.usesMemory)
        return hostTrap(`${name} of WASI needs its caller to export a memory as "memory"`);
      try {
        call.serve(vals, mem?.kind === 'mem' ? mem.view : noMemory);
        return [i32(0)];
      } catch (error) {
        return error instanceof Exit ? hostHalt(error.status) : [i32(errnoOf(error))];
      }
    });
    linker.define(module, name, host);
  }
}
