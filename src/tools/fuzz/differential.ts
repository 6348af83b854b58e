/**
 * Puts an engine through a program, and makes a finding of its first mismatch.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { mnemonicOf } from '../../syntax/instruction-table.js';
import { print } from '../../text/print.js';
import type { Program } from '../generator/program.js';
import { allowedPattern } from '../oracle/choices/patterns.js';
import type { Answer } from '../oracle/choices/patterns.js';
import { sizeOf } from '../oracle/choices/shadows.js';
import { printPattern, printScript } from '../script/print.js';
import { blameFor } from './blame.js';
import { Examiner, leadingTo, programUpTo, ruleAt, stepOf } from './examiner.js';
import type { Case } from './examiner.js';
import type { EngineProfile } from './expect.js';
import { areRelated, isAboutSequence, keyOf, stageOf } from './finding.js';
import type { Finding } from './finding.js';
import { premiseRefused } from './linking.js';
import { refusesGrowth } from './probe-programs.js';
import { isPortableAsText, scriptOf } from './script.js';
import { operationsAt, programOfOperations, takeOutExactly } from './take-out.js';
import type { Engine, Incident, Mismatch, Step, Trial } from './trial.js';
import type { Site } from './visits.js';

/** What was no mismatch, but kept a program from showing one or may hide a fault. */
export type Lapse = 'hang' | 'exhausted' | 'growth';

export interface Comparison {
  readonly calls: number;
  readonly conclusive: number;
  /** Findings, and the keys of those that this comparer has given before. */
  readonly found: readonly (Finding | string)[];
  readonly lapses: readonly Lapse[];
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

function unrepeated(
  trial: Trial,
  { kind, actual, output }: Omit<Mismatch, 'step'>,
  expected: string,
): Finding {
  return {
    kind,
    instruction: null,
    ...(kind === 'crash' ? { rule: '', recurs: false } : { rule: 'unknown' }),
    expected,
    actual: `${actual} (a fresh process did not ${kind === 'crash' ? 'crash' : 'do so'} on this program, so earlier ones may have had a part)`,
    ...(output && { output }),
    script: printScript(scriptOf(trial, { binary: false, messages: true })),
  };
}

/** What is known of a refusal of the standard's, before the program is shrunk. */
function refusalOf(failed: Case): string | undefined {
  const [step, { kind }] = [stepOf(failed), failed.mismatch];
  const rule = ruleAt(step);
  if (kind === 'linking') return premiseRefused(step);
  return kind === 'validity' && rule !== undefined && !isAboutSequence(rule) ? rule : undefined;
}

/** An instruction that is known to go wrong, either where it should trap or where it should not. */
interface Culprit {
  readonly key: string;
  readonly instruction: string;
  readonly traps: boolean;
}

const sitesOf = ({ instruction, traps }: Culprit, sites: readonly Site[]): Site[] =>
  sites.filter(
    ({ instr, visits }) =>
      mnemonicOf(instr) === instruction && visits.some(({ trapped = false }) => trapped === traps),
  );

/** One program gives at most so many findings. */
const mostFindings = 4;

export class Differential {
  readonly #examiner: Examiner;
  /** The keys of the findings so far, by the standard's refusal that each is about. */
  readonly #refusals = new Map<string | undefined, string>();
  readonly #culprits: Culprit[] = [];
  readonly #given: Finding[] = [];

  constructor(engine: Engine, lacks: EngineProfile['lacks'], rules: RuleBook = standardRules) {
    this.#examiner = new Examiner(engine, lacks, rules);
  }

  /** Puts the engine through a program. It gives the mismatch as it is, and accounts for all else that happened. */
  async attempt(program: Program): Promise<Comparison & { readonly failed: Case | undefined }> {
    const trial = this.#examiner.trialOf(program);
    const incidents: Incident[] = [];
    const failed = await this.#examiner.caseOf(
      program,
      { onIncident: (each) => incidents.push(each) },
      trial,
    );
    const lapses = incidents.flatMap(({ kind }) => (kind === 'crash' ? [] : kind));
    return {
      calls: trial.calls,
      conclusive: lapses.includes('exhausted') ? 0 : trial.conclusive,
      found: incidents.flatMap(({ kind, actual }) =>
        kind === 'crash' ? unrepeated(trial, { kind, actual }, 'it keeps running') : [],
      ),
      lapses,
      failed,
    };
  }

  async compare(program: Program): Promise<Comparison> {
    const { failed, ...rest } = await this.attempt(program);
    const found = [...rest.found];
    for (let next = failed; next !== undefined && found.length < mostFindings;) {
      const current = await this.#withoutCulprits((await this.#examiner.misreading(next)) ?? next);
      if (typeof current === 'string') {
        found.push(current);
        break;
      }
      const known = this.#culprits.length;
      const finding = this.#refusals.get(refusalOf(current)) ?? (await this.#investigate(current));
      if (finding === undefined) return { ...rest, found, conclusive: 0, lapses: [...rest.lapses, 'growth'] };
      found.push(finding);
      next = await this.#beyond(current, this.#culprits[known]);
    }
    const keys = found.map((each) => (typeof each === 'string' ? each : keyOf(each)));
    return { ...rest, found: found.filter((_, i) => keys.indexOf(keys[i]!) === i) };
  }

  /** The finding for a mismatch that nothing can excuse. */
  async explain(failed: Case): Promise<Finding> {
    return this.#findingOf(failed, await this.#examiner.minimise(failed));
  }

  /** The key of a known finding, if the mismatch goes with its instruction. Otherwise the case without those instructions. */
  async #withoutCulprits(failed: Case): Promise<Case | string> {
    if (this.#culprits.length === 0 || stageOf(failed.mismatch.kind) !== 'running') return failed;
    let [current, sites] = [failed, this.#examiner.sitesOf(programUpTo(failed))];
    for (const culprit of this.#culprits) {
      const { program, count } = takeOutExactly(programUpTo(current), sitesOf(culprit, sites));
      if (count === 0) continue;
      const next = await this.#examiner.caseOf(program);
      if (next === undefined || (await this.#examiner.misreading(next)) !== undefined) return culprit.key;
      [current, sites] = [next, this.#examiner.sitesOf(programUpTo(next))];
    }
    return current;
  }

  /** The mismatch that is left when a culprit is gone from the whole program, if it can be taken out everywhere. */
  async #beyond({ program }: Case, culprit: Culprit | undefined): Promise<Case | undefined> {
    const sites = culprit ? sitesOf(culprit, this.#examiner.sitesOf(program)) : [];
    const rest = takeOutExactly(program, sites);
    return rest.count > 0 && rest.count === sites.length ? this.#examiner.caseOf(rest.program) : undefined;
  }

  /** One operation of the run that the engine has wrong all by itself. That spares the shrinking of the rest. */
  async #isolate(failed: Case): Promise<Case | string | undefined> {
    const [examiner, stage] = [this.#examiner, stageOf(failed.mismatch.kind)];
    if (stage !== 'running' && stage !== 'crash') return undefined;
    const keyFor = (mnemonic: string): string | undefined =>
      this.#culprits.find(({ instruction }) => instruction === mnemonic)?.key;
    const operations = operationsAt(examiner.sitesOf(programUpTo(failed)), examiner.engine.javascript);
    operations.sort(
      (a, b) => Number(keyFor(a.mnemonic) !== undefined) - Number(keyFor(b.mnemonic) !== undefined),
    );
    const all =
      operations.length > 0
        ? await examiner.caseOf(programOfOperations(operations), { hurried: true })
        : undefined;
    const step = all && stepOf(all);
    const wrong = step?.kind === 'call' ? operations[all!.program.calls.indexOf(step.call)] : undefined;
    if (wrong === undefined || stageOf(all!.mismatch.kind) !== stage) return undefined;
    return (
      (stage === 'running' ? keyFor(wrong.mnemonic) : undefined) ??
      examiner.caseOf(programOfOperations([wrong]))
    );
  }

  /** A finding or the key of one; nothing if the engine may do what it did. */
  async #investigate(failed: Case): Promise<Finding | string | undefined> {
    const isolated = await this.#isolate(failed);
    if (typeof isolated === 'string') return isolated;
    const least =
      (isolated && (await this.#examiner.minimise(isolated))) ?? (await this.#examiner.minimise(failed));
    const { mismatch, trial } = least ?? failed;
    // A refusal to grow may change what a program does, but excuses no crash.
    if (mismatch.kind !== 'crash' && (await refusesGrowth(this.#examiner.engine, trial))) return undefined;
    const finding = await this.#findingOf(failed, least);
    const { instruction, confirmed, kind } = finding;
    const earlier = this.#given.find((each) => areRelated(each, finding));
    const [key, refusal] = [keyOf(earlier ?? finding), least && refusalOf(least)];
    if (earlier === undefined) this.#given.push(finding);
    if (refusal !== undefined) this.#refusals.set(refusal, key);
    const traps = kind === 'missing-trap';
    const isNew = !this.#culprits.some((each) => each.instruction === instruction && each.traps === traps);
    if (instruction !== null && isNew && confirmed && stageOf(kind) === 'running')
      this.#culprits.push({ key, instruction, traps });
    return earlier === undefined ? finding : key;
  }

  async #findingOf(first: Case, least: Case | undefined): Promise<Finding> {
    if (least === undefined)
      return unrepeated(leadingTo(first), first.mismatch, showExpected(stepOf(first), first.mismatch.cell));
    const { engine } = this.#examiner;
    const { kind, actual, cell, output } =
      (await engine.pinpoint?.(least.trial, least.mismatch)) ?? least.mismatch;
    const trial = leadingTo(least);
    const modules = trial.steps.flatMap((each) => (each.kind === 'module' ? each.module : []));
    const binary = !modules.every(isPortableAsText) || !(await engine.readsText(least.trial, least.mismatch));
    const comment = [
      ...(output ? ['The engine printed:', output.replace(/^/gm, '  ')] : []),
      ...(binary ? ['The modules, as text:', ...modules.map((module) => print(module).trimEnd())] : []),
    ].join('\n');
    const script = scriptOf(trial, { binary, messages: true, cell });
    return {
      kind,
      ...(await blameFor(least, this.#examiner)),
      expected: showExpected(stepOf(least), cell),
      actual,
      ...(output && { output }),
      script: printScript(
        script.map((command, i) => (i === 0 && comment ? { ...command, comment } : command)),
      ),
    };
  }
}
