/**
 * The errors of linking, and of using the library wrongly.
 *
 * @module
 */
import { VdashError } from '../syntax/errors.js';
import type { Place } from '../syntax/positions.js';
import type { ExternType } from '../syntax/types.js';

/** Why one import is not satisfied. */
export interface LinkProblem {
  /** Its place among the module's imports. */
  readonly index: number;
  readonly module: string;
  readonly name: string;
  readonly expected: ExternType;
  /** The type of what was offered; absent if nothing was. */
  readonly found?: ExternType;
  /** The premise that failed, as `Rule: reason`; or what is missing. */
  readonly reason: string;
}

/** The imports offered do not fit the module. It lists every one that does not. */
export class UnlinkableError extends VdashError {
  override readonly name = 'UnlinkableError';
  readonly kind = 'unlinkable';
  readonly problems: readonly LinkProblem[];
  /** The first import at fault. */
  readonly place: Place | undefined;

  constructor(problems: readonly LinkProblem[], message = problems.map(showLinkProblem).join('\n')) {
    super(message);
    this.problems = problems;
    this.place = problems[0] && { field: 'imports', index: problems[0].index };
  }
}

/** Begins with the official suite's wording. */
function showLinkProblem({ module, name, found, reason }: LinkProblem): string {
  const what = `${JSON.stringify(module)} ${JSON.stringify(name)}`;
  return `${found === undefined ? 'unknown import' : 'incompatible import type for'} ${what}: ${reason}`;
}

/**
 * The embedder asked for something that cannot be done. This is the `error` of the embedding appendix,
 * where no module is at fault.
 */
export class UsageError extends VdashError {
  override readonly name: string = 'UsageError';
  readonly kind = 'usage';
}

/** An amendment is at fault: it names no entry of the book, or gives one something of the wrong kind. */
export class AmendmentError extends UsageError {
  override readonly name = 'AmendmentError';
}
