/**
 * A rule as it would be if one premise were forgotten.
 *
 * A premise that only tests is dropped. One that also gives variables their values cannot be, so the rule stays as it
 * is and gains a second form for where it does not apply. In that form the premise's pattern asks for less, or its
 * variables have the simplest values of their types.
 *
 * @module
 */
import { defineType } from '../../syntax/defined-types.js';
import { deftype } from '../bridge/types.js';
import { judgmentForms } from '../bridge/validation/judgments.js';
import type { Exp, Premise, Rule, Spec, Variable } from '../spectec/core.js';
import type { Interpreter } from '../spectec/interpreter.js';
import type { Term } from '../spectec/terms.js';
import { free, freeOutside, mapParts, showType } from '../spectec/traverse.js';
import { Values } from '../spectec/values.js';

export interface Weakening {
  readonly spec: Spec;
  /** The second form, if there is one. */
  readonly fallback: Rule | undefined;
}

function namesIn(premise: Premise): readonly string[] {
  if (premise.kind === 'iterate') return freeOutside(premise.iteration, namesIn(premise.body));
  return premise.kind === 'if'
    ? free(premise.condition)
    : premise.kind === 'judgment'
      ? premise.args.flatMap(free)
      : [];
}

/** How many of a rule's arguments are known when it is used. */
function inputsOf({ name, relation, head }: Rule): number {
  if (relation === 'Export_ok' || relation === 'Eval_expr') return 2;
  const finds =
    judgmentForms.get(relation)?.yields !== undefined ||
    /^(Instr_ok|Step\w*|Ref_ok|Externaddr_ok)$/.test(relation);
  return head.length - Number(finds && !name.endsWith('/sub'));
}

/** The premise with anything in place of the fixed parts of its pattern, such as `MUT` in `MUT t`. Nothing, if it has none. */
function loosened(premise: Premise, bound: readonly string[]): Premise | undefined {
  if (premise.kind === 'iterate') {
    const { iteration } = premise;
    const body = loosened(
      premise.body,
      iteration.over.flatMap(([list, element]) => (bound.includes(list) ? element : [])),
    );
    const fresh = body ? namesIn(body).filter((name) => name.startsWith('%any')) : [];
    const over = [
      ...iteration.over.filter(([, element]) => body && namesIn(body).includes(element)),
      ...fresh.map((name) => [`${name}*`, name] as const),
    ];
    return body && { ...premise, body, iteration: { ...iteration, over } };
  }
  let made = 0;
  const binds = (exp: Exp): boolean => free(exp).some((name) => bound.includes(name));
  const pattern = (exp: Exp): Exp =>
    !binds(exp)
      ? { kind: 'var', name: `%any${made++}` }
      : exp.kind === 'case' || exp.kind === 'list'
        ? mapParts(exp, pattern)
        : exp;
  const side = (exp: Exp): Exp => (binds(exp) ? pattern(exp) : exp);
  const equations = (exp: Exp): Exp =>
    exp.kind !== 'binary'
      ? exp
      : exp.op === '='
        ? mapParts(exp, side)
        : exp.op === '/\\'
          ? mapParts(exp, equations)
          : exp;
  const looser: Premise =
    premise.kind === 'if'
      ? { ...premise, condition: equations(premise.condition) }
      : premise.kind === 'judgment'
        ? { ...premise, args: premise.args.map(side) }
        : premise;
  return made > 0 ? looser : undefined;
}

const simplestFunctionType = deftype.to(defineType({ kind: 'func', params: [], results: [] }));

export function simplest(text: Interpreter, { type, dimension }: Variable): Term {
  if (dimension.length > 0) return [];
  // The first value of these types would be a member of an empty group, or an index.
  if (['deftype', 'tagtype'].includes(showType(type))) return simplestFunctionType;
  // A type that depends on another, as a number's does, has no sample.
  return new Values(text).sample(type, { below: () => 0, depth: 0 }) ?? 0;
}

export function withRules(spec: Spec, rule: Rule, forms: readonly Rule[]): Spec {
  const relation = spec.relations.get(rule.relation)!;
  // The second form of a reduction is to apply beside another rule too, such as the one that traps.
  const leads =
    rule.relation.startsWith('Step') &&
    forms.length > 1 &&
    rule.premises.every(({ kind }) => kind !== 'otherwise');
  const rules = leads
    ? [...forms, ...relation.rules.filter((each) => each !== rule)]
    : relation.rules.flatMap((each) => (each === rule ? forms : each));
  return { ...spec, relations: new Map(spec.relations).set(rule.relation, { ...relation, rules }) };
}

/** The variables that the rule is `given`, those that the premise has `bound`, and those of them that are `kept` in use by the `others`. */
export function variablesOf(
  text: Interpreter,
  rule: Rule,
  premise: Premise,
): Record<'given' | 'bound' | 'kept', string[]> & { others: Premise[] } {
  const others = rule.premises.filter((each) => each !== premise);
  const needed = new Set([...rule.head.flatMap(free), ...others.flatMap(namesIn)]);
  const given = rule.head.slice(0, inputsOf(rule)).flatMap(free);
  const bound = text.boundBy(rule, premise, inputsOf(rule)).filter((name) => !given.includes(name));
  return { others, given, bound, kept: bound.filter((name) => needed.has(name)) };
}

/** `name = right`, in the place of a premise. */
export const equation = ({ at, text }: Premise, name: string, right: Exp): Premise => ({
  kind: 'if',
  condition: { kind: 'binary', op: '=', left: { kind: 'var', name }, right },
  at,
  text,
});

/** The ways to weaken the premise, the mildest first. */
export function weakenings(text: Interpreter, rule: Rule, premise: Premise): Weakening[] {
  const { spec } = text;
  const { others, bound, kept } = variablesOf(text, rule, premise);
  const dropped = { spec: withRules(spec, rule, [{ ...rule, premises: others }]), fallback: undefined };
  if (kept.length === 0) return [dropped];

  const { at, text: written } = premise;
  const defaults = kept.map((name) =>
    equation(premise, name, { kind: 'literal', value: simplest(text, rule.variables.get(name)!) }),
  );
  const looser = loosened(premise, bound);
  const insteads = [...(looser ? [[looser]] : []), defaults];
  const withFallbacks = insteads.map((instead) => {
    const fallback: Rule = {
      ...rule,
      premises: [{ kind: 'otherwise', at, text: written }, ...instead, ...others],
    };
    return { spec: withRules(spec, rule, [rule, fallback]), fallback };
  });
  // The search's hints can guess the types in an instruction's typing.
  return rule.relation === 'Instr_ok' && premise.kind === 'if' ? [...withFallbacks, dropped] : withFallbacks;
}
