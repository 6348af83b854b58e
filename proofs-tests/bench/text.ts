/** The standard's own text: how long it takes to read, and how many steps a second are taken from it. */
import {
  geometricMean,
  measure,
  notFound,
  printTable,
  scratchFile,
  showRatio,
  showSeconds,
  vdash,
} from './measure.js';
import type { Settings } from './measure.js';
import { programs, requireChecksum } from './programs.js';

const perSecond = (rate: number): string => Math.round(rate).toLocaleString('en');

export function text(settings: Settings): void {
  const spec = process.env.VDASH_SPEC;
  if (!spec) return void notFound.add('a checkout of the standard in VDASH_SPEC');
  const empty = scratchFile('empty.wat', '(module)');
  const [read, plain] = measure(
    [vdash('validate', '--spec', spec, empty), vdash('validate', empty)],
    settings,
  );
  printTable('Reading the text: whole processes that validate an empty module', [
    ['with --spec', 'without', 'ratio'],
    [showSeconds(read!.seconds), showSeconds(plain!.seconds), showRatio(read!.seconds / plain!.seconds)],
  ]);

  const results = programs(300_000).map(({ name, file }) => {
    const run = (...options: string[]) => vdash('run', file, '--invoke', 'main', '--json', ...options);
    const [byText, own] = measure([run('--spec', spec), run()], settings);
    const [answer, expected] = [byText!, own!].map(({ output }) => JSON.parse(output));
    requireChecksum(
      name,
      [expected, answer].map(({ results }) => results.map(({ value }) => value).join(' ')),
    );
    return { name, steps: answer.steps, seconds: byText!.seconds, ratio: byText!.seconds / own!.seconds };
  });
  const rates = results.map(({ steps, seconds }) => steps / (seconds - read!.seconds));
  printTable('Steps taken from the text: whole processes; the rate leaves out the time to read it', [
    ['program', 'steps', 'time', 'to vdash', 'steps a second'],
    ...results.map(({ name, steps, seconds, ratio }, i) => [
      name,
      perSecond(steps),
      showSeconds(seconds),
      showRatio(ratio),
      perSecond(rates[i]!),
    ]),
    [
      'geometric mean',
      '',
      '',
      showRatio(geometricMean(results.map(({ ratio }) => ratio))),
      perSecond(geometricMean(rates)),
    ],
  ]);
}
