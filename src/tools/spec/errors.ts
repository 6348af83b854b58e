import { VdashError } from '../../syntax/errors.js';

/** A copy of the standard is there, but its content cannot be read as the standard's. */
export class StandardError extends VdashError {
  override readonly name = 'StandardError';
  readonly kind = 'standard';
}
