/**
 * `--func`, by which a trace or a derivation is narrowed to some of a module's functions.
 *
 * @module
 */
import { Option } from 'commander';
import { importsOf } from '../../syntax/modules.js';
import type { Module } from '../../syntax/modules.js';
import { nearNames } from '../../syntax/near-names.js';
import { showName } from '../../syntax/show.js';
import { UsageError } from '../io/errors.js';
import { repeated } from './options.js';

export const funcOption = (what: string): Option =>
  new Option('--func <name>', `${what} this function, by name, export or index; repeatable`).argParser(
    repeated(String),
  );

/** The places in `module.funcs` of the functions that are named. A name's `$` may be left out. */
export function findFuncs(module: Module, wanted: readonly string[]): Set<number> {
  const imported = importsOf(module, 'func').length;
  const named = [...module.names.funcs].map(([index, name]) => [name, index] as const);
  const exported = module.exports.flatMap(({ name, kind, index }) =>
    kind === 'func' ? [[name, index] as const] : [],
  );
  const indices = new Map([...exported, ...named]);
  const find = (name: string): number => {
    const index = /^\d+$/.test(name)
      ? Number(name)
      : (indices.get(name) ?? indices.get(name.replace(/^\$/, '')));
    if (index !== undefined && index >= imported && index < imported + module.funcs.length)
      return index - imported;
    const near = nearNames(name, indices.keys()).filter((each) => each !== name.replace(/^\$/, ''));
    const notes = near.length > 0 ? [`did you mean ${near.map(showName).join(', ')}?`] : [];
    throw new UsageError(`the module defines no function ${showName(name)}`, notes);
  };
  return new Set(wanted.map(find));
}
