/**
 * What is left open when calls run at once, in threads of their own.
 *
 * vdash runs them one after another, and notes what each reads and writes. If none reads what another writes, each
 * does the same in every order and under every memory model, and only what two of them write is open. Otherwise the
 * reader may do anything, and so may every linked call that reads at all. Atomic accesses count too, as their order is open.
 *
 * @module
 */
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { Observer, StoreChange } from '../../../execution/observer.js';
import type { AnyInst, MemInst } from '../../../execution/runtime.js';
import { rowArity } from '../../../syntax/instruction-table.js';
import { accessOf, reads } from '../../script/threads/accesses.js';
import type { LinkGroup } from './shadows.js';
import type { Taint } from './taint.js';
import type { Tracker } from './tracker.js';

const chunkSize = 1024;

/** Some bytes of memories, and some instances as wholes. A memory as a whole stands for its size. */
class Places {
  /** Each with the first instruction that touched it. */
  readonly wholes = new Map<AnyInst, Code>();
  readonly #chunks = new Map<MemInst, Map<number, (Code | undefined)[]>>();

  add(inst: AnyInst | undefined, code: Code): void {
    if (inst !== undefined && !this.wholes.has(inst)) this.wholes.set(inst, code);
  }

  addBytes(mem: MemInst, start: number, length: number, code: Code): void {
    const chunks = this.#chunks.get(mem) ?? new Map<number, (Code | undefined)[]>();
    this.#chunks.set(mem, chunks);
    for (let at = start; at < start + length; at++) {
      const index = Math.floor(at / chunkSize);
      const chunk = chunks.get(index) ?? chunks.set(index, Array<undefined>(chunkSize)).get(index)!;
      chunk[at % chunkSize] ??= code;
    }
  }

  /** Those that `other` has too. */
  *common(other: Places): Generator<{ inst: AnyInst; byte?: number; code: Code }> {
    for (const [inst, code] of this.wholes) if (other.wholes.has(inst)) yield { inst, code };
    for (const [inst, chunks] of this.#chunks) {
      for (const [index, chunk] of chunks) {
        const theirs = other.#chunks.get(inst)?.get(index) ?? [];
        for (const [k, code] of theirs.length > 0 ? chunk.entries() : [])
          if (code && theirs[k]) yield { inst, byte: index * chunkSize + k, code };
      }
    }
  }
}

/** What one call has read and written. */
export class Footprint implements Observer {
  readonly read = new Places();
  readonly written = new Places();
  #code!: Code;

  beforeStep(m: Machine, code: Code): void {
    const { instr, module } = (this.#code = code);
    const read = (inst: AnyInst | undefined): void => this.read.add(inst, code);
    if ('mem' in instr) read(module.mems[instr.mem]);
    if ('sourceMem' in instr) read(module.mems[instr.sourceMem]);
    if ('table' in instr) read(module.tables[instr.table]);
    if ('sourceTable' in instr) read(module.tables[instr.sourceTable]);
    if ('data' in instr) read(module.datas[instr.data]);
    if ('elem' in instr) read(module.elems[instr.elem]);
    if (instr.op === 'global.get') read(module.globals[instr.global]);
    if (instr.op === 'struct.get' || instr.op === 'array.get') {
      const ref = m.peekUnboxed(rowArity(instr)[0] - 1);
      if (typeof ref === 'object' && 'addr' in ref) read(ref.addr);
    }
    const access = accessOf(m, code);
    if (access === undefined) return;
    // A wait and a notification each read and write the queue at their address.
    const queues = access.kind === 'wait' || access.kind === 'notify';
    if (queues || reads(access)) this.read.addBytes(access.mem, access.address, access.width, code);
    if (queues) this.written.addBytes(access.mem, access.address, 1, code);
  }

  changed(change: StoreChange): void {
    if (change.kind === 'mem') this.written.addBytes(change.inst, change.offset, change.length, this.#code);
    else if (change.kind !== 'allocated') this.written.add(change.inst, this.#code);
  }
}

export interface ConcurrentCall {
  readonly footprint: Footprint;
  readonly group: LinkGroup;
  /** Why its path is open even on its own, if it is. */
  readonly taint: Taint | undefined;
}

/** Taints what the calls leave open in the store, and gives for each why an engine may end it otherwise, if it may. */
export function settleRaces(calls: readonly ConcurrentCall[], tracker: Tracker): (Taint | undefined)[] {
  const race = (origin: Code): Taint => ({ choice: 'race', origin });
  const linkedTo = (call: ConcurrentCall) =>
    calls.filter((other) => other !== call && other.group.head === call.group.head);
  const own = new Map(calls.map((call) => [call, call.taint]));
  for (const call of calls) {
    const { footprint, group } = call;
    for (const { written } of linkedTo(call).map((other) => other.footprint)) {
      const [first] = footprint.read.common(written);
      if (first !== undefined) own.set(call, own.get(call) ?? race(first.code));
      for (const { inst, byte, code } of footprint.written.common(written))
        tracker.open(inst, group, race(code), byte);
    }
  }
  return calls.map((call) => {
    const [firstRead] = call.footprint.read.wholes.values();
    const taint =
      own.get(call) ??
      (firstRead && linkedTo(call).some((other) => own.get(other)) ? race(firstRead) : undefined);
    if (taint !== undefined) tracker.lose(call.group, taint);
    return taint;
  });
}
