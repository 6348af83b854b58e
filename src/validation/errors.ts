/**
 * How validation refuses a module.
 *
 * @module
 */
import { VdashError } from '../syntax/errors.js';
import type { Place } from '../syntax/positions.js';

/** A premise of a validation rule is false. The message begins with the official suite's wording. */
export class InvalidError extends VdashError {
  override readonly name = 'InvalidError';
  readonly kind = 'invalid';
  /** The rule whose premise it is. */
  readonly rule: string;
  /** Absent if what was judged is no part of a module, such as a type given to the embedding. */
  readonly place: Place | undefined;

  constructor(message: string, rule: string, place?: Place) {
    super(message);
    this.rule = rule;
    this.place = place;
  }
}
