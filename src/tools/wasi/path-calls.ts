/**
 * The calls on a path. The system is given a path with no slash or dots at its end, so what those mean is decided
 * here. Where POSIX leaves a choice of errors, it is that of Linux, on every host.
 *
 * @module
 */
import * as fs from 'node:fs';
import { setTimes, writeFilestat } from './attributes.js';
import { canonical, isDots, namesOf, onHost, targetOf } from './confinement.js';
import type { ByteString, Place } from './confinement.js';
import { checkedFlags, fdflags } from './descriptors.js';
import type { Descriptor, Descriptors } from './descriptors.js';
import { refuse } from './errors.js';
import { openFile } from './files.js';
import { Folder } from './folders.js';
import { OwnHandle } from './handles.js';
import { call } from './operands.js';
import type { Call } from './operands.js';
import { resizeRights, rightsFrom, rightsOf } from './rights.js';
import type { Right, Rights } from './rights.js';

const oflags = { creat: 1, directory: 2, excl: 4, trunc: 8 } as const;

/** The one flag of a lookup: whether to follow a link in the last place. */
const follows = (lookup: number): boolean => (lookup > 1 ? refuse('EINVAL') : lookup === 1);

function hostFlags(how: number, rights: number, flags: number): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_NONBLOCK = 0 } = fs.constants;
  const [reads, writes] = [rights & rightsOf('fd_read'), rights & rightsOf('fd_write')];
  // Some libraries ask for the right to resize even a file that they open to read.
  const access = reads ? (writes ? O_RDWR : O_RDONLY) : writes || rights & resizeRights ? O_WRONLY : O_RDONLY;
  return (
    access |
    (how & oflags.creat ? O_CREAT | (how & oflags.excl && O_EXCL) : 0) |
    (how & oflags.trunc && O_TRUNC) |
    (flags & fdflags.append && O_APPEND) |
    (flags & fdflags.nonblock && O_NONBLOCK)
  );
}

function checkOpening(folder: Folder, how: number, rights: Rights, flags: number): void {
  if (how >= 16 || (how & oflags.creat && how & oflags.directory)) refuse('EINVAL');
  if (how & oflags.creat) folder.needs('path_create_file');
  if (how & oflags.trunc) folder.needs('path_filestat_set_size');
  if (flags & fdflags.dsync) folder.needs('fd_datasync', 'fd_sync');
  if (flags & (fdflags.rsync | fdflags.sync)) folder.needs('fd_sync');
  if ((rights.base | rights.inheriting) & ~folder.rights.inheriting) refuse('ENOTCAPABLE');
}

function open(
  folder: Folder,
  follow: boolean,
  name: ByteString,
  how: number,
  rights: Rights,
  flags: number,
): Descriptor {
  checkOpening(folder, how, rights, flags);
  const creates = (how & oflags.creat) !== 0;
  const exclusive = creates && (how & oflags.excl) !== 0;
  const place = folder.walk(name, (slash) => (creates ? follow && !exclusive && !slash : follow || slash));
  const { path, stats, slash } = place;
  if (creates && slash && !isDots(place.name)) refuse('EISDIR');
  if (stats === undefined && !creates) refuse('ENOENT');
  if (stats !== undefined && exclusive) refuse('EEXIST');
  if (stats?.isDirectory()) {
    if (creates || how & oflags.trunc || rights.base & rightsOf('fd_write')) refuse('EISDIR');
    return new Folder(path, rights, flags, folder);
  }
  if (slash || how & oflags.directory) refuse('ENOTDIR');
  if (stats?.isSymbolicLink()) refuse('ELOOP');
  return openFile(new OwnHandle(path, hostFlags(how, rights.base, flags)), rights.base, flags);
}

/** The host's path for a new link of either kind. */
function vacant({ path, stats, slash }: Place): Buffer | string {
  if (stats !== undefined) refuse('EEXIST');
  return slash ? refuse('ENOENT') : onHost(path);
}

export function pathCalls(descriptors: Descriptors): Record<string, Call> {
  const folder = (fd: number, right: Right): Folder => Folder.of(descriptors.get(fd)).needs(right);

  /** Any open folder may be the one, or lie inside it, whichever grant it came from. */
  function moved(from: ByteString, to?: ByteString): void {
    for (const each of descriptors.all()) if (each instanceof Folder) each.moved(from, to);
  }

  function rename(from: Place, to: Place): void {
    if (isDots(from.name) || isDots(to.name)) refuse('EBUSY');
    const isFolder = (from.stats ?? refuse('ENOENT')).isDirectory();
    if (!isFolder && (from.slash || to.slash)) refuse('ENOTDIR');
    const [source, replaced] = [from, to].map(({ path, stats }) => stats?.isDirectory() && canonical(path));
    fs.renameSync(onHost(from.path), onHost(to.path));
    if (replaced && replaced !== source) moved(replaced);
    if (source) moved(source, canonical(to.path));
  }

  return {
    path_create_directory: call(['u32', 'path'], (fd, name) => {
      const { path, stats } = folder(fd, 'path_create_directory').entry(name);
      fs.mkdirSync(stats === undefined ? onHost(path) : refuse('EEXIST'));
    }),
    path_filestat_get: call(['u32', 'u32', 'path', 64], (fd, lookup, name, out) =>
      writeFilestat(out, folder(fd, 'path_filestat_get').lookUp(name, follows(lookup)).stats),
    ),
    path_filestat_set_times: call(
      ['u32', 'u32', 'path', 'u64', 'u64', 'u32'],
      (fd, lookup, name, atim, mtim, flags) => {
        const { path, stats } = folder(fd, 'path_filestat_set_times').lookUp(name, follows(lookup));
        setTimes(stats, { atim, mtim, flags }, (...times) => fs.lutimesSync(onHost(path), ...times));
      },
    ),
    path_link: call(['u32', 'u32', 'path', 'u32', 'path'], (fd, lookup, name, toFd, toName) => {
      const { path, stats } = folder(fd, 'path_link_source').lookUp(name, follows(lookup));
      const to = vacant(folder(toFd, 'path_link_target').entry(toName));
      if (stats.isDirectory()) refuse('EPERM');
      // Other systems would follow the link, wherever it leads.
      if (stats.isSymbolicLink() && process.platform !== 'linux') refuse('ENOTSUP');
      fs.linkSync(onHost(path), to);
    }),
    path_open: call(
      ['u32', 'u32', 'path', 'u32', 'u64', 'u64', 'u32', 4],
      (fd, lookup, name, how, base, inheriting, flags, out) => {
        const rights = rightsFrom(base, inheriting);
        const opened = open(folder(fd, 'path_open'), follows(lookup), name, how, rights, checkedFlags(flags));
        out.writeUInt32LE(descriptors.add(opened));
      },
    ),
    path_readlink: call(['u32', 'path', 'bytes', 4], (fd, name, buffer, out) => {
      const { path, stats } = folder(fd, 'path_readlink').lookUp(name, false);
      out.writeUInt32LE(buffer.write(stats.isSymbolicLink() ? targetOf(path) : refuse('EINVAL'), 'latin1'));
    }),
    path_remove_directory: call(['u32', 'path'], (fd, name) => {
      const place = folder(fd, 'path_remove_directory').entry(name);
      if (isDots(place.name)) refuse(place.name === '.' ? 'EINVAL' : 'ENOTEMPTY');
      if (!(place.stats ?? refuse('ENOENT')).isDirectory()) refuse('ENOTDIR');
      const path = canonical(place.path);
      fs.rmdirSync(onHost(path));
      moved(path);
    }),
    path_rename: call(['u32', 'path', 'u32', 'path'], (fd, name, toFd, toName) =>
      rename(folder(fd, 'path_rename_source').entry(name), folder(toFd, 'path_rename_target').entry(toName)),
    ),
    path_symlink: call(['path', 'u32', 'path'], (target, fd, name) => {
      const parent = folder(fd, 'path_symlink');
      // A link outlives the run, and can be moved. Only one that leads down is safe for whatever follows it later.
      if (namesOf(target).includes('..')) refuse('ENOTCAPABLE');
      fs.symlinkSync(onHost(target), vacant(parent.entry(name)));
    }),
    path_unlink_file: call(['u32', 'path'], (fd, name) => {
      const { path, stats, slash } = folder(fd, 'path_unlink_file').entry(name);
      if ((stats ?? refuse('ENOENT')).isDirectory()) refuse('EISDIR');
      fs.unlinkSync(slash ? refuse('ENOTDIR') : onHost(path));
    }),
  };
}
