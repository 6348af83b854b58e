/**
 * A campaign's progress on standard error: one line that is redrawn on a terminal, and elsewhere a plain
 * line now and then, so that a log shows signs of life.
 *
 * @module
 */
import { stderr } from '../../io/output.js';

/** A count with its thousands set apart. */
export const counted = (n: number): string => n.toLocaleString('en-US');

export class Progress {
  readonly #total: number;
  readonly #seconds: number;
  readonly #unit: string;
  readonly #started = Date.now();
  #shown = this.#started;
  #drawn = false;

  constructor(total: number, seconds = Infinity, unit = 'programs') {
    this.#unit = unit;
    this.#total = total;
    this.#seconds = seconds;
  }

  show(programs: number, status: () => string): void {
    const now = Date.now();
    if (now - this.#shown < (stderr.isTerminal ? 100 : 10_000)) return;
    this.#shown = now;
    const elapsed = (now - this.#started) / 1000;
    const share = Math.min(1, Math.max(programs / this.#total, elapsed / this.#seconds));
    const parts = [`${counted(programs)} ${this.#unit} in ${Math.round(elapsed)} s`, status()].filter(
      Boolean,
    );
    const line = `${String(Math.floor(share * 100)).padStart(3)}% ${parts.join(', ')}`;
    if (!stderr.isTerminal) return stderr.line(line);
    const bar = '█'.repeat(Math.floor(share * 20)).padEnd(20, '░');
    stderr.write(`\r${`${bar} ${line}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.#drawn = true;
  }

  clear(): void {
    if (this.#drawn) stderr.write('\r\x1b[K');
    this.#drawn = false;
  }
}
