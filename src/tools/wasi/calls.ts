/**
 * The functions of WASI preview 1, over what one program has been granted.
 *
 * @module
 */
import { randomFillSync } from 'node:crypto';
import { now, resolutionOf } from './clocks.js';
import { Descriptors } from './descriptors.js';
import { Exit, refuse } from './errors.js';
import { fdCalls } from './fd-calls.js';
import { standardStream } from './files.js';
import { Folder } from './folders.js';
import { call } from './operands.js';
import type { Call } from './operands.js';
import { pathCalls } from './path-calls.js';
import { poll } from './poll.js';

/** All that a program can see. Its strings are bytes, which need not be UTF-8. */
export interface Grants {
  /** Its own name first. */
  readonly args: readonly Buffer[];
  /** Each as `NAME=VALUE`. */
  readonly env: readonly Buffer[];
  /** `path` is the host's, and `name` the program's. */
  readonly folders: readonly { readonly path: Buffer; readonly name: Buffer }[];
  /** The host's descriptors for its standard input, output and error. */
  readonly streams: readonly [number, number, number];
}

/** The most that Node fills at once is below the size of a memory. */
const randomChunk = 2 ** 30;

function stringCalls(prefix: string, strings: readonly Buffer[]): Record<string, Call> {
  const size = strings.reduce((sum, { length }) => sum + length + 1, 0);
  return {
    [`${prefix}_sizes_get`]: call([4, 4], (countOut, sizeOut) => {
      countOut.writeUInt32LE(strings.length);
      sizeOut.writeUInt32LE(size);
    }),
    [`${prefix}_get`]: call(['pointer', 'pointer'], (listAt, textAt) => {
      const [list, text] = [listAt.take(4 * strings.length), textAt.take(size).fill(0)];
      strings.reduce((at, string, i) => {
        list.writeUInt32LE(textAt.address + at, 4 * i);
        return at + string.copy(text, at) + 1;
      }, 0);
    }),
  };
}

export function wasiCalls({ args, env, folders, streams }: Grants): Record<string, Call> {
  const descriptors = new Descriptors([
    ...streams.map((fd, i) => standardStream(fd, i === 0 ? 'fd_read' : 'fd_write')),
    ...folders.map(({ path, name }) => Folder.granted(path.toString('latin1'), name)),
  ]);
  return {
    ...stringCalls('args', args),
    ...stringCalls('environ', env),
    ...fdCalls(descriptors),
    ...pathCalls(descriptors),
    clock_res_get: call(['u32', 8], (clock, out) => out.writeBigUInt64LE(resolutionOf(clock))),
    clock_time_get: call(['u32', 'u64', 8], (clock, _precision, out) => out.writeBigUInt64LE(now(clock))),
    poll_oneoff: call(['pointer', 'pointer', 'u32', 4], (from, to, count, out) =>
      out.writeUInt32LE(poll(descriptors, from, to, count)),
    ),
    proc_exit: call(['u32'], (status) => {
      throw new Exit(status);
    }),
    proc_raise: call(['u32'], () => refuse('ENOSYS')),
    random_get: call(['bytes'], (out) => {
      for (let at = 0; at < out.length; at += randomChunk) randomFillSync(out.subarray(at, at + randomChunk));
    }),
    sched_yield: call([], () => {}),
  };
}
