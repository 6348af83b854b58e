/**
 * Takes each premise of validation, matching and execution in turn, weakens it, and says what comes of that.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import { textEntries } from '../bridge/book.js';
import { bookWith, entriesByItem } from '../bridge/change.js';
import { interpreterOf } from '../bridge/standard.js';
import type { Standard } from '../bridge/standard.js';
import type { PremiseResult } from '../spec/premises.js';
import { patternCovers } from '../spec/prose.js';
import type { Premise, Rule } from '../spectec/core.js';
import type { Interpreter } from '../spectec/interpreter.js';
import type { Suite } from './suite.js';
import { weakenings } from './weakening.js';
import type { Corpus } from './witnesses.js';

export interface Target {
  readonly rule: Rule;
  readonly premise: Premise;
}

/** `only` names a rule, a family of rules or a judgment. */
export function targetsIn({ spec }: Standard, only?: string): Target[] {
  const rules = [...spec.relations.values()]
    .flatMap((relation) => relation.rules)
    .filter(({ at }) => /(^|\/)[\d.]+-(validation|execution)[^/]*$/.test(at.file));
  return rules
    .filter(({ name }) => only === undefined || patternCovers(only, name))
    .flatMap((rule) => rule.premises.map((premise) => ({ rule, premise })));
}

export class Examiner {
  readonly #text: Interpreter;
  readonly #entries: ReadonlyMap<string, readonly string[]>;
  readonly #corpus: Corpus;
  readonly #suite: Suite | undefined;

  constructor(standard: Standard, corpus: Corpus, suite: Suite | undefined) {
    this.#text = interpreterOf(standard.spec);
    this.#entries = entriesByItem(
      [standard.spec],
      standard.items.filter(({ kind }) => kind === 'rule'),
      (name) => name in standardRules,
    );
    [this.#corpus, this.#suite] = [corpus, suite];
  }

  /** `seconds` bounds the search for a witness. */
  examine({ rule, premise }: Target, seconds: number): PremiseResult {
    const entries = this.#entries.get(rule.name) ?? [];
    const deadline = Date.now() + 1000 * seconds;
    const heading = { rule: rule.name, index: rule.premises.indexOf(premise) + 1 };
    const ways = weakenings(this.#text, rule, premise).map(({ spec, fallback }) => {
      const text = interpreterOf(spec);
      text.fuel = 500_000;
      return { text, fallback, rules: bookWith(textEntries(text, new Set([rule.name])), entries) };
    });
    let constrains = ways.some(({ fallback }) => fallback === undefined);
    for (const { text, fallback, rules } of ways) {
      const found = text.watch(
        { derived: (derivation) => void (constrains ||= derivation.rule === fallback) },
        () => this.#corpus.witness(entries, rules, deadline),
      );
      if (found !== undefined)
        return { ...heading, ...found, noticedBySuite: this.#suite?.notices(entries, rules) ?? null };
    }
    const verdict = Date.now() > deadline ? 'incomplete' : constrains ? 'no-witness' : 'defines';
    const noticedBySuite =
      this.#suite === undefined
        ? null
        : constrains && ways.some(({ rules }) => this.#suite?.notices(entries, rules));
    return { ...heading, verdict, summary: null, witness: null, noticedBySuite };
  }
}
