/**
 * Would the tests notice? Runs a script under both books, command by command.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import { baselineOf } from '../amendments/baseline.js';
import { parseScript } from '../script/parse.js';
import { runScript } from '../script/run.js';
import type { ScriptOptions } from '../script/run.js';
import type { Verdict } from '../script/verdict.js';

/** More than any call of the official suite takes. An amended rule may make one endless. */
const fuel = 50_000_000;

export interface Compared {
  readonly standard: Verdict;
  readonly amended: Verdict;
}

/** An amendment need not word its errors as the suite does, so only the kind of a failure counts. */
export function* compareScript(
  text: string,
  rules: RuleBook,
  options: ScriptOptions,
): Generator<Compared, void> {
  const script = parseScript(text);
  const under = (book: RuleBook): Generator<Verdict> =>
    runScript(script, { ...options, fuel, anyMessage: true, settings: { ...options.settings, rules: book } });
  const amendeds = under(rules);
  for (const standard of under(baselineOf(rules))) {
    const { done, value: amended } = amendeds.next();
    if (done) return;
    yield { standard, amended };
  }
}
