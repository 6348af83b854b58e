/**
 * From arguments on which a def and its counterpart differ to a finding: the smallest arguments, and the
 * innermost def, on which they still do.
 *
 * @module
 */
import { amendedEntries, standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { numericSignatures, selectOperator } from '../../bridge/numerics.js';
import { Untranslatable } from '../../bridge/translation.js';
import type { Clause } from '../../spectec/core.js';
import { isList, toArray } from '../../spectec/lists.js';
import { integer, isInteger } from '../../spectec/numbers.js';
import { Case, Struct, equal, showTerm } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { nodesOf } from '../../spectec/thresholds.js';
import { Values, slotsOf } from '../../spectec/values.js';
import type { Finding, Sides } from '../check.js';
import { hear, surely } from '../hearing.js';
import type { Counterpart } from './counterpart.js';

export interface DefSides extends Sides {
  readonly counterparts: ReadonlyMap<string, Counterpart>;
  /** What a witness must say besides the call. */
  readonly proviso?: string;
}

type Args = readonly Term[];

interface Call {
  readonly name: string;
  readonly args: Args;
}

/** Both results, or nothing if vdash cannot be given these arguments. */
function results(
  { text, counterparts }: DefSides,
  name: string,
  args: Args,
): readonly [Term | undefined, Term | undefined] | undefined {
  const { vdash, normal = (t: Term) => t } = counterparts.get(name)!;
  let ours: Term | undefined;
  try {
    ours = vdash(args);
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
  const theirs = text.call(name, args);
  return [ours === undefined ? ours : normal(ours), theirs === undefined ? theirs : normal(theirs)];
}

/** Whether the arguments have the types of the def's parameters. Those of a type parameter may be anything. */
export function fit({ text }: Sides, name: string, args: Args): boolean {
  const { params } = text.spec.defs.get(name)!;
  return params.some(({ kind }) => kind === 'type') || new Values(text).fill(slotsOf(params), args);
}

/** Nearly all cases agree, so only one that does not is asked whether it is well-typed. */
export function differ(sides: DefSides, name: string, args: Args): boolean {
  const both = results(sides, name, args);
  return both !== undefined && !equal(...both) && fit(sides, name, args);
}

const stillDiffer = (sides: DefSides, name: string, args: Args): boolean =>
  surely(() => fit(sides, name, args) && differ(sides, name, args));

/** The elements of a list, unless it is as long as a memory. */
const elementsIn = (t: Term): Args => (isList<Term>(t) && t.length <= 64 ? toArray(t) : []);

function* withEach(parts: Args): Generator<Args> {
  for (const [i, part] of parts.entries()) for (const each of smaller(part)) yield parts.with(i, each);
}

/** The term with one element dropped, or with one number or one lane of a vector made zero. */
function* smaller(t: Term): Generator<Term> {
  if (isInteger(t) && t !== 0) yield 0;
  if (typeof t === 'bigint')
    for (const N of [64n, 32n, 8n])
      for (let mask = (1n << N) - 1n; t > mask >> N; mask <<= N)
        if ((t & mask) !== 0n) yield integer(t & ~mask);
  if (t instanceof Case) for (const args of withEach(t.args)) yield new Case(t.tag, args);
  if (t instanceof Struct)
    for (const [name, field] of Object.entries(t.fields))
      for (const each of smaller(field)) yield new Struct({ ...t.fields, [name]: each });
  const elements = elementsIn(t);
  for (const i of elements.keys()) yield elements.toSpliced(i, 1);
  yield* withEach(elements);
}

/** How many smaller arguments are tried for one witness. */
const tries = 600;

/** The static arguments of a numeric def are kept, since vdash has its operator only at some widths. */
function shrink(sides: DefSides, name: string, args: Args): Args {
  const kept = (each: Args): boolean => args.length < 2 || !isInteger(args[0]) || each[0] === args[0];
  let candidates = withEach(args);
  for (let left = tries; left > 0; left--) {
    const next = candidates.next();
    if (next.done === true) break;
    if (kept(next.value) && stillDiffer(sides, name, next.value)) candidates = withEach((args = next.value));
  }
  return args;
}

const callees = (clause: Clause): string[] =>
  [...nodesOf(clause)].flatMap((node) => (node.kind === 'call' || node.kind === 'def' ? [node.name] : []));

const subterms = (t: Term): Term[] => [t, ...(t instanceof Case ? t.args : elementsIn(t)).flatMap(subterms)];

/** A call that has no clause is not heard, so each def that this one mentions is tried on each part of the arguments. */
function guessedCalls({ text }: Sides, name: string, args: Args): Call[] {
  const mentioned = new Set(text.spec.defs.get(name)!.clauses.flatMap(callees));
  return [...mentioned].flatMap((callee) => args.flatMap(subterms).map((t) => ({ name: callee, args: [t] })));
}

/** Whether an operator gives another result once this entry is the standard's again. The text does not show what its builtins use. */
function matters(rules: RuleBook, entry: keyof RuleBook, name: string, args: Args): boolean {
  const under = (book: RuleBook): Term | undefined => selectOperator(book, name, args)?.(args);
  return !equal(under(rules), under({ ...rules, [entry]: standardRules[entry] }));
}

export function explain(sides: DefSides, name: string, given: Args, outer: readonly string[] = []): Finding {
  const { text, rules, counterparts } = sides;
  const args = shrink(sides, name, given);
  const { calls, failed } = hear(text, () => text.call(name, args));
  const [ours, theirs] = results(sides, name, args)!;
  const heard = [...calls, ...failed].map(({ clause, args: each }) => ({ name: clause.name, args: each }));
  const inner = [...heard, ...(theirs === undefined ? guessedCalls(sides, name, args) : [])].find(
    (call) =>
      ![name, ...outer].includes(call.name) &&
      counterparts.has(call.name) &&
      stillDiffer(sides, call.name, call.args),
  );
  if (inner !== undefined) return explain(sides, inner.name, inner.args, [name, ...outer]);

  const through = [...calls.toReversed(), ...failed].map(({ clause }) => clause);
  const names = new Set(
    [name, ...through.map((clause) => clause.name), ...through.flatMap(callees)].filter((each) =>
      text.spec.defs.has(each),
    ),
  );
  const amended = amendedEntries(rules).filter((entry) =>
    numericSignatures.has(name) ? matters(rules, entry, name, args) : names.has(entry),
  );
  const show = (t: Term | undefined): string => (t === undefined ? 'no result' : showTerm(t));
  return {
    names: [...new Set([...amended, ...names])],
    summary:
      theirs === undefined
        ? `${name} has no result where vdash has one`
        : `${name} gives another result than vdash`,
    witness: {
      input: `${name}(${args.map((arg) => showTerm(arg)).join(', ')})${sides.proviso ?? ''}`,
      vdash: show(ours),
      text: show(theirs),
    },
  };
}
