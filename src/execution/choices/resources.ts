/**
 * The choices about resources that the standard leaves open: when growth fails, and when a run is
 * exhausted. vdash grants everything up to the store's caps, so the same run always ends the same way.
 *
 * @module
 */
import { pageSizeOf } from '../../syntax/mem-fields.js';
import { pageSize } from '../../syntax/types.js';
import type { MemType } from '../../syntax/types.js';
import { Interruption } from '../outcomes.js';
import type { Exhausted } from '../outcomes.js';
import type { MemInst, TableInst } from '../runtime.js';
import type { Store } from '../store.js';

/** Gives up the run. */
export function exhaust(store: Store, resource: Exhausted['resource'], message: string): never {
  store.observer?.choice?.({ kind: 'exhaustion', resource });
  throw new Interruption({ kind: 'exhausted', resource, message });
}

/** Lets a call go ahead that makes `depth` frames, holding `size` operands, locals and labels. */
export function admitCall(store: Store, depth: number, size: number): void {
  const { callDepth, stackSize } = store.caps;
  if (depth > callDepth) exhaust(store, 'callDepth', `call stack exhausted: more than ${callDepth} frames`);
  if (size > stackSize)
    exhaust(store, 'stackSize', `call stack exhausted: more than ${stackSize} operands, locals and labels`);
}

/** Whether {@link admitCall} would let it pass. */
export const allowsCall = ({ caps }: Store, depth: number, size: number): boolean =>
  depth <= caps.callDepth && size <= caps.stackSize;

/** Lets a run start inside `depth` host calls. */
export function admitNestedRun(store: Store, depth: number): void {
  const { hostDepth } = store.caps;
  if (depth > hostDepth)
    exhaust(store, 'hostDepth', `call stack exhausted: more than ${hostDepth} nested host calls`);
}

const sized = {
  memoryPages: ['memory', 'pages'],
  tableSize: ['table', 'elements'],
  arrayLength: ['array', 'elements'],
} as const;

/** The cap on memories is in pages of 64 KiB, whatever their own are. */
export function inUsualPages(mt: MemType, pages: number | bigint): number | bigint {
  const unit = pageSizeOf(mt);
  return unit === pageSize ? pages : Math.ceil((Number(pages) * unit) / pageSize);
}

/** Lets a memory, a table or an array of this size be allocated. */
export function admitSize(store: Store, resource: keyof typeof sized, size: number | bigint): void {
  const cap = store.caps[resource];
  if (size <= cap) return;
  const [what, unit] = sized[resource];
  exhaust(store, resource, `${what} too large: ${size} ${unit}, and the cap is ${cap}`);
}

/** Often enough to notice a full heap in time, seldom enough to cost nothing. */
const fieldsBetweenProbes = 250_000;

/** Lets `fields` more values onto the host's heap. */
export function admitFields(store: Store, fields: number): void {
  store.unprobed += fields + 4;
  if (store.unprobed < fieldsBetweenProbes) return;
  store.unprobed = 0;
  if (store.heapIsFull?.())
    exhaust(store, 'heap', 'heap exhausted: the program holds more than the host has room for');
}

function ifRoom(allocate: () => ArrayBuffer): ArrayBuffer | undefined {
  try {
    return allocate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** A zeroed buffer, or nothing if the host has no room for it. */
export const tryBuffer = (byteLength: number): ArrayBuffer | undefined =>
  ifRoom(() => new ArrayBuffer(byteLength));

/** The same buffer at a new length. One that the JavaScript API hands out has its own `resize`, which leads here. */
export const tryResize = (buffer: ArrayBuffer, byteLength: number): ArrayBuffer | undefined =>
  ifRoom(() => (ArrayBuffer.prototype.resize.call(buffer, byteLength), buffer));

// #region growth
/** Whether to grow an instance from `size` by `delta`, which its type allows. `reserve` finds the room. */
export function chooseGrowth(
  inst: MemInst | TableInst,
  size: number,
  delta: number,
  reserve: () => boolean,
): boolean {
  const { caps, observer } = inst.store;
  const fitsCaps =
    inst.kind === 'mem'
      ? inUsualPages(inst.type, size + delta) <= caps.memoryPages
      : size + delta <= caps.tableSize;
  const granted = fitsCaps && reserve();
  observer?.choice?.({ kind: 'growth', inst, delta, granted });
  return granted;
}
// #endregion growth
