/**
 * The reading of the text by itself, for what is plainly wrong with it. vdash's rules take no part.
 *
 * It does not judge a def's conditions on numbers, whether a rule's premises can hold, the operands of an
 * instruction that have many values, or whether the text format is ambiguous.
 *
 * @module
 */
import type { Interpreter } from '../spectec/interpreter.js';
import { Values } from '../spectec/values.js';
import type { Check, Finding } from './check.js';
import { Gaps } from './reading/clauses.js';
import { instructionFaults } from './reading/instructions.js';
import { overlapsIn, reachedFrom } from './reading/overlaps.js';
import { clausesOf } from './reading/reader.js';
import type { Reader, Roles } from './reading/reader.js';
import { variableFaults } from './reading/variables.js';

const roles: Roles = {
  instr: 'instr',
  administrative: 'instr/admin',
  value: 'val',
  typing: 'Instr_ok',
  reduction: ['Step', 'Step_pure', 'Step_read'],
  binary: 'Bmodule',
  text: 'Tmodule',
};

function readings(text: Interpreter): (() => Finding[])[] {
  const { spec } = text;
  const reader: Reader = { text, values: new Values(text), roles };
  return [
    () => clausesOf(spec).flatMap((clause) => variableFaults(clause, roles)),
    () => instructionFaults(reader),
    () => reachedFrom(spec, roles.binary).flatMap((grammar) => overlapsIn(text, grammar)),
    () => {
      const gaps = new Gaps(reader);
      return [...spec.defs.values()].flatMap((def) => gaps.findIn(def));
    },
  ];
}

/**
 * What is plainly wrong in a text. With `only`, the findings that name one of these definitions, by the ledger's names.
 * A change can do harm in a definition that it leaves alone, as a new case does in a def that has no clause for it,
 * so a finding also names the syntaxes and the uses that it rests on.
 */
export function readingOf(text: Interpreter, only?: ReadonlySet<string>): Finding[] {
  const all = readings(text).flatMap((read) => read());
  return only ? all.filter(({ names }) => names.some((name) => only.has(name))) : all;
}

export const checkReading: Check = ({ text }, tally) => ({
  fixed: () => readings(text).map((read) => () => read().forEach((each) => tally.found(each))),
});
