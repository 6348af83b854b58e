/**
 * Writes down a small program's run as derivations: one for each module that is validated, each import that
 * is matched and each step that is taken. What a step asks of matching is among its premises.
 *
 * @module
 */
import { readConfiguration } from '../../execution/machine/configuration.js';
import type { Machine } from '../../execution/machine/machine.js';
import { combineObservers } from '../../execution/observer.js';
import type { Choice, Observer, RuleName, StoreChange } from '../../execution/observer.js';
import type { Outcome } from '../../execution/outcomes.js';
import { showAddress, showConfiguration, showVal } from '../../execution/show.js';
import { SoundnessChecker } from '../../soundness/checker.js';
import { UnsoundError } from '../../soundness/violation.js';
import { showLimits } from '../../syntax/show.js';
import type { Goal } from '../../validation/observer.js';
import { checkOptionsOf } from '../amendments/appendix.js';
import type { DerivationRow } from '../companion/derivation.js';
import type { Program } from '../generator/program.js';
import { observeProgram } from '../generator/run.js';
import type { RunSettings } from '../generator/run.js';

/** A judgment, or under {@link STEP} a step, with its premises. */
export interface Node extends Omit<DerivationRow, 'depth' | 'omitted' | 'remark'> {
  readonly judgment: string;
  readonly premises: readonly Node[];
}

export const STEP = 'Step';

/** Steps for each call. A shrunk program takes few, unless it never ends. */
const fuel = 2000;

function showChange(change: StoreChange): string {
  const at = showAddress(change.inst);
  switch (change.kind) {
    case 'global':
      return `${at} = ${showVal(change.inst.value)}`;
    case 'table':
      return `${at}[${change.index}] = ${showVal(change.inst.refs[change.index]!)}`;
    case 'field':
      return `${at}[${change.index}] = ${showVal(change.inst.fields[change.index]!)}`;
    case 'mem': {
      const bytes = change.inst.bytes.subarray(change.offset, change.offset + Math.min(change.length, 16));
      return `${at}[${change.offset}] = ${[...bytes].map((b) => b.toString(16).padStart(2, '0')).join(' ')}`;
    }
    case 'table grown':
    case 'mem grown':
      return `${at} has limits ${showLimits(change.inst.type.limits)}`;
    case 'allocated':
      return `${at} is new`;
    case 'elem':
    case 'data':
      return `${at} is dropped`;
  }
}

/** The innermost sequence, in which work goes on. */
const focusOf = (m: Machine): string =>
  showConfiguration(readConfiguration(m), { depth: 1, width: 4 }).replace(/^s; \{.*?\}; /, '');

class Recorder implements Observer {
  readonly roots: Node[] = [];
  /** Whether a step took one of several results that the standard allows. */
  chose = false;
  readonly #open: Node[][] = [];
  #changes: string[] = [];
  /** Where in `roots` the goals of the step that is under way begin. */
  #since = 0;

  enter(): void {
    this.#open.push([]);
  }

  leave({ judgment, rule = judgment, show, failure, place }: Goal, holds: boolean): void {
    const premises = this.#open.pop() ?? [];
    const why = holds ? null : (failure?.() ?? null);
    const node = { judgment, rule, conclusion: show(), holds, failure: why, place: place ?? null, premises };
    (this.#open.at(-1) ?? this.roots).push(node);
  }

  beforeStep(): void {
    this.#since = this.roots.length;
    this.#changes = [];
  }

  changed(change: StoreChange): void {
    this.#changes.push(showChange(change));
  }

  choice({ kind }: Choice): void {
    this.chose ||= kind === 'result';
  }

  step(rule: RuleName, m: Machine): void {
    const effects = this.#changes.length > 0 ? `, where ${this.#changes.join(', ')}` : '';
    this.#conclude(rule, `↪ ${focusOf(m)}${effects}`, null);
  }

  stopped(m: Machine, outcome: Outcome): void {
    if (outcome.kind === 'stuck') this.#conclude(STEP, focusOf(m), outcome.message);
  }

  #conclude(rule: string, conclusion: string, failure: string | null): void {
    const premises = this.roots.splice(this.#since);
    this.roots.push({
      judgment: STEP,
      rule,
      conclusion,
      holds: failure === null,
      failure,
      place: null,
      premises,
    });
    this.#since = this.roots.length;
  }
}

export interface Recording {
  /** For each of the program's observations in turn, what was derived on the way to it. */
  readonly parts: readonly (readonly Node[])[];
  /** Whether the run depends on a choice that the standard leaves open. */
  readonly open: boolean;
}

/** With `check`, the recording ends where the soundness check fails. */
export function record(
  program: Program,
  settings: Pick<RunSettings, 'rules' | 'caps'>,
  check = false,
): Recording {
  const recorder = new Recorder();
  const options = (settings.rules && checkOptionsOf(settings.rules)) ?? { full: 'calls' };
  const observer = combineObservers(recorder, check ? new SoundnessChecker(options) : undefined);
  const parts: Node[][] = [];
  try {
    for (const _ of observeProgram(program, { ...settings, observer, fuel }))
      parts.push(recorder.roots.splice(0));
  } catch (error) {
    if (!(error instanceof UnsoundError)) throw error;
    parts.push(recorder.roots);
  }
  return { parts, open: recorder.chose };
}
