/**
 * A module as something to reduce. Its candidates are as valid as it is.
 *
 * @module
 */
import { encode } from '../../binary/encode.js';
import type { RuleBook } from '../../execution/book.js';
import { orRefusal } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import { InvalidError } from '../../validation/errors.js';
import { validate } from '../../validation/validate.js';
import { unreachable } from '../generator/shrink/code.js';
import { minifying } from '../generator/shrink/passes.js';
import { wording } from '../generator/witness.js';
import { through } from './reduction.js';
import type { Subject } from './reduction.js';

/** Why a module is not valid, in words that stay the same as it shrinks. */
export function flawOf(module: Module, rules: RuleBook): string | undefined {
  try {
    return void validate(module, rules);
  } catch (error) {
    if (error instanceof InvalidError) return `${wording(error.message)} (rule ${error.rule})`;
    throw error;
  }
}

/** A module that is valid just if `module` is, given that `valid` is: it lacks the bodies that they share. */
function newIn(module: Module, valid: Module): Module {
  const { funcs, ...rest } = module;
  const isSameOutside =
    Object.entries(rest).every(([field, value]) => value === Reflect.get(valid, field)) &&
    funcs.length === valid.funcs.length &&
    funcs.every(({ type }, i) => type === valid.funcs[i]!.type);
  if (!isSameOutside) return module;
  const known = (type: number): Module['funcs'][number] => ({ type, locals: [], body: [unreachable] });
  return { ...rest, funcs: funcs.map((func, i) => (func === valid.funcs[i] ? known(func.type) : func)) };
}

/** `flaw` is that of the original, which every candidate then has too. */
export function moduleSubject(original: Module, rules: RuleBook, flaw: string | undefined): Subject<Module> {
  let latest = original;
  const admitted = (module: Module | undefined): Module | undefined =>
    module && orRefusal(() => flawOf(flaw === undefined ? newIn(module, latest) : module, rules)) === flaw
      ? (latest = module)
      : undefined;
  return {
    original,
    search: (module) =>
      through(minifying({ hosts: [], modules: [{ name: 'module', module }], calls: [] }), ({ modules }) =>
        admitted(modules[0]?.module),
      ),
    bytesOf: encode,
  };
}
