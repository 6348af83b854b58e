/** `npm run bench`: vdash beside its peers, in one run. docs/performance.md has the method. */
import { cpus } from 'node:os';
import { Argument, InvalidArgumentError, Option, program } from 'commander';
import { baselineCommit, binaryen, soundness, suite } from './baseline.js';
import { startup, validation } from './commands.js';
import { compiler, machine } from './execution.js';
import { notFound } from './measure.js';
import type { Settings } from './measure.js';
import { oracle } from './oracle.js';
import { packageNames, packages } from './packages.js';
import { scaling } from './scaling.js';
import { text } from './text.js';

const parts: Record<string, (settings: Settings) => void | Promise<void>> = {
  packages,
  machine,
  compiler,
  validation,
  startup,
  suite,
  binaryen,
  soundness,
  oracle,
  scaling,
  text,
};

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

program
  .name('npm run bench --')
  .addArgument(new Argument('[part...]', 'what to measure; all by default').choices(Object.keys(parts)))
  .option(
    '--engine <command>',
    'a further peer of the machine; {} stands for a .wasm file that exports main',
    (line, lines: string[]) => [...lines, line],
    [],
  )
  .addOption(new Option('--package <name...>', 'run only these of the real packages').choices(packageNames))
  .option(
    '--baseline <dir>',
    `a built checkout of commit ${baselineCommit}; by default one is built from the history`,
  )
  .option('--rounds <n>', 'runs of each command, of which the best counts', positive, 3)
  .option('--cpu', 'count processor time instead of elapsed time', false)
  .parse();

const { engine: engines, rounds, cpu, package: chosen, baseline } = program.opts();
const byDefault = chosen === undefined ? Object.keys(parts) : ['packages'];
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, best of ${rounds}`);
for (const name of program.args.length > 0 ? program.args : byDefault) {
  try {
    await parts[name]!({ engines, rounds, cpu, packages: chosen, baseline });
  } catch (error) {
    console.error(`\n${name}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
if (notFound.size > 0) console.log(`\nNot found, and left out: ${[...notFound].join(', ')}`);
