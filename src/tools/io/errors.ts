/**
 * The errors of work with files and arguments, which only a command has.
 *
 * @module
 */
import { getSystemErrorMap } from 'node:util';
import { VdashError } from '../../syntax/errors.js';

abstract class CommandError extends VdashError {
  /** Advice, a line each. */
  readonly notes: readonly string[];

  constructor(message: string, notes: readonly string[] = []) {
    super(message);
    this.notes = notes;
  }
}

/** Wrong usage, or a file that cannot be opened. The exit status is 2. */
export class UsageError extends CommandError {
  override readonly name = 'UsageError';
  readonly kind = 'usage';
}

/** The file is not of the kind that the command takes. */
export class InputError extends CommandError {
  override readonly name = 'InputError';
  readonly kind = 'input';
}

/** What may be behind an unexpected error. vdash relies on what entries answer, so an amendment can make it fail anywhere. */
export const suspects: { amendment?: string } = {};

/** The code of an error from Node or the operating system, such as `ENOENT`. */
export const codeOf = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

/** Runs `action`, and turns a refusal by the file system into "cannot VERB PATH: why". */
export function withFile<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined || !(error instanceof Error)) throw error;
    const described = 'errno' in error ? getSystemErrorMap().get(Number(error.errno))?.[1] : undefined;
    const why = code === 'EISDIR' ? 'it is a folder' : (described ?? error.message);
    throw new UsageError(`cannot ${verb} ${path}: ${why}`);
  }
}
