/**
 * The host's descriptors behind a program's files. Node has neither `fcntl` nor `lseek`, and each kind of handle
 * makes up for that in its own way.
 *
 * @module
 */
import * as fs from 'node:fs';
import { isatty } from 'node:tty';
import { isSameFile } from './attributes.js';
import { isWindows, onHost } from './confinement.js';
import type { ByteString } from './confinement.js';
import { Exit, attempt, codeOf, refuse } from './errors.js';

const { O_APPEND, O_CREAT, O_EXCL, O_TRUNC, O_NOFOLLOW = 0, O_NONBLOCK = 0, O_NOCTTY = 0 } = fs.constants;

export interface Handle {
  readonly fd: number;
  /** Where the system's own position stands, if other processes share it and it is known. */
  sharedPosition?(): number | undefined;
  setAppend(append: boolean): void;
  /** Makes a transfer fail with `EAGAIN` where it would wait, and says whether that could be done. */
  unblock(): boolean;
  write(data: Uint8Array, position: number | null): number;
  close(): void;
}

/** A file that the program has opened. To change its flags, it is opened again. */
export class OwnHandle implements Handle {
  fd: number;
  readonly #path: ByteString;
  #flags: number;

  /** The last name of `path` was seen to be no link. */
  constructor(path: ByteString, flags: number) {
    this.fd = fs.openSync(onHost(path), flags | O_NOFOLLOW | O_NOCTTY);
    this.#path = path;
    this.#flags = (flags & ~(O_CREAT | O_EXCL | O_TRUNC)) | O_NOCTTY;
  }

  /** Linux has a name for an open file wherever it has gone. Elsewhere it must still be where it was. */
  #reopen(flags: number): boolean {
    if (flags === this.#flags) return true;
    const stats = fs.fstatSync(this.fd, { bigint: true });
    const name = [`/proc/self/fd/${this.fd}`, onHost(this.#path)].find((each) =>
      attempt(() => isSameFile(fs.statSync(each, { bigint: true }), stats)),
    );
    const fd = name && attempt(() => fs.openSync(name, flags));
    if (typeof fd !== 'number') return false;
    fs.closeSync(this.fd);
    [this.fd, this.#flags] = [fd, flags];
    return true;
  }

  setAppend(append: boolean): void {
    if (!this.#reopen(append ? this.#flags | O_APPEND : this.#flags & ~O_APPEND)) refuse('ENOTSUP');
  }

  unblock(): boolean {
    return !isWindows && this.#reopen(this.#flags | O_NONBLOCK);
  }

  write(data: Uint8Array, position: number | null): number {
    return fs.writeSync(this.fd, data, 0, data.length, position);
  }

  close(): void {
    fs.closeSync(this.fd);
  }
}

/** What a shell reports for a program that a closed pipe has ended. */
const closedPipeStatus = 141;

/** A standard stream, which vdash shares with whatever started it. */
export class InheritedHandle implements Handle {
  readonly fd: number;

  constructor(fd: number) {
    this.fd = fd;
  }

  /** Only Linux tells. */
  #told(field: 'pos' | 'flags'): string | undefined {
    const text = attempt(() => fs.readFileSync(`/proc/self/fdinfo/${this.fd}`, 'utf8'));
    return new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(text ?? '')?.[1];
  }

  get appends(): boolean {
    return (parseInt(this.#told('flags') ?? '0', 8) & O_APPEND) !== 0;
  }

  sharedPosition(): number | undefined {
    const position = this.#told('pos');
    return position === undefined ? undefined : Number(position);
  }

  setAppend(): never {
    return refuse('ENOTSUP');
  }

  /** Node unblocks standard input when it makes `process.stdin`, and undoes that when it ends. */
  unblock(): boolean {
    if (isWindows || this.fd !== 0) return false;
    process.stdin.pause();
    return true;
  }

  write(data: Uint8Array, position: number | null): number {
    // A console of Windows takes UTF-8 only by way of Node's stream.
    if (isWindows && isatty(this.fd)) {
      (this.fd === 1 ? process.stdout : process.stderr).write(Buffer.from(data));
      return data.length;
    }
    try {
      return fs.writeSync(this.fd, data, 0, data.length, position);
    } catch (error) {
      // Few programs look for this error, since on POSIX a signal ends them first.
      throw ['EPIPE', 'ECONNRESET'].includes(codeOf(error)) ? new Exit(closedPipeStatus) : error;
    }
  }

  /** It stays open for vdash. */
  close(): void {}
}
