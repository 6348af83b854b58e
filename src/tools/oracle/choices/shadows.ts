/**
 * Shadow memory: the taints of what the store holds, beside each instance that has any.
 *
 * Once a run has taken a path that an engine need not take, the engine may have written anything that the
 * run could reach. That is a loss. It is only noted, with its time, and each shadow catches up when it is next
 * looked at, so nothing here keeps an instance alive.
 *
 * @module
 */
import type { Allowed } from '../../../execution/choices/numeric.js';
import { exactly } from '../../../execution/choices/numeric-allowed.js';
import type { StaticState } from '../../../execution/machine/code.js';
import type { AnyInst, MemInst, TableInst } from '../../../execution/runtime.js';
import { expand } from '../../../syntax/defined-types.js';
import { pagesOf } from '../../../syntax/mem-fields.js';
import { size } from '../../../syntax/types.js';
import { leaked } from './taint.js';
import type { Taint } from './taint.js';

/** Module instances that are linked, however indirectly. Only they can reach each other's state. */
export class LinkGroup {
  #joined: LinkGroup | undefined = undefined;
  loss: { readonly taint: Taint; readonly time: number } | undefined = undefined;

  /** The one group that these have become; a new one if there are none. */
  static join(groups: readonly LinkGroup[]): LinkGroup {
    const [head = new LinkGroup(), ...others] = groups.map((group) => group.head);
    for (const other of others) {
      if (other === head) continue;
      other.#joined = head;
      if ((other.loss?.time ?? 0) > (head.loss?.time ?? 0)) head.loss = other.loss;
    }
    return head;
  }

  get head(): LinkGroup {
    let head = this.#joined;
    if (head === undefined) return this;
    while (head.#joined !== undefined) head = head.#joined;
    return (this.#joined = head);
  }
}

/** The sizes that a memory or a table may have, in pages or elements. */
export interface Extent {
  readonly least: number;
  readonly most: number;
  readonly taint: Taint;
}

export const sizeOf = (inst: MemInst | TableInst): number =>
  inst.kind === 'mem' ? pagesOf(inst) : inst.refs.length;

/** The size beyond which the standard lets no engine grow it. */
function maximumOf({ kind, type }: MemInst | TableInst): number {
  const bound = kind === 'mem' ? 2 ** (size(type.addr) - 16) : 2 ** size(type.addr) - 1;
  return Math.min(bound, Number(type.limits.max ?? Infinity));
}

function isMutable(inst: AnyInst, cell: number): boolean {
  switch (inst.kind) {
    case 'global':
      return inst.type.mutable;
    case 'struct':
    case 'array': {
      const comp = expand(inst.type);
      return comp.kind === 'array'
        ? comp.element.mutable
        : comp.kind === 'struct' && !!comp.fields[cell]?.mutable;
    }
    default:
      return inst.kind !== 'exn';
  }
}

/** Past this many cells that are known one by one, all of a memory's or a table's are given up. */
const cellLimit = 2 ** 18;

/** A cell is a byte, an element or a field. A global or a segment has the one cell 0. */
export class Shadow {
  /** The taint of each mutable cell that has no entry. */
  rest: Taint | undefined = undefined;
  readonly cells = new Map<number, Taint | undefined>();
  extent: Extent | undefined = undefined;
  readonly #inst: AnyInst;
  /** It has taken in the losses up to this time. */
  #time: number;

  constructor(inst: AnyInst, time: number) {
    this.#inst = inst;
    this.#time = time;
  }

  get(cell: number): Taint | undefined {
    if (this.rest === undefined || this.cells.has(cell)) return this.cells.get(cell);
    return isMutable(this.#inst, cell) ? this.rest : undefined;
  }

  set(cell: number, taint: Taint | undefined): void {
    if (taint === undefined && this.rest === undefined) return void this.cells.delete(cell);
    this.cells.set(cell, taint);
    const cause = taint ?? this.rest;
    if (this.cells.size > cellLimit && cause !== undefined && isMutable(this.#inst, cell))
      this.giveUp(leaked(cause));
  }

  catchUp({ loss }: LinkGroup): void {
    if (loss === undefined || loss.time <= this.#time) return;
    this.#time = loss.time;
    this.giveUp(loss.taint);
    const inst = this.#inst;
    if (inst.kind !== 'mem' && inst.kind !== 'table') return;
    const [least, most] = [this.extent?.least ?? sizeOf(inst), maximumOf(inst)];
    if (least < most) this.extent = { least, most, taint: loss.taint };
  }

  /** Taints every mutable cell. */
  giveUp(taint: Taint): void {
    this.rest = taint;
    for (const cell of this.cells.keys()) if (isMutable(this.#inst, cell)) this.cells.delete(cell);
  }
}

/**
 * The standard lets `memory.grow` and `table.grow` fail at any time, and an engine may grant what vdash's caps refuse.
 * This widens the sizes that an engine may have after an attempt to grow, and gives the taint of its result.
 * The new cells need no taint of their own, as they lie beyond the least of those sizes.
 */
export function openGrowth(
  inst: MemInst | TableInst,
  shadow: Shadow,
  delta: number,
  site: StaticState,
): Taint | undefined {
  const [size, maximum] = [sizeOf(inst), maximumOf(inst)];
  const { least, most, taint } = shadow.extent ?? { least: size, most: size, taint: undefined };
  if (least + delta > maximum) return undefined;
  const cause: Taint = taint ?? { choice: 'growth', origin: site };
  if (delta > 0) shadow.extent = { least, most: Math.min(most + delta, maximum), taint: cause };
  if (taint !== undefined) return taint;
  const type = inst.type.addr;
  const alternatives = [size, -1].map((i) => exactly(type === 'i32' ? i | 0 : BigInt(i)));
  const lanes: Allowed[] = [{ kind: 'either', alternatives }];
  return { ...cause, allowed: { type, lanes, variants: [lanes] } };
}

export class Shadows {
  /** How many losses there have been. */
  #time = 0;
  readonly #shadows = new WeakMap<AnyInst, Shadow>();
  /** Whether nothing in the store has ever been tainted. */
  isEmpty = true;

  /** Says that an instance is new, so that no earlier loss concerns it. */
  born(inst: AnyInst): void {
    if (this.#time > 0 && inst.kind !== 'func') this.#shadows.set(inst, new Shadow(inst, this.#time));
  }

  lose(group: LinkGroup, taint: Taint): void {
    this.isEmpty = false;
    group.head.loss = { taint, time: ++this.#time };
  }

  /** The shadow of an instance that belongs to `group`. */
  of(inst: AnyInst, group: LinkGroup): Shadow {
    this.isEmpty = false;
    let shadow = this.#shadows.get(inst);
    if (shadow === undefined) this.#shadows.set(inst, (shadow = new Shadow(inst, 0)));
    shadow.catchUp(group.head);
    return shadow;
  }

  /** The same, or nothing if there is surely no taint of the instance. */
  find(inst: AnyInst, group: LinkGroup): Shadow | undefined {
    return group.head.loss !== undefined || this.#shadows.has(inst) ? this.of(inst, group) : undefined;
  }
}
