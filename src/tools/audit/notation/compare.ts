/**
 * Compares a rule as a doc comment states it with the rule in the text. They agree if the conclusions have the same
 * tokens, and the premises too in some order, once the variables are renamed one for one.
 *
 * @module
 */
import type { Tag } from '../../spec/rule-index.js';
import type { Premise, Rule, Spec } from '../../spectec/core.js';
import { PlainWriter, groundOf, plainName } from './plain.js';
import type { PlainPremise } from './plain.js';
import { metavariables } from './spelling.js';
import { premisesOf, tokensOf } from './tokens.js';

export interface Difference {
  readonly summary: string;
  /** The whole rule of the text, in vdash's notation. */
  readonly text: string;
}

type Stated = Pick<Tag, 'notation' | 'conditions'>;

/** The comment's name for each variable of the text. */
type Renaming = ReadonlyMap<string, string>;

/** `t_1'`, `t1'` and `tI` are all a `t`. */
const stemOf = (name: string): string => name.replace(/[_'].*|\d+'*$|(?<=[a-z]{2})[A-Z]'*$/, '');
const unmarked = (plain: string): string => plain.replaceAll('%', '');
const isVariable = (token: string): boolean => token.startsWith('%');

export class Notations {
  readonly #spec: Spec;
  readonly #writer: PlainWriter;
  /** The types at which the text uses each stem. */
  readonly #types = new Map<string, Set<string>>();

  constructor(spec: Spec) {
    this.#spec = spec;
    this.#writer = new PlainWriter(spec);
    for (const { variables } of [...spec.relations.values()].flatMap(({ rules }) => rules))
      for (const [name, { type }] of variables)
        this.#types.set(stemOf(name), (this.#types.get(stemOf(name)) ?? new Set()).add(groundOf(spec, type)));
  }

  /** Whether a word can name the variable: a name says what type a variable has. */
  #canName(rule: Rule, variable: string, word: string): boolean {
    const [name = variable, found] = [...rule.variables].find(([each]) => plainName(each) === variable) ?? [];
    const stem = stemOf(word);
    if (stem === stemOf(name) || metavariables.get(stem)?.includes(stemOf(name))) return true;
    return this.#types.get(stem)?.has(found ? groundOf(this.#spec, found.type) : 'nat') ?? false;
  }

  #align(
    rule: Rule,
    text: readonly string[],
    comment: readonly string[],
    given: Renaming,
  ): Renaming | undefined {
    if (text.length !== comment.length) return undefined;
    const renaming = new Map(given);
    const agree = text.every((token, i) => {
      const word = comment[i] ?? '';
      if (!isVariable(token)) return token === word;
      if (renaming.has(token)) return renaming.get(token) === word;
      if ([...renaming.values()].includes(word) || !this.#canName(rule, token.slice(1), word)) return false;
      renaming.set(token, word);
      return true;
    });
    return agree ? renaming : undefined;
  }

  /** How the tag differs from the rule, if it does. */
  difference(rule: Rule, tag: Stated): Difference | undefined {
    const found = this.#compare(rule, tag);
    return Array.isArray(found) ? undefined : found;
  }

  /** For each premise of the rule, those of the tag that state it; nothing if the two differ. */
  correspondence(rule: Rule, tag: Stated): string[][] | undefined {
    const found = this.#compare(rule, tag);
    if (!Array.isArray(found)) return undefined;
    const countOf = (premise: Premise): number =>
      this.#writer.rule({ ...rule, premises: [premise] }, false).premises.length;
    return rule.premises.map((premise) => found.splice(0, countOf(premise)));
  }

  /** The tag's premises in the order of the text's, or else how the two differ. */
  #compare(rule: Rule, { notation, conditions }: Stated): string[] | Difference {
    const { conclusion, premises } = this.#writer.rule(rule, !notation.includes(';'));
    const shown = premises.map(({ forms }) => unmarked(forms[0] ?? ''));
    const differs = (summary: string): Difference => ({
      summary,
      text: unmarked(conclusion) + (shown.length > 0 ? ` if ${shown.join(' and ')}` : ''),
    });
    if (notation === '') return differs('the doc comment does not state the rule');
    const concluded = tokensOf(conclusion);
    const start = this.#align(rule, concluded, tokensOf(notation), new Map());
    if (start === undefined) return differs('the doc comment has another conclusion than the text');

    // A premise that is a relation's name alone asks that relation of the conclusion's variables, in their order.
    const handsOn = ({ forms: [form = ''] }: PlainPremise): boolean => {
      const tokens = tokensOf(form.replace(/ by \w+$/, ''));
      const isPlain = tokens.every((token) => isVariable(token) || concluded.includes(token));
      return isPlain && tokens.filter(isVariable).join() === concluded.filter(isVariable).join();
    };
    const ways = (premise: PlainPremise, stated: string, renaming: Renaming): Renaming[] =>
      stated === premise.relation && handsOn(premise)
        ? [renaming]
        : premise.forms.flatMap(
            (form) => this.#align(rule, tokensOf(form), tokensOf(stated), renaming) ?? [],
          );

    let furthest = { matched: -1, left: [] as readonly string[] };
    const paired: string[] = [];
    function pairs(matched: number, left: readonly string[], renaming: Renaming): boolean {
      if (matched > furthest.matched) furthest = { matched, left };
      const premise = premises[matched];
      if (premise === undefined) return left.length === 0;
      return left.some((stated, i) => {
        paired[matched] = stated;
        return ways(premise, stated, renaming).some((next) => pairs(matched + 1, left.toSpliced(i, 1), next));
      });
    }
    if (pairs(0, premisesOf(conditions), start)) return paired;
    const missing = shown[furthest.matched];
    return differs(
      missing === undefined
        ? `the doc comment has a premise that the text has not: ${furthest.left[0]}`
        : `the text has a premise that the doc comment has not: ${missing}`,
    );
  }
}
