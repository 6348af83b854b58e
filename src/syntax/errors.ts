/**
 * The errors that refuse a module. Anything else that is thrown is a bug in vdash.
 *
 * @module
 */
import type { Span } from './positions.js';
import type { KnownProposal } from './proposal-names.js';

/** What every deliberate error of vdash extends. */
export abstract class VdashError extends Error {
  abstract readonly kind: string;
}

/** The input is not in the binary or the text format. The message begins with the official suite's wording. */
export class MalformedError extends VdashError {
  override readonly name = 'MalformedError';
  readonly kind = 'malformed';
  readonly span: Span;
  /** The index of the function whose body holds the fault, if one does. */
  readonly func: number | undefined;
  /** The name of that function, if it has one. */
  readonly funcName: string | undefined;
  /** Whether the fault is in a custom section or annotation, which the standard lets a reader ignore. */
  readonly custom: boolean;
  /** The proposal that would give the input a meaning, such as `threads`, if one is known. */
  readonly proposal: KnownProposal | undefined;

  constructor(
    message: string,
    span: Span,
    details: { func?: number; funcName?: string; custom?: boolean; proposal?: KnownProposal } = {},
  ) {
    super(message);
    this.span = span;
    this.func = details.func;
    this.funcName = details.funcName;
    this.custom = details.custom ?? false;
    this.proposal = details.proposal;
  }
}

/** The module may well be valid, but it is past one of vdash's own limits. */
export class LimitError extends VdashError {
  override readonly name = 'LimitError';
  readonly kind = 'limit';
  readonly span: Span | undefined;

  constructor(message: string, span?: Span) {
    super(message);
    this.span = span;
  }
}

/** What `read` gives, or the error with which it refuses its input. */
export function orMalformed<T>(read: () => T): T | MalformedError {
  try {
    return read();
  } catch (error) {
    if (error instanceof MalformedError) return error;
    throw error;
  }
}

/** Like {@link orMalformed}, but also for an input that is past a limit. */
export function orRefusal<T>(read: () => T): T | MalformedError | LimitError {
  try {
    return read();
  } catch (error) {
    if (error instanceof MalformedError || error instanceof LimitError) return error;
    throw error;
  }
}
