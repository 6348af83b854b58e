/**
 * The calls on a descriptor. Each asks first whether it suits the type of the file, and then for its right.
 *
 * @module
 */
import { filetypeOf, setTimes, writeFilestat } from './attributes.js';
import { checkedFlags } from './descriptors.js';
import type { Descriptors } from './descriptors.js';
import { refuse } from './errors.js';
import { OpenFile, SeekableFile } from './files.js';
import { Folder } from './folders.js';
import { call, gather, scatter } from './operands.js';
import type { Call } from './operands.js';
import { resizeRights, rightsFrom, rightsOf } from './rights.js';

const [fromCurrent, lastAdvice] = [1, 5];

export function fdCalls(descriptors: Descriptors): Record<string, Call> {
  function file(fd: number, ifFolder = 'EBADF'): OpenFile {
    const descriptor = descriptors.get(fd);
    return descriptor instanceof OpenFile ? descriptor : refuse(ifFolder);
  }

  function seekable(fd: number, ifFolder = 'EBADF', ifStream = 'ESPIPE'): SeekableFile {
    const found = file(fd, ifFolder);
    return found instanceof SeekableFile ? found : refuse(ifStream);
  }

  /** One that is open only for reading gets the error that POSIX has for that. */
  const resizable = (found: SeekableFile, ifReadOnly: string): SeekableFile =>
    found.rights.base & (resizeRights | rightsOf('fd_write')) ? found : refuse(ifReadOnly);

  function grantedName(fd: number): Uint8Array {
    const descriptor = descriptors.get(fd);
    return (descriptor instanceof Folder ? descriptor.grantedAs : undefined) ?? refuse('EBADF');
  }

  const noSocket = (fd: number): never => (descriptors.get(fd), refuse('ENOTSOCK'));

  return {
    fd_advise: call(['u32', 'i64', 'i64', 'u32'], (fd, _offset, length, advice) => {
      seekable(fd).needs('fd_advise');
      if (length < 0n || advice > lastAdvice) refuse('EINVAL');
    }),
    fd_allocate: call(['u32', 'i64', 'i64'], (fd, offset, length) =>
      resizable(seekable(fd), 'EBADF').needs('fd_allocate').allocate(offset, length),
    ),
    fd_close: call(['u32'], (fd) => descriptors.close(fd)),
    fd_datasync: call(['u32'], (fd) => descriptors.get(fd).needs('fd_datasync', 'fd_sync').sync(true)),
    fd_fdstat_get: call(['u32', 24], (fd, out) => {
      const descriptor = descriptors.get(fd);
      const filetype = filetypeOf(descriptor.stats());
      out.fill(0).writeUInt8(filetype, 0);
      out.writeUInt16LE(descriptor.flags, 2);
      out.writeUInt32LE(descriptor.rights.base, 8);
      out.writeUInt32LE(descriptor.rights.inheriting, 16);
    }),
    fd_fdstat_set_flags: call(['u32', 'u32'], (fd, flags) =>
      descriptors.get(fd).needs('fd_fdstat_set_flags').setFlags(checkedFlags(flags)),
    ),
    fd_fdstat_set_rights: call(['u32', 'u64', 'u64'], (fd, base, inheriting) => {
      const [descriptor, asked] = [descriptors.get(fd), rightsFrom(base, inheriting)];
      const { rights } = descriptor;
      if (asked.base & ~rights.base || asked.inheriting & ~rights.inheriting) refuse('ENOTCAPABLE');
      descriptor.rights = asked;
    }),
    fd_filestat_get: call(['u32', 64], (fd, out) =>
      writeFilestat(out, descriptors.get(fd).needs('fd_filestat_get').stats()),
    ),
    fd_filestat_set_size: call(['u32', 'i64'], (fd, size) =>
      resizable(seekable(fd, 'EINVAL', 'EINVAL'), 'EINVAL')
        .needs('fd_filestat_set_size')
        .resize(size),
    ),
    fd_filestat_set_times: call(['u32', 'u64', 'u64', 'u32'], (fd, atim, mtim, flags) => {
      const descriptor = descriptors.get(fd).needs('fd_filestat_set_times');
      setTimes(descriptor.stats(), { atim, mtim, flags }, (...times) => descriptor.setTimes(...times));
    }),
    fd_pread: call(['u32', 'iovs', 'i64', 4], (fd, buffers, offset, out) => {
      const source = seekable(fd, 'EISDIR').openFor('fd_read').needs('fd_seek');
      out.writeUInt32LE(scatter(buffers, (into) => source.readAt(into, offset)));
    }),
    fd_prestat_get: call(['u32', 8], (fd, out) => {
      const { length } = grantedName(fd);
      out.fill(0).writeUInt32LE(length, 4);
    }),
    fd_prestat_dir_name: call(['u32', 'bytes'], (fd, out) => {
      const name = grantedName(fd);
      out.set(name.length <= out.length ? name : refuse('ENAMETOOLONG'));
    }),
    fd_pwrite: call(['u32', 'iovs', 'i64', 4], (fd, buffers, offset, out) =>
      out.writeUInt32LE(seekable(fd).openFor('fd_write').needs('fd_seek').writeAt(gather(buffers), offset)),
    ),
    fd_read: call(['u32', 'iovs', 4], (fd, buffers, out) => {
      const source = file(fd, 'EISDIR').openFor('fd_read');
      out.writeUInt32LE(scatter(buffers, (into) => source.read(into)));
    }),
    fd_readdir: call(['u32', 'bytes', 'u64', 4], (fd, buffer, cookie, out) =>
      out.writeUInt32LE(Folder.of(descriptors.get(fd)).needs('fd_readdir').list(buffer, cookie)),
    ),
    fd_renumber: call(['u32', 'u32'], (from, to) => descriptors.renumber(from, to)),
    fd_seek: call(['u32', 'i64', 'u32', 8], (fd, offset, whence, out) => {
      const weakest = offset === 0n && whence === fromCurrent ? 'fd_tell' : 'fd_seek';
      out.writeBigUInt64LE(BigInt(seekable(fd).needs('fd_seek', weakest).seek(offset, whence)));
    }),
    fd_sync: call(['u32'], (fd) => descriptors.get(fd).needs('fd_sync').sync(false)),
    fd_tell: call(['u32', 8], (fd, out) =>
      out.writeBigUInt64LE(BigInt(seekable(fd).needs('fd_seek', 'fd_tell').tell())),
    ),
    fd_write: call(['u32', 'iovs', 4], (fd, buffers, out) =>
      out.writeUInt32LE(file(fd).openFor('fd_write').write(gather(buffers))),
    ),
    sock_accept: call(['u32', 'u32', 'u32'], noSocket),
    sock_recv: call(['u32', 'u32', 'u32', 'u32', 'u32', 'u32'], noSocket),
    sock_send: call(['u32', 'u32', 'u32', 'u32', 'u32'], noSocket),
    sock_shutdown: call(['u32', 'u32'], noSocket),
  };
}
