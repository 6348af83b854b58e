/**
 * Starting and ending another program. No shell is involved, so nothing in a command or a path is ever code.
 *
 * @module
 */
import { spawn } from 'node:child_process';
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../../../execution/errors.js';
import { kill, killAll } from './kill.js';

/** Splits a command at spaces, except within quotes. The path of a file is one word as it stands. */
export function wordsOf(command: string): string[] {
  if (existsSync(command)) return [command];
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Windows has no groups of processes, and itself ends a process's children with it. */
const hasGroups = process.platform !== 'win32';

/** The programs that this thread has started and not yet seen end. */
const running = new Set<number>();
let watchdog: Writable | undefined;

function startWatchdog(): Writable {
  const file = fileURLToPath(new URL('./watchdog.worker.js', import.meta.url));
  const child = spawn(process.execPath, [file], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  // If no process can be started, the engine's own start says so.
  child.on('error', () => {}).unref();
  return child.stdin.on('error', () => {});
}

function tellWatchdog(): void {
  watchdog?.write(`${JSON.stringify([...running])}\n`);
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
    if (hasGroups) watchdog ??= startWatchdog();
    // In a group of its own it is spared the terminal's Ctrl-C, which would look like a crash.
    const child = (this.process = spawn(program, args, { detached: hasGroups }));
    if (child.pid !== undefined) running.add(child.pid);
    tellWatchdog();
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
      child.on('close', (status, signal) => {
        this.kill();
        resolve({ how: signal ?? status ?? 1, output: output.trim() });
      });
    });
  }

  kill(): void {
    const { pid, exitCode, signalCode, stdio } = this.process;
    if (pid !== undefined && running.delete(pid)) {
      if (exitCode === null && signalCode === null) killAll(pid);
      else kill(-pid);
      tellWatchdog();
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
