/**
 * The rule book: every judgment, rule and function that an amendment can replace, by the standard's names.
 * Rules reach each other only through the book that their context or store carries.
 *
 * @module
 */
import { addedRowOf, instructionTable } from '../syntax/instruction-table.js';
import type { Row } from '../syntax/instruction-table.js';
import { nearNames } from '../syntax/near-names.js';
import { defaultOf } from '../syntax/values.js';
import { standardValidationRules } from '../validation/book.js';
import type { Context } from '../validation/context.js';
import type { Operands, Typing } from '../validation/instructions/typing.js';
import { typingEntry } from '../validation/prepared.js';
import { unamended } from '../validation/signatures.js';
import { AmendedSteps } from './amended-steps.js';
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
import type { Reducer } from './machine/code.js';
import * as allocation from './modules/allocation.js';
import { exportImport } from './modules/export-import.js';
import { instantiate, rundata, runelem } from './modules/instantiation.js';
import { invoke } from './modules/invocation.js';
import { standardNumericRules } from './numerics/book.js';
import type { RuleBook } from './signatures.js';
import { growMem, growTable } from './state.js';
import { entryNames, step } from './step.js';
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

/** The entries for the kinds of instruction `I`, which an amendment adds. */
type AddedEntries<I extends { readonly op: string }> = {
  readonly [K in I as `Instr_ok/${K['op']}`]: (C: Context, instr: K, operands: Operands) => Typing;
} & { readonly [K in I as `Step${'' | '_pure' | '_read'}/${K['op']}`]?: Reducer<K> };

/** A change to the rules: given the standard book, the entries that it replaces. It may add the instructions `Added`. */
export type Amendment<Added extends { readonly op: string } = never> = (
  standard: RuleBook,
) => Partial<RuleBook> & AddedEntries<Added>;

/** Refuses a row that cannot stand beside `others`. Where a book decodes by a grammar, the opcodes are that grammar's affair. */
function checkRow(row: Row, others: readonly Row[], isDecoded: boolean): void {
  if (addedRowOf(row?.fixed ?? {}) !== row)
    throw new AmendmentError('each of `rows` must be made by defineRow');
  const refuse = (why: string): never => {
    throw new AmendmentError(`the row ${row.mnemonic} ${why}`);
  };
  if (row.immediates.some(({ kind }) => kind === undefined)) refuse('has an immediate of no known kind');
  const isBlock = row.immediates.some(({ kind }) => kind === 'blocktype');
  if (isBlock !== (row.firstBody !== undefined) || (isBlock && row.immediates.length > 1))
    refuse('is a block, and so needs `firstBody` and a block type as its only immediate');
  if (others.some(({ mnemonic }) => mnemonic === row.mnemonic)) refuse('has a mnemonic that is taken');
  if (!isDecoded) return;
  const first = ({ prefix, opcode }: Row): number => prefix ?? opcode;
  // 0x05 and 0x0b are `else` and `end`.
  if (
    !Number.isInteger(row.opcode) ||
    !(first(row) >= 0 && first(row) < 256) ||
    [0x05, 0x0b].includes(first(row))
  )
    refuse('has no opcode that an instruction can have');
  for (const other of others) {
    if (first(other) === first(row) && (other.prefix !== row.prefix || other.opcode === row.opcode))
      refuse(`has the opcode of ${other.mnemonic}`);
  }
}

/** The keys of a book that say what it reads, and are no entries. */
const ofSyntax = ['rows', 'memFields', 'enabled', 'Bmodule', 'Bimports', 'Timports_'];

/** `base` with these entries, new or not, and with the rows and fields of both. */
export function extend(base: RuleBook, given: Partial<RuleBook>): RuleBook {
  const { rows: more = [], memFields: moreFields = [], ...entries } = given;
  const rows = [...new Set<Row>([...(base.rows ?? []), ...more])];
  for (let i = base.rows?.length ?? 0; i < rows.length; i++)
    checkRow(rows[i]!, [...instructionTable, ...rows.slice(0, i)], !(given.Bmodule ?? base.Bmodule));
  const memFields = [...new Set([...(base.memFields ?? []), ...moreFields])].sort((a, b) => a.flag - b.flag);
  return {
    ...base,
    ...entries,
    ...(rows.length > 0 && { rows }),
    ...(memFields.length > 0 && { memFields }),
  };
}

/** A new book with the amendment's entries in place of those of `base`, which stays as it is, and with the rows of both. */
export function amend<Added extends { readonly op: string } = never>(
  amendment: Amendment<Added>,
  base: RuleBook = standardRules,
): RuleBook {
  const given: Partial<RuleBook> = amendment(base);
  if (typeof given !== 'object' || given === null)
    throw new AmendmentError('an amendment must return an object with the entries that it replaces');
  const { rows: more = [], memFields: _, enabled: __, ...entries } = given;
  if (!Array.isArray(more)) throw new AmendmentError('`rows` must be an array');
  const book = extend(base, { ...entries, rows: more });
  const ops = (book.rows ?? [])
    .flatMap(({ fixed, part }) => (part === undefined ? fixed.op : []))
    .filter((op) => !(typingEntry(op) in standardRules));
  const needed = ops.flatMap((op) => [[typingEntry(op)], entryNames(op)]);
  const names = [...Object.keys(base), ...needed.flat(), 'Bmodule'];
  for (const [name, entry] of Object.entries(entries)) {
    if (!names.includes(name)) {
      const near = nearNames(name, names);
      throw new AmendmentError(
        `the rule book has no entry ${name}${near.length > 0 ? `; did you mean ${near.join(', ')}?` : ''}`,
      );
    }
    if (typeof entry !== 'function')
      throw new AmendmentError(`the entry ${name} must be a function, but is of type ${typeof entry}`);
  }
  const amiss = needed.find((choices) => choices.filter((name) => name in book).length !== 1);
  if (amiss) throw new AmendmentError(`an added instruction needs exactly one entry ${amiss.join(' or ')}`);
  return Object.freeze(book);
}

/** The book as it was before any amendment: the standard's, with the same proposals enabled. */
export const unamendedOf = (rules: RuleBook): RuleBook => Reflect.get(rules, unamended) ?? standardRules;

/** The names of the entries in which a book differs from the standard's and its proposals', with those that it adds. */
export function amendedEntries(rules: RuleBook): (keyof RuleBook)[] {
  const base = unamendedOf(rules);
  // Object.keys forgets the keys' type.
  return (Object.keys({ ...base, ...rules }) as (keyof RuleBook)[]).filter(
    (name) => !ofSyntax.includes(name) && rules[name] !== base[name],
  );
}

const stepsByBook = new WeakMap<RuleBook, AmendedSteps>();

/** What a book changes in execution. Its validation does not count, but for the entries that rules of both use. */
export function amendedSteps(rules: RuleBook): AmendedSteps {
  let steps = stepsByBook.get(rules);
  if (steps === undefined) {
    const names = (rules === standardRules ? [] : amendedEntries(rules)).filter(
      (name) => !(name in standardValidationRules) || name === 'Expand' || name === '$default_',
    );
    const isAdded = (name: string): boolean => !(name in standardRules);
    stepsByBook.set(
      rules,
      (steps = new AmendedSteps(
        names.filter((name) => !isAdded(name)),
        names.filter(isAdded),
      )),
    );
  }
  return steps;
}
