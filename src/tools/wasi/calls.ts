/**
 * The calls that vdash serves in place of the WASI library, whose own are made for files in a browser's memory,
 * are missing, or wait by spinning.
 *
 * @module
 */
import { linkSync, renameSync } from 'node:fs';
import { wasi } from '@bjorn3/browser_wasi_shim';
import type { WASI } from '@bjorn3/browser_wasi_shim';
import { refuse } from './errors.js';
import { HostFolder, follows } from './folders.js';

/** In nanoseconds: the time of day, the monotonic clock, and the processor's time twice. */
function now(clock: number): bigint {
  if (clock === wasi.CLOCKID_REALTIME) return BigInt(Date.now()) * 1_000_000n;
  if (clock === wasi.CLOCKID_MONOTONIC) return BigInt(Math.round(performance.now() * 1e6));
  if (clock > wasi.CLOCKID_THREAD_CPUTIME_ID) refuse('EINVAL');
  const { user, system } = process.cpuUsage();
  return BigInt(user + system) * 1000n;
}

const [subscriptionSize, eventSize] = [48, 32];

/** Reading and writing block, so a descriptor is always ready, and only clocks are waited for. */
function poll(view: DataView, from: number, to: number, count: number, countAt: number): number {
  if (count === 0) refuse('EINVAL');
  if (Math.max(from + count * subscriptionSize, to + count * eventSize) > view.byteLength) refuse('EFAULT');
  const waits = Array.from({ length: count }, (_, i) => {
    const at = from + i * subscriptionSize;
    const [userdata, type] = [view.getBigUint64(at, true), view.getUint8(at + 8)];
    if (type !== wasi.EVENTTYPE_CLOCK) return { userdata, type, milliseconds: 0 };
    const absolute = view.getUint16(at + 40, true) & wasi.SUBCLOCKFLAGS_SUBSCRIPTION_CLOCK_ABSTIME;
    const left = view.getBigUint64(at + 24, true) - (absolute ? now(view.getUint32(at + 16, true)) : 0n);
    return { userdata, type, milliseconds: Math.max(0, Number(left) / 1e6) };
  });
  const soonest = waits.reduce((least, { milliseconds }) => Math.min(least, milliseconds), Infinity);
  if (soonest > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.ceil(soonest));
  const due = waits.filter(({ milliseconds }) => milliseconds === soonest);
  for (const [i, { userdata, type }] of due.entries()) {
    new Uint8Array(view.buffer, to + i * eventSize, eventSize).fill(0);
    new wasi.Event(userdata, 0, type).write_bytes(view, to + i * eventSize);
  }
  view.setUint32(countAt, due.length, true);
  return 0;
}

/** Of strings in UTF-8, each with a zero after it. */
const sizeOf = (strings: readonly string[]): number =>
  strings.reduce((size, text) => size + Buffer.byteLength(text) + 1, 0);

/** `view` gives the caller's memory. */
export function ownCalls(library: WASI, view: () => DataView): WASI['wasiImport'] {
  const done = (_: void): number => 0;

  const getting =
    (name: string, strings: readonly string[]) =>
    (listAt: number, textAt: number): unknown =>
      Math.max(listAt + 4 * strings.length, textAt + sizeOf(strings)) > view().byteLength
        ? wasi.ERRNO_FAULT
        : library.wasiImport[name]!(listAt, textAt);

  function entry(fd: number, at: number, length: number, follow = false): string {
    const folder = library.fds[fd] ?? refuse('EBADF');
    const path = new TextDecoder().decode(new Uint8Array(view().buffer, at, length));
    return folder instanceof HostFolder ? folder.entry(path, follow) : refuse('ENOTDIR');
  }

  return {
    args_sizes_get(countAt: number, sizeAt: number) {
      view().setUint32(countAt, library.args.length, true);
      return done(view().setUint32(sizeAt, sizeOf(library.args), true));
    },
    args_get: getting('args_get', library.args),
    environ_get: getting('environ_get', library.env),
    clock_time_get: (clock: number, _: bigint, at: number) => done(view().setBigUint64(at, now(clock), true)),
    poll_oneoff: (from: number, to: number, count: number, countAt: number) =>
      poll(view(), from, to, count, countAt),
    path_rename: (fd: number, at: number, length: number, toFd: number, toAt: number, toLength: number) =>
      done(renameSync(entry(fd, at, length), entry(toFd, toAt, toLength))),
    path_link: (
      fd: number,
      lookup: number,
      at: number,
      length: number,
      toFd: number,
      toAt: number,
      toLength: number,
    ) => done(linkSync(entry(fd, at, length, follows(lookup)), entry(toFd, toAt, toLength))),
    sched_yield: () => 0,
    proc_raise: () => wasi.ERRNO_NOSYS,
    sock_accept: () => wasi.ERRNO_NOTSOCK,
    sock_recv: () => wasi.ERRNO_NOTSOCK,
    sock_send: () => wasi.ERRNO_NOTSOCK,
    sock_shutdown: () => wasi.ERRNO_NOTSOCK,
  };
}
