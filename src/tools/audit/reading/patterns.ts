/**
 * The values that tell patterns apart: if some value of a type fits none of them, one of these few does not.
 *
 * @module
 */
import type { Exp, Type } from '../../spectec/core.js';
import { isList, toArray } from '../../spectec/lists.js';
import { Case, equal, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { bare, free, isExp } from '../../spectec/traverse.js';
import { bind, emptyScope, holesOf } from '../../spectec/values.js';
import type { Scope, Slot, Values } from '../../spectec/values.js';

/** A type with no more values than this is gone through whole. That takes in the operators, and leaves out the indices. */
export const few = 64;

/** Whether the term can be a value of the expression, by their constructors alone. What is undefined can be anything. */
export function fits(exp: Exp | undefined, t: Term | undefined): boolean {
  if (exp === undefined || t === undefined) return true;
  switch (exp.kind) {
    case 'literal':
      return equal(exp.value, t);
    case 'convert':
      return fits(exp.operand, t);
    case 'inject':
      return t instanceof Case && exp.tags.has(t.tag) && fits(exp.operand, t);
    case 'case':
      return t instanceof Case && t.tag === exp.tag && allFit(exp.args, t.args);
    case 'iterate':
      return !isList<Term>(t) || toArray(t).every((element) => fits(exp.body, element));
    case 'list': {
      if (!isList<Term>(t)) return true;
      const splice = exp.parts.findIndex(({ spliced }) => spliced);
      const single = exp.parts.filter(({ spliced }) => !spliced).map((part) => part.exp);
      if (splice < 0) return allFit(single, toArray(t));
      return t.length >= single.length && single.slice(0, splice).every((each, i) => fits(each, t.at(i)));
    }
    default:
      return true;
  }
}

export const allFit = (exps: readonly (Exp | undefined)[], terms: readonly (Term | undefined)[]): boolean =>
  exps.length === terms.length && exps.every((exp, i) => fits(exp, terms[i]));

const isVariable = ({ kind }: Exp): boolean => kind === 'var';

/** The variables that a type depends on. */
export const namesIn = (type: Type): string[] =>
  'element' in type
    ? namesIn(type.element)
    : type.kind === 'named'
      ? type.args.filter(isExp).flatMap(free)
      : [];

interface Survey {
  readonly all: Term[] | undefined;
  readonly plainest: Term;
}

export class Telling {
  readonly #values: Values;
  readonly #surveys = new Map<string, Survey>();
  #whole = false;

  constructor(values: Values) {
    this.#values = values;
  }

  /** All the values of a type if they are few, and its plainest. That of a type parameter is its name. */
  #survey(type: Type, scope: Scope): Survey {
    const isParameter = type.kind === 'named' && type.args.length === 0 && !this.#values.unfold(type, scope);
    if (isParameter) return { all: undefined, plainest: term(type.name) };
    const key = JSON.stringify([type, namesIn(type).map((name) => showTerm(scope.values.get(name)))]);
    let survey = this.#surveys.get(key);
    if (survey === undefined) {
      const all = this.#values.all(type, few, scope);
      const plainest =
        (all ? all[0] : this.#values.sample(type, { below: () => 0, depth: 0 }, scope)) ?? term('_');
      survey = { all, plainest };
      if (scope.types.size === 0) this.#surveys.set(key, survey);
    }
    return survey;
  }

  /** Lists of each length that the patterns name, and one longer if any of them takes lists of every length. */
  #lists(type: Type & { element: Type }, patterns: readonly Exp[], scope: Scope): Term[] {
    const lists = patterns.flatMap((exp) => (exp.kind === 'list' ? [exp.parts] : []));
    const singles = lists.map((parts) => parts.filter(({ spliced }) => !spliced).map(({ exp }) => exp));
    const bodies = patterns.flatMap((exp) => (exp.kind === 'iterate' ? [exp.body] : []));
    const open = bodies.length > 0 || lists.flat().some(({ spliced }) => spliced);
    const longest = Math.max(1, ...singles.map(({ length }) => length + Number(open)));
    const elements = this.#of(
      type.element,
      [...singles.flatMap((exps) => exps.slice(0, 1)), ...bodies],
      scope,
    );
    const lengths = Array.from({ length: type.kind === 'option' ? 1 : longest }, (_, n) => n + 1);
    return [[], ...elements.flatMap((t) => lengths.map((n) => Array<Term>(n).fill(t)))];
  }

  #of(type: Type, patterns: readonly Exp[], scope: Scope, matters = false): Term[] {
    const ignored = patterns.every((exp) => isVariable(exp.kind === 'iterate' ? exp.body : exp));
    const { all, plainest } = this.#survey(type, scope);
    if (all !== undefined) return ignored && !matters && !this.#whole ? all.slice(0, 1) : all;
    if (ignored) return [plainest];
    const inner = patterns.map(bare);
    if ('element' in type) return this.#lists(type, inner, scope);
    const cases = (tag: string, slots: readonly Slot[], within: Scope): Term[] => {
      const rows = inner.flatMap((exp) => (exp.kind === 'case' && exp.tag === tag ? [exp.args] : []));
      return this.#rows(slots, rows, within).map((row) => new Case(tag, row));
    };
    if (type.kind === 'tuple')
      return cases(
        '',
        type.parts.map((part) => ({ name: undefined, type: part })),
        scope,
      );
    const { body, scope: within = scope } = (type.kind === 'named' && this.#values.unfold(type, scope)) || {};
    if (body?.kind === 'alias') return this.#of(body.type, patterns, within);
    if (body?.kind === 'variant') return body.cases.flatMap((each) => cases(each.tag, holesOf(each), within));
    // A table of numbers cannot be complete, so where it ends is its author's choice.
    const listed = inner.flatMap((exp) => (exp.kind === 'literal' ? [exp.value] : []));
    return listed.length > 0 ? listed : [plainest];
  }

  /**
   * Rows of values for the slots that tell these rows of patterns apart. With `whole`, a small type is gone through
   * even where no pattern looks at it.
   */
  rows(slots: readonly Slot[], patterns: readonly (readonly Exp[])[], whole: boolean): Term[][] {
    this.#whole = whole;
    return this.#rows(slots, patterns, emptyScope);
  }

  #rows([first, ...rest]: readonly Slot[], patterns: readonly (readonly Exp[])[], scope: Scope): Term[][] {
    if (first === undefined) return [[]];
    const decides = rest.some(({ type }) => namesIn(type).includes(first.name ?? ''));
    const firsts = patterns.flatMap((row) => row.slice(0, 1));
    const rowsOf = (matters: boolean): Term[][] =>
      this.#of(first.type, firsts, scope, matters).flatMap((t) => {
        const left = patterns.filter(([exp]) => fits(exp, t)).map((row) => row.slice(1));
        return this.#rows(rest, left, bind(scope, first, t)).map((tail) => [t, ...tail]);
      });
    const rows = rowsOf(decides && !patterns.flat().every(isVariable));
    // A family of operators may have none at its first type.
    return decides && rows.length === 0 ? rowsOf(true) : rows;
  }
}
