/**
 * Puts an engine through a program, and makes a finding of its first mismatch.
 *
 * @module
 */
import { print } from '../../text/print.js';
import type { Program } from '../generator/program.js';
import { shrinkAsync } from '../generator/shrink.js';
import { allowedPattern } from '../oracle/choices/patterns.js';
import type { Answer } from '../oracle/choices/patterns.js';
import { sizeOf } from '../oracle/choices/shadows.js';
import { printPattern, printScript } from '../script/print.js';
import { BlameObserver, blameText } from './blame.js';
import type { Blame } from './blame.js';
import { expectProgram } from './expect.js';
import type { EngineProfile } from './expect.js';
import { keyOf } from './finding.js';
import type { Finding } from './finding.js';
import { refusesGrowth } from './probe-programs.js';
import { scriptOf } from './script.js';
import { isBreakdown } from './trial.js';
import type { Engine, Incident, Mismatch, Step, Trial } from './trial.js';

/** What was no mismatch, but kept a program from showing one or may hide a fault. */
export type Lapse = 'hang' | 'exhausted' | 'growth';

export interface Comparison {
  readonly calls: number;
  readonly conclusive: number;
  /** Findings, and the keys of those that this comparer has given before. */
  readonly found: readonly (Finding | string)[];
  readonly lapses: readonly Lapse[];
}

export interface Case {
  readonly program: Program;
  readonly trial: Trial;
  readonly mismatch: Mismatch;
}

function showAnswer(answer: Answer): string {
  const pattern = allowedPattern(answer);
  return pattern === undefined ? 'anything' : printPattern(pattern);
}

function showExpected(step: Step, cell: number | undefined): string {
  if (step.kind === 'global') return showAnswer(step.value);
  if (step.kind === 'memory')
    return cell === undefined
      ? `${sizeOf(step.inst)} pages, as the script asserts them`
      : `the byte at ${cell} is ${step.inst.bytes[cell]}`;
  if (step.kind === 'table')
    return cell === undefined
      ? `${step.elements.length} elements, as the script asserts them`
      : `element ${cell} is ${showAnswer(step.elements[cell]!)}`;
  const { expected } = step;
  if (expected.kind === 'returned') return expected.results.map(showAnswer).join(' ') || 'it returns';
  return 'message' in expected ? `${expected.kind}: ${expected.message}` : expected.kind;
}

/** The steps that lead to a mismatch. Looking at state changes nothing, so only the last look stays. */
const leadingTo = (trial: Trial, { step }: Mismatch): Trial => ({
  ...trial,
  steps: trial.steps.filter(
    ({ kind }, i) => i === step || (i < step && (kind === 'module' || kind === 'call')),
  ),
});

/** The rule by which the standard refuses or traps at this step, if it does. */
const ruleAt = (step: Step): string | undefined =>
  'expected' in step && 'rule' in step.expected ? step.expected.rule : undefined;

/** Whether a smaller program fails in the same way. A wrong value may move to where it is sooner seen. */
function alike(a: Case, b: Case): boolean {
  const gist = ({ trial, mismatch: { kind, step } }: Case): string =>
    keyOf({ kind, instruction: null, rule: ruleAt(trial.steps[step]!) ?? '' });
  return gist(a) === gist(b);
}

const unrepeated = (trial: Trial, { actual }: Incident): Finding => ({
  kind: 'crash',
  instruction: null,
  rule: '',
  recurs: false,
  expected: 'it keeps running',
  actual: `${actual} (a fresh process did not crash on this program, so earlier ones may have had a part)`,
  script: printScript(scriptOf(trial, { binary: false, messages: true })),
});

export class Differential {
  readonly #engine: Engine;
  readonly #profile: EngineProfile;
  readonly #given = new Set<string>();

  constructor(engine: Engine, lacks: EngineProfile['lacks']) {
    this.#engine = engine;
    this.#profile = { javascript: engine.javascript, lacks };
  }

  /** Puts the engine through a program. It gives the mismatch as it is, and accounts for all else that happened. */
  async attempt(program: Program): Promise<Comparison & { readonly failed: Case | undefined }> {
    const trial = expectProgram(program, this.#profile);
    const incidents: Incident[] = [];
    const mismatch = await this.#engine.check(trial, { onIncident: (each) => incidents.push(each) });
    const lapses = incidents.flatMap(({ kind }) => (kind === 'crash' ? [] : kind));
    return {
      calls: trial.calls,
      conclusive: lapses.includes('exhausted') ? 0 : trial.conclusive,
      found: incidents.filter(({ kind }) => kind === 'crash').map((crash) => unrepeated(trial, crash)),
      lapses,
      failed: mismatch && { program, trial, mismatch },
    };
  }

  async compare(program: Program): Promise<Comparison> {
    const { failed: first, ...rest } = await this.attempt(program);
    if (first === undefined) return rest;
    const { trial, mismatch } = first;
    // Where the standard names the rule, a duplicate is known without shrinking it.
    if (ruleAt(trial.steps[mismatch.step]!) !== undefined && !isBreakdown(mismatch)) {
      const key = keyOf({ kind: mismatch.kind, ...this.#blame(first) });
      if (this.#given.has(key)) return { ...rest, found: [...rest.found, key] };
    }
    const least = await this.#shrink(first);
    // A refusal to grow may change what a program does, but excuses no crash.
    if (least.mismatch.kind !== 'crash' && (await refusesGrowth(this.#engine, least.trial)))
      return { ...rest, conclusive: 0, lapses: [...rest.lapses, 'growth'] };
    const finding = await this.#findingOf(least);
    this.#given.add(keyOf(finding));
    return { ...rest, found: [...rest.found, finding] };
  }

  /** The finding for a mismatch that nothing can excuse. */
  async explain(failed: Case): Promise<Finding> {
    return this.#findingOf(await this.#shrink(failed));
  }

  async #caseOf(program: Program, hurried: boolean): Promise<Case | undefined> {
    const trial = expectProgram(program, this.#profile);
    const mismatch = await this.#engine.check(trial, { hurried });
    return mismatch && { program, trial, mismatch };
  }

  async #shrink(first: Case): Promise<Case> {
    const stillFails = async (candidate: Program): Promise<boolean> => {
      const smaller = await this.#caseOf(candidate, true);
      return smaller !== undefined && alike(smaller, first);
    };
    // Each success costs a hung engine its timeout, and a crashed one a new process.
    const tries = first.mismatch.kind === 'hang' ? 150 : first.mismatch.kind === 'crash' ? 1000 : undefined;
    const least = await this.#caseOf(await shrinkAsync(first.program, stillFails, { tries }), false);
    if (least !== undefined && alike(least, first)) return least;
    const actual = `${first.mismatch.actual} (not shrunk: it does not happen every time)`;
    return { ...first, mismatch: { ...first.mismatch, actual } };
  }

  #blame({ program, trial, mismatch }: Case): Blame {
    const step = trial.steps[mismatch.step]!;
    const { steps } = leadingTo(trial, mismatch);
    const sofar: Program = {
      hosts: program.hosts,
      modules: steps.filter((each) => each.kind === 'module'),
      calls: steps.flatMap((each) => (each.kind === 'call' ? each.call : [])),
    };
    const observer = new BlameObserver();
    expectProgram(sofar, this.#profile, () => ({ observer }));
    const rule = ruleAt(step);
    if (rule !== undefined) return observer.byRule(rule);
    if (mismatch.kind === 'linking') return { instruction: null, rule: 'Externtype_sub' };
    const blame = observer.ofRun();
    const refused = mismatch.kind === 'validity' || (step.kind === 'module' && blame.instruction === null);
    return refused ? blameText(sofar) : blame;
  }

  async #findingOf(least: Case): Promise<Finding> {
    const { kind, step, actual, cell } = least.mismatch;
    const trial = leadingTo(least.trial, least.mismatch);
    const binary = !(await this.#engine.readsText(least.trial, least.mismatch));
    const texts = trial.steps.flatMap((each) => (binary && each.kind === 'module' ? print(each.module) : []));
    const comment = binary ? `The modules, as text:\n${texts.join('').trimEnd()}` : undefined;
    const script = scriptOf(trial, { binary, messages: true, cell });
    return {
      kind,
      ...this.#blame(least),
      expected: showExpected(least.trial.steps[step]!, cell),
      actual,
      script: printScript(
        script.map((command, i) => (i === 0 && comment ? { ...command, comment } : command)),
      ),
    };
  }
}
