/**
 * Arguments for a def, drawn from its own types and clauses.
 *
 * @module
 */
import { Random } from '../../generator/random.js';
import type { Constructor, Def } from '../../spectec/core.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { isList, toArray } from '../../spectec/lists.js';
import { isInteger, isNumber } from '../../spectec/numbers.js';
import { Case, Struct } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { thresholds } from '../../spectec/thresholds.js';
import { Values, around, slotsOf } from '../../spectec/values.js';
import type { Sampling } from '../../spectec/values.js';

/** Whether a case arises only in execution. */
const isAdministrative = ({ listedIn }: Constructor): boolean =>
  listedIn === 'instr/admin' || listedIn === 'ref';

/** Whether a module cannot spell a case. */
export const isUnwritten = (each: Constructor): boolean =>
  isAdministrative(each) || each.listedIn.endsWith('/sem') || each.tag === '_DEF';

/** The types of the text do not say that a defined type is a member of its group, so a sample is made one. */
function withMembers(t: Term): Term {
  if (isList<Term>(t)) return toArray(t).map(withMembers);
  if (t instanceof Struct)
    return new Struct(
      Object.fromEntries(Object.entries(t.fields).map(([name, field]) => [name, withMembers(field)])),
    );
  if (!(t instanceof Case)) return t;
  const args = t.args.map(withMembers);
  const [group, i] = args;
  if (t.tag !== '_DEF' || !(group instanceof Case) || !isList(group.args[0])) return new Case(t.tag, args);
  const members = group.args[0].length > 0 ? group.args[0] : [emptyStruct];
  return new Case(t.tag, [new Case(group.tag, [members]), Number(i) % members.length]);
}

const emptyStruct = new Case('SUB', [[], [], new Case('STRUCT', [[]])]);

/** Nor do they say that a substitution has a type for each variable. */
function paired(def: Def, args: Term[]): Term[] {
  const [, variables, uses] = args;
  if (!def.name.startsWith('$subst_') || !isList<Term>(variables) || !isList<Term>(uses)) return args;
  const length = Math.min(variables.length, uses.length);
  return [args[0]!, toArray(variables).slice(0, length), toArray(uses).slice(0, length)];
}

/** Samples of each depth of nesting. The shallow ones come first, and so are the witnesses if they can be. */
const depths = [[1, 24], [2, 24], [3, 8]] as const; // prettier-ignore
const samplesOfEachCase = 4;

/** All the arguments if they are few. Otherwise samples, among them some for each case of the first parameter. */
export function* drawn(text: Interpreter, def: Def, written: boolean): Generator<readonly Term[]> {
  const [values, slots, random] = [new Values(text), slotsOf(def.params), new Random(def.name.length)];
  const all = values.rows(slots);
  if (all !== undefined) return yield* all;
  const how = (depth: number): Sampling => ({
    below: (n) => random.below(n),
    depth,
    omit: written ? isUnwritten : isAdministrative,
  });
  const tidy = (args: Term[] | undefined): Term[][] =>
    args === undefined ? [] : [paired(def, args.map(withMembers))];
  for (const [depth, count] of depths)
    for (let i = 0; i < count; i++) yield* tidy(values.sampleRow(slots, how(depth)));
  const [first, ...others] = slots;
  const variant = first?.type.kind === 'named' && others.length === 0 ? values.unfold(first.type) : undefined;
  if (variant?.body.kind !== 'variant') return;
  for (const each of variant.body.cases.filter((constructor) => !how(0).omit?.(constructor)))
    for (let i = 0; i < samplesOfEachCase * (each.notation.some(isNested) ? 4 : 1); i++) {
      const made = values.sampleCase(each, how(1 + (i % 2)), variant);
      yield* tidy(made && [made]);
    }
}

const isNested = (piece: Constructor['notation'][number]): boolean =>
  piece.kind === 'hole' && 'element' in piece.type;

/** The arguments with the last of them, or its only element, on each side of each number that the def compares with. */
export function nearThresholds(text: Interpreter, def: Def, args: readonly Term[]): Term[][] {
  const last = args.at(-1);
  const single = isList(last) && last.length === 1 && isInteger(last.at(0));
  if (!isNumber(last) && !single) return [];
  const near = new Set(def.clauses.flatMap((clause) => thresholds(text, clause, args)).flatMap(around));
  return [...near].map((n) => args.with(-1, single ? [n] : n));
}
