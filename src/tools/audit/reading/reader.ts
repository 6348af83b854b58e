/**
 * What the parts of the reading share.
 *
 * @module
 */
import { isNormative } from '../../spec/spectec.js';
import type { Clause, DefClause, Production, Rule, Spec } from '../../spectec/core.js';
import { showLocation } from '../../spectec/errors.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import type { Values } from '../../spectec/values.js';
import type { Finding } from '../check.js';

/** Which definitions play which part. One that the text lacks is not asked for. */
export interface Roles {
  /** The syntax of instructions, and the fragment of it that only reduction makes. */
  readonly instr: string;
  readonly administrative: string;
  /** The syntax of the instructions that are not reduced. */
  readonly value: string;
  /** Relations. The instruction is the second operand of the first, and within the first operand of the others. */
  readonly typing: string;
  readonly reduction: readonly string[];
  /** The grammars from which all those of a format are reached. */
  readonly binary: string;
  readonly text: string;
}

export interface Reader {
  readonly text: Interpreter;
  readonly values: Values;
  readonly roles: Roles;
}

/** Those of the files that only illustrate the notation are left out. */
export const clausesOf = (spec: Spec): (DefClause | Rule | Production)[] =>
  [
    ...[...spec.defs.values()].flatMap(({ clauses }) => clauses),
    ...[...spec.relations.values()].flatMap(({ rules }) => rules),
    ...productionsOf(spec),
  ].filter(({ at }) => isNormative(at.file));

export const productionsOf = (spec: Spec): Production[] =>
  [...spec.grammars.values()].flatMap(({ productions }) => productions);

/** Where a clause stands, and how it begins. */
export const quote = ({ at, text }: Pick<Clause, 'at' | 'text'>): string =>
  `${showLocation(at)}: ${text.replace(/\s+/g, ' ').replace(/(?<=^.{160}).+/, '…')}`;

export const finding = (names: readonly string[], summary: string, input: string, text: string): Finding => ({
  names: [...new Set(names)],
  summary,
  witness: { input, vdash: 'not asked: the text is read by itself', text },
});
