/**
 * What a review shows of each thing that it has found: a shrunk witness, and where the derivations part.
 *
 * @module
 */
import { amendedEntries } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { AmendmentError } from '../../execution/errors.js';
import { print } from '../../text/print.js';
import { baselineOf } from '../amendments/baseline.js';
import type { DerivationRow } from '../companion/derivation.js';
import type { Program } from '../generator/program.js';
import type { RunSettings } from '../generator/run.js';
import { printProgram } from '../generator/witness.js';
import { showFinding } from '../soundness/findings.js';
import type { Unsound } from '../soundness/findings.js';
import { witnessFor } from '../soundness/witness.js';
import type { Witness } from '../soundness/witness.js';
import { lastSteps, divergenceOf } from './divergence.js';
import type { Divergence } from './divergence.js';
import { growthApart } from './growth.js';
import { leastDisagreement, showDisagreement } from './interfaces.js';
import { record } from './recording.js';
import type { FindingKind, RawFinding } from './trial.js';

/** A program in which a trial has found something, and the caps under which it ran. */
export interface Found extends RawFinding {
  readonly program: Program;
  readonly caps: RunSettings['caps'];
}

export interface Evidence {
  /** `ill-formed` is a mistake that the changed text shows by itself. */
  readonly kind: FindingKind | 'ill-formed';
  /** The definitions of the text that it is about, where those are known. */
  readonly names?: readonly string[];
  readonly summary: string;
  /** A .wast script. */
  readonly witness: string;
  /** Where the books first disagree on the witness. */
  readonly derivations: Divergence | null;
  /** Where it is unsound: the theorem that fails, and the steps that lead there. */
  readonly violation: Unsound['violation'] | null;
  readonly steps: readonly DerivationRow[];
  /** Whether the run takes one of several results that the standard allows, so that both may be right. */
  readonly open: boolean;
  /** A script that passes under the standard book and fails under the amended one, if there can be one. */
  readonly test: string | null;
  /** Why the witness is the whole program, if shrinking it failed. */
  readonly unshrunk?: string;
}

function ofRun({ program, finding, script }: Witness, rules: RuleBook, caps: Found['caps']): Evidence {
  const unsound = finding.kind === 'unsound';
  const [standard, amended] = [
    record(program, { rules: baselineOf(rules), caps }),
    record(program, { rules, caps }, unsound),
  ];
  const entries = amendedEntries(rules);
  const at = (i: number): Divergence | undefined =>
    divergenceOf(standard.parts[i] ?? [], amended.parts[i] ?? [], entries);
  const earlier = Array.from({ length: finding.before.length + 1 }, (_, i) => i);
  // A refusal is explained where it happens; anything else may have its cause in an earlier module or call.
  const order = finding.kind.startsWith('newly') ? earlier.reverse() : earlier;
  return {
    kind: finding.kind,
    summary: showFinding(finding),
    witness: script,
    derivations: order.map(at).find((divergence) => divergence !== undefined) ?? null,
    violation: unsound ? finding.violation : null,
    steps: unsound ? lastSteps(amended.parts[finding.before.length] ?? []) : [],
    open: finding.kind === 'another result' && standard.open,
    test: unsound
      ? (witnessFor(program, { rules, caps, check: false, compare: true })?.script ?? null)
      : script,
  };
}

export const plainEvidence = (kind: Evidence['kind'], summary: string, witness: string): Evidence => ({
  kind, summary, witness, derivations: null, violation: null, steps: [], open: false, test: null,
}); // prettier-ignore

/** An edge case about growth is small as it is. */
function ofAnswer({ kind, summary, program, caps }: Found, rules: RuleBook): Evidence | undefined {
  const least = leastDisagreement(program, rules);
  if (least !== undefined)
    return plainEvidence(
      kind,
      `${kind}: ${showDisagreement(least)}`,
      `${print(least.module, { compact: true }).trimEnd()}\n`,
    );
  return growthApart(program, rules, caps) === undefined
    ? undefined
    : plainEvidence(kind, summary, printProgram(program));
}

/** @throws {@link AmendmentError} if the program does not show it again. */
export function evidenceIn(found: Found, rules: RuleBook): Evidence {
  const { kind, program, caps } = found;
  const witness = kind === 'another answer' ? undefined : witnessFor(program, { rules, caps, compare: true });
  const evidence = witness ? ofRun(witness, rules, caps) : ofAnswer(found, rules);
  if (evidence !== undefined) return evidence;
  throw new AmendmentError('the amendment keeps state: a program that failed once did not fail again');
}

/** What can be shown without asking the amendment again. */
export const bareEvidence = ({ kind, summary, program }: Found, why: string): Evidence => ({
  ...plainEvidence(kind, summary, printProgram(program)),
  unshrunk: why,
});

/** The scripts that every engine must pass, and that the amended rules fail. */
export const testsOf = (findings: readonly Evidence[]): string[] => [
  ...new Set(findings.flatMap(({ test, open }) => (test === null || open ? [] : test))),
];
