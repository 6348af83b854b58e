/**
 * A command that is run once for each file that it is given, and of which only the end and the output are known.
 *
 * @module
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withFile } from '../../io/errors.js';
import { Child, within } from './child.js';

export interface Run {
  /** Its exit status, the name of the signal that ended it, or `timeout`. */
  readonly how: number | string;
  /** What it printed on both streams, with the file's bare name for its path. */
  readonly output: string;
}

export const showHow = (how: Run['how'], timeout: number): string =>
  how === 'timeout'
    ? `no answer in ${timeout / 1000} s`
    : typeof how === 'number'
      ? `exit status ${how}`
      : `signal ${how}`;

/** So many characters are kept from the start of the output, and as many from its end. */
const kept = 16_384;

/** Inside a word, `{}` is more likely part of a program. */
const placeholder = /^\{\}$|\{in\}/g;

export class FileCommand {
  readonly #words: readonly string[];
  readonly #name: string;
  /** Ends the run that is under way, and removes its file. */
  #tidy = (): void => {};
  #closed = false;

  /** The file is called `name`. Its path goes where the words have `{}` or `{in}`, or else after them. */
  constructor(words: readonly string[], name: string) {
    this.#words = words.some((word) => word.search(placeholder) >= 0) ? words : [...words, '{}'];
    this.#name = name;
  }

  /** `timeout` is in milliseconds. */
  async run(content: string | Uint8Array, timeout: number): Promise<Run> {
    // A run that was asked for after the end has nobody to answer.
    if (this.#closed) return new Promise(() => {});
    const folder = withFile('make a folder in', tmpdir(), () => mkdtempSync(join(tmpdir(), 'vdash-')));
    let child: Child | undefined;
    this.#tidy = () => {
      child?.kill();
      rmSync(folder, { recursive: true, force: true });
    };
    try {
      const path = join(folder, this.#name);
      withFile('write', path, () => writeFileSync(path, content));
      child = new Child(
        this.#words.map((word) => word.replace(placeholder, () => path)),
        [],
      );
      child.process.stdin.end();
      let [head, tail, length] = ['', '', 0];
      for (const stream of [child.process.stdout, child.process.stderr])
        stream.setEncoding('utf8').on('data', (text: string) => {
          const room = kept - head.length;
          [head, tail] = [head + text.slice(0, room), (tail + text.slice(room)).slice(-kept)];
          length += text.length;
        });
      const { how = 'timeout' } = (await within(timeout, child.ended)) ?? {};
      const gap = length > 2 * kept ? `\n[${length - 2 * kept} characters left out]\n` : '';
      return { how, output: (head + gap + tail).replaceAll(path, () => this.#name).trim() };
    } finally {
      this.#tidy();
    }
  }

  close(): void {
    this.#closed = true;
    this.#tidy();
  }
}
