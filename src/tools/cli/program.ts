/**
 * Reads the command line and runs one subcommand.
 *
 * @module
 */
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { stderr, stdout } from '../io/output.js';
import { exitStatus, fail } from './failure.js';

/** What a file in commands/ exports. */
export interface CommandModule {
  /** Gives the command its description, arguments, options, examples and action. */
  define(command: Command): void;
}

export type CommandRow = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

function printVersion(): never {
  // Every bundle lies in dist/, beside which is the manifest.
  const manifest: { version: string } = JSON.parse(
    readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
  );
  stdout.line(manifest.version);
  process.exit(exitStatus.yes);
}

const epilogue = `
Example:
  vdash run factorial.wat --invoke fac 20

Exit status: 0 success; 1 a bad module, a failed run or a finding;
2 wrong usage or a file that cannot be opened; 70 a bug in vdash.`;

export async function runProgram(commands: readonly CommandRow[], args: readonly string[]): Promise<void> {
  let json = false;
  const program = new Command('vdash')
    .description('WebAssembly 3.0, by the rules of the standard.')
    .option('-V, --version', 'print the version')
    .on('option:version', printVersion)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .showHelpAfterError('(add --help to see the usage)')
    .addHelpText('after', epilogue)
    .hook('preAction', (_program, command) => {
      const options = command.opts();
      json = options['json'] === true;
    });
  try {
    const asked = args.find((arg) => arg !== 'help' && !arg.startsWith('-'));
    for (const [name, summary, load] of commands) {
      const command = program.command(name).summary(summary);
      if (name === asked) (await load()).define(command);
    }
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) fail(error, json);
    else process.exitCode = error.exitCode === 0 ? exitStatus.yes : exitStatus.usage;
  }
}
