/**
 * The rule to name where an engine accepts an invalid module.
 *
 * @module
 */
import type { Module } from '../../syntax/modules.js';
import { InvalidError } from '../../validation/errors.js';
import type { ValidationRules } from '../../validation/signatures.js';
import { validate } from '../../validation/validate.js';
import { hasBottom } from '../generator/dead-code.js';

/**
 * Mostly the rule that refuses. But in dead code, an instruction that finds no operand may yield a type such as
 * `(ref bot)`. If that is what does not fit, the engine has typed that instruction wrongly, whatever takes its result.
 */
export function ruleAtFault(module: Module, rules: ValidationRules, error: InvalidError): string {
  if (!/stack has .*\bbot\b/.test(error.message)) return error.rule;
  let [latest, maker] = [error.rule, error.rule];
  let bottoms = 0;
  try {
    validate(module, rules, {
      leave({ judgment, rule }) {
        if (judgment.startsWith('Instr_ok/')) latest = rule ?? judgment;
      },
      stack(_, read) {
        const before = bottoms;
        bottoms = read().types.filter(hasBottom).length;
        if (bottoms > before) maker = latest;
      },
    });
  } catch (thrown) {
    if (!(thrown instanceof InvalidError)) throw thrown;
  }
  return maker;
}
