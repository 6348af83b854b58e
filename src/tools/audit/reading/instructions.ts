/**
 * Finds an instruction that the syntax allows and that has no typing, reduction, encoding or text form; and the
 * reverse, one of those for an instruction that the syntax does not allow.
 *
 * @module
 */
import type { Clause, Constructor, Exp, Type } from '../../spectec/core.js';
import { Case, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { nodesOf } from '../../spectec/thresholds.js';
import { bare, within } from '../../spectec/traverse.js';
import { bind, emptyScope, holesOf } from '../../spectec/values.js';
import type { Scope, Slot } from '../../spectec/values.js';
import type { Finding } from '../check.js';
import { reachedFrom } from './overlaps.js';
import { allFit, few } from './patterns.js';
import { finding, quote } from './reader.js';
import type { Reader } from './reader.js';

/** An instruction's operator, types and shapes. An operand with many values, such as an index, is left undefined. */
type Form = readonly (Term | undefined)[];

interface Mention {
  readonly clause: Clause;
  readonly tag: string;
  readonly args: readonly Exp[];
}

function casesOf({ values }: Reader, name: string): readonly Constructor[] {
  const body = values.unfold({ kind: 'named', name, args: [] })?.body;
  return body?.kind === 'variant' ? body.cases : [];
}

function formsOf({ text, values }: Reader, constructor: Constructor): Form[] {
  function rows([first, ...rest]: readonly Slot[], scope: Scope): Form[] {
    if (first === undefined) return [[]];
    return (values.all(first.type, few, scope) ?? [undefined]).flatMap((t) =>
      rows(rest, t === undefined ? scope : bind(scope, first, t)).map((tail) => [t, ...tail]),
    );
  }
  const { condition } = constructor;
  const variables = (node: object): string[] =>
    [...nodesOf(node)].flatMap((each) => (each.kind === 'var' ? [each.name.replace(/#.*/, '')] : []));
  return rows(holesOf(constructor), emptyScope).filter((form) => {
    if (condition === undefined) return true;
    const open = variables(condition.head.filter((_, i) => form[i] === undefined));
    if (variables(condition.premises).some((name) => open.includes(name))) return true;
    return (
      text.matches(
        condition,
        form.map((t) => t ?? 0),
      ) !== undefined
    );
  });
}

/** What the text says of instructions, by what it is. A part that the text lacks altogether is left out. */
function mentions({ text: { spec }, roles }: Reader): [what: string, Mention[]][] {
  const of = (clause: Clause, exps: readonly (Exp | undefined)[]): Mention[] =>
    exps.map((exp) => exp && bare(exp)).flatMap((exp) => (exp?.kind === 'case' ? [{ clause, ...exp }] : []));
  const rulesOf = (relation: string) => spec.relations.get(relation)?.rules ?? [];
  const produced = (root: string): Mention[] =>
    reachedFrom(spec, root)
      .filter(({ type }) => type.kind === 'named' && type.name === roles.instr)
      .flatMap(({ productions }) => productions.flatMap((each) => of(each, [each.result])));
  // In a step, instructions stand in lists.
  const listed = (exp: Exp): Exp[] => (exp.kind === 'list' ? exp.parts.map((part) => part.exp) : []);
  const reduced = roles.reduction
    .flatMap(rulesOf)
    .flatMap((rule) => of(rule, rule.head.slice(0, 1).flatMap(within).flatMap(listed)));
  const all: [string, Mention[]][] = [
    ['typing', rulesOf(roles.typing).flatMap((rule) => of(rule, [rule.head[1]]))],
    ['reduction', reduced],
    ['encoding', produced(roles.binary)],
    ['text form', produced(roles.text)],
  ];
  return all.filter(([, some]) => some.length > 0);
}

/** The operators of an instruction are a family of syntaxes, by its types or shapes. */
const familyOf = (type: Type): string[] =>
  'element' in type
    ? familyOf(type.element)
    : type.kind === 'named' && type.args.length > 0
      ? [type.name]
      : [];

const show = (tag: string, form: Form): string =>
  showTerm(
    new Case(
      tag,
      form.map((t) => t ?? term('_')),
    ),
  );

export function instructionFaults(reader: Reader): Finding[] {
  const { instr, administrative, value } = reader.roles;
  const parts = mentions(reader);
  const isValue = (tag: string): boolean => casesOf(reader, value).some((each) => each.tag === tag);
  const isPlain = ({ listedIn }: Constructor): boolean =>
    listedIn.split('/')[0] === instr && listedIn !== administrative;
  return casesOf(reader, instr)
    .filter(isPlain)
    .flatMap((constructor) => {
      const { tag, listedIn } = constructor;
      const forms = formsOf(reader, constructor);
      const operators = holesOf(constructor).flatMap(({ type }) => familyOf(type));
      const lacks = new Map<Form, string[]>();
      const strays: Finding[] = [];
      for (const [what, all] of parts) {
        const mine = all.filter((each) => each.tag === tag);
        for (const form of what === 'reduction' && isValue(tag) ? [] : forms)
          if (!mine.some(({ args }) => allFit(args, form)))
            lacks.set(form, [...(lacks.get(form) ?? []), what]);
        for (const { clause } of mine.filter(({ args }) => !forms.some((form) => allFit(args, form)))) {
          const summary = `${clause.name} has the ${what} of an instruction that the syntax does not allow`;
          strays.push(
            finding(
              [clause.name, listedIn, ...operators],
              summary,
              quote(clause),
              `no ${tag} of ${listedIn} has these operands`,
            ),
          );
        }
      }
      const [first] = lacks;
      if (first === undefined) return strays;
      const [form, missing] = first;
      const neighbours = parts.flatMap(([what, all]) =>
        missing.includes(what) ? all.filter((each) => each.tag === tag) : [],
      );
      const each = [...lacks]
        .slice(0, 8)
        .map(([one, what]) => `${show(tag, one)} has no ${what.join(' or ')}`);
      const names = [listedIn, ...operators, ...neighbours.map(({ clause }) => clause.name)];
      const summary = `the syntax allows an instruction that has no ${missing.join(' or ')}`;
      return [...strays, finding(names, summary, show(tag, form), each.join('; '))];
    });
}
