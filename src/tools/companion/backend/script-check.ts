/**
 * The whole of a script, run as `vdash wast` runs it, for what the page says of it at a glance.
 *
 * @module
 */
import type { Observer } from '../../../execution/observer.js';
import { runScript } from '../../script/run.js';
import { isAssertion } from '../../script/syntax.js';
import type { Command } from '../../script/syntax.js';
import { showExpected, showResult } from '../../script/verdict.js';
import type { Verdict } from '../../script/verdict.js';
import { patternCovers } from '../../spec/prose.js';
import type { Problem, Tally } from '../protocol.js';
import { WatchedSchedule } from '../scripts.js';
import { caps, heapWatch } from './timeline.js';
import { problemOf } from './unit.js';
import type { Workspace } from './workspace.js';

/** The steps that one command may take here. The worker cannot answer meanwhile. */
const FUEL = 20_000_000;
const MOST_PROBLEMS = 100;

function verdicts(
  { commands, rules }: Workspace,
  observer: Observer,
  fuel: number,
  schedule?: WatchedSchedule,
): Generator<Verdict> {
  const { changed, heapIsFull } = heapWatch();
  return runScript(commands, {
    settings: { rules, caps, heapIsFull, observer: { changed, ...observer } },
    fuel,
    schedule,
  });
}

/** The first command in which a step is taken by a rule of this name. */
export function commandWithStep(workspace: Workspace, name: string): number | undefined {
  const schedule = new WatchedSchedule();
  let found: { readonly inThread: Command | undefined } | undefined;
  const observer: Observer = {
    step(rule, m) {
      if (!patternCovers(name, rule)) return;
      found ??= { inThread: schedule.command };
      m.stepLimit = m.steps;
    },
  };
  for (const { command } of verdicts(workspace, observer, FUEL / 40, schedule))
    if (found) return workspace.script?.findIndex((each) => each.command === (found?.inThread ?? command));
  return undefined;
}

export class ScriptCheck {
  readonly #verdicts: Generator<Verdict>;
  readonly #counts = { passed: 0, failed: 0, unfinished: 0 };
  readonly #problems: Problem[] = [];

  constructor(workspace: Workspace) {
    this.#verdicts = verdicts(workspace, { started: (m) => void (m.observer = undefined) }, FUEL);
  }

  #count({ command, result, passed }: Verdict): void {
    if (result.kind === 'out-of-fuel') this.#counts.unfinished++;
    else if (passed) this.#counts.passed += isAssertion(command) ? 1 : 0;
    else if (++this.#counts.failed <= MOST_PROBLEMS) {
      const expected = showExpected(command);
      const span = (result.kind === 'refused' ? result.span?.() : undefined) ?? command.span;
      const refusal = result.kind === 'refused' ? problemOf(result.error) : undefined;
      const actual = refusal ? `${refusal.kind}: ${refusal.message}` : showResult(result, command);
      const message = expected === undefined ? actual : `${actual}; expected ${expected}`;
      this.#problems.push({
        kind: 'failed',
        message,
        proposal: refusal?.proposal,
        at: span && { ...span, module: 0 },
      });
    }
  }

  /** Goes on until the deadline. */
  advance(deadline: number): Tally {
    let isComplete = false;
    do {
      const next = this.#verdicts.next();
      if (next.done) isComplete = true;
      else this.#count(next.value);
    } while (!isComplete && performance.now() < deadline);
    return { ...this.#counts, problems: this.#problems, isComplete };
  }
}
