/**
 * `vdash run`: instantiates a module and calls one of its exports.
 *
 * @module
 */
import type { Command } from 'commander';
import { stderr } from '../../io/output.js';
import { listExports } from '../../script/arguments.js';
import { reportEnding } from '../endings.js';
import { Invocation, addInvocationOptions } from '../invocation.js';
import type { InvocationOptions } from '../invocation.js';
import { examples, jsonOption } from '../options.js';
import { storeSettings } from '../store-options.js';

interface Options extends InvocationOptions {
  readonly json?: boolean;
}

async function run(path: string, args: readonly string[], options: Options): Promise<void> {
  const invocation = new Invocation(path, args, options, await storeSettings(options));
  const ending = await invocation.run();
  reportEnding(invocation, ending, options.json);
  const { module } = invocation.main;
  const ranNothing = invocation.callee === undefined && module.start === undefined;
  if (ranNothing && ending.outcome.kind === 'returned' && !options.json) {
    stderr.line('note: the module has no start function; call an export with --invoke');
    for (const line of listExports(module)) stderr.line(`  = ${line}`);
  }
}

export function define(command: Command): void {
  command.description(
    'Instantiate a module, call an export, and print each result as VALUE : TYPE; or run a WASI program.',
  );
  addInvocationOptions(command).addOption(jsonOption()).action(run);
  examples(
    command,
    'vdash run factorial.wat --invoke fac 20',
    'vdash run client.wat --link library=library.wat --invoke fourth 3',
    'vdash run wc.wasm --engine compiled --dir . -- -l notes.txt',
    'vdash run plugin.wasm --stub-imports --fuel 1000000 --invoke init',
  );
}
