/**
 * The two ways in which SpecTec gives no answer: the text cannot be read, or a question cannot be decided.
 *
 * @module
 */

/** A place in a source. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export const showLocation = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;

/** The text is not SpecTec, is ill-typed, or uses a construct that is not read here. */
export class SpecTecError extends Error {
  override readonly name = 'SpecTecError';
  readonly at: Location;
  /** The message without the place. */
  readonly reason: string;

  constructor(at: Location, reason: string) {
    super(`${showLocation(at)}: ${reason}`);
    this.at = at;
    this.reason = reason;
  }
}

/** The fuel ran out, or a rule has to guess and nothing proposes a value. This is never a "no". */
export class Undecided extends Error {
  override readonly name = 'Undecided';
  /** The rule, def or grammar at which the search gave up, where one is to blame. */
  definition: string | undefined;

  constructor(message: string, definition?: string) {
    super(message);
    this.definition = definition;
  }
}
