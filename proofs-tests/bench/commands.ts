/** Whole commands beside their peers: validating a large module, starting up, and the official suite. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../.build/entries.js';
import {
  has,
  measure,
  notFound,
  printTable,
  showMegabytes,
  showRatio,
  showSeconds,
  vdash,
} from './measure.js';
import type { Command, Settings } from './measure.js';

function beside(title: string, commands: Record<string, Command>, settings: Settings): void {
  const runs = measure(Object.values(commands), settings);
  const own = runs[0]!;
  printTable(title, [
    ['command', 'time', 'memory', "vdash's time to it", "vdash's memory to it"],
    ...Object.keys(commands).map((name, i) => {
      const { seconds, megabytes } = runs[i]!;
      const ratios = i === 0 ? [] : [own.seconds / seconds, own.megabytes / megabytes];
      return [name, showSeconds(seconds), showMegabytes(megabytes), ...ratios.map(showRatio)];
    }),
  ]);
}

export function validation(settings: Settings): void {
  const file = join(root, 'node_modules/esbuild-wasm/esbuild.wasm');
  const commands: Record<string, Command> = { 'vdash validate': vdash('validate', file) };
  if (has('wasm-validate')) commands['wasm-validate'] = ['wasm-validate', file];
  beside('Decoding and validating esbuild.wasm', commands, settings);
}

export function startup(settings: Settings): void {
  const run = vdash('run', join(root, 'docs/examples/factorial.wat'), '--invoke', 'fac', '5');
  // These are over so soon that more rounds cost little.
  const more = { ...settings, rounds: 5 * settings.rounds };
  beside('Running a small module', { 'vdash run': run, 'node -e 0': [process.execPath, '-e', '0'] }, more);
}

export function suite(settings: Settings): void {
  const folder = join(root, '../shared/testsuite/core');
  if (!existsSync(folder)) return void notFound.add('../shared/testsuite');
  const commands: Record<string, Command> = { 'vdash wast': vdash('wast', folder) };
  // The standard's own interpreter is installed as `wasm`, and takes one script at a time.
  if (has('wasm')) commands['wasm (OCaml)'] = ['find', folder, '-name', '*.wast', '-exec', 'wasm', '{}', ';'];
  beside('The official suite', commands, settings);
}
