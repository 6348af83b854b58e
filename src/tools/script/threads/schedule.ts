/**
 * One interleaving, as a seed: when a thread gives way, and to which other.
 *
 * Only the order of conflicting accesses can matter, and a thread may make thousands of others before its first. So
 * schedule 0 lets each thread run as long as it can, and finds the words for which threads contend. The other schedules
 * switch mostly there. Each thread has a temper of its own, since some faults need many switches, and others need
 * one thread to stand still while another gets far.
 *
 * @module
 */
import type { Command } from '../syntax.js';
import type { ScriptFile } from '../verdict.js';
import { Races, wordAt } from './races.js';

/** The command that a thread is at. */
export interface Site {
  readonly command: Command;
  readonly file: ScriptFile;
}

/** How likely a thread is to give way after a contended access, and after any other. */
export type Temper = readonly [contended: number, other: number];

// prettier-ignore
const tempers: readonly Temper[] = [[0.5, 0], [0.5, 0], [0.5, 0.01], [0.5, 0.5], [0.9, 0], [0.2, 0], [0.05, 0.001], [0, 0]];

export class Schedule {
  readonly seed: number;
  /** What the run finds. */
  readonly races = new Races<Site | undefined>();
  /** How many threads the run has started. */
  threads = 0;
  readonly #contended: ReadonlySet<number>;
  #state: number;

  /** Every schedule but 0 is given that one, after its run. */
  constructor(seed = 0, first?: Schedule) {
    this.seed = seed;
    this.#state = seed;
    this.#contended = first?.races.contended ?? new Set();
  }

  /** At least 0 and below 1, from a hash of a counter. */
  #fraction(): number {
    let x = (this.#state = (this.#state + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
  }

  /** One of `items`, of which there is at least one. Schedule 0 takes the first. */
  pick<T>(items: readonly T[]): T {
    return items[this.seed === 0 ? 0 : Math.floor(this.#fraction() * items.length)]!;
  }

  temper(): Temper {
    return this.seed === 0 ? [0, 0] : this.pick(tempers);
  }

  /** Counts an address as contended, whoever else touches it. */
  contend(address: number): void {
    this.races.contended.add(wordAt(address));
  }

  /** Whether to give way after an access to this address. What has none counts as contended. */
  givesWay([contended, other]: Temper, address?: number): boolean {
    const isContended = (word: number): boolean =>
      this.#contended.has(word) || this.races.contended.has(word);
    return this.#fraction() < (address === undefined || isContended(wordAt(address)) ? contended : other);
  }
}
