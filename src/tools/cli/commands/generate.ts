/**
 * `vdash generate`: writes the fuzzer's programs as self-checking scripts, for an engine that it cannot drive.
 *
 * @module
 */
import { join } from 'node:path';
import type { Command } from 'commander';
import { interruptible } from '../../campaign/node/interruption.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import { makeTask } from '../../fuzz/node/script-task.js';
import { allFeatures } from '../../generator/options.js';
import { printJson, printable, stdout, writeOutput } from '../../io/output.js';
import { effortOf, effortOptions, replayCommand } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { featureOptions, featureWords, namesOf, narrowed, omissionsOf } from '../feature-options.js';
import type { FeatureOptions } from '../feature-options.js';
import { headed, makeFolder, trySaving } from '../findings.js';
import { examples, jsonOption } from '../options.js';

interface Options extends EffortOptions, FeatureOptions {
  readonly out: string;
  readonly binary?: boolean;
  readonly json?: boolean;
}

const defaultRuns = 100;

async function run(options: Options): Promise<void> {
  const { out, seed, binary = false } = options;
  const words = ['generate', ...featureWords(options), ...(binary ? ['--binary'] : [])];
  const files: string[] = [];
  let assertions = 0;
  const scope = narrowed(options, options.features ?? allFeatures);
  const leftOut = omissionsOf(options, scope);
  makeFolder(out);
  const { stopped } = await runCampaign({
    effort: effortOf(options, defaultRuns),
    setup: { ...scope, binary, enable: options.enable },
    makeTask,
    worker: new URL('./generate.worker.js', import.meta.url),
    brief: true,
    onResult(generated, index) {
      if (generated.script === '') return undefined;
      const file = join(out, `${seed}-${String(index).padStart(6, '0')}.wast`);
      const script = headed([`replay: ${replayCommand(words, seed, index)}`], generated.script);
      if (trySaving(() => writeOutput(file, script)) === null) return 'stop';
      files.push(file);
      assertions += generated.assertions;
      return undefined;
    },
    status: () => `${counted(assertions)} assertions`,
  });
  if (options.json) return printJson({ files, assertions, leftOut, stopped });
  const parts = [
    `wrote ${counted(files.length)} scripts with ${counted(assertions)} assertions to ${printable(out)}`,
    ...(leftOut.length > 0 ? [`left out: ${namesOf(leftOut)}`] : []),
    ...(stopped ? [stopped.message] : []),
  ];
  stdout.line(parts.join('; '));
}

export function define(command: Command): void {
  command.description(
    'Write generated programs as .wast scripts that assert every result that the standard determines.',
  );
  featureOptions(effortOptions(command, defaultRuns), 'all')
    .option('--out <dir>', 'the folder for the scripts', 'vdash-scripts')
    .option('--binary', 'write the modules in the binary format')
    .addOption(jsonOption())
    .action(interruptible(run));
  examples(
    command,
    'vdash generate --runs 1000 --out tests',
    'vdash generate --without gc,exceptions --binary',
  );
}
