/**
 * The options that decide how a store is made. Each is a row here, and every command that it suits has it.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import type { RuleBook } from '../../execution/book.js';
import type { StoreSettings } from '../../execution/store.js';
import { rulesOf } from '../bridge/node/rules.js';
import type { AmendOptions } from '../bridge/node/rules.js';
import type { Check } from './check.js';
import { heapIsFull } from './heap.js';
import { amendOption, enableOption, integer } from './options.js';

export interface StoreOptions extends AmendOptions {
  readonly spec?: string;
  readonly check?: boolean;
  readonly checkSteps?: number;
  readonly fuel?: number;
  readonly engine?: 'reference' | 'compiled';
  readonly emitJs?: string;
}

/** `check` is there under `--check`, and its checker is the observer. */
export interface CommandSettings extends StoreSettings {
  readonly check?: Check | undefined;
}

/** What an option bears on: the rule book, which validation and linking use too, or only execution. */
type Scope = 'rules' | 'execution';

// prettier-ignore
const rows: readonly (readonly [Scope, () => Option])[] = [
  ['rules', enableOption],
  ['rules', amendOption],
  ['rules', () => new Option('--spec <dir>', "go by the formal text in this checkout of the standard, and not by vdash's own rules")
    .conflicts(['amend', 'enable'])],
  ['execution', () => new Option('--check', 'check type soundness (progress, preservation, store extension) after every step')],
  ['execution', () => new Option('--check-steps <n>', 'check only this many steps of each call (default: 1000000)')
    .argParser(integer(1)).implies({ check: true })],
  ['execution', () => new Option('--fuel <steps>', 'stop a run after this many reduction steps').argParser(integer())],
  ['execution', () => new Option('--engine <name>', 'the interpreter (the default), or the compiler to JavaScript').choices(['reference', 'compiled'])],
  ['execution', () => new Option('--emit-js <dir>', 'use the compiled engine, and save the code of each function that is called')],
];

/** A command that executes takes the options of both scopes. */
export function addStoreOptions(command: Command, scope: Scope): Command {
  for (const [needed, option] of rows)
    if (needed === 'rules' || scope === 'execution') command.addOption(option());
  return command;
}

async function rulesOfText(dir: string): Promise<RuleBook> {
  const [{ textBook }, { openStandard }] = await Promise.all([
    import('../bridge/book.js'),
    import('../bridge/node/checkout.js'),
  ]);
  return textBook(openStandard(dir));
}

/** Loads only what the options ask for. */
export async function storeSettings(options: StoreOptions): Promise<CommandSettings> {
  if (options.engine === 'compiled' || options.emitJs !== undefined) {
    const engine = await (await import('./engine.js')).compiledEngineFor(options);
    return { rules: await rulesOf(options), heapIsFull, engine };
  }
  const check = options.check ? new (await import('./check.js')).Check(options.checkSteps) : undefined;
  const rules = await (options.spec === undefined ? rulesOf(options) : rulesOfText(options.spec));
  return { rules, heapIsFull, check, observer: check?.checker };
}
