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
import { additionsOf } from './added/rows.js';
import { decoderOf } from './decoding.js';
import { executionEntries } from './execution/entries.js';
import { textReducer } from './execution/reductions.js';
import { knowing } from './instructions.js';
import type { AddedForm } from './instructions.js';
import { Untranslatable } from './translation.js';
import { typingEntry, validationEntries } from './validation/entries.js';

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
export function deciding(work: unknown, added: readonly AddedForm[] = []): unknown {
  if (typeof work !== 'function') return isGenerator(work) ? decidingLater(work) : work;
  return (...args: unknown[]) => {
    try {
      return deciding(added.length === 0 ? work(...args) : knowing(added, () => work(...args)), added);
    } catch (thrown) {
      reword(thrown);
    }
  };
}

/** The entries that type and reduce an added instruction. */
export const entriesFor = ({ row }: AddedForm): [typing: string, reduction: string] => [
  `Instr_ok/${row.mnemonic}`,
  `Step/${row.mnemonic}`,
];

/**
 * Every entry that can be taken from the text. Any of them may stand in a book alone, but those of the `added`
 * instructions, which go with their rows. Where the text gives no answer, they throw an error of the kind `undecided`.
 */
export function textEntries(
  text: Interpreter,
  preferred?: ReadonlySet<string>,
  added: readonly AddedForm[] = [],
): Partial<RuleBook> {
  const entries = Object.entries<unknown>({
    ...validationEntries(text),
    ...executionEntries(text, preferred),
    Bmodule: decoderOf(text, added),
  });
  for (const [typing, reduction] of added.map(entriesFor))
    entries.push([typing, typingEntry(text)], [reduction, textReducer(text, undefined, preferred)]);
  return Object.fromEntries(entries.map(([name, entry]) => [name, deciding(entry, added)]));
}

/** The book with all of them. */
export function textBook(text: Interpreter): RuleBook {
  const { added } = additionsOf(text);
  return amend(() => ({ ...textEntries(text, undefined, added), rows: added.map(({ row }) => row) }));
}
