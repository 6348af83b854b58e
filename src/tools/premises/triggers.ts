/**
 * Which entries of the book a run bears on. A weaker premise can matter only where a judgment failed or a reduction
 * was taken, so each program and script is run once, and afterwards only for the rules that it triggers.
 *
 * @module
 */
import type { Observer } from '../../execution/observer.js';

/** `Step_read/table.fill-zero` and `Step/table.fill` are one instruction. */
const triggerOf = (name: string): string => name.replace(/^Step\w*/, 'Step').replace(/-.*/, '');

export const hearTriggers = (triggers: Set<string>): Observer => ({
  leave: ({ judgment }, holds) => void (holds || triggers.add(judgment)),
  step: (rule) => void triggers.add(triggerOf(rule)),
});

export class ByTrigger<T> {
  readonly #lists = new Map<string, T[]>();
  readonly #triggers = new Map<T, ReadonlySet<string>>();

  add(item: T, triggers: ReadonlySet<string>): void {
    this.#triggers.set(item, triggers);
    for (const trigger of triggers)
      if (!this.#lists.get(trigger)?.push(item)) this.#lists.set(trigger, [item]);
  }

  /** Those in which the premise's own `judgment` failed come first, and then those that trigger the least else. */
  for(entries: readonly string[], judgment = ''): T[] {
    const rank = (item: T): number => {
      const triggers = this.#triggers.get(item)!;
      return (
        triggers.size +
        (triggers.has(judgment) ? 0 : 1000) +
        (entries.some((entry) => triggers.has(triggerOf(entry))) ? 0 : 2000)
      );
    };
    const all = new Set(
      [...entries, ...(entries.length > 0 ? [judgment] : [])].flatMap(
        (entry) => this.#lists.get(triggerOf(entry)) ?? [],
      ),
    );
    return [...all].sort((a, b) => rank(a) - rank(b));
  }
}
