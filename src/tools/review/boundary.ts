/**
 * Finds the near misses that the amended judgments stand in the way of. A program that an amendment newly accepts
 * is one that the standard's own version of some amended entry refuses, so those are the ones to make more of.
 *
 * @module
 */
import { amend, standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { isRule } from '../amendments/rule.js';
import type { Rule } from '../amendments/rule.js';
import { nearMissesByChange } from '../generator/near-miss.js';
import { isRefusal } from '../generator/observations.js';
import type { Program } from '../generator/program.js';
import { observeProgram, typeIfValid } from '../generator/run.js';

function isRefused(program: Program, rules: RuleBook): boolean {
  if (typeIfValid(program.modules.at(-1)!.module, rules) === undefined) return true;
  for (const observation of observeProgram(program, { rules }))
    if (observation.of !== 'module' || isRefusal(observation)) return observation.of === 'module';
  return false;
}

/** Whether the standard refuses a program, with one of these entries having said no on the way. */
function barredBy(entries: readonly (keyof RuleBook)[]): (program: Program) => boolean {
  let saidNo = false;
  const listening =
    (judgment: Rule): Rule =>
    (...args) => {
      let answer: unknown = false;
      try {
        return (answer = judgment(...args));
      } finally {
        saidNo ||= answer === false;
      }
    };
  const rules = amend((standard) =>
    Object.fromEntries(
      entries.map((entry) => {
        const rule: unknown = standard[entry];
        return [entry, isRule(rule) ? listening(rule) : rule];
      }),
    ),
  );
  return (program) => {
    saidNo = false;
    return isRefused(program, rules) && saidNo;
  };
}

/**
 * Tries each change `tries` times, and gives factors for those that the entries bar. Together they then make up
 * two thirds of the near misses, each in proportion to how often it was barred.
 */
export function changesAtBoundary(
  entries: readonly (keyof RuleBook)[],
  seed: number,
  tries: number,
): Record<string, number> {
  const judgments = entries.filter(
    (entry) => entry in standardRules && !/^(Step|\$|exportImport)/.test(entry),
  );
  if (judgments.length === 0) return {};
  const isBarred = barredBy(judgments);
  const tallies = Array.from(nearMissesByChange(seed, tries), ({ change, share, programs }) => ({
    change,
    share,
    barred: programs.filter(isBarred).length,
  })).filter(({ barred }) => barred > 0);
  const total = tallies.reduce((sum, { barred }) => sum + barred, 0);
  return Object.fromEntries(
    tallies.map(({ change, share, barred }) => [change, 1 + (2 * barred) / total / share]),
  );
}
