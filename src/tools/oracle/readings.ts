/**
 * The replies that look at a table or a memory of an instance.
 *
 * @module
 */
import { pageSizeOf } from '../../syntax/mem-fields.js';
import { toBase64 } from '../io/base64.js';
import { sizeOf } from './choices/shadows.js';
import type { Tracker } from './choices/tracker.js';
import { causeOf } from './describer.js';
import type { Describer } from './describer.js';
import { findRange, findTarget } from './lookup.js';
import { hashOf, openRanges } from './memory.js';
import type { Sha256 } from './memory.js';
import type { Given, Reply, Request } from './protocol.js';
import type { Instance } from './session.js';

type Asking<Op> = Extract<Given<Request>, { op: Op }>;
type Answering<Status> = Omit<Extract<Reply, { status: Status }>, 'version' | 'id'>;

/** What one reply may hold. */
const [mostElements, mostBytes] = [100_000, 2 ** 26];

/** It is conclusive as far as its size goes. The describer knows of its elements. */
export function readTable(
  request: Asking<'table'>,
  instance: Instance,
  tracker: Tracker,
  describer: Describer,
): Answering<'table'> {
  const table = findTarget(instance.module, 'table', request);
  const [start, end] = findRange(request, table.refs.length, mostElements);
  const shadow = tracker.shadow(table, instance.group);
  const extent = shadow?.extent;
  const taintAt = (i: number) => (extent !== undefined && i >= extent.least ? extent.taint : shadow?.get(i));
  const elements = table.refs
    .slice(start, end)
    .map((ref, k) => describer.value(ref, table.type.element, taintAt(start + k)));
  return {
    status: 'table',
    size: sizeOf(table),
    ...(extent && { sizeInconclusive: causeOf(extent.taint) }),
    elements,
    ...describer.heap(),
    conclusive: extent === undefined,
  };
}

export function readMemory(
  request: Asking<'memory'>,
  instance: Instance,
  tracker: Tracker,
  sha256: Sha256 | undefined,
): Answering<'memory'> {
  const mem = findTarget(instance.module, 'mem', request);
  const hashed = request.as === 'sha256';
  const [start, end] = findRange(request, mem.bytes.length, hashed ? Infinity : mostBytes);
  const shadow = tracker.shadow(mem, instance.group);
  const open = openRanges(shadow, start, end, pageSizeOf(mem.type));
  const extent = shadow?.extent;
  return {
    status: 'memory',
    size: sizeOf(mem),
    ...(extent && { sizeInconclusive: causeOf(extent.taint) }),
    ...(hashed
      ? { sha256: hashOf(mem.bytes, start, end, open, sha256) }
      : { bytes: toBase64(mem.bytes.subarray(start, end)) }),
    ...(open.length > 0 && {
      inconclusiveBytes: open.map(({ taint, ...range }) => ({ ...range, cause: causeOf(taint) })),
    }),
    conclusive: extent === undefined && open.length === 0,
  };
}
