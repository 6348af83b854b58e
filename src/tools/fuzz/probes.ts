/**
 * Finds out what an engine has. It lacks a feature only if it refuses the feature's probe. A probe that it accepts
 * and then gets wrong is a finding like any other.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import type { ProposalName } from '../../syntax/proposal-names.js';
import { usableFeatures } from '../generator/options.js';
import type { Feature } from '../generator/options.js';
import { Differential } from './differential.js';
import type { Comparison } from './differential.js';
import type { Target } from './engines/target.js';
import type { Case } from './examiner.js';
import {
  abilityProbes,
  featureProbes,
  mixedExceptionsProbe,
  programUnder,
  proposalProbes,
} from './probe-programs.js';
import { isBreakdown } from './trial.js';
import type { Ability } from './trial.js';

/** What is left out, and why. */
export interface Omission {
  readonly name: Feature | Ability | ProposalName | 'mixed-exceptions';
  readonly reason: 'option' | 'prerequisite' | 'refused' | 'failed';
  /** What the engine made of the probe. */
  readonly actual?: string;
}

/** What the engine made of a probe that it did not pass. It has refused the probe, unless it got it `wrong`. */
interface Failure {
  readonly actual: string;
  readonly wrong?: Case;
}

/** What the probes have shown so far. */
export class Survey {
  readonly omissions: Omission[] = [];
  /** What has come of each probe, but for refusals. */
  readonly results: (Pick<Comparison, 'found' | 'lapses'> & { readonly probe: Omission['name'] })[] = [];
  readonly #engine: Target;
  #validates = true;

  readonly #rules: RuleBook;

  constructor(engine: Target, rules = standardRules) {
    this.#rules = rules;
    this.#engine = engine;
  }

  async #run(
    probe: Omission['name'],
    texts: readonly string[],
    asker: Differential,
  ): Promise<Failure | undefined> {
    const { failed, found, lapses } = await asker.attempt(programUnder(this.#rules, texts));
    this.results.push({ probe, found, lapses });
    const refusal = this.#engine.remarks?.splice(0).find(({ kind }) => kind === 'refused');
    if (failed === undefined) return refusal;
    return { actual: failed.mismatch.actual, ...(!this.#isRefusal(failed) && { wrong: failed }) };
  }

  async #report(probe: Omission['name'], failed: Case, asker: Differential): Promise<void> {
    this.results.push({ probe, found: [await asker.explain(failed)], lapses: [] });
  }

  /** An engine that does not validate may first read a function when it is called, and refuse it then. */
  #isRefusal({ trial, mismatch: { kind, step } }: Case): boolean {
    // A tool refuses by its exit status. Invalid output is a fault.
    if (this.#engine.transforms) return false;
    const at = trial.steps[step]!;
    if (at.kind !== 'module') return kind === 'error' && !this.#validates;
    return at.expected.kind === 'instantiated' && ['validity', 'linking', 'error'].includes(kind);
  }

  /** Those of these abilities that the engine lacks. */
  async lacking(abilities: readonly Ability[]): Promise<Ability[]> {
    const asker = new Differential(this.#engine, []);
    const lacks: Ability[] = [];
    for (const name of abilities) {
      const failures: Failure[] = [];
      for (const texts of abilityProbes[name]) {
        const failed = await this.#run(name, texts, asker);
        if (failed !== undefined) failures.push(failed);
      }
      const has = failures.length < abilityProbes[name].length;
      if (name === 'invalid-modules') this.#validates = has;
      // A command that passes no assertion of a kind may not read such assertions: its status does not tell.
      const tells = has || this.#engine.remarks !== undefined;
      const { wrong, actual } = (tells ? failures.find((each) => each.wrong) : undefined) ?? {
        actual: failures[0]?.actual,
      };
      if (wrong !== undefined) await this.#report(name, wrong, asker);
      if (has) continue;
      lacks.push(name);
      this.omissions.push({ name, reason: wrong === undefined ? 'refused' : 'failed', actual });
    }
    return lacks;
  }

  /** Those of these features that the engine has. Each must come after those that it builds on. */
  async having(features: readonly Feature[], lacks: readonly Ability[]): Promise<Feature[]> {
    const had: Feature[] = [];
    if (lacks.includes('invalid-modules')) this.#validates = false;
    for (const name of features) {
      if (!usableFeatures([...had, name]).has(name)) continue;
      if (await this.#has(name, featureProbes[name], lacks)) had.push(name);
    }
    return had;
  }

  /** Those of the book's proposals that the engine has. */
  async proposals(lacks: readonly Ability[]): Promise<ProposalName[]> {
    const had: ProposalName[] = [];
    for (const name of this.#rules.enabled ?? [])
      if (await this.#has(name, proposalProbes[name], lacks)) had.push(name);
    return had;
  }

  /** Whether an engine that has both kinds of exception handling takes a module with both. */
  mixesExceptions(lacks: readonly Ability[]): Promise<boolean> {
    return this.#has('mixed-exceptions', mixedExceptionsProbe, lacks);
  }

  async #has(name: Omission['name'], texts: readonly string[], lacks: readonly Ability[]): Promise<boolean> {
    const asker = new Differential(this.#engine, lacks, this.#rules);
    const failed = await this.#run(name, texts, asker);
    const { wrong, actual } = failed ?? {};
    const refused = failed !== undefined && wrong === undefined;
    if (wrong !== undefined) await this.#report(name, wrong, asker);
    // An engine that breaks down on the very module would do so on every program that has the feature.
    const unusable =
      wrong?.trial.steps[wrong.mismatch.step]?.kind === 'module' && isBreakdown(wrong.mismatch);
    if (refused || unusable) this.omissions.push({ name, reason: refused ? 'refused' : 'failed', actual });
    return !refused && !unusable;
  }
}
