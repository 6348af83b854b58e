/**
 * The rights of a descriptor. There are 30, so a set of them fits a number.
 *
 * @module
 */

/** In the order of their bits. */
// prettier-ignore
const names = [
  'fd_datasync', 'fd_read', 'fd_seek', 'fd_fdstat_set_flags', 'fd_sync', 'fd_tell', 'fd_write', 'fd_advise',
  'fd_allocate', 'path_create_directory', 'path_create_file', 'path_link_source', 'path_link_target', 'path_open',
  'fd_readdir', 'path_readlink', 'path_rename_source', 'path_rename_target', 'path_filestat_get',
  'path_filestat_set_size', 'path_filestat_set_times', 'fd_filestat_get', 'fd_filestat_set_size',
  'fd_filestat_set_times', 'path_symlink', 'path_remove_directory', 'path_unlink_file', 'poll_fd_readwrite',
  'sock_shutdown', 'sock_accept',
] as const;

export type Right = (typeof names)[number];

export interface Rights {
  /** For calls on the descriptor itself. */
  readonly base: number;
  /** The most that a descriptor which is opened through it may have. */
  readonly inheriting: number;
}

const bits = new Map(names.map((name, i) => [name, 1 << i]));

export const rightsOf = (...some: readonly Right[]): number =>
  some.reduce((set, name) => set | bits.get(name)!, 0);

export const allRights = rightsOf(...names);

/** A bit that names no right is ignored, so that a program may ask for -1. */
export const rightsFrom = (base: bigint, inheriting: bigint): Rights => ({
  base: Number(base & BigInt(allRights)),
  inheriting: Number(inheriting & BigInt(allRights)),
});

const common = rightsOf(
  'fd_datasync',
  'fd_sync',
  'fd_fdstat_set_flags',
  'fd_filestat_get',
  'fd_filestat_set_times',
);

const seekRights = rightsOf('fd_seek', 'fd_tell');
export const resizeRights = rightsOf('fd_allocate', 'fd_filestat_set_size');

/** Those that apply to each type of file. */
export const streamRights = common | rightsOf('fd_read', 'fd_write', 'poll_fd_readwrite');
export const fileRights = streamRights | seekRights | resizeRights | rightsOf('fd_advise');
export const folderRights =
  common | rightsOf('fd_readdir', ...names.filter((name) => name.startsWith('path_')));
