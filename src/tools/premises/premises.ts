/**
 * Takes each premise of validation, matching and execution in turn, weakens it, and says what comes of that.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { textEntries } from '../bridge/book.js';
import { bookWith, entriesByItem } from '../bridge/change.js';
import { builtins } from '../bridge/builtins.js';
import { hintsFor } from '../bridge/hints.js';
import { interpreterOf } from '../bridge/standard.js';
import type { Standard } from '../bridge/standard.js';
import type { PremiseResult } from '../spec/premises.js';
import { patternCovers } from '../spec/prose.js';
import { free, within } from '../spectec/traverse.js';
import type { Premise, Rule, Spec } from '../spectec/core.js';
import { Interpreter } from '../spectec/interpreter.js';
import type { Derivation } from '../spectec/interpreter.js';
import type { Term } from '../spectec/terms.js';
import { instances } from './instances.js';
import type { Suite } from './suite.js';
import { weakenings } from './weakening.js';
import type { Weakening } from './weakening.js';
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

/** Whether the premise is a judgment that has an axiom for any subject, as `Numtype_ok` has. */
function alwaysHolds({ relations }: Spec, premise: Premise): boolean {
  const isGeneral = ({ head, premises }: Rule): boolean =>
    premises.length === 0 &&
    head.every(({ kind }) => kind === 'var') &&
    new Set(head.flatMap(free)).size === head.length;
  return premise.kind === 'judgment' && relations.get(premise.relation)?.rules.some(isGeneral) === true;
}

const judgmentOf = (premise: Premise): string | undefined =>
  premise.kind === 'iterate'
    ? judgmentOf(premise.body)
    : premise.kind === 'judgment'
      ? premise.relation
      : undefined;

/** In validation, a judgment or an index may fail. In execution, validation has seen to it that types expand and indices exist. */
function mayOnlyDefine({ at, relation }: Rule, premise: Premise): boolean {
  if (relation.startsWith('Expand')) return true;
  if (/-execution[^/]*$/.test(at.file)) return premise.kind === 'if' || judgmentOf(premise) === 'Expand';
  return (
    premise.kind === 'if' &&
    !within(premise.condition).some((exp) => exp.kind === 'access' && exp.access.kind === 'index')
  );
}

/** The tactic for sequences knows only the rules as they are. Where it finds no type, a weaker form is tried on the whole sequence. */
function interpreterFor({ spec, fallback }: Weakening): Interpreter {
  if (fallback?.relation !== 'Instrs_ok' || !fallback.name.endsWith('weaker')) return interpreterOf(spec);
  let isUnderWay = false;
  return new Interpreter(spec, {
    builtins,
    hints(text) {
      const hints = hintsFor(text);
      function orWeaker(args: readonly Term[]): Derivation | undefined {
        const usual = hints.tactics?.['Instrs_ok']?.(args);
        if (usual !== undefined || isUnderWay) return usual;
        isUnderWay = true;
        try {
          return text.apply(fallback!.name, args)[0];
        } finally {
          isUnderWay = false;
        }
      }
      return { ...hints, tactics: { ...hints.tactics, Instrs_ok: orWeaker } };
    },
  });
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
    if (alwaysHolds(this.#text.spec, premise))
      return {
        ...heading,
        verdict: 'no-constraint',
        summary: null,
        witness: null,
        noticedBySuite: this.#suite ? false : null,
      };
    function wayOf(weakening: Weakening): { text: Interpreter; fallback: Rule | undefined; rules: RuleBook } {
      const [text, { fallback }] = [interpreterFor(weakening), weakening];
      text.fuel = 500_000;
      return {
        text,
        fallback,
        rules: bookWith(textEntries(text, new Set([(fallback ?? rule).name])), entries),
      };
    }
    const ways = weakenings(this.#text, rule, premise).map(wayOf);
    let constrains = ways[0]?.fallback === undefined || !mayOnlyDefine(rule, premise);
    for (const { text, fallback, rules } of ways) {
      const found = text.watch(
        { derived: (derivation) => void (constrains ||= derivation.rule === fallback) },
        () => this.#corpus.witness(entries, judgmentOf(premise), rules, deadline),
      );
      if (found !== undefined)
        return { ...heading, ...found, noticedBySuite: this.#suite?.notices(entries, rules) ?? null };
    }
    for (const { rules } of constrains ? [...ways, ...instances(this.#text, rule, premise).map(wayOf)] : []) {
      const found = this.#corpus.lastResort(rules, deadline);
      const kind = found?.witness.includes('(assert_invalid') ? 'invalid' : 'running';
      if (found !== undefined)
        return { ...heading, ...found, noticedBySuite: this.#suite?.notices(entries, rules, kind) ?? null };
    }
    const verdict = Date.now() > deadline ? 'incomplete' : constrains ? 'no-witness' : 'no-constraint';
    const noticedBySuite =
      this.#suite === undefined
        ? null
        : constrains && ways.some(({ rules }) => this.#suite?.notices(entries, rules));
    return { ...heading, verdict, summary: null, witness: null, noticedBySuite };
  }
}
