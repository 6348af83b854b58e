/**
 * `vdash fuzz`: runs generated programs on another engine, and saves where it does what the standard does not allow.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import { interruptible } from '../../campaign/node/interruption.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import type { Comparison, Lapse } from '../../fuzz/differential.js';
import { engineForms, openEngine } from '../../fuzz/engines/open.js';
import { keyOf } from '../../fuzz/finding.js';
import type { Finding } from '../../fuzz/finding.js';
import { makeTask } from '../../fuzz/node/task.js';
import type { Setup } from '../../fuzz/node/task.js';
import { Survey } from '../../fuzz/probes.js';
import type { Omission } from '../../fuzz/probes.js';
import { abilities } from '../../fuzz/trial.js';
import { allFeatures } from '../../generator/options.js';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stderr, stdout } from '../../io/output.js';
import { effortOf, effortOptions, replayCommand } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { setStatus } from '../failure.js';
import { featureOptions, featureWords, namesOf, narrowed, omissionsOf } from '../feature-options.js';
import type { FeatureOptions } from '../feature-options.js';
import { defaultFolder, saveFinding, trySaving } from '../findings.js';
import { examples, jsonOption, seconds } from '../options.js';

interface Options extends EffortOptions, FeatureOptions {
  readonly against?: string;
  readonly engine?: 'reference' | 'compiled';
  readonly out: string;
  readonly timeout: number;
  readonly json?: boolean;
}

/** The first finding of its kind, and how many programs have led to one like it. */
interface Group extends Omit<Finding, 'script'> {
  /** The program that `replay` runs. The probes come before any, so for one of them it is 0. */
  readonly index: number;
  /** The feature or ability whose probe it is, if it is no generated program. */
  readonly probe?: string | undefined;
  /** Null if it could not be saved. */
  readonly file: string | null;
  readonly replay: string;
  count: number;
}

const defaultRuns = 1000;

async function setupOf(options: Options): Promise<{ setup: Setup; survey?: Survey }> {
  const { against } = options;
  const common = { against, compiled: options.engine === 'compiled', timeout: 1000 * options.timeout };
  const wanted = narrowed(options, options.features ?? allFeatures);
  if (against === undefined) {
    if (!common.compiled) throw new UsageError(`--against is needed: ${engineForms}`);
    return { setup: { ...common, ...wanted } };
  }
  const engine = openEngine(against, common.timeout);
  try {
    const survey = new Survey(engine);
    const lacking = await survey.lacking(abilities.filter((each) => !wanted.lacks.includes(each)));
    const { lacks } = narrowed(options, [], lacking);
    const features = options.features ? wanted.features : await survey.having(wanted.features, lacks);
    return { setup: { ...common, features, lacks }, survey };
  } finally {
    engine.close();
  }
}

const heading = ({ kind, instruction, rule, recurs }: Omit<Finding, 'script'>): string =>
  recurs === false
    ? 'crash that did not recur'
    : `${kind}${instruction === null ? '' : ` at ${instruction}`} (rule ${rule})`;

function save({ script, ...finding }: Finding, index: number, options: Options): Group {
  const { against, engine, seed, out } = options;
  const words = [
    ...(against === undefined ? [] : ['--against', against]),
    ...(engine === undefined ? [] : ['--engine', engine]),
    ...featureWords(options),
  ];
  const replay = replayCommand(['fuzz', ...words], seed, index);
  const lines = [
    heading(finding),
    `expected: ${finding.expected}`,
    `actual: ${finding.actual}`,
    `replay: ${replay}`,
  ];
  const title = `${finding.kind}-${finding.instruction ?? (finding.rule || 'unrepeated')}`;
  const file = trySaving(() => saveFinding(out, title, lines, script));
  return { ...finding, index, file, replay, count: 0 };
}

function print(group: Group): void {
  const { expected, actual, file, probe, replay } = group;
  for (const line of [
    `${heading(group)}${probe === undefined ? '' : `, in the probe for ${probe}`}`,
    `  expected: ${expected}`,
    `  actual:   ${actual}`,
    file === null ? `  not saved; replay: ${replay}` : `  saved in ${file}`,
  ])
    stdout.line(printable(line));
}

/** All that has come of the probes and the programs. Each new finding is saved and printed at once. */
class Tally {
  readonly groups = new Map<string, Group>();
  readonly lapses: Record<Lapse, number> = { hang: 0, exhausted: 0, growth: 0 };
  mismatches = 0;
  readonly #options: Options;

  constructor(options: Options) {
    this.#options = options;
  }

  add({ found, lapses }: Pick<Comparison, 'found' | 'lapses'>, index: number, probe?: string): void {
    for (const lapse of lapses) this.lapses[lapse]++;
    for (const each of found) {
      this.mismatches++;
      const key = typeof each === 'string' ? each : keyOf(each);
      if (typeof each !== 'string' && !this.groups.has(key)) {
        this.groups.set(key, { ...save(each, index, this.#options), probe });
        if (!this.#options.json) print(this.groups.get(key)!);
      }
      // After an interruption, the batch that had the first of a kind may be missing.
      const group = this.groups.get(key);
      if (group !== undefined) group.count++;
    }
  }

  /** The verdict, and all that qualifies it. */
  summary(leftOut: readonly Omission[]): string {
    const { groups, lapses, mismatches } = this;
    const counts = [
      ['crashes that did not recur', [...groups.values()].find(({ recurs }) => recurs === false)?.count ?? 0],
      ['timeouts that did not recur', lapses.hang],
      ['programs on which the engine ran out of a resource', lapses.exhausted],
      ['mismatches dropped as the engine refuses to grow', lapses.growth],
    ] as const;
    return [
      mismatches === 0 ? 'no mismatch' : `mismatches: ${counted(mismatches)}, distinct: ${groups.size}`,
      ...counts.flatMap(([what, count]) => (count > 0 ? `${what}: ${counted(count)}` : [])),
      ...(leftOut.length > 0 ? [`left out: ${namesOf(leftOut)}`] : []),
    ].join('; ');
  }
}

const reasons: Record<Omission['reason'], string> = {
  refused: 'the engine refuses the probe',
  failed: 'the engine fails the probe',
  prerequisite: 'a feature beneath is left out',
  option: 'the options say so',
};

async function run(options: Options): Promise<void> {
  const { setup, survey } = await setupOf(options);
  const { against = null, features, lacks } = setup;
  const leftOut = omissionsOf(options, setup, survey?.omissions);
  for (const [reason, words] of Object.entries(reasons)) {
    const names = namesOf(leftOut.filter((each) => each.reason === reason));
    if (names !== '') stderr.line(`note: left out, as ${words}: ${names}`);
  }
  const effort = effortOf(options, defaultRuns);
  const tally = new Tally(options);
  for (const result of survey?.results ?? []) tally.add(result, 0, result.probe);
  let [calls, conclusive] = [0, 0];
  const spent = await runCampaign({
    effort,
    setup,
    makeTask,
    worker: new URL('./fuzz.worker.js', import.meta.url),
    // Compiled code has no fuel.
    brief: !setup.compiled,
    onResult(comparison, index) {
      calls += comparison.calls;
      conclusive += comparison.conclusive;
      tally.add(comparison, index);
    },
    status: () => `${counted(tally.mismatches)} mismatches`,
  });
  const { mismatches, lapses, groups } = tally;
  if (mismatches > 0) setStatus('no');
  if (options.json) {
    const [{ seed, shard }, verdict] = [effort, mismatches > 0 ? 'mismatch' : 'clean'];
    const figures = { ...spent, calls, conclusive, mismatches, lapses };
    const findings = [...groups.values()];
    return printJson({ verdict, against, features, lacks, leftOut, seed, shard, ...figures, findings });
  }
  const share = calls === 0 ? '' : `, ${((100 * conclusive) / calls).toFixed(1)}% of them conclusive`;
  stdout.line(
    `${counted(spent.programs)} programs, ${counted(calls)} calls${share} (${spent.seconds.toFixed(1)} s)`,
  );
  stdout.line(`${tally.summary(leftOut)}${spent.stopped ? `; ${spent.stopped.message}` : ''}`);
}

export function define(command: Command): void {
  command
    .description('Run generated programs on another engine, and save each mismatch as a small script.')
    .option('--against <engine>', engineForms);
  featureOptions(effortOptions(command, defaultRuns), 'those that the engine supports')
    .addOption(
      new Option(
        '--engine <name>',
        "compiled: also check vdash's compiler against its interpreter, bit for bit",
      ).choices(['reference', 'compiled']),
    )
    .option('--out <dir>', 'where to save the scripts', defaultFolder)
    .option('--timeout <seconds>', 'how long to wait for the engine before it counts as hung', seconds, 10)
    .addOption(jsonOption())
    .action(interruptible(run));
  examples(
    command,
    'vdash fuzz --against host --time 60',
    'vdash fuzz --against js:polywasm --runs 200',
    "vdash fuzz --against 'wast:wasmtime wast -W all-proposals=y' --shard 1/4",
  );
}
