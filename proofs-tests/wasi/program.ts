/** Calls WASI as a program would, without a module or a process. */
import { openSync } from 'node:fs';
import { devNull } from 'node:os';
import { onTestFinished } from 'vitest';
import { i32, i64 } from '../../src/syntax/values.js';
import { wasiCalls } from '../../src/tools/wasi/calls.js';
import { codeOf } from '../../src/tools/wasi/errors.js';
import { rightsOf } from '../../src/tools/wasi/rights.js';

/** A string is a path, with a character for each byte. A list of strings is a list of buffers that hold them. */
type Operand = number | bigint | string | readonly string[];

/** Where results are asked for, and a buffer for longer ones. */
export const [out, buffer] = [0, 1024];

export const [follow, creat, directory, trunc, append, nonblock] = [1, 1, 2, 8, 1, 4];

export const reading = BigInt(rightsOf('fd_read'));
export const writing = BigInt(rightsOf('fd_write'));

const nowhere = openSync(devNull, 'r+');

/** The folders are descriptors 3 and up. */
export function program(
  folders: readonly string[],
  streams: readonly [number, number, number] = [nowhere, nowhere, nowhere],
) {
  const calls = wasiCalls({
    args: [Buffer.from('é')],
    env: [],
    folders: folders.map((path) => ({ path: Buffer.from(path), name: Buffer.from('box') })),
    streams,
  });
  const memory = Buffer.alloc(2 ** 16);
  const view = new DataView(memory.buffer, memory.byteOffset, memory.length);

  /** Gives `ok`, or the name of the error. */
  function call(name: string, ...operands: Operand[]): string {
    let free = 2 ** 14;
    const place = (text: string) => [(free += memory.write(text, free, 'latin1')) - text.length, text.length];
    const numbers = operands.flatMap<number | bigint>((each) => {
      if (typeof each !== 'object') return typeof each === 'string' ? place(each) : [each];
      const list = Buffer.from(new Uint32Array(each.flatMap(place)).buffer);
      return [place(list.toString('latin1'))[0]!, each.length];
    });
    try {
      calls[name]!.serve(
        numbers.map((n) => (typeof n === 'bigint' ? i64(n) : i32(n))),
        view,
      );
      return 'ok';
    } catch (error) {
      return codeOf(error);
    }
  }

  const result = (): number => memory.readUInt32LE(out);
  const text = (): string => memory.toString('latin1', buffer, buffer + result());

  /** Gives the descriptor, or the name of the error. */
  function open(
    fd: number,
    path: string,
    { how = 0, rights = ~writing, inheriting = -1n, flags = 0, lookup = follow } = {},
  ) {
    const answer = call('path_open', fd, lookup, path, how, rights, inheriting, flags, out);
    return answer === 'ok' ? result() : answer;
  }

  /** Gives the text, or the name of the error. It reads into two buffers, of which the first has two bytes. */
  function read(fd: number): string {
    [buffer, 2, buffer + 2, 100].forEach((word, i) => memory.writeUInt32LE(word, 512 + 4 * i));
    const answer = call('fd_read', fd, 512, 2, out);
    return answer === 'ok' ? text() : answer;
  }

  const closeAll = (): void => Array.from({ length: 48 }).forEach((_, fd) => call('fd_close', fd));
  onTestFinished(closeAll);
  return { memory, call, result, text, open, read, closeAll };
}
