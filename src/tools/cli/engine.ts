/**
 * The compiled engine as the command line sets it up.
 *
 * @module
 */
import { join } from 'node:path';
import type { ModuleInst, WasmFunc } from '../../execution/runtime.js';
import type { Engine } from '../../execution/store.js';
import type { Translation } from '../compiler/emit/translators.js';
import { compiledEngine } from '../compiler/engine.js';
import { UsageError } from '../io/errors.js';
import { writeOutput } from '../io/output.js';
import { makeFolder } from './findings.js';
import type { StoreOptions } from './store-options.js';

/** The options that only the machine can serve, each with the reason. */
const machineOnly = {
  fuel: 'compiled code counts no steps',
  check: 'compiled code takes no steps that could be checked',
  amend: 'compiled code does not go by the rule book',
  spec: 'compiled code does not go by the text',
  unchecked: 'only a valid module can be compiled',
};

/** Saves function x of the n-th instance to be called as `n-fx.js`. No name from a module is in the path. */
function saveIn(folder: string): (func: WasmFunc, source: string) => void {
  makeFolder(folder);
  const numbers = new WeakMap<ModuleInst, number>();
  let instances = 0;
  return ({ module, index }, source) => {
    if (!numbers.has(module)) numbers.set(module, instances++);
    writeOutput(join(folder, `${numbers.get(module)}-f${index}.js`), source);
  };
}

/** The proposals' translations, which are loaded only if one is enabled. */
export const translationsFor = async ({ enable = [] }: StoreOptions): Promise<readonly Translation[]> =>
  enable.length === 0 ? [] : (await import('../../proposals/translations.js')).translationsOf(enable);

/** The engine for `--engine compiled` or `--emit-js`, unless another option rules it out. */
export async function compiledEngineFor(options: StoreOptions): Promise<Engine> {
  const { engine, emitJs } = options;
  if (engine === 'reference')
    throw new UsageError('--emit-js needs the compiled engine: the reference engine generates no code');
  const given = new Map(Object.entries(options));
  for (const [name, reason] of Object.entries(machineOnly)) {
    if ([given.get(name) ?? []].flat().length > 0)
      throw new UsageError(`--${name} needs the reference engine: ${reason}`);
  }
  return compiledEngine({
    translations: await translationsFor(options),
    onCompile: emitJs === undefined ? undefined : saveIn(emitJs),
  });
}
