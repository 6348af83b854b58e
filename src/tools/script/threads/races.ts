/**
 * Finds data races with vector clocks: two accesses to one byte, one of them a write and one of them not atomic, of
 * which neither happens before the other. Without a race, a program has only the results that some interleaving gives.
 *
 * @module
 */
import type { MemInst } from '../../../execution/runtime.js';
import type { Access } from './accesses.js';

/** For each thread, the latest of its moments that is known to have passed. */
export type Clock = number[];

export function takeIn(clock: Clock, other: Readonly<Clock>): void {
  other.forEach((time, thread) => (clock[thread] = Math.max(clock[thread] ?? 0, time)));
}

/** A thread. `site` is where it stands. */
export interface Actor<Site> {
  readonly id: number;
  readonly clock: Clock;
  readonly site: Site;
}

/** Makes all that `from` has done happen before whatever comes to know `clock`. */
export function release(from: Actor<unknown>, clock: Clock): void {
  takeIn(clock, from.clock);
  from.clock[from.id]!++;
}

export interface Race<Site> {
  readonly address: number;
  readonly first: { readonly site: Site; readonly writes: boolean };
  readonly second: { readonly site: Site; readonly writes: boolean };
}

/** The latest access of one kind by one thread to these bytes of a word. */
interface Trace<Site> {
  readonly thread: number;
  readonly bytes: number;
  readonly writes: boolean;
  readonly atomic: boolean;
  time: number;
  site: Site;
}

interface Word<Site> {
  readonly traces: Trace<Site>[];
  /** What an atomic read of these bytes comes to know. */
  readonly released: Map<number, Clock>;
}

const wordSize = 4;

/** The word that an address is in, in whatever memory. Memories have no names that hold from one schedule to the next. */
export const wordAt = (address: number): number => Math.floor(address / wordSize);

/** Accesses to further words are not followed. */
const mostWords = 2 ** 18;

export class Races<Site> {
  /** The first that was found. */
  race: Race<Site> | undefined = undefined;
  /** The words that one thread has written and another has touched, atomically or not. */
  readonly contended = new Set<number>();
  /** Whether every access has been followed. */
  complete = true;
  readonly #memories = new Map<MemInst, Map<number, Word<Site>>>();
  #words = 0;

  /** Says that all accesses so far happen before all that are to come. */
  forget(): void {
    this.#memories.clear();
    this.#words = 0;
  }

  #word(mem: MemInst, index: number): Word<Site> | undefined {
    let words = this.#memories.get(mem);
    if (words === undefined) this.#memories.set(mem, (words = new Map()));
    if (!words.has(index)) {
      if (this.#words++ < mostWords) words.set(index, { traces: [], released: new Map() });
      else this.complete = false;
    }
    return words.get(index);
  }

  note(actor: Actor<Site>, { mem, address, width, atomic }: Access, writes: boolean): void {
    const { id: thread, clock, site } = actor;
    for (let index = wordAt(address); index * wordSize < address + width; index++) {
      const word = this.#word(mem, index);
      if (word === undefined) continue;
      const start = address - index * wordSize;
      const bytes = (2 ** Math.min(start + width, wordSize) - 1) & -(2 ** Math.max(start, 0));
      if (atomic && !writes) takeIn(clock, word.released.get(bytes) ?? []);
      let own: Trace<Site> | undefined;
      for (const trace of word.traces) {
        if (trace.thread === thread) {
          if (trace.bytes === bytes && trace.writes === writes && trace.atomic === atomic) own = trace;
        } else if ((trace.bytes & bytes) !== 0 && (trace.writes || writes)) {
          this.contended.add(index);
          if (!(trace.atomic && atomic) && trace.time > (clock[trace.thread] ?? 0))
            this.race ??= {
              address,
              first: { site: trace.site, writes: trace.writes },
              second: { site, writes },
            };
        }
      }
      if (own === undefined) word.traces.push({ thread, bytes, writes, atomic, time: clock[thread]!, site });
      else [own.time, own.site] = [clock[thread]!, site];
      // A read synchronises only with the write that it reads from, and only if both are to the same bytes.
      if (writes) for (const other of word.released.keys()) if (other & bytes) word.released.delete(other);
      if (writes && atomic) word.released.set(bytes, [...clock]);
    }
    if (writes && atomic) clock[thread]!++;
  }
}
