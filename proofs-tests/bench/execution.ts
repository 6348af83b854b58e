/** The two engines on the benchmark programs, each beside its peers. */
import { fileURLToPath } from 'node:url';
import { geometricMean, has, measure, printTable, showRatio, showSeconds, vdash } from './measure.js';
import type { Command, Measurement, Settings } from './measure.js';
import { programs, requireChecksum } from './programs.js';

type Engines = Record<string, (file: string) => Command>;

const inJavaScript =
  (engine: string) =>
  (file: string): Command => [
    process.execPath,
    fileURLToPath(new URL('in-javascript.mjs', import.meta.url)),
    engine,
    file,
  ];

/** The first engine is vdash's, and the ratios are its time to each other's. */
function compare(
  title: string,
  engines: Engines,
  steps: number,
  settings: Settings,
  seconds?: (run: Measurement) => number,
): void {
  const [own, ...peers] = Object.keys(engines);
  const results = programs(steps).map(({ name, file }) => {
    const runs = measure(
      Object.values(engines).map((command) => command(file)),
      settings,
      seconds,
    );
    requireChecksum(
      name,
      runs.map(({ output }) => output),
    );
    const times = runs.map((run) => run.seconds);
    return { name, times, ratios: times.slice(1).map((time) => times[0]! / time) };
  });
  const means = peers.map((_, i) => geometricMean(results.map(({ ratios }) => ratios[i]!)));
  printTable(title, [
    ['program', own!, ...peers, ...peers.map((peer) => `to ${peer}`)],
    ...results.map(({ name, times, ratios }) => [name, ...times.map(showSeconds), ...ratios.map(showRatio)]),
    ['geometric mean', '', ...peers.map(() => ''), ...means.map(showRatio)],
  ]);
}

export function machine(settings: Settings): void {
  const engines: Engines = { vdash: (file) => vdash('run', file, '--invoke', 'main') };
  if (has('wasm-interp')) engines['wasm-interp'] = (file) => ['wasm-interp', file, '--run-all-exports'];
  engines.V8 = inJavaScript('host');
  for (const line of settings.engines)
    engines[line] = (file) => [
      'sh',
      '-c',
      line.includes('{}') ? line.replaceAll('{}', '"$1"') : `${line} "$1"`,
      'sh',
      file,
    ];
  compare('The reference machine: whole processes, 100 million steps each', engines, 100e6, settings);
}

export function compiler(settings: Settings): void {
  const engines = {
    compiled: inJavaScript('vdash/js-api'),
    polywasm: inJavaScript('polywasm'),
    V8: inJavaScript('host'),
  };
  const ownTime = ({ output }: Measurement) => Number(output.split(' ')[settings.cpu ? 2 : 1]);
  compare(
    'The compiled engine: from bytes to result, 2,000 million steps each',
    engines,
    2e9,
    settings,
    ownTime,
  );
}
