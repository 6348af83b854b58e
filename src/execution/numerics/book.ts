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

export const standardNumericRules: NumericRules = {
  ...deterministicParameters,
  ...integer,
  ...float,
  ...conversion,
  ...relaxed,
  ...scalar,
  ...vector,
  ...reshaping,
};
