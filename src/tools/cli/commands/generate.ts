/**
 * `vdash generate`: writes the fuzzer's programs as self-checking scripts, for an engine that it cannot drive.
 *
 * @module
 */
import { join } from 'node:path';
import type { Command } from 'commander';
import { effortOf, effortOptions, replayCommand } from '../../campaign/node/options.js';
import type { EffortOptions } from '../../campaign/node/options.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import { makeTask } from '../../fuzz/node/script-task.js';
import { allFeatures } from '../../generator/options.js';
import { featureOptions, featureWords, narrowed } from '../feature-options.js';
import type { FeatureOptions } from '../feature-options.js';
import { headed, makeFolder } from '../findings.js';
import { examples, jsonOption } from '../options.js';
import { printJson, printable, stdout, writeOutput } from '../output.js';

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
  makeFolder(out);
  await runCampaign({
    effort: effortOf(options, defaultRuns),
    setup: { ...narrowed(options, options.features ?? allFeatures), binary },
    makeTask,
    worker: new URL('./generate.worker.js', import.meta.url),
    onResult(generated, index) {
      if (generated.script === '') return;
      const file = join(out, `${seed}-${String(index).padStart(6, '0')}.wast`);
      writeOutput(file, headed([`replay: ${replayCommand(words, seed, index)}`], generated.script));
      files.push(file);
      assertions += generated.assertions;
    },
    status: () => `${counted(assertions)} assertions`,
  });
  if (options.json) printJson({ files, assertions });
  else
    stdout.line(
      `wrote ${counted(files.length)} scripts with ${counted(assertions)} assertions to ${printable(out)}`,
    );
}

export function define(command: Command): void {
  command.description(
    'Write generated programs as .wast scripts that assert all that the standard fixes about them.',
  );
  featureOptions(effortOptions(command, defaultRuns), 'all')
    .option('--out <dir>', 'where to write them', 'vdash-scripts')
    .option('--binary', 'write the modules in the binary format')
    .addOption(jsonOption())
    .action(run);
  examples(
    command,
    'vdash generate --runs 1000 --out tests',
    'vdash generate --without gc,exceptions --binary',
  );
}
