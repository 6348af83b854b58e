/**
 * Why the text has no derivation.
 *
 * @module
 */
import { walk } from '../../../syntax/positions.js';
import type { ModuleField, Place } from '../../../syntax/positions.js';
import { baseOf } from '../../spec/spectec.js';
import type { Clause, Premise } from '../../spectec/core.js';
import type { Interpreter, Question } from '../../spectec/interpreter.js';
import { Case, equal, showTerm } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { progressOf } from '../derivations.js';
import type { Position } from '../derivations.js';
import { expr } from '../instructions.js';
import { elementsOf } from '../translation.js';

/** A rule whose conclusion fits, and the premise at which it stops. */
export interface Reason {
  readonly rule: Clause;
  readonly premise: Premise;
  readonly args: Question;
}

/** Every rule that fails while the question is asked, each after those within it. */
function failuresIn(text: Interpreter, relation: string, question: Question): Reason[] {
  const reasons: Reason[] = [];
  const failed = (rule: Clause, premise: Premise, args: Question): void =>
    void ('relation' in rule && reasons.push({ rule, premise, args }));
  text.watch({ failed }, () => text.solve(relation, question));
  return reasons;
}

/** The rules that fail on this very question. */
export const reasonsFor = (text: Interpreter, relation: string, question: Question): Reason[] =>
  failuresIn(text, relation, question).filter(
    ({ rule, args }) =>
      baseOf(rule.name) === relation &&
      equal(
        args.map((arg) => arg ?? []),
        question.map((arg) => arg ?? []),
      ),
  );

export const showReason = ({ rule, premise }: Reason): string =>
  `${rule.name} fails at \`${premise.text.replace(/\s+/g, ' ')}\``;

const relationOf = (premise: Premise): string | undefined =>
  premise.kind === 'iterate'
    ? relationOf(premise.body)
    : premise.kind === 'judgment'
      ? premise.relation
      : undefined;

/** The lists of a module, in the order of the text's `MODULE`, and the judgment of their members. */
// prettier-ignore
const lists: readonly (readonly [ModuleField, string])[] = [
  ['types', 'Type_ok'], ['imports', 'Import_ok'], ['tags', 'Tag_ok'], ['globals', 'Global_ok'], ['mems', 'Mem_ok'], ['tables', 'Table_ok'],
  ['funcs', 'Func_ok'], ['datas', 'Data_ok'], ['elems', 'Elem_ok'], ['start', 'Start_ok'], ['exports', 'Export_ok'],
];

/** How many positions these instructions take up, with the `end` after them. */
function widthOf(instrs: readonly Term[]): number {
  let width = 0;
  walk(expr.from(instrs), { end: (_, position) => (width = position + 1) });
  return width;
}

function positionOf(path: readonly Position[]): number {
  return path.reduce((position, { instrs, index }, depth) => {
    const around = path[depth - 1];
    const block = around && elementsOf(around.instrs)[around.index];
    const inElse = block instanceof Case && block.tag === 'IF' && block.args[1] !== instrs;
    return (
      position +
      widthOf(elementsOf(instrs).slice(0, index)) +
      (inElse ? widthOf(elementsOf(block.args[1] ?? [])) : 0)
    );
  }, -1);
}

function placeOf(
  module: Term | undefined,
  chain: readonly Reason[],
  position: number | undefined,
): Place | undefined {
  for (const [i, [field, judgment]] of lists.entries()) {
    const definition = chain.find(({ rule }) => baseOf(rule.name) === judgment)?.args[1];
    const members =
      module instanceof Case && module.tag === 'MODULE' && definition ? elementsOf(module.args[i] ?? []) : [];
    const before = members.slice(0, members.indexOf(definition ?? []));
    if (!members.includes(definition ?? [])) continue;
    // The place of a group of types is the index of its first.
    const typesIn = (type: Term): number =>
      type instanceof Case && type.args[0] instanceof Case
        ? elementsOf(type.args[0].args[0] ?? []).length
        : 0;
    const index =
      field === 'types' ? before.reduce<number>((n, type) => n + typesIn(type), 0) : before.length;
    return { field, index, ...(position !== undefined && field !== 'elems' && { position }) };
  }
  return undefined;
}

export interface Refusal {
  readonly message: string;
  readonly rule: string;
  /** Known only if the question is about a whole module. */
  readonly place: Place | undefined;
}

/** Follows the premises that fail, from the question down to a side condition or a mismatch of types. */
export function explainRefusal(text: Interpreter, relation: string, question: Question): Refusal {
  const failures = failuresIn(text, relation, question);
  const chain: Reason[] = [];
  let stopped: readonly Position[] = [];
  let [wanted, subject]: [string | undefined, Term | undefined] = [relation, undefined];
  for (const reason of failures.toReversed()) {
    if (baseOf(reason.rule.name) !== wanted || (subject !== undefined && reason.args[1] !== subject))
      continue;
    chain.push(reason);
    [wanted, subject] = [relationOf(reason.premise), undefined];
    if (wanted?.endsWith('_sub')) break;
    if (wanted !== 'Instrs_ok') continue;
    stopped = progressOf(text).refused;
    const innermost = stopped.at(-1);
    [wanted, subject] = ['Instr_ok', (innermost && elementsOf(innermost.instrs)[innermost.index]) ?? []];
  }
  const [last, at] = [chain.at(-1), stopped.at(-1)];
  const place = placeOf(question[0], chain, at && positionOf(stopped));
  if (last === undefined)
    return { message: `no rule of ${relation} has this conclusion`, rule: relation, place };
  if (at === undefined || subject === undefined)
    return { message: `no derivation: ${showReason(last)}`, rule: last.rule.name, place };
  const what =
    subject instanceof Case
      ? `no type of ${subject.tag} takes`
      : 'the type of the sequence does not allow it to leave';
  return {
    message: `no derivation: ${what} the operands ${showTerm(at.operands, 200)}`,
    rule: 'Instrs_ok/sub',
    place,
  };
}
