/**
 * Drives the shrinker over something that a user has brought, and keeps the smallest form of it that still fails.
 *
 * @module
 */
import { createHash } from 'node:crypto';
import type { Program } from '../generator/program.js';
import type { Search } from '../generator/shrink/search.js';

/** What can be reduced: a module, a script or a program. */
export interface Subject<T> {
  readonly original: T;
  /** It yields nothing in place of a candidate that is not valid, so that even a long stretch of those can be interrupted. */
  search(from: T): Search<unknown, T | undefined>;
  /** What its size is measured by. */
  bytesOf(candidate: T): Uint8Array;
}

/** A search among programs as one among what they stand for. */
export function* through<T>(
  search: Search<Program>,
  standsFor: (program: Program) => T | undefined,
): Search<Program, T | undefined> {
  let step = search.next();
  while (!step.done) step = search.next(yield standsFor(step.value));
  return step.value;
}

const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('base64');

export class Reduction<T> {
  best: T;
  #size: number;
  readonly #subject: Subject<T>;
  /** By the hash of a candidate, since passes often come to the same one. */
  readonly #answers = new Map<string, boolean>();

  constructor(subject: Subject<T>) {
    this.#subject = subject;
    this.best = subject.original;
    const bytes = subject.bytesOf(this.best);
    this.#size = bytes.length;
    this.#answers.set(hashOf(bytes), true);
  }

  /** How often the test has answered. */
  get checks(): number {
    return this.#answers.size - 1;
  }

  /**
   * Yields after each candidate whether it is the best so far. A step to something larger often opens the way to a
   * smaller one. When it has not, a second search from the best takes no such steps.
   */
  async *run(stillFails: (candidate: T) => Promise<boolean>): AsyncGenerator<boolean, void> {
    for (const mayGrow of [true, false]) {
      const search = this.#subject.search(this.best);
      let size = this.#size;
      const ask = async (candidate: T): Promise<boolean> => {
        const bytes = this.#subject.bytesOf(candidate);
        if (!mayGrow && bytes.length > size) return false;
        const hash = hashOf(bytes);
        const fails = this.#answers.get(hash) ?? (await stillFails(candidate));
        this.#answers.set(hash, fails);
        if (fails) size = bytes.length;
        if (fails && size <= this.#size) [this.best, this.#size] = [candidate, size];
        return fails;
      };
      for (let step = search.next(); !step.done;) {
        const fails = step.value !== undefined && (await ask(step.value));
        yield fails && this.best === step.value;
        step = search.next(fails);
      }
      if (size === this.#size) return;
    }
  }
}
