/**
 * Starting and ending another program. No shell is involved, so nothing in a command or a path is ever code.
 *
 * @module
 */
import { spawn } from 'node:child_process';
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { UsageError } from '../../../execution/errors.js';

/** Splits a command at spaces, except within quotes. The path of a file is one word as it stands. */
export function wordsOf(command: string): string[] {
  if (existsSync(command)) return [command];
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The process and, where the system tells, those that it has started. A wrapper script's engine is one of them. */
function withDescendants(pid: number): number[] {
  const pids = [pid];
  for (const parent of pids) {
    try {
      pids.push(
        ...readFileSync(`/proc/${parent}/task/${parent}/children`, 'utf8')
          .split(' ')
          .filter(Boolean)
          .map(Number),
      );
    } catch {
      // It has ended, or this is not Linux.
    }
  }
  return pids;
}

export interface Ending {
  /** Its exit status, or the name of the signal that ended it. */
  readonly how: number | string;
  /** The last that it printed. */
  readonly output: string;
}

export const showEnding = ({ how, output }: Ending): string =>
  `${typeof how === 'number' ? `exit status ${how}` : `signal ${how}`}${output === '' ? '' : `: ${output}`}`;

export class Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** Rejects if the program cannot be started. */
  readonly ended: Promise<Ending>;

  /** `heard` are the streams whose text explains its end. */
  constructor([program = '', ...args]: readonly string[], heard: readonly ('stdout' | 'stderr')[]) {
    const child = (this.process = spawn(program, args));
    let output = '';
    for (const name of heard)
      child[name].setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-2000)));
    // Writing to a program that has ended fails, and its end says more.
    child.stdin.on('error', () => {});
    this.ended = new Promise((resolve, reject) => {
      child.on('error', (error: NodeJS.ErrnoException) =>
        reject(
          new UsageError(
            `cannot start ${program}: ${error.code === 'ENOENT' ? 'there is no such program' : error.message}`,
          ),
        ),
      );
      child.on('close', (status, signal) => resolve({ how: signal ?? status ?? 1, output: output.trim() }));
    });
  }

  kill(): void {
    const { pid, exitCode, signalCode, stdio } = this.process;
    if (pid !== undefined && exitCode === null && signalCode === null)
      for (const each of withDescendants(pid)) {
        try {
          process.kill(each, 'SIGKILL');
        } catch {
          // It has ended by itself meanwhile.
        }
      }
    for (const stream of stdio) stream?.destroy();
  }
}

/** What `promise` gives, or nothing if that takes longer than this. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  // Input that has already come is handled before an immediate, so a pause of this process is not taken for a hang.
  const late = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => setImmediate(resolve, undefined), milliseconds)),
  );
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}
