/**
 * Open files and the standard streams, as descriptors of the WASI library. A method that fails throws, and
 * the call that it serves answers with the error's number.
 *
 * @module
 */
import { closeSync, fstatSync, fsyncSync, ftruncateSync, futimesSync, readSync, writeSync } from 'node:fs';
import type { BigIntStats, Dirent } from 'node:fs';
import { isatty } from 'node:tty';
import { Fd, wasi } from '@bjorn3/browser_wasi_shim';
import { stderr, stdout, whenReady } from '../cli/output.js';
import { refuse } from './errors.js';

export const allRights = 2n ** 29n - 1n;

/** A read may give less than was asked for, so a huge one need not be allocated. */
const longestRead = 2 ** 24;

export function filetypeOf(entry: BigIntStats | Dirent): number {
  if (entry.isFile()) return wasi.FILETYPE_REGULAR_FILE;
  if (entry.isDirectory()) return wasi.FILETYPE_DIRECTORY;
  if (entry.isSymbolicLink()) return wasi.FILETYPE_SYMBOLIC_LINK;
  return entry.isCharacterDevice() ? wasi.FILETYPE_CHARACTER_DEVICE : wasi.FILETYPE_UNKNOWN;
}

/** The library's own `write_bytes` puts the times at the wrong offsets, over the size. */
export function filestatOf(stats: BigIntStats): ReturnType<Fd['fd_filestat_get']> {
  const { dev, ino, nlink, size, atimeNs, mtimeNs, ctimeNs } = stats;
  const filestat = new wasi.Filestat(ino, filetypeOf(stats), size);
  const words = [dev, ino, BigInt(filestat.filetype), nlink, size, atimeNs, mtimeNs, ctimeNs];
  filestat.write_bytes = (view, at) => words.forEach((word, i) => view.setBigUint64(at + 8 * i, word, true));
  return { ret: 0, filestat };
}

export function fdstatOf(filetype: number, flags: number, rights: bigint): ReturnType<Fd['fd_fdstat_get']> {
  const fdstat = new wasi.Fdstat(filetype, flags);
  return { ret: 0, fdstat: Object.assign(fdstat, { fs_rights_base: rights, fs_rights_inherited: rights }) };
}

/** The times of access and of change that a program asks for, in seconds. */
export function timesOf(stats: BigIntStats, atim: bigint, mtim: bigint, flags: number): [number, number] {
  const time = (old: bigint, given: bigint, set: number, now: number): number =>
    flags & now ? Date.now() / 1e3 : Number(flags & set ? given : old) / 1e9;
  return [
    time(stats.atimeNs, atim, wasi.FSTFLAGS_ATIM, wasi.FSTFLAGS_ATIM_NOW),
    time(stats.mtimeNs, mtim, wasi.FSTFLAGS_MTIM, wasi.FSTFLAGS_MTIM_NOW),
  ];
}

function read(descriptor: number, size: number, position: bigint | null): ReturnType<Fd['fd_read']> {
  const data = new Uint8Array(Math.min(size, longestRead));
  const length = whenReady(() => readSync(descriptor, data, 0, data.length, position));
  return { ret: 0, data: data.subarray(0, length) };
}

const offsetOf = (n: bigint): number =>
  n >= 0n && n <= Number.MAX_SAFE_INTEGER ? Number(n) : refuse('EINVAL');

/** Standard input, output or error. Closing one leaves it open for vdash. */
export class StandardStream extends Fd {
  readonly #descriptor: 0 | 1 | 2;

  constructor(descriptor: 0 | 1 | 2) {
    super();
    this.#descriptor = descriptor;
  }

  /** A C library takes a character device that cannot seek for a terminal. */
  get #filetype(): number {
    return isatty(this.#descriptor) ? wasi.FILETYPE_CHARACTER_DEVICE : wasi.FILETYPE_UNKNOWN;
  }

  override fd_fdstat_get(): ReturnType<Fd['fd_fdstat_get']> {
    const transfer = this.#descriptor === 0 ? wasi.RIGHTS_FD_READ : wasi.RIGHTS_FD_WRITE;
    return fdstatOf(this.#filetype, 0, BigInt(transfer | wasi.RIGHTS_POLL_FD_READWRITE));
  }

  override fd_filestat_get(): ReturnType<Fd['fd_filestat_get']> {
    return { ret: 0, filestat: new wasi.Filestat(0n, this.#filetype, 0n) };
  }

  override fd_prestat_get(): never {
    return refuse('EBADF');
  }

  override fd_seek(): never {
    return refuse('ESPIPE');
  }

  override fd_read(size: number): ReturnType<Fd['fd_read']> {
    return this.#descriptor === 0 ? read(0, size, null) : refuse('EBADF');
  }

  override fd_write(data: Uint8Array): ReturnType<Fd['fd_write']> {
    if (this.#descriptor === 0) refuse('EBADF');
    (this.#descriptor === 1 ? stdout : stderr).write(data);
    return { ret: 0, nwritten: data.length };
  }
}

/** Node cannot seek, so the position is kept here. */
export class HostFile extends Fd {
  readonly #descriptor: number;
  readonly #rights: bigint;
  /** A pipe or a device has no positions. */
  readonly #seekable: boolean;
  #flags: number;
  #position = 0n;

  constructor(descriptor: number, rights: bigint, flags: number) {
    super();
    this.#descriptor = descriptor;
    this.#rights = rights;
    this.#flags = flags;
    this.#seekable = this.#stats().isFile();
  }

  #stats(): BigIntStats {
    return fstatSync(this.#descriptor, { bigint: true });
  }

  override fd_close(): number {
    closeSync(this.#descriptor);
    return 0;
  }

  override fd_fdstat_get(): ReturnType<Fd['fd_fdstat_get']> {
    return fdstatOf(filetypeOf(this.#stats()), this.#flags, this.#rights);
  }

  override fd_fdstat_set_flags(flags: number): number {
    this.#flags = flags;
    return 0;
  }

  override fd_filestat_get(): ReturnType<Fd['fd_filestat_get']> {
    return filestatOf(this.#stats());
  }

  override fd_filestat_set_size(size: bigint): number {
    ftruncateSync(this.#descriptor, offsetOf(size));
    return 0;
  }

  override fd_filestat_set_times(atim: bigint, mtim: bigint, flags: number): number {
    futimesSync(this.#descriptor, ...timesOf(this.#stats(), atim, mtim, flags));
    return 0;
  }

  override fd_allocate(offset: bigint, length: bigint): number {
    return offset + length > this.#stats().size ? this.fd_filestat_set_size(offset + length) : 0;
  }

  override fd_prestat_get(): never {
    return refuse('EBADF');
  }

  override fd_sync(): number {
    fsyncSync(this.#descriptor);
    return 0;
  }

  override fd_pread(size: number, offset: bigint): ReturnType<Fd['fd_pread']> {
    return read(this.#descriptor, size, this.#seekable ? BigInt(offsetOf(offset)) : null);
  }

  override fd_pwrite(data: Uint8Array, offset: bigint): ReturnType<Fd['fd_pwrite']> {
    const position = this.#seekable ? offsetOf(offset) : null;
    return { ret: 0, nwritten: writeSync(this.#descriptor, data, 0, data.length, position) };
  }

  override fd_read(size: number): ReturnType<Fd['fd_read']> {
    const result = this.fd_pread(size, this.#position);
    this.#position += BigInt(result.data.length);
    return result;
  }

  override fd_write(data: Uint8Array): ReturnType<Fd['fd_write']> {
    if (this.#flags & wasi.FDFLAGS_APPEND) this.#position = this.#stats().size;
    const result = this.fd_pwrite(data, this.#position);
    this.#position += BigInt(result.nwritten);
    return result;
  }

  override fd_seek(offset: bigint, whence: number): ReturnType<Fd['fd_seek']> {
    if (!this.#seekable) refuse('ESPIPE');
    const from = [0n, this.#position, this.#stats().size][whence] ?? refuse('EINVAL');
    this.#position = BigInt(offsetOf(from + offset));
    return this.fd_tell();
  }

  override fd_tell(): ReturnType<Fd['fd_tell']> {
    return { ret: 0, offset: this.#position };
  }
}
