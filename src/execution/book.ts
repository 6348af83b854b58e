/**
 * The rule book: every judgment, rule and function that an amendment can replace, by the standard's names.
 * Rules reach each other only through the book that their context or store carries.
 *
 * @module
 */
import { nearNames } from '../syntax/near-names.js';
import { defaultOf } from '../syntax/values.js';
import { standardValidationRules } from '../validation/book.js';
import { AmendmentError } from './errors.js';
import * as aggregates from './instructions/aggregates.js';
import * as blocks from './instructions/blocks.js';
import * as branches from './instructions/branches.js';
import * as calls from './instructions/calls.js';
import * as exceptions from './instructions/exceptions.js';
import * as memories from './instructions/memories.js';
import * as numeric from './instructions/numeric.js';
import * as parametric from './instructions/parametric.js';
import * as references from './instructions/references.js';
import * as tables from './instructions/tables.js';
import * as traps from './instructions/traps.js';
import * as variables from './instructions/variables.js';
import * as vector from './instructions/vector.js';
import * as allocation from './modules/allocation.js';
import { exportImport } from './modules/export-import.js';
import { instantiate, rundata, runelem } from './modules/instantiation.js';
import { invoke } from './modules/invocation.js';
import { standardNumericRules } from './numerics/book.js';
import type { RuleBook } from './signatures.js';
import { growMem, growTable } from './state.js';
import { step } from './step.js';
import * as values from './values.js';

export type { RuleBook } from './signatures.js';

/** The standard's own book. */
export const standardRules: RuleBook = Object.freeze({
  ...standardValidationRules,
  ...standardNumericRules,
  ...{ ...parametric.reductions, ...blocks.reductions, ...branches.reductions, ...calls.reductions },
  ...{
    ...exceptions.reductions,
    ...traps.reductions,
    ...variables.reductions,
    ...tables.reductions,
    ...memories.reductions,
  },
  ...{ ...references.reductions, ...aggregates.reductions, ...numeric.reductions, ...vector.reductions },
  Step: step,
  $blocktype_: blocks.blocktype,
  $default_: defaultOf,
  Ref_ok: values.refOk,
  Val_ok: values.valOk,
  Fieldval_ok: values.fieldvalOk,
  Externaddr_ok: values.externaddrOk,
  $growtable: growTable,
  $growmem: growMem,
  $alloctag: allocation.alloctag,
  $allocglobal: allocation.allocglobal,
  $allocmem: allocation.allocmem,
  $alloctable: allocation.alloctable,
  $allocfunc: allocation.allocfunc,
  $allocdata: allocation.allocdata,
  $allocelem: allocation.allocelem,
  $allocexport: allocation.allocexport,
  $allocmodule: allocation.allocmodule,
  $rundata_: rundata,
  $runelem_: runelem,
  $instantiate: instantiate,
  $invoke: invoke,
  exportImport,
});

/** A change to the rules: given the standard book, the entries that it replaces. */
export type Amendment = (standard: RuleBook) => Partial<RuleBook>;

function checkEntry(name: string, replacement: unknown): void {
  if (!Object.hasOwn(standardRules, name)) {
    const near = nearNames(name, Object.keys(standardRules));
    throw new AmendmentError(
      `the rule book has no entry ${name}${near.length > 0 ? `; did you mean ${near.join(', ')}?` : ''}`,
    );
  }
  const expected = typeof Reflect.get(standardRules, name);
  if (typeof replacement !== expected)
    throw new AmendmentError(`the entry ${name} must be a ${expected}, but is of type ${typeof replacement}`);
}

/** A new book with the amendment's entries in place of those of `base`, which stays as it is. */
export function amend(amendment: Amendment, base: RuleBook = standardRules): RuleBook {
  const entries = amendment(base);
  if (typeof entries !== 'object' || entries === null)
    throw new AmendmentError('an amendment must return an object with the entries that it replaces');
  for (const [name, replacement] of Object.entries(entries)) checkEntry(name, replacement);
  return Object.freeze({ ...base, ...entries });
}

/** The names of the entries in which a book differs from the standard's. */
export const amendedEntries = (rules: RuleBook): (keyof RuleBook)[] =>
  // Object.keys forgets the keys' type.
  (Object.keys(standardRules) as (keyof RuleBook)[]).filter((name) => rules[name] !== standardRules[name]);

const reducesAsStandard = new WeakMap<RuleBook, boolean>();

/** Whether a book leaves all of execution alone. Its validation may differ, but for the entries that rules of both use. */
export function hasStandardSteps(rules: RuleBook): boolean {
  let answer = reducesAsStandard.get(rules);
  if (answer === undefined) {
    answer =
      rules === standardRules ||
      amendedEntries(rules).every(
        (name) => name in standardValidationRules && name !== 'Expand' && name !== '$default_',
      );
    reducesAsStandard.set(rules, answer);
  }
  return answer;
}
