/**
 * The functions of WASI preview 1, and the memory that each may touch.
 *
 * @module
 */
import type { Signature } from '../../embedding/functions.js';

/**
 * `i` is an i32 and `I` an i64. A number is the address of that many bytes. `bytes` is an address and a
 * length, and `iovs` the address and the length of a list of those.
 */
// prettier-ignore
const parameters: Record<string, string> = {
  args_get: 'i i', args_sizes_get: '4 4', environ_get: 'i i', environ_sizes_get: '4 4',
  clock_res_get: 'i 8', clock_time_get: 'i I 8',
  fd_advise: 'i I I i', fd_allocate: 'i I I', fd_close: 'i', fd_datasync: 'i', fd_fdstat_get: 'i 24',
  fd_fdstat_set_flags: 'i i', fd_fdstat_set_rights: 'i I I', fd_filestat_get: 'i 64', fd_filestat_set_size: 'i I',
  fd_filestat_set_times: 'i I I i', fd_pread: 'i iovs I 4', fd_prestat_get: 'i 8', fd_prestat_dir_name: 'i bytes',
  fd_pwrite: 'i iovs I 4', fd_read: 'i iovs 4', fd_readdir: 'i bytes I 4', fd_renumber: 'i i', fd_seek: 'i I i 8',
  fd_sync: 'i', fd_tell: 'i 8', fd_write: 'i iovs 4',
  path_create_directory: 'i bytes', path_filestat_get: 'i i bytes 64', path_filestat_set_times: 'i i bytes I I i',
  path_link: 'i i bytes i bytes', path_open: 'i i bytes i I I i 4', path_readlink: 'i bytes bytes 4',
  path_remove_directory: 'i bytes', path_rename: 'i bytes i bytes', path_symlink: 'bytes i bytes',
  path_unlink_file: 'i bytes',
  poll_oneoff: 'i i i 4', proc_exit: 'i', proc_raise: 'i', sched_yield: '', random_get: 'bytes',
  sock_accept: 'i i i', sock_recv: 'i i i i i i', sock_send: 'i i i i i', sock_shutdown: 'i i',
};

export interface WasiFunction extends Signature {
  readonly name: string;
  /** Whether the addresses among these operands lie in the memory. Those of size `i` are left to the call. */
  fits(memory: DataView, operands: readonly (number | bigint)[]): boolean;
}

function describe([name, spelling]: [string, string]): WasiFunction {
  const kinds = spelling
    .replace(/bytes|iovs/g, '$& i')
    .split(' ')
    .filter(Boolean);
  return {
    name,
    params: kinds.map((kind) => (kind === 'I' ? 'i64' : 'i32')),
    results: name === 'proc_exit' ? [] : ['i32'],
    fits: (memory, operands) =>
      kinds.every((kind, k) => {
        if (kind === 'i' || kind === 'I') return true;
        const [at, count] = [Number(operands[k]), Number(operands[k + 1])];
        const length = kind === 'iovs' ? 8 * count : kind === 'bytes' ? count : Number(kind);
        if (at + length > memory.byteLength) return false;
        for (let iov = at; kind === 'iovs' && iov < at + length; iov += 8)
          if (memory.getUint32(iov, true) + memory.getUint32(iov + 4, true) > memory.byteLength) return false;
        return true;
      }),
  };
}

/** Each but `proc_exit` answers with the number of an error, or 0. */
export const wasiFunctions: readonly WasiFunction[] = Object.entries(parameters).map(describe);
