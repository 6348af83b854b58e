/** Whole commands beside their peers: validating a large module, and starting up. */
import { join } from 'node:path';
import { root } from '../../.build/entries.js';
import { has, measure, printTable, showMegabytes, showRatio, showSeconds, vdash } from './measure.js';
import type { Command, Measurement, Settings } from './measure.js';

/** The first command is vdash's, and the ratios are its figures to each other's. */
export function beside(title: string, commands: Record<string, Command>, settings: Settings): Measurement[] {
  const runs = measure(Object.values(commands), settings);
  const own = runs[0]!;
  printTable(title, [
    ['command', 'time', 'user time', 'memory', "vdash's time to it", 'user time to it', 'memory to it'],
    ...Object.keys(commands).map((name, i) => {
      const { seconds, user, megabytes } = runs[i]!;
      const ratios = i === 0 ? [] : [own.seconds / seconds, own.user / user, own.megabytes / megabytes];
      return [
        name,
        showSeconds(seconds),
        showSeconds(user),
        showMegabytes(megabytes),
        ...ratios.map(showRatio),
      ];
    }),
  ]);
  return runs;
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
