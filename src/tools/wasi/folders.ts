/**
 * A folder of the host, as a descriptor of the WASI library. Every path that it is given is confined to the
 * folder that the user has granted.
 *
 * @module
 */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Fd, wasi } from '@bjorn3/browser_wasi_shim';
import { resolveIn } from './confinement.js';
import { refuse } from './errors.js';
import { HostFile, allRights, fdstatOf, filestatOf, filetypeOf, timesOf } from './files.js';

/** The one flag of a lookup: whether to follow a link in the last place. */
export const follows = (lookupFlags: number): boolean => (lookupFlags & 1) !== 0;

const statsOf = (path: string): fs.BigIntStats => fs.lstatSync(path, { bigint: true });

function openFlags(oflags: number, rights: bigint): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_NOFOLLOW = 0 } = fs.constants;
  const has = (right: number): boolean => (rights & BigInt(right)) !== 0n;
  const access = !has(wasi.RIGHTS_FD_WRITE) ? O_RDONLY : has(wasi.RIGHTS_FD_READ) ? O_RDWR : O_WRONLY;
  const flag = (theirs: number, ours: number): number => (oflags & theirs ? ours : 0);
  const creation = flag(wasi.OFLAGS_CREAT, O_CREAT) | flag(wasi.OFLAGS_EXCL, O_EXCL);
  return access | creation | flag(wasi.OFLAGS_TRUNC, O_TRUNC) | O_NOFOLLOW;
}

export class HostFolder extends Fd {
  readonly #root: string;
  readonly #names: readonly string[];
  readonly #grantedAs: string | undefined;
  /** As they were when the program began to list them. */
  #entries: wasi.Dirent[] | undefined;

  /** `root` has no link in it. `grantedAs` is the program's name for a folder that it has from the start. */
  constructor(root: string, names: readonly string[], grantedAs?: string) {
    super();
    this.#root = root;
    this.#names = names;
    this.#grantedAs = grantedAs;
  }

  #path(path: string, follow: boolean): string {
    return join(this.#root, ...resolveIn(this.#root, this.#names, path, follow));
  }

  /** The host's path of an entry to make, move or remove. The granted folder is an entry of one outside. */
  entry(path: string, follow = false): string {
    const found = this.#path(path, follow);
    return found === this.#root ? refuse('ENOTCAPABLE') : found;
  }

  override fd_fdstat_get(): ReturnType<Fd['fd_fdstat_get']> {
    return fdstatOf(wasi.FILETYPE_DIRECTORY, 0, allRights);
  }

  override fd_filestat_get(): ReturnType<Fd['fd_filestat_get']> {
    return this.path_filestat_get(0, '.');
  }

  override fd_prestat_get(): ReturnType<Fd['fd_prestat_get']> {
    return this.#grantedAs === undefined
      ? refuse('EBADF')
      : { ret: 0, prestat: wasi.Prestat.dir(this.#grantedAs) };
  }

  override fd_read(): never {
    return refuse('EISDIR');
  }

  override fd_readdir_single(cookie: bigint): ReturnType<Fd['fd_readdir_single']> {
    if (cookie === 0n || this.#entries === undefined) {
      const folder = this.#path('.', true);
      this.#entries = ['.', '..', ...fs.readdirSync(folder).sort()].map((name, i) => {
        const stats = statsOf(name === '..' && folder === this.#root ? folder : join(folder, name));
        return new wasi.Dirent(BigInt(i + 1), stats.ino, name, filetypeOf(stats));
      });
    }
    return { ret: 0, dirent: this.#entries[Number(cookie)] ?? null };
  }

  override path_open(
    lookup: number,
    path: string,
    oflags: number,
    rights: bigint,
    _inherited: bigint,
    flags: number,
  ): ReturnType<Fd['path_open']> {
    const names = resolveIn(this.#root, this.#names, path, follows(lookup) && !(oflags & wasi.OFLAGS_EXCL));
    const found = join(this.#root, ...names);
    const stats = fs.lstatSync(found, { throwIfNoEntry: false });
    if (stats !== undefined && oflags & wasi.OFLAGS_EXCL) refuse('EEXIST');
    if (stats?.isSymbolicLink()) refuse('ELOOP');
    if (stats?.isDirectory()) {
      if (oflags & (wasi.OFLAGS_CREAT | wasi.OFLAGS_TRUNC)) refuse('EISDIR');
      return { ret: 0, fd_obj: new HostFolder(this.#root, names) };
    }
    if (oflags & wasi.OFLAGS_DIRECTORY) refuse(stats === undefined ? 'ENOENT' : 'ENOTDIR');
    return { ret: 0, fd_obj: new HostFile(fs.openSync(found, openFlags(oflags, rights)), rights, flags) };
  }

  override path_filestat_get(lookup: number, path: string): ReturnType<Fd['path_filestat_get']> {
    return filestatOf(statsOf(this.#path(path, follows(lookup))));
  }

  override path_filestat_set_times(
    lookup: number,
    path: string,
    atim: bigint,
    mtim: bigint,
    flags: number,
  ): number {
    const found = this.#path(path, follows(lookup));
    fs.lutimesSync(found, ...timesOf(statsOf(found), atim, mtim, flags));
    return 0;
  }

  override path_readlink(path: string): ReturnType<Fd['path_readlink']> {
    return { ret: 0, data: fs.readlinkSync(this.#path(path, false)) };
  }

  override path_create_directory(path: string): number {
    fs.mkdirSync(this.#path(path, false));
    return 0;
  }

  override path_remove_directory(path: string): number {
    fs.rmdirSync(this.entry(path));
    return 0;
  }

  override path_unlink_file(path: string): number {
    fs.unlinkSync(this.entry(path));
    return 0;
  }
}
