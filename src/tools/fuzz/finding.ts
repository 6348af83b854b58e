/**
 * What the fuzzer reports of a mismatch. It is plain data, so it crosses between threads.
 *
 * @module
 */
import type { Blame } from './blame.js';
import type { MismatchKind } from './trial.js';

export interface Finding extends Blame {
  /** `compiled` is a difference between vdash's own two engines. */
  readonly kind: MismatchKind | 'compiled';
  readonly expected: string;
  readonly actual: string;
  /** A .wast script that passes on a conforming engine. */
  readonly script: string;
  /** All that the engine printed, where it runs a script. */
  readonly output?: string;
  /** False of a crash that a fresh process did not repeat. Its script is what ran at the time, and it has no blame. */
  readonly recurs?: false;
}

/** What findings are told apart by. */
export type Signature = Pick<Finding, 'kind' | keyof Blame>;

/** One wrong value may surface in any of these. */
const places: readonly Finding['kind'][] = ['result', 'global', 'table', 'memory'];

export const sortOf = (kind: Finding['kind']): string => (places.includes(kind) ? 'value' : kind);

/** What the engine was doing. One fault in running code may show as any kind of that stage. */
export const stageOf = (kind: Finding['kind']): string =>
  ['validity', 'linking', 'crash', 'compiled'].includes(kind) ? kind : 'running';

/** The rules that any sequence of instructions can break, whichever of them is at fault. */
export const isAboutSequence = (rule: string): boolean =>
  /^(Module_ok|Expr_ok|Instr_ok\/(block|loop|if|try_table))$/.test(rule);

/** The standard defines an operator once for all widths, and so do many engines. */
const operatorOf = (mnemonic: string): string => mnemonic.replace(/\d+/g, '');

/** Accepting what is invalid is another matter than refusing what is valid. */
const matterOf = ({ kind, rule }: Signature): string =>
  kind === 'validity' && rule === 'Module_ok' ? 'refusal' : stageOf(kind);

/** Findings with the same key are taken for one fault. */
export function keyOf(finding: Signature): string {
  const { kind, instruction, rule, premise } = finding;
  const isRuleAtFault = instruction === null || (kind === 'validity' && !isAboutSequence(rule));
  // Memories and tables share the rules for limits.
  const cause =
    premise?.replace(/^(the m..imum) .*/, '$1') ?? (isRuleAtFault ? rule : operatorOf(instruction));
  return `${matterOf(finding)} ${cause}`;
}

/** Whether two findings are most likely of one fault: they have one key, or one of them needs the other's instruction. */
export function areRelated(a: Signature, b: Signature): boolean {
  const needs = (one: Signature, { instruction }: Signature): boolean =>
    instruction !== null &&
    [one.instruction ?? '', ...(one.suspects ?? [])].map(operatorOf).includes(operatorOf(instruction));
  return keyOf(a) === keyOf(b) || (matterOf(a) === matterOf(b) && (needs(a, b) || needs(b, a)));
}
