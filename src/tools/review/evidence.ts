/**
 * What a review shows of each thing that it has found: a shrunk witness, and where the derivations part.
 *
 * @module
 */
import { amendedEntries, standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { AmendmentError } from '../../execution/errors.js';
import { print } from '../../text/print.js';
import type { DerivationRow } from '../companion/derivation.js';
import type { Program } from '../generator/program.js';
import { showFinding } from '../soundness/findings.js';
import type { Unsound } from '../soundness/findings.js';
import { witnessFor } from '../soundness/witness.js';
import type { Witness } from '../soundness/witness.js';
import { leastDisagreement } from './interfaces.js';
import { lastSteps, partingOf } from './parting.js';
import type { Parting } from './parting.js';
import type { FindingKind } from './probe.js';
import { record } from './recording.js';

export interface Evidence {
  readonly kind: FindingKind;
  readonly summary: string;
  /** A .wast script. */
  readonly witness: string;
  /** Where the books first disagree on the witness. */
  readonly derivations: Parting | null;
  /** Where it is unsound: the theorem that fails, and the steps that lead there. */
  readonly violation: Unsound['violation'] | null;
  readonly steps: readonly DerivationRow[];
  /** Whether the run takes one of several results that the standard allows, so that both may be right. */
  readonly open: boolean;
  /** A script that passes under the standard book and fails under the amended one, if there can be one. */
  readonly test: string | null;
}

function ofRun({ program, finding, script }: Witness, rules: RuleBook): Evidence {
  const unsound = finding.kind === 'unsound';
  const [standard, amended] = [record(program, standardRules), record(program, rules, unsound)];
  const entries = amendedEntries(rules);
  const at = (i: number): Parting | undefined =>
    partingOf(standard.parts[i] ?? [], amended.parts[i] ?? [], entries);
  const earlier = Array.from({ length: finding.before.length + 1 }, (_, i) => i);
  // A refusal is explained where it happens; anything else may have its cause in an earlier module or call.
  const order = finding.kind.startsWith('newly') ? earlier.reverse() : earlier;
  return {
    kind: finding.kind,
    summary: showFinding(finding),
    witness: script,
    derivations: order.map(at).find((parting) => parting !== undefined) ?? null,
    violation: unsound ? finding.violation : null,
    steps: unsound ? lastSteps(amended.parts[finding.before.length] ?? []) : [],
    open: finding.kind === 'another result' && standard.open,
    test: unsound ? (witnessFor(program, { rules, check: false, compare: true })?.script ?? null) : script,
  };
}

function ofInterface(program: Program, rules: RuleBook): Evidence | undefined {
  const found = leastDisagreement(program, rules);
  if (found === undefined) return undefined;
  return {
    kind: 'another answer',
    summary: `another answer: ${found.subject}: the standard has ${found.standard}, the amendment ${found.amended}`,
    witness: `${print(found.module, { compact: true }).trimEnd()}\n`,
    derivations: null,
    violation: null,
    steps: [],
    open: false,
    test: null,
  };
}

/** The evidence in a program in which a trial has found something of this kind. */
export function evidenceIn(program: Program, kind: FindingKind, rules: RuleBook): Evidence {
  const witness = kind === 'another answer' ? undefined : witnessFor(program, { rules, compare: true });
  const evidence = witness ? ofRun(witness, rules) : ofInterface(program, rules);
  if (evidence !== undefined) return evidence;
  throw new AmendmentError('the amendment keeps state: a program that failed once did not fail again');
}
