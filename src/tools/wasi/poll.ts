/**
 * `poll_oneoff`: waits until a clock is due or a descriptor is ready.
 *
 * @module
 */
import { monotonic, now, realtime, resolutionOf, retryInterval, sleep } from './clocks.js';
import type { Descriptors } from './descriptors.js';
import { errnoOf, refuse } from './errors.js';
import { OpenFile } from './files.js';
import type { Readiness } from './files.js';
import type { Pointer } from './operands.js';

const [subscriptionSize, eventSize] = [48, 32];
const [clockEvent, readEvent, writeEvent] = [0, 1, 2];

/** POSIX too has a bound, in `OPEN_MAX`. */
const mostSubscriptions = 2 ** 16;

/** An event, or the milliseconds after which to look again. */
type State = (Readiness & { readonly errno?: number }) | number;

function clockState(subscription: Buffer, began: bigint): State {
  const [clock, timeout] = [subscription.readUInt32LE(16), subscription.readBigUInt64LE(24)];
  const flags = subscription.readUInt16LE(40);
  resolutionOf(clock);
  // The processor's clocks stand still while the program waits.
  if (clock !== realtime && clock !== monotonic) refuse('ENOTSUP');
  if (flags > 1) refuse('EINVAL');
  const left = flags === 1 ? timeout - now(clock) : began + timeout - now(monotonic);
  return left > 0n ? Number(left) / 1e6 : { bytes: 0 };
}

/** Node cannot tell whether a write would wait, so a descriptor is always ready for one. */
function descriptorState(subscription: Buffer, descriptors: Descriptors): State {
  const descriptor = descriptors.get(subscription.readUInt32LE(16));
  const reads = subscription[8] === readEvent;
  const file = descriptor instanceof OpenFile ? descriptor : refuse('EBADF');
  file.openFor(reads ? 'fd_read' : 'fd_write').needs('poll_fd_readwrite');
  return reads ? (file.readable() ?? retryInterval) : { bytes: 0 };
}

/** Gives the number of events. What is wrong with one subscription is told in its event. */
export function poll(descriptors: Descriptors, from: Pointer, to: Pointer, count: number): number {
  if (count === 0 || count > mostSubscriptions) refuse('EINVAL');
  // A copy, since the events may be written over the subscriptions.
  const [list, events] = [Buffer.from(from.take(count * subscriptionSize)), to.take(count * eventSize)];
  const subscriptions = Array.from({ length: count }, (_, i) => list.subarray(i * subscriptionSize));
  if (subscriptions.some((each) => each[8]! > writeEvent)) refuse('EINVAL');
  const began = now(monotonic);
  const stateOf = (subscription: Buffer): State => {
    try {
      return subscription[8] === clockEvent
        ? clockState(subscription, began)
        : descriptorState(subscription, descriptors);
    } catch (error) {
      return { bytes: 0, errno: errnoOf(error) };
    }
  };
  for (;;) {
    let [stored, wait] = [0, Infinity];
    for (const subscription of subscriptions) {
      const state = stateOf(subscription);
      if (typeof state === 'number') {
        wait = Math.min(wait, state);
        continue;
      }
      const event = events.subarray(eventSize * stored, eventSize * ++stored).fill(0);
      subscription.copy(event, 0, 0, 8);
      event.writeUInt16LE(state.errno ?? 0, 8);
      event.writeUInt8(subscription[8]!, 10);
      event.writeBigUInt64LE(BigInt(state.bytes), 16);
      event.writeUInt16LE(state.hangup ? 1 : 0, 24);
    }
    if (stored > 0) return stored;
    sleep(wait);
  }
}
