/**
 * The rule book as the standard's text has it. The machine, the soundness check and every command work on it as they do
 * on vdash's own.
 *
 * @module
 */
import { amend } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { VdashError } from '../../syntax/errors.js';
import { Undecided } from '../spectec/errors.js';
import type { Interpreter } from '../spectec/interpreter.js';
import { executionEntries } from './execution/entries.js';
import { Untranslatable } from './translation.js';
import { validationEntries } from './validation/entries.js';

/** The text has given no answer, or one that vdash cannot hold. That is neither a yes nor a no. */
class UndecidedError extends VdashError {
  override readonly name = 'UndecidedError';
  readonly kind = 'undecided';

  constructor(cause: Undecided | Untranslatable) {
    const where =
      cause instanceof Undecided && cause.definition !== undefined ? ` in ${cause.definition}` : '';
    super(`the text gives no answer${where}: ${cause.message}`, { cause });
  }
}

function reword(thrown: unknown): never {
  throw thrown instanceof Undecided || thrown instanceof Untranslatable ? new UndecidedError(thrown) : thrown;
}

function* decidingLater(coroutine: Generator): Generator {
  try {
    return yield* coroutine;
  } catch (thrown) {
    reword(thrown);
  }
}

const isGenerator = (value: unknown): value is Generator =>
  typeof value === 'object' && value !== null && Reflect.get(value, Symbol.toStringTag) === 'Generator';

/** An entry may answer with what does the work later: a reduction, an operator or a coroutine. */
export function deciding(work: unknown): unknown {
  if (typeof work !== 'function') return isGenerator(work) ? decidingLater(work) : work;
  return (...args: unknown[]) => {
    try {
      return deciding(work(...args));
    } catch (thrown) {
      reword(thrown);
    }
  };
}

/** Every entry that can be taken from the text. Any of them may stand in a book alone. Where the text gives no answer, they throw an error of the kind `undecided`. */
export function textEntries(text: Interpreter, preferred?: ReadonlySet<string>): Partial<RuleBook> {
  const entries = { ...validationEntries(text), ...executionEntries(text, preferred) };
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, deciding(entry)]));
}

/** The book with all of them. */
export const textBook = (text: Interpreter): RuleBook => amend(() => textEntries(text));
