/**
 * `vdash companion`: serves the companion's page on loopback, or writes it out for a static host.
 *
 * @module
 */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Option } from 'commander';
import type { Command } from 'commander';
import { dataScript } from '../../companion/node/data.js';
import { readFolder, serve } from '../../companion/node/serve.js';
import type { PageSettings } from '../../companion/protocol.js';
import { UsageError, codeOf, withFile } from '../../io/errors.js';
import { stderr, stdout, writeOutput } from '../../io/output.js';
import { loadRuleIndex } from '../../spec/node/load-index.js';
import { enableOption, examples, integer, sourceOption } from '../options.js';

/** A fixed port keeps links working from one run to the next. ⊢ is U+22A2, which is 8866. */
const USUAL_PORT = 8866;

const refusals = new Map<unknown, string>([
  ['EADDRINUSE', 'it is in use'],
  ['EACCES', 'permission denied'],
]);

async function listen(files: ReadonlyMap<string, Buffer>, port: number | undefined): Promise<string> {
  try {
    return (await serve(files, port ?? USUAL_PORT)).url;
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    if (port === undefined) return listen(files, 0);
    const why = refusals.get(codeOf(error)) ?? String(codeOf(error));
    throw new UsageError(`cannot listen on port ${port}: ${why}`, ['--port 0 takes any port that is free']);
  }
}

interface Options {
  readonly port?: number;
  readonly out?: string;
  readonly enable?: readonly string[];
  readonly spec?: string;
  readonly source?: string;
}

async function settingsOf({ enable = [], spec, source }: Options): Promise<PageSettings> {
  if (spec === undefined && source !== undefined) throw new UsageError('--source needs --spec');
  if (spec === undefined) return { checkout: null, enable };
  const { checkoutView } = await import('../../companion/node/standard.js');
  const { folderCheckout } = await import('../../spec/node/checkout.js');
  return { enable, checkout: await checkoutView(loadRuleIndex(), folderCheckout(spec), source) };
}

async function run(options: Options): Promise<void> {
  const { port, out } = options;
  const files = readFolder(fileURLToPath(new URL('companion', import.meta.url)));
  files.set('settings.js', Buffer.from(dataScript('settings', await settingsOf(options))));
  if (out === undefined) {
    stdout.line(await listen(files, port));
    stderr.line('The companion is at this address, for this machine only. Ctrl+C stops it.');
    return;
  }
  withFile('create', out, () => mkdirSync(out, { recursive: true }));
  for (const [name, contents] of files) writeOutput(join(out, name), contents);
  stdout.line(join(out, 'index.html'));
}

export function define(command: Command): void {
  command
    .description(
      'Serve the companion, a page for editing a module and stepping through its rules, on localhost.',
    )
    .option('--port <n>', `the port; 0 for any (default: ${USUAL_PORT} if it is free)`, integer(0, 65535))
    .addOption(
      new Option(
        '--out <dir>',
        'write the page to this folder as static files, instead of serving it',
      ).conflicts('port'),
    )
    .addOption(enableOption())
    .option(
      '--spec <dir>',
      "show the formal text in this checkout of the standard beside vdash's, and offer what it changes",
    )
    .addOption(sourceOption('wasm-latest if that changes anything, else wasm-3.0'))
    .action(run);
  examples(
    command,
    'vdash companion',
    'vdash companion --spec ../spec',
    'vdash companion --out public/companion',
  );
}
