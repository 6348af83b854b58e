/**
 * Which entries of the book a run bears on. A weaker premise can matter only where a judgment failed or a reduction
 * was taken, so each program and script is run once, and afterwards only for the rules that it triggers.
 *
 * @module
 */
import type { Observer } from '../../execution/observer.js';

/** `Step_read/table.fill-zero` and `Step/table.fill` are one instruction. */
export const triggerOf = (name: string): string => name.replace(/^Step\w*/, 'Step').replace(/-.*/, '');

export const hearTriggers = (triggers: Set<string>): Observer => ({
  leave: ({ judgment }, holds) => void (holds || triggers.add(judgment)),
  step: (rule) => void triggers.add(triggerOf(rule)),
});

export class ByTrigger<T> {
  readonly #lists = new Map<string, T[]>();

  add(item: T, triggers: Iterable<string>): void {
    for (const trigger of triggers) if (!this.#lists.get(trigger)?.push(item)) this.#lists.set(trigger, [item]);
  }

  /** In the order in which they were added, for each entry in turn. */
  for(entries: readonly string[]): T[] {
    return [...new Set(entries.flatMap((entry) => this.#lists.get(triggerOf(entry)) ?? []))];
  }
}
