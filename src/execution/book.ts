/**
 * The rule book: every judgment, rule and function that an amendment can replace, by the standard's names.
 * Rules reach each other only through the book that their context or store carries.
 *
 * @module
 */
import { nearNames } from '../syntax/near-names.js';
import { standardValidationRules } from '../validation/book.js';
import type { ValidationRules } from '../validation/book.js';
import { AmendmentError } from './errors.js';
import { blocktype } from './instructions/blocks.js';
import * as allocation from './modules/allocation.js';
import { exportImport } from './modules/export-import.js';
import { instantiate, rundata, runelem } from './modules/instantiation.js';
import { invoke } from './modules/invocation.js';
import { standardNumericRules } from './numerics/book.js';
import type { NumericRules } from './numerics/book.js';
import { standardReductions } from './reductions.js';
import type { Reductions } from './reductions.js';
import { growMem, growTable } from './state.js';
import { step } from './step.js';
import * as values from './values.js';
import type { ValType } from '../syntax/types.js';
import { defaultOf } from '../syntax/values.js';
import type { Val } from './runtime.js';

/** The entries for values, the store and modules. Each is documented where it is defined. */
export interface RuntimeRules {
  readonly Step: typeof step;
  readonly $blocktype_: typeof blocktype;
  readonly $default_: (t: ValType) => Val | undefined;
  readonly Ref_ok: typeof values.refOk;
  readonly Val_ok: typeof values.valOk;
  readonly Fieldval_ok: typeof values.fieldvalOk;
  readonly Externaddr_ok: typeof values.externaddrOk;
  readonly $growtable: typeof growTable;
  readonly $growmem: typeof growMem;
  readonly $alloctag: typeof allocation.alloctag;
  readonly $allocglobal: typeof allocation.allocglobal;
  readonly $allocmem: typeof allocation.allocmem;
  readonly $alloctable: typeof allocation.alloctable;
  readonly $allocfunc: typeof allocation.allocfunc;
  readonly $allocdata: typeof allocation.allocdata;
  readonly $allocelem: typeof allocation.allocelem;
  readonly $allocexport: typeof allocation.allocexport;
  readonly $allocmodule: typeof allocation.allocmodule;
  readonly $rundata_: typeof rundata;
  readonly $runelem_: typeof runelem;
  readonly $instantiate: typeof instantiate;
  readonly $invoke: typeof invoke;
  readonly exportImport: typeof exportImport;
}

export interface RuleBook
  extends Omit<ValidationRules, '$default_'>, NumericRules, Reductions, RuntimeRules {}

/** The standard's own book. */
export const standardRules: RuleBook = Object.freeze({
  ...standardValidationRules,
  ...standardNumericRules,
  ...standardReductions,
  Step: step,
  $blocktype_: blocktype,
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
