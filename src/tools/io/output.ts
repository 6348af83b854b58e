/**
 * Standard output, standard error and output files. Writing is synchronous, so a long run that prints as it
 * goes neither piles its output up in memory nor outlives its reader.
 *
 * @module
 */
import {
  accessSync,
  chmodSync,
  constants,
  fstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import picocolors from 'picocolors';
import { codeOf, withFile } from './errors.js';

export type Colours = ReturnType<typeof picocolors.createColors>;

/** What a shell reports for a program that a closed pipe has ended. */
const closedPipeStatus = 141;

/** Repeats a read or write for as long as a descriptor that was left non-blocking is not ready. */
export function whenReady<T>(transfer: () => T): T {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

class Channel {
  readonly isTerminal: boolean;
  /** Colours that leave the text alone unless it goes to a terminal. */
  readonly colours: Colours;
  readonly #name: 'stdout' | 'stderr';
  readonly #descriptor: number;

  constructor(name: 'stdout' | 'stderr', descriptor: number) {
    this.#name = name;
    this.#descriptor = descriptor;
    // Touching `process.stdout` loads Node's streams, which a pipe or a file can do without.
    this.isTerminal = fstatSync(descriptor).isCharacterDevice() && process[name].isTTY === true;
    const wanted = !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb';
    this.colours = picocolors.createColors(this.isTerminal && wanted);
  }

  write(data: string | Uint8Array): void {
    if (this.isTerminal) return void process[this.#name].write(data);
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    withFile('write to', this.#name, () => {
      try {
        for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(this.#descriptor, bytes, at));
      } catch (error) {
        if (codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET') process.exit(closedPipeStatus);
        throw error;
      }
    });
  }

  line(text = ''): void {
    this.write(`${text}\n`);
  }
}

/** For results. */
export const stdout = new Channel('stdout', 1);
/** For diagnostics and progress. */
export const stderr = new Channel('stderr', 2);

/** Control characters, line separators, and the marks that reorder text. */
const unprintable = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** A user's text made safe for one line of a terminal. */
export const printable = (text: string): string =>
  text.replace(unprintable, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);

/** A bigint becomes a string of decimal digits. */
function toJson(value: unknown, indent: number): string {
  const json = JSON.stringify(
    value,
    (_key, each: unknown) => (typeof each === 'bigint' ? String(each) : each),
    indent,
  );
  return json.replace(unprintable, (c) =>
    c === '\n' ? c : `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Prints the answer to `--json`. */
export const printJson = (value: unknown): void => stdout.line(toJson(value, 2));

/** Prints one of a stream of JSON objects, each on a line. */
export const printJsonLine = (value: unknown): void => stdout.line(toJson(value, 0));

/** Writes a file whole or not at all; `-` is standard output. */
export function writeOutput(path: string, data: string | Uint8Array): void {
  if (path === '-') return stdout.write(data);
  withFile('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced.
    if (old !== undefined && !old.isFile()) return writeFileSync(path, data);
    if (old !== undefined) accessSync(path, constants.W_OK);
    const target = old === undefined ? path : realpathSync(path);
    const draft = join(dirname(target), `.vdash-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
    try {
      writeFileSync(draft, data, { flag: 'wx' });
      if (old !== undefined) chmodSync(draft, old.mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
