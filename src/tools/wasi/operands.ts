/**
 * Turns the operands of a call into what they stand for. Every address is checked before the call is served, so
 * one that answers `EFAULT` has done nothing.
 *
 * @module
 */
import type { Val } from '../../execution/runtime.js';
import type { ByteString } from './confinement.js';
import { refuse } from './errors.js';

/** An address whose extent only the call knows. */
export interface Pointer {
  readonly address: number;
  take(length: number): Buffer;
}

interface Meanings {
  u32: number;
  /** Signed, so that a size or an offset that POSIX would call negative is so. */
  i64: bigint;
  u64: bigint;
  pointer: Pointer;
  /** Each of these is two operands: an address and a length. */
  bytes: Buffer;
  path: ByteString;
  iovs: Buffer[];
}

/** A number is the address of a result of that many bytes. */
type Kind = keyof Meanings | number;
type Meaning<K> = K extends keyof Meanings ? Meanings[K] : Buffer;

/** `PATH_MAX` of Linux, which counts a final zero. */
const pathMax = 4096;

/** A transfer may be short, so a huge one need not be held. */
const [mostBuffers, longestTransfer] = [2 ** 16, 2 ** 30];

function slice(memory: DataView, address: number, length: number): Buffer {
  if (address + length > memory.byteLength) refuse('EFAULT');
  return Buffer.from(memory.buffer, memory.byteOffset + address, length);
}

function buffersOf(memory: DataView, list: Buffer): Buffer[] {
  const buffers: Buffer[] = [];
  for (
    let at = 0, room = longestTransfer;
    at < list.length && buffers.length < mostBuffers && room > 0;
    at += 8
  ) {
    const whole = slice(memory, list.readUInt32LE(at), list.readUInt32LE(at + 4));
    if (whole.length > 0) buffers.push(whole.length > room ? whole.subarray(0, room) : whole);
    room -= whole.length;
  }
  return buffers;
}

function decode(kind: Kind, memory: DataView, next: () => Val): Meaning<Kind> {
  const val = next();
  if (val.type === 'i64')
    return kind === 'u64' ? BigInt.asUintN(64, val.value) : BigInt.asIntN(64, val.value);
  const unsigned = (each: Val): number => (each.type === 'i32' ? each.value >>> 0 : 0);
  const first = unsigned(val);
  if (kind === 'u32') return first;
  if (kind === 'pointer') return { address: first, take: (length) => slice(memory, first, length) };
  if (typeof kind === 'number') return slice(memory, first, kind);
  if (kind === 'iovs') return buffersOf(memory, slice(memory, first, 8 * unsigned(next())));
  const bytes = slice(memory, first, unsigned(next()));
  if (kind === 'bytes') return bytes;
  return bytes.length < pathMax ? bytes.toString('latin1') : refuse('ENAMETOOLONG');
}

export interface Call {
  readonly params: readonly ('i32' | 'i64')[];
  readonly usesMemory: boolean;
  serve(vals: readonly Val[], memory: DataView): void;
}

export function call<const Kinds extends readonly Kind[]>(
  kinds: Kinds,
  serve: (...operands: { [I in keyof Kinds]: Meaning<Kinds[I]> }) => unknown,
): Call {
  const isWide = (kind: Kind) => kind === 'i64' || kind === 'u64';
  const isPair = (kind: Kind) => kind === 'bytes' || kind === 'path' || kind === 'iovs';
  return {
    params: kinds.flatMap((kind) => (isWide(kind) ? ['i64'] : isPair(kind) ? ['i32', 'i32'] : ['i32'])),
    usesMemory: kinds.some((kind) => kind !== 'u32' && !isWide(kind)),
    serve(vals, memory) {
      let taken = 0;
      const operands = kinds.map((kind) => decode(kind, memory, () => vals[taken++]!));
      Reflect.apply(serve, undefined, operands);
    },
  };
}

/** The buffers as one, so that one write of the system takes them all and no other writer comes between. */
export const gather = (buffers: readonly Buffer[]): Buffer =>
  buffers.length === 1 ? buffers[0]! : Buffer.concat(buffers);

/** Fills the buffers by one read, since a second could wait although there is input to return. */
export function scatter(buffers: readonly Buffer[], read: (into: Uint8Array) => number): number {
  if (buffers.length === 1) return read(buffers[0]!);
  const whole = Buffer.allocUnsafe(buffers.reduce((sum, { length }) => sum + length, 0));
  const count = read(whole);
  buffers.reduce((done, buffer) => done + whole.copy(buffer, 0, done, count), 0);
  return count;
}
