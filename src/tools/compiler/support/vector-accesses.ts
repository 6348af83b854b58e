/**
 * Loads and stores of part of a vector. `width` is that of a lane, in bytes.
 *
 * @module
 */
import { readV128, writeV128 } from '../../../syntax/values.js';
import type { V128 } from '../../../syntax/values.js';

export const zeroVector: V128 = [0, 0, 0, 0];

const scratch = new DataView(new ArrayBuffer(16));

/** The last byte goes first, so a store that is out of bounds writes nothing. */
function copyBytes(to: DataView, i: number, from: DataView, j: number, n: number): void {
  for (let k = n - 1; k >= 0; k--) to.setInt8(i + k, from.getInt8(j + k));
}

export function loadLane(view: DataView, ea: number, width: number, c: V128, lane: number): V128 {
  writeV128(scratch, 0, c);
  copyBytes(scratch, lane * width, view, ea, width);
  return readV128(scratch, 0);
}

export function storeLane(view: DataView, ea: number, width: number, c: V128, lane: number): void {
  writeV128(scratch, 0, c);
  copyBytes(view, ea, scratch, lane * width, width);
}

export const loadZero = (view: DataView, ea: number, width: number): V128 =>
  loadLane(view, ea, width, zeroVector, 0);

export function loadSplat(view: DataView, ea: number, width: number): V128 {
  for (let at = 0; at < 16; at += width) copyBytes(scratch, at, view, ea, width);
  return readV128(scratch, 0);
}

/** Eight bytes as lanes, each made twice as wide. */
export function loadWidened(view: DataView, ea: number, width: number, signed: boolean): V128 {
  for (let at = 0; at < 8; at += width) {
    copyBytes(scratch, 2 * at, view, ea + at, width);
    const fill = signed ? view.getInt8(ea + at + width - 1) >> 7 : 0;
    for (let k = width; k < 2 * width; k++) scratch.setInt8(2 * at + k, fill);
  }
  return readV128(scratch, 0);
}
