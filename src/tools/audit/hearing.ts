/**
 * Comparing many small cases, and hearing which defs and grammars one of them went through.
 *
 * @module
 */
import type { Clause, Production } from '../spectec/core.js';
import { Undecided } from '../spectec/errors.js';
import type { Interpreter } from '../spectec/interpreter.js';
import type { Term } from '../spectec/terms.js';
import type { Finding, Tally } from './check.js';

interface Use {
  readonly clause: Clause;
  readonly args: readonly Term[];
}

/** What the text did for one question. Inner ones come before those that use them. */
export interface Heard {
  readonly calls: Use[];
  readonly parsed: Production[];
  /** The clauses and productions that matched, but of which a premise was false. */
  readonly failed: Use[];
}

export function hear(text: Interpreter, ask: () => unknown): Heard {
  const heard: Heard = { calls: [], parsed: [], failed: [] };
  text.watch(
    {
      called: (clause, args) => void heard.calls.push({ clause, args }),
      parsed: (production) => void heard.parsed.push(production),
      failed: (clause, _, args) =>
        void heard.failed.push({ clause, args: args.filter((arg) => arg !== undefined) }),
    },
    ask,
  );
  return heard;
}

/** A mistake shows in many cases of a batch, and to explain one costs more than to compare a hundred. */
const explainedPerBatch = 3;

/** Asks of each case whether the two sides differ, and explains the first few where they do. */
export function compareEach<T>(
  tally: Tally,
  cases: Iterable<T>,
  differ: (each: T) => boolean,
  explain: (each: T) => Finding,
): void {
  let left = explainedPerBatch;
  for (const each of cases)
    try {
      if (!differ(each)) continue;
      tally.found(explain(each));
      if (--left === 0) return;
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      tally.undecided(error);
    }
}

/** Whether a smaller case surely differs too. */
export function surely(differ: () => boolean): boolean {
  try {
    return differ();
  } catch (error) {
    if (error instanceof Undecided) return false;
    throw error;
  }
}
