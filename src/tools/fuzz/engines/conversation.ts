/**
 * An exchange of lines with another process, bounded in time and in volume.
 *
 * @module
 */
import { Child, showEnding, within } from './child.js';

/** The process has ended, does not answer, or does not stop printing. */
export class Breakdown {
  readonly kind: 'crash' | 'hang';
  readonly actual: string;

  constructor(kind: Breakdown['kind'], actual: string) {
    this.kind = kind;
    this.actual = actual;
  }
}

/** What a process may print for one program, beyond the answers that it owes. */
export const floodBytes = 16 * 2 ** 20;
export const flood = new Breakdown(
  'hang',
  `it floods its output: over ${floodBytes / 2 ** 20} MiB for one program`,
);

/** The object on a line, if there is one. An engine may print things too, and a crash can cut a line short. */
export function objectOn(line: string): object | undefined {
  try {
    return line.trimStart().startsWith('{') ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

export class Conversation {
  readonly #child: Child;
  /** Whole lines that have not been read, and the beginning of the next. */
  #lines: string[] = [];
  #read = 0;
  #partial = '';
  #room = floodBytes;
  #patience = 0;
  #deadline = 0;
  /** A breakdown, or the error that kept the process from starting. */
  #over: unknown = undefined;
  #wake = (): void => {};

  constructor(words: readonly string[]) {
    this.#child = new Child(words, ['stderr']);
    const { stdout, stderr } = this.#child.process;
    stdout.setEncoding('utf8').on('data', (text: string) => this.#hear(text));
    stderr.on('data', (text: string) => this.#spend(text));
    this.#child.ended.then(
      (ending) => this.#end(new Breakdown('crash', `it ended with ${showEnding(ending)}`)),
      (error) => this.#end(error),
    );
  }

  #end(why: unknown): void {
    this.#over ??= why;
    this.#wake();
  }

  #spend(text: string): void {
    if ((this.#room -= text.length) >= 0) return;
    this.#end(flood);
    this.kill();
  }

  #hear(text: string): void {
    const [first, ...rest] = text.split('\n');
    this.#partial += first;
    for (const next of rest) {
      if (this.#partial !== '') this.#lines.push(this.#partial);
      this.#partial = next;
    }
    this.#spend(text);
    if (rest.length > 0) this.#wake();
  }

  /** From now the process has this long for all its answers, which may come to `bytes`. */
  allow(milliseconds: number, bytes = 0): void {
    this.#patience = milliseconds;
    this.#deadline = Date.now() + milliseconds;
    this.#room = floodBytes + bytes;
  }

  /** Sends one line of JSON, in ASCII, which is all that some shells read. */
  send(message: object): void {
    const escaped = (character: string): string =>
      `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.#child.process.stdin.write(`${JSON.stringify(message).replace(/[\u007f-\uffff]/g, escaped)}\n`);
  }

  /**
   * The next line of which `read` makes something.
   *
   * @throws {@link Breakdown}
   */
  async receive<T>(read: (line: string) => T | undefined): Promise<T> {
    for (let late = false; ;) {
      while (this.#read < this.#lines.length) {
        const message = read(this.#lines[this.#read++]!);
        if (message !== undefined) return message;
      }
      [this.#lines, this.#read] = [[], 0];
      if (this.#over !== undefined) throw this.#over;
      if (late) throw new Breakdown('hang', `no answer in ${this.#patience / 1000} s`);
      const left = this.#deadline - Date.now();
      const woken = new Promise<true>((resolve) => (this.#wake = () => resolve(true)));
      late = (await within(Math.max(0, left), woken)) === undefined || left <= 0;
    }
  }

  kill(): void {
    this.#child.kill();
  }
}
