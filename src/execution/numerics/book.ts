/**
 * The numeric part of the rule book, keyed by the names of the standard's defs.
 *
 * An entry takes the book and its static arguments (a width, a sign, a shape, an operator), and gives the
 * operator as a plain function on values. Selection is slow and happens once; the function is quick.
 * Entries reach each other only through the book, so an amendment of `$iadd_` changes `i32.add`,
 * `i8x16.add` and the sums in a dot product alike. The functions themselves are in operators/, which
 * depends on nothing but the syntax and lanes.ts.
 *
 * @module
 */
import { deterministicParameters } from '../choices/numeric-parameters.js';
import type { RelaxedParameters } from '../choices/numeric-parameters.js';
import * as conversion from './rules/conversion.js';
import * as float from './rules/float.js';
import * as integer from './rules/integer.js';
import * as relaxed from './rules/relaxed.js';
import * as reshaping from './rules/reshaping.js';
import * as scalar from './rules/scalar.js';
import * as vector from './rules/vector.js';

export type { Raw } from './operators/signatures.js';

/** Every value that one of these files exports is an entry, documented where it is defined. */
type Entries = typeof integer &
  typeof float &
  typeof conversion &
  typeof relaxed &
  typeof scalar &
  typeof vector &
  typeof reshaping;

export interface NumericRules extends Readonly<Entries>, RelaxedParameters {}

/** The operators that have been selected under each book; `null` if the book amends any. */
const selections = new WeakMap<NumericRules, Map<string, unknown> | null>();

/** Selects once for each book. A module has the same few operators in thousands of places. */
function once<Select extends (rules: NumericRules, ...names: never[]) => unknown>(
  entry: string,
  select: Select,
): Select {
  const selectOnce = (rules: NumericRules, ...names: never[]): unknown => {
    let known = selections.get(rules);
    if (known === undefined) {
      const isStandard = Object.entries(standardNumericRules).every(
        ([name, own]) => Reflect.get(rules, name) === own,
      );
      selections.set(rules, (known = isStandard ? new Map() : null));
    }
    const key = entry + names.join();
    const operator = known?.get(key) ?? select(rules, ...names);
    known?.set(key, operator);
    return operator;
  };
  // It takes and gives what `select` does.
  return selectOnce as Select;
}

export const standardNumericRules: NumericRules = {
  ...deterministicParameters,
  ...integer,
  ...float,
  ...conversion,
  ...relaxed,
  ...scalar,
  ...vector,
  ...reshaping,
  $unop_: once('$unop_', scalar.$unop_),
  $binop_: once('$binop_', scalar.$binop_),
  $relop_: once('$relop_', scalar.$relop_),
  $cvtop__: once('$cvtop__', scalar.$cvtop__),
  $vunop_: once('$vunop_', vector.$vunop_),
  $vbinop_: once('$vbinop_', vector.$vbinop_),
  $vrelop_: once('$vrelop_', vector.$vrelop_),
  $vcvtop__: once('$vcvtop__', reshaping.$vcvtop__),
};
