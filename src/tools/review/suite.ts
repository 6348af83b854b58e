/**
 * Would the tests notice? Runs a script under both books, and lists the commands whose outcome changes.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { parseScript } from '../script/parse.js';
import { runScript } from '../script/run.js';
import type { ScriptOptions } from '../script/run.js';
import type { Verdict } from '../script/verdict.js';

/** More than any call of the official suite takes. An amended rule may make one endless. */
const fuel = 50_000_000;

export interface Changed {
  readonly standard: Verdict;
  readonly amended: Verdict;
}

/** An amendment need not word its errors as the suite does, so only the kind of a failure counts. */
export function changesIn(
  text: string,
  rules: RuleBook,
  options: ScriptOptions,
): { readonly commands: number; readonly changed: Changed[] } {
  const script = parseScript(text);
  const under = (book: RuleBook): Generator<Verdict> =>
    runScript(script, { ...options, fuel, anyMessage: true, settings: { ...options.settings, rules: book } });
  const amendeds = under(rules);
  const changed: Changed[] = [];
  let commands = 0;
  for (const standard of under(standardRules)) {
    const { done, value: amended } = amendeds.next();
    if (done) break;
    commands++;
    if (standard.passed !== amended.passed) changed.push({ standard, amended });
  }
  return { commands, changed };
}
