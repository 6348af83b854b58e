/**
 * Remembers which modules are valid, by which book.
 *
 * @module
 */
import type { RuleBook } from '../execution/book.js';
import type { Module } from '../syntax/modules.js';
import type { ModuleType } from '../syntax/types.js';
import type { JudgmentObserver } from '../validation/observer.js';
import { validate } from '../validation/validate.js';
import { adopt, privateTwin } from './sealing.js';

const typesByBook = new WeakMap<RuleBook, WeakMap<Module, ModuleType>>();
const waived = new WeakSet<Module>();

function typesUnder(rules: RuleBook): WeakMap<Module, ModuleType> {
  let types = typesByBook.get(rules);
  if (types === undefined) typesByBook.set(rules, (types = new WeakMap()));
  return types;
}

// #region type
/** The type of a module. Only an observer makes it derive again what it has derived before. */
export function typeOfModule(given: Module, rules: RuleBook, observer?: JudgmentObserver): ModuleType {
  const module = privateTwin(given);
  const types = typesUnder(rules);
  let type = observer === undefined ? types.get(module) : undefined;
  if (type === undefined) types.set(module, (type = validate(module, rules, observer)));
  return type;
}
// #endregion type

/** Takes note of a type that has been derived in another way. */
export function rememberType(module: Module, rules: RuleBook, type: ModuleType): void {
  typesUnder(rules).set(privateTwin(module), type);
}

/** For a tool that shows where an invalid module gets stuck: lets it be linked and instantiated as it is. */
export function waiveValidation(module: Module): Module {
  waived.add(adopt(module));
  return module;
}

/** What is to be linked or instantiated for a module, once it is known to be valid. */
export function runnable(module: Module, rules: RuleBook): Module {
  if (!waived.has(module)) typeOfModule(module, rules);
  return privateTwin(module);
}
