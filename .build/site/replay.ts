/** Runs an example of the book, which is a script, and says where each rule applied in it. */
import { bookFor } from '../../src/embedding/enabling.js';
import type { RuleBook } from '../../src/execution/book.js';
import type { Machine } from '../../src/execution/machine/machine.js';
import { combineObservers } from '../../src/execution/observer.js';
import type { Observer } from '../../src/execution/observer.js';
import type { Outcome } from '../../src/execution/outcomes.js';
import '../../src/proposals/all.js';
import type { ProposalName } from '../../src/syntax/proposal-names.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import type { Verdict } from '../../src/tools/script/verdict.js';
import type { Goal } from '../../src/validation/observer.js';

/** Where the companion shows a rule: at a node of a derivation, or at a step, which may have the rule in a premise. */
export interface Sighting {
  readonly panel: 'derivation' | 'run';
  readonly seek?: string;
}

export interface Replay {
  readonly verdicts: readonly Verdict[];
  readonly passed: boolean;
  readonly applied: ReadonlyMap<string, Sighting>;
  /** The rules that were tried in validating or linking, and failed. */
  readonly failed: ReadonlySet<string>;
}

class Listener implements Observer {
  readonly applied = new Map<string, Sighting>();
  readonly failed = new Set<string>();
  /** The rules in the premises of the step that is under way, if one is. */
  #premises: string[] | undefined;

  leave({ rule }: Goal, holds: boolean): void {
    if (rule === undefined) return;
    if (this.#premises !== undefined) this.#premises.push(...(holds ? [rule] : []));
    else if (holds) this.applied.set(rule, { panel: 'derivation', seek: rule });
    else this.failed.add(rule);
  }

  beforeStep(): void {
    this.#premises = [];
  }

  step(rule: string): void {
    for (const each of [rule, ...(this.#premises ?? [])])
      if (!this.applied.has(each)) this.applied.set(each, { panel: 'run', seek: rule });
    this.#premises = undefined;
  }

  stopped(m: Machine, { kind }: Outcome): void {
    this.#premises = undefined;
    if (m.purpose === 'constant' && kind === 'returned') this.applied.set('Eval_expr', { panel: 'run' });
  }
}

export interface ReplayOptions {
  readonly rules?: RuleBook;
  /** One that is enabled. */
  readonly proposal?: ProposalName | undefined;
  readonly observer?: Observer;
}

export function replay(script: string, { rules, proposal, observer }: ReplayOptions = {}): Replay {
  const listener = new Listener();
  const settings = {
    rules: bookFor({ rules, enable: proposal && [proposal] }),
    observer: combineObservers(listener, observer),
  };
  const commands = runScript(parseScript(script), { settings, fuel: 100_000 });
  const { applied, failed } = listener;
  // The store has been given `spectest`, and the rules that this took are not the script's.
  applied.clear();
  const verdicts = [...commands];
  return { verdicts, passed: verdicts.every(({ passed }) => passed), applied, failed };
}
