/**
 * Particular forms of a rule that has lost a premise. The simplest values show most premises to be needed, and these are
 * for the rest: each gives the premise's variables values that the weaker rule would allow.
 *
 * @module
 */
import { RecGroup } from '../../syntax/defined-types.js';
import { deftype } from '../bridge/types.js';
import type { Exp, Premise, Rule, Spec } from '../spectec/core.js';
import type { Interpreter } from '../spectec/interpreter.js';
import { term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { bare, free, showType } from '../spectec/traverse.js';
import { Values } from '../spectec/values.js';
import { equation, simplest, variablesOf, withRules } from './weakening.js';
import type { Weakening } from './weakening.js';

const [openFunc] = RecGroup.define([
  { final: false, supers: [], comp: { kind: 'func', params: [], results: [] } },
]);

/** An invalid type: a structure below `(sub (func))`. Through it, `none` is below that function type too. */
const forged = deftype.to(
  RecGroup.define([{ final: true, supers: [openFunc!], comp: { kind: 'struct', fields: [] } }])[0]!,
);
const forgedRef = term('REF', [term('NULL')], forged);
const forgeries: Readonly<Record<string, Term>> = {
  heaptype: forged,
  reftype: forgedRef,
  'valtype*': [forgedRef],
};

/** The machine, or the tactic for sequences, stands in for these rules. A form of one needs a name of its own to be used. */
const isStructural = ({ name }: Rule): boolean => /^(Instrs_ok|Step\/ctxt|Steps|Eval_expr)/.test(name);

const literal = (value: Term): Exp => ({ kind: 'literal', value });

/** What the variable is made from: `z` for `z'`, or the table for a table that has grown. */
function origin(
  { defs }: Spec,
  rule: Rule,
  premise: Premise,
  name: string,
  given: readonly string[],
): Exp | undefined {
  const kin = given.filter((each) => each.replaceAll("'", '') === name.replaceAll("'", ''));
  if (kin.length > 0) return { kind: 'var', name: kin.toSorted().at(-1)! };
  const right = premise.kind === 'if' && premise.condition.kind === 'binary' && bare(premise.condition.right);
  const call = right && right.kind === 'call' ? right : undefined;
  const first = call && defs.get(call.name)?.params[0];
  const isAlike =
    first && 'type' in first && showType(first.type) === showType(rule.variables.get(name)!.type);
  // A parameter that has a type takes an expression.
  return isAlike ? (call.args[0] as Exp) : undefined;
}

/** The lists that are tried, each as its length and which choice of its type each element makes. 8 is a number of lanes. */
const lists = [[0, 0], [1, 0], [1, 1], [8, 0]] as const; // prettier-ignore

function withOtherValues(text: Interpreter, rule: Rule, premise: Premise): Weakening[] {
  const { others, given, kept: bound } = variablesOf(text, rule, premise);
  // The tactic cannot find the type between two sequences.
  const between =
    rule.relation === 'Instrs_ok' && premise.kind === 'judgment' ? premise.args.flatMap(free) : [];
  const kept = [...new Set([...bound, ...between.filter((name) => !rule.head.flatMap(free).includes(name))])];
  const hasList = kept.some((name) => rule.variables.get(name)!.dimension.length > 0);
  return lists.slice(0, hasList ? undefined : 1).map(([length, choice]) => {
    const chosen = kept.map((name) => {
      const variable = rule.variables.get(name)!;
      if (variable.dimension.length === 0)
        return equation(
          premise,
          name,
          origin(text.spec, rule, premise, name, given) ?? literal(simplest(text, variable)),
        );
      const type = showType(variable.type) === 'instr' ? { ...variable.type, name: 'val' } : variable.type;
      const element =
        new Values(text).sample(type, { below: (n) => Math.min(choice, n - 1), depth: choice }) ?? 0;
      return equation(premise, name, literal(Array<Term>(length).fill(element)));
    });
    const otherwise: Premise = { kind: 'otherwise', at: premise.at, text: premise.text };
    const fallback: Rule = isStructural(rule)
      ? {
          ...rule,
          name: `${rule.name}${rule.name.includes('/') ? '-' : '/'}weaker`,
          premises: [...chosen, ...others],
        }
      : { ...rule, premises: [otherwise, ...chosen, ...others] };
    return {
      spec: withRules(text.spec, rule, isStructural(rule) ? [fallback, rule] : [rule, fallback]),
      fallback,
    };
  });
}

/** Where the premise asks that a type which the derivation chooses be valid, it chooses one that is not. */
function withForgery(text: Interpreter, rule: Rule, premise: Premise): Weakening[] {
  if (premise.kind !== 'judgment' || !/^(Heap|Ref|Instr)type_ok$/.test(premise.relation)) return [];
  const { others, given } = variablesOf(text, rule, premise);
  const shared = premise.args.flatMap(free).filter((name) => !given.includes(name));
  // Of an instruction's type, only what it passes on to a label can matter.
  return shared.flatMap((name) => {
    const { type, dimension } = rule.variables.get(name)!;
    const forgery = forgeries[showType(type) + dimension.join('')];
    if (forgery === undefined || name.includes('_')) return [];
    const form = { ...rule, premises: [equation(premise, name, literal(forgery)), ...others] };
    // An instruction is given its least type, so there the form must stand alone.
    return {
      spec: withRules(text.spec, rule, rule.relation === 'Instr_ok' ? [form] : [rule, form]),
      fallback: form,
    };
  });
}

export function instances(text: Interpreter, rule: Rule, premise: Premise): Weakening[] {
  const needsValues = isStructural(rule) || variablesOf(text, rule, premise).kept.length > 0;
  return [...withForgery(text, rule, premise), ...(needsValues ? withOtherValues(text, rule, premise) : [])];
}
