/**
 * An open folder. Node has no `openat`, so a folder is reached by its path. That path is kept up with what the
 * program moves and removes, and before each use it is checked to lead to the folder that was opened.
 *
 * @module
 */
import * as fs from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { filetypeOf, isSameFile } from './attributes.js';
import { canonical, isWindows, onHost, statsAt, walk } from './confinement.js';
import type { ByteString, Following, Place } from './confinement.js';
import { Descriptor } from './descriptors.js';
import { attempt, refuse } from './errors.js';
import { allRights, folderRights } from './rights.js';
import type { Rights } from './rights.js';

const direntSize = 24;

export class Folder extends Descriptor {
  /** The program's name for a folder that it has from the start. */
  readonly grantedAs: Uint8Array | undefined;
  /** With no link in it. Nothing, once the folder is removed. */
  #path: ByteString | undefined;
  readonly #identity: fs.BigIntStats;
  /** Keeps the system from giving the folder's number to another. On Windows it would bar moves, so there is none. */
  readonly #handle: number | undefined;
  /** The granted folder that this one was reached from. */
  readonly #grant: fs.BigIntStats;
  /** As they were when the program began to list them. A cookie is an index here. */
  #names: readonly ByteString[] | undefined;

  static granted(path: ByteString, name: Uint8Array): Folder {
    return new Folder(path, { base: folderRights, inheriting: allRights }, 0, name);
  }

  static of(descriptor: Descriptor): Folder {
    return descriptor instanceof Folder ? descriptor : refuse('ENOTDIR');
  }

  /** `origin` is the folder that it is opened through, or the name that it is granted as. */
  constructor(path: ByteString, rights: Rights, flags: number, origin: Folder | Uint8Array) {
    super({ ...rights, base: rights.base & folderRights }, flags);
    this.#path = canonical(path);
    this.#identity = statsAt(this.#path) ?? refuse('ENOENT');
    const open = () => (isWindows ? undefined : fs.openSync(onHost(path), fs.constants.O_DIRECTORY));
    // A folder may be granted that can be searched but not read.
    this.#handle = origin instanceof Folder ? open() : attempt(open);
    this.#grant = origin instanceof Folder ? origin.#grant : this.#identity;
    this.grantedAs = origin instanceof Folder ? undefined : origin;
  }

  #located(): ByteString {
    const path = this.#path;
    return path !== undefined && isSameFile(statsAt(path), this.#identity) ? path : refuse('ENOENT');
  }

  /** Hears that the program has moved a folder, or with no `to` removed it. Both paths are canonical. */
  moved(from: ByteString, to?: ByteString): void {
    if (this.#path === from || this.#path?.startsWith(from + sep))
      this.#path = to && to + this.#path.slice(from.length);
  }

  walk(path: ByteString, follows: Following): Place {
    return walk(this.#located(), path, follows);
  }

  /** An entry to make, move or remove. A link is then itself the entry, even with a slash after it. */
  entry(path: ByteString): Place {
    return this.walk(path, () => false);
  }

  /** A file that must exist. A slash after it asks for a folder, and so for a link to be followed. */
  lookUp(path: ByteString, follow: boolean): { readonly path: ByteString; readonly stats: fs.BigIntStats } {
    const place = this.walk(path, (slash) => follow || slash);
    const stats = place.stats ?? refuse('ENOENT');
    return place.slash && !stats.isDirectory() ? refuse('ENOTDIR') : { path: place.path, stats };
  }

  /** Fills `out` with entries, of which the last may be cut short, and gives the number of bytes. */
  list(out: Buffer, cookie: bigint): number {
    if (this.#path === undefined) return 0;
    const folder = this.#located();
    if (cookie === 0n || this.#names === undefined)
      this.#names = ['.', '..', ...fs.readdirSync(onHost(folder), 'latin1').sort()];
    const parent = isSameFile(this.#grant, this.#identity) ? folder : dirname(folder);
    let used = 0;
    for (let i = Number(cookie); i < this.#names.length && used < out.length; i++) {
      const name = this.#names[i]!;
      // An entry that has gone is left out. One that cannot be looked at is listed, with no number or type.
      const stats = attempt(() => statsAt(name === '..' ? parent : join(folder, name)) ?? null);
      if (stats === null) continue;
      const dirent = Buffer.alloc(direntSize + name.length);
      dirent.writeBigUInt64LE(BigInt(i + 1), 0);
      dirent.writeBigUInt64LE(BigInt.asUintN(64, stats?.ino ?? 0n), 8);
      dirent.writeUInt32LE(name.length, 16);
      dirent.writeUInt8(filetypeOf(stats), 20);
      dirent.write(name, direntSize, 'latin1');
      used += dirent.copy(out, used);
    }
    return used;
  }

  override stats(): fs.BigIntStats {
    return this.#handle === undefined
      ? this.lookUp('.', false).stats
      : fs.fstatSync(this.#handle, { bigint: true });
  }

  override setTimes(atime: string, mtime: string): void {
    if (this.#handle === undefined) fs.lutimesSync(onHost(this.#located()), atime, mtime);
    else fs.futimesSync(this.#handle, atime, mtime);
  }

  override sync(): void {
    if (this.#handle !== undefined) fs.fsyncSync(this.#handle);
  }

  override close(): void {
    if (this.#handle !== undefined) fs.closeSync(this.#handle);
  }
}
