/**
 * The attributes of a file, between Node's form and WASI's.
 *
 * @module
 */
import type { BigIntStats } from 'node:fs';
import { now, realtime } from './clocks.js';
import { refuse } from './errors.js';

/** WASI has no type for a pipe. A socket is not said to be one, since it cannot be used as one. */
export function filetypeOf(stats: BigIntStats | undefined): number {
  if (stats?.isFile()) return 4;
  if (stats?.isDirectory()) return 3;
  if (stats?.isSymbolicLink()) return 7;
  if (stats?.isCharacterDevice()) return 2;
  return stats?.isBlockDevice() ? 1 : 0;
}

export const isSameFile = (a: BigIntStats | undefined, b: BigIntStats): boolean =>
  a?.dev === b.dev && a.ino === b.ino && filetypeOf(a) === filetypeOf(b);

export function writeFilestat(out: Buffer, stats: BigIntStats): void {
  // A timestamp has no sign.
  const times = [stats.atimeNs, stats.mtimeNs, stats.ctimeNs].map((time) => (time < 0n ? 0n : time));
  const words = [stats.dev, stats.ino, BigInt(filetypeOf(stats)), stats.nlink, stats.size, ...times];
  words.forEach((word, i) => out.writeBigUInt64LE(BigInt.asUintN(64, word), 8 * i));
}

/** What a program asks to have done to the times of access and of modification. */
export interface NewTimes {
  readonly atim: bigint;
  readonly mtim: bigint;
  /** Two bits for each: to set it as given, and to set it to now. */
  readonly flags: number;
}

/**
 * Node takes seconds as a double and cuts them to microseconds, so a little is added against rounding down. They
 * are given as text, since it takes a negative number to mean now.
 */
function secondsOf(nanoseconds: bigint): string {
  const microseconds = Number(nanoseconds / 1000n);
  return String(microseconds / 1e6 + (microseconds % 1e6 > 0 ? 3e-7 : 0));
}

/** Node can only set both times, so one that is to stay is set to what it was. */
export function setTimes(
  old: BigIntStats,
  { atim, mtim, flags }: NewTimes,
  set: (atime: string, mtime: string) => void,
): void {
  const time = (choice: number, kept: bigint, given: bigint): string =>
    secondsOf([kept, given, now(realtime)][choice] ?? refuse('EINVAL'));
  if (flags !== 0) set(time(flags & 3, old.atimeNs, atim), time(flags >>> 2, old.mtimeNs, mtim));
}
