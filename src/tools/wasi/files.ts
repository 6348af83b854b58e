/**
 * Whatever is open for reading or writing: a file, which has positions, or a stream, which has none.
 *
 * @module
 */
import * as fs from 'node:fs';
import { isatty } from 'node:tty';
import { retryInterval, sleep } from './clocks.js';
import { Descriptor, fdflags } from './descriptors.js';
import { attempt, codeOf, refuse } from './errors.js';
import { InheritedHandle } from './handles.js';
import type { Handle } from './handles.js';
import { fileRights, resizeRights, rightsOf, streamRights } from './rights.js';

/** What `poll_oneoff` tells of a descriptor that is ready. */
export interface Readiness {
  readonly bytes: number;
  readonly hangup?: boolean;
}

export abstract class OpenFile extends Descriptor {
  protected readonly handle: Handle;

  constructor(handle: Handle, rights: number, flags: number) {
    super({ base: rights, inheriting: 0 }, flags);
    this.handle = handle;
  }

  /** As in POSIX, it is a bad descriptor for a direction that it is not open in. */
  openFor(right: 'fd_read' | 'fd_write'): this {
    return this.rights.base & rightsOf(right) ? this : refuse('EBADF');
  }

  abstract read(into: Uint8Array): number;
  abstract write(data: Uint8Array): number;
  /** Nothing, if a read would wait. */
  abstract readable(): Readiness | undefined;

  override stats(): fs.BigIntStats {
    return fs.fstatSync(this.handle.fd, { bigint: true });
  }

  override setTimes(atime: string, mtime: string): void {
    fs.futimesSync(this.handle.fd, atime, mtime);
  }

  override sync(dataOnly: boolean): void {
    (dataOnly ? fs.fdatasyncSync : fs.fsyncSync)(this.handle.fd);
  }

  override close(): void {
    this.handle.close();
  }
}

const offsetOf = (n: bigint, tooLarge = 'EINVAL'): number =>
  n < 0n ? refuse('EINVAL') : n > Number.MAX_SAFE_INTEGER ? refuse(tooLarge) : Number(n);

/** Node cannot seek, so the position is kept here. */
export class SeekableFile extends OpenFile {
  /** Null while that of an inherited handle is used, so that the next process goes on from where this one stops. */
  #position: number | null = this.handle.sharedPosition ? null : 0;

  #size(): number {
    return fs.fstatSync(this.handle.fd).size;
  }

  #written(count: number): number {
    if (this.flags & (fdflags.sync | fdflags.dsync)) this.sync(!(this.flags & fdflags.sync));
    return count;
  }

  tell(): number {
    return this.#position ?? this.handle.sharedPosition?.() ?? refuse('ESPIPE');
  }

  seek(offset: bigint, whence: number): number {
    const from = [() => 0, () => this.tell(), () => this.#size()][whence] ?? refuse('EINVAL');
    const position = offsetOf(BigInt(from()) + offset);
    if (position === this.tell()) return position;
    // What comes after the program would be written at the shared position, over what the program wrote.
    if (this.#position === null && this.rights.base & rightsOf('fd_write')) refuse('ESPIPE');
    return (this.#position = position);
  }

  readAt(into: Uint8Array, offset: bigint): number {
    return fs.readSync(this.handle.fd, into, 0, into.length, offsetOf(offset));
  }

  writeAt(data: Uint8Array, offset: bigint): number {
    return this.#written(this.handle.write(data, offsetOf(offset, 'EFBIG')));
  }

  override read(into: Uint8Array): number {
    const count = fs.readSync(this.handle.fd, into, 0, into.length, this.#position);
    if (this.#position !== null) this.#position += count;
    return count;
  }

  /** It is the system that finds the end of the file, so that no other writer can come between. */
  override write(data: Uint8Array): number {
    const appends = (this.flags & fdflags.append) !== 0;
    const count = this.handle.write(data, appends ? null : this.#position);
    if (this.#position !== null && count > 0)
      this.#position = appends ? this.#size() : this.#position + count;
    return this.#written(count);
  }

  override readable(): Readiness {
    return { bytes: Math.max(0, this.#size() - (attempt(() => this.tell()) ?? 0)) };
  }

  override setFlags(flags: number): void {
    if ((flags ^ this.flags) & fdflags.append) this.handle.setAppend((flags & fdflags.append) !== 0);
    super.setFlags(flags);
  }

  resize(size: bigint): void {
    fs.ftruncateSync(this.handle.fd, offsetOf(size, 'EFBIG'));
  }

  /** Node cannot reserve space, so this only makes the file long enough. */
  allocate(offset: bigint, length: bigint): void {
    if (offset < 0n || length <= 0n) refuse('EINVAL');
    if (offset + length > this.#size()) this.resize(offset + length);
  }
}

/** Nothing, if it would have to wait. */
function withoutWaiting(transfer: () => number): number | undefined {
  try {
    return transfer();
  } catch (error) {
    const code = codeOf(error);
    if (code === 'EAGAIN' || code === 'EINTR') return undefined;
    // So Windows reports the end of a pipe.
    if (error instanceof Error && 'code' in error && error.code === 'EOF') return 0;
    throw error;
  }
}

/** A pipe, a terminal or a socket. The only way to learn whether it has input is to read, so one byte may be held here. */
class Stream extends OpenFile {
  /** That byte, or no byte for the end of the input. */
  #ahead: Uint8Array | undefined;

  #readNow(into: Uint8Array): number | undefined {
    return withoutWaiting(() => fs.readSync(this.handle.fd, into, 0, into.length, null));
  }

  #wait(): void {
    if (this.flags & fdflags.nonblock) refuse('EAGAIN');
    sleep(retryInterval);
  }

  override read(into: Uint8Array): number {
    if (into.length === 0) return 0;
    const ahead = this.#ahead;
    if (ahead !== undefined) {
      this.#ahead = undefined;
      into.set(ahead);
      return ahead.length && 1 + (attempt(() => this.#readNow(into.subarray(1))) ?? 0);
    }
    for (; ; this.#wait()) {
      const count = this.#readNow(into);
      if (count !== undefined) return count;
    }
  }

  override write(data: Uint8Array): number {
    for (let done = 0; ;) {
      const count = withoutWaiting(() => this.handle.write(data.subarray(done), null));
      done += count ?? 0;
      if (done === data.length || (done > 0 && this.flags & fdflags.nonblock)) return done;
      if (count === undefined) this.#wait();
    }
  }

  override readable(): Readiness | undefined {
    if (this.#ahead === undefined) {
      if (!this.handle.unblock()) return { bytes: 0 };
      const byte = new Uint8Array(1);
      const count = this.#readNow(byte);
      if (count === undefined) return undefined;
      this.#ahead = byte.subarray(0, count);
    }
    return { bytes: this.#ahead.length, hangup: this.#ahead.length === 0 };
  }

  override setFlags(flags: number): void {
    if (flags & fdflags.nonblock) this.handle.unblock();
    super.setFlags(flags);
  }
}

/** It has those of the rights that apply to its type. A C library takes a device that cannot seek for a terminal. */
export function openFile(handle: Handle, rights: number, flags: number): OpenFile {
  const stats = fs.fstatSync(handle.fd);
  const isDevice = stats.isBlockDevice() || (stats.isCharacterDevice() && !isatty(handle.fd));
  if (stats.isFile() || isDevice) return new SeekableFile(handle, rights & fileRights, flags);
  return new Stream(handle, rights & streamRights, flags);
}

/** The file behind a standard stream is not granted, so it can be read or written and no more. */
export function standardStream(fd: number, direction: 'fd_read' | 'fd_write'): OpenFile {
  const handle = new InheritedHandle(fd);
  const withheld = resizeRights | rightsOf('fd_read', 'fd_write', 'fd_filestat_set_times');
  const rights = (fileRights & ~withheld) | rightsOf(direction);
  return openFile(handle, rights, handle.appends ? fdflags.append : 0);
}
