/**
 * The entry point of validation.
 *
 * @module
 */
import { readByTable } from '../syntax/instruction-table.js';
import type { Module } from '../syntax/modules.js';
import type { ModuleType } from '../syntax/types.js';
import { emptyContext, standardValidationRules } from './book.js';
import type { JudgmentObserver } from './observer.js';
import type { ValidationRules } from './signatures.js';

/**
 * The closed types of a module's imports and exports.
 *
 * @throws InvalidError if the module is not valid by `rules`.
 * @throws LimitError if it is past one of vdash's own limits.
 */
export function validate(
  module: Module,
  rules: ValidationRules = standardValidationRules,
  observer?: JudgmentObserver,
): ModuleType {
  const C = emptyContext(rules, observer);
  C.proof.names = module.names.types;
  C.proof.wellFormed = readByTable.get(module.funcs)?.every((row) => C.book.rows.includes(row)) ?? false;
  return C.rules.Module_ok(C, module);
}
