/**
 * Takes what an amendment file exports, and makes a rule book of it in which the amendment's mistakes
 * are reported as its own.
 *
 * @module
 */
import { amend, standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { AmendmentError } from '../../execution/errors.js';
import { NoRule } from '../../execution/machine/machine.js';
import { Interruption } from '../../execution/outcomes.js';
import { VdashError } from '../../syntax/errors.js';
import { isRule } from './rule.js';
import type { Rule } from './rule.js';

/** The newest format of amendment files. A file that names none is in the first. */
const FORMAT = 1;

/** Where an amendment comes from. */
export interface Origin {
  readonly name: string;
  /** The place in the amendment, as `file:line`, at which an error arose. */
  placeOf?(error: unknown): string | undefined;
}

/** The ways in which a rule may leave without an answer. */
const isSignal = (thrown: unknown): boolean =>
  thrown instanceof VdashError || thrown instanceof NoRule || thrown instanceof Interruption;

function describe(value: unknown): string {
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'string'
    ? JSON.stringify(value)
    : typeof value === 'function'
      ? 'a function'
      : String(value);
}

/** `what` is what the amendment did, such as `threw in Limits_sub`. */
export function blame(origin: Origin, what: string, thrown: unknown, advice = ''): AmendmentError {
  const place = origin.placeOf?.(thrown);
  const at = place === undefined ? '' : `\n --> ${place}`;
  return new AmendmentError(`the amendment ${origin.name} ${what}: ${describe(thrown)}${advice}${at}`);
}

const isTyping = (answer: unknown): boolean =>
  ['params', 'results'].every((field) => Array.isArray(Reflect.get(Object(answer), field)));

/** What the entries of a family answer with. A wrong answer would otherwise fail far from its cause. */
const answers: readonly (readonly [entries: RegExp, expected: string, fits: (answer: unknown) => boolean])[] =
  [
    [/_sub$/, 'true or false', (answer) => typeof answer === 'boolean'],
    [/^Instr_ok\//, 'an instruction type, { params, results }', isTyping],
    [/^Step/, 'a reduction, which is a function of the machine', isRule],
    [/./, 'at once', (answer) => !(answer instanceof Promise)],
  ];

const isGenerator = (value: unknown): value is Generator =>
  typeof value === 'object' && Object.prototype.toString.call(value) === '[object Generator]';

/** Work that is broken off runs no `finally`, so this then still names the innermost entry that it was in. */
let openEntry: string | undefined;

export function takeOpenEntry(): string | undefined {
  const entry = openEntry;
  openEntry = undefined;
  return entry;
}

function guardEntry(origin: Origin, entry: string, rule: Rule): Rule {
  const [, expected, fits] = answers.find(([entries]) => entries.test(entry))!;

  /** An entry may answer with what does the work later: a reduction, an operator, a generator that instantiates. */
  const guarded =
    (work: Rule): Rule =>
    (...args) => {
      const outer = openEntry;
      openEntry = entry;
      try {
        const answer = work(...args);
        if (isGenerator(answer)) return Object.assign(answer, { next: guardedNext(answer) });
        return isRule(answer) ? guarded(answer) : answer;
      } catch (thrown) {
        if (isSignal(thrown)) throw thrown;
        const overflowed = thrown instanceof RangeError && thrown.message.includes('call stack');
        const advice = `; an entry reaches the rule that it replaces through \`standard\`, not through the book`;
        throw blame(origin, `threw in ${entry}`, thrown, overflowed ? advice : '');
      } finally {
        openEntry = outer;
      }
    };
  const guardedNext = (steps: Generator): Rule => {
    const next = steps.next.bind(steps);
    return guarded((value) => next(value));
  };

  const run = guarded(rule);
  return (...args) => {
    const answer = run(...args);
    if (fits(answer)) return answer;
    throw new AmendmentError(
      `in the amendment ${origin.name}, ${entry} must answer ${expected}, but gave ${describe(answer)}`,
    );
  };
}

function entriesOf(origin: Origin, exports: Readonly<Record<string, unknown>>, base: RuleBook): object {
  const { format = FORMAT, default: amendment } = exports;
  const refuse = (why: string) => new AmendmentError(`the amendment ${origin.name} ${why}`);
  if (format !== FORMAT)
    throw refuse(`is in format ${describe(format)}, but this vdash reads format ${FORMAT}`);
  if (!isRule(amendment))
    throw refuse('must have a function as its default export: `export default (standard) => ({ … })`');
  let entries: unknown;
  try {
    entries = amendment(base);
  } catch (thrown) {
    throw blame(origin, 'threw', thrown);
  }
  if (typeof entries === 'object' && entries !== null && Object.keys(entries).length > 0) return entries;
  const gave = describe(entries) === 'an object' ? 'an empty one' : describe(entries);
  throw refuse(`names no entry of the rule book: it must return an object of entries, but gave ${gave}`);
}

/**
 * The book of an amendment file, given the file's exports.
 *
 * @throws {@link AmendmentError}, as do the book's entries where the amendment fails later.
 */
export function guardedBook(
  origin: Origin,
  exports: Readonly<Record<string, unknown>>,
  base = standardRules,
): RuleBook {
  const entries = Object.entries(entriesOf(origin, exports, base)).map(([entry, rule]: [string, unknown]) => [
    entry,
    isRule(rule) && rule !== Reflect.get(base, entry) ? guardEntry(origin, entry, rule) : rule,
  ]);
  try {
    return amend(() => Object.fromEntries(entries), base);
  } catch (error) {
    if (!(error instanceof AmendmentError)) throw error;
    throw new AmendmentError(`in the amendment ${origin.name}, ${error.message}`);
  }
}
