/**
 * Which bytes of a memory are inconclusive, and the hash of those that are not.
 *
 * @module
 */
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { pageSize } from '../../syntax/types.js';
import type { Shadow } from './choices/shadows.js';
import type { Taint } from './choices/taint.js';

export interface OpenRange {
  readonly offset: number;
  length: number;
  /** That of its first byte. */
  readonly taint: Taint;
}

/** The longest runs of tainted bytes from `start` up to `end`, in order. A byte that an engine may lack is tainted. `unit` is the page size. */
export function openRanges(
  shadow: Shadow | undefined,
  start: number,
  end: number,
  unit: number,
): OpenRange[] {
  const ranges: OpenRange[] = [];
  if (shadow === undefined) return ranges;
  const add = (offset: number, upTo: number, taint: Taint | undefined): void => {
    if (taint === undefined || upTo <= offset) return;
    const last = ranges.at(-1);
    if (last !== undefined && last.offset + last.length === offset) last.length = upTo - last.offset;
    else ranges.push({ offset, length: upTo - offset, taint });
  };
  const { cells, rest, extent } = shadow;
  const sure = Math.max(start, Math.min(end, (extent?.least ?? Infinity) * unit));
  let at = start;
  for (const cell of Float64Array.from(cells.keys()).sort()) {
    if (cell < start || cell >= sure) continue;
    add(at, cell, rest);
    add(cell, (at = cell + 1), cells.get(cell));
  }
  add(at, sure, rest);
  add(sure, end, extent?.taint);
  return ranges;
}

const zeros = new Uint8Array(pageSize);

/** Starts a SHA-256 hash. */
export type Sha256 = () => { update(bytes: Uint8Array): unknown; digest(): Uint8Array };

/** SHA-256 of the bytes from `start` up to `end`, with those of the open ranges taken as zero. */
export function hashOf(
  bytes: Uint8Array,
  start: number,
  end: number,
  open: readonly OpenRange[],
  create: Sha256 = sha256.create,
): string {
  const hash = create();
  let at = start;
  for (const { offset, length } of open) {
    hash.update(bytes.subarray(at, offset));
    for (let left = length; left > 0; left -= zeros.length) hash.update(zeros.subarray(0, left));
    at = offset + length;
  }
  hash.update(bytes.subarray(at, end));
  return bytesToHex(hash.digest());
}
