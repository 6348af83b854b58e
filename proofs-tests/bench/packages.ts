/** Published packages at work on the compiled engine, beside V8. packages/jobs.mjs has the jobs. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../.build/entries.js';
import {
  geometricMean,
  measure,
  prepare,
  printTable,
  showMegabytes,
  showRatio,
  showSeconds,
} from './measure.js';
import type { Command, Settings } from './measure.js';

const folder = join(root, 'proofs-tests/bench/packages');
const manifest = (path: string) => JSON.parse(readFileSync(join(folder, path, 'package.json'), 'utf8'));
const versions: Record<string, string> = manifest('.').dependencies;

export const packageNames = Object.keys(versions);

const isInstalled = (name: string): boolean =>
  existsSync(join(folder, 'node_modules', name)) &&
  manifest(`node_modules/${name}`).version === versions[name];

export function packages(settings: Settings): void {
  const names = settings.packages ?? packageNames;
  if (!names.every(isInstalled)) prepare(['npm', 'ci', '--ignore-scripts'], folder);
  const engines = [pathToFileURL(join(root, 'dist/js-api.js')).href, 'host'];
  const results = names.map((name) => {
    const commands = engines.map((engine): Command => [
      process.execPath,
      join(folder, 'run.mjs'),
      engine,
      name,
    ]);
    const [own, peer] = measure(commands, { ...settings, cpu: true });
    if (own!.output !== peer!.output) throw new Error(`the engines disagree on the result of ${name}`);
    const [time, memory] = [own!.seconds / peer!.seconds, own!.megabytes / peer!.megabytes];
    const times = [showSeconds(own!.seconds), showSeconds(peer!.seconds), showRatio(time)];
    const sizes = [showMegabytes(own!.megabytes), showMegabytes(peer!.megabytes), showRatio(memory)];
    return { time, memory, row: [`${name} ${versions[name]}`, ...times, ...sizes] };
  });
  const mean = (ratio: 'time' | 'memory') => showRatio(geometricMean(results.map((each) => each[ratio])));
  printTable('Real packages: processor time and peak memory of whole processes', [
    ['package', 'compiled', 'V8', 'to V8', 'memory', "V8's memory", 'to V8'],
    ...results.map(({ row }) => row),
    ['geometric mean', '', '', mean('time'), '', '', mean('memory')],
  ]);
}
