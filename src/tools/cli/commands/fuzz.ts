/**
 * `vdash fuzz`: runs generated programs on another engine, and saves where it does what the standard does not allow.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import { effortOf, effortOptions, replayCommand } from '../../campaign/node/options.js';
import type { EffortOptions } from '../../campaign/node/options.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import { engineForms, openEngine } from '../../fuzz/engines/open.js';
import { keyOf } from '../../fuzz/finding.js';
import type { Finding } from '../../fuzz/finding.js';
import { makeTask } from '../../fuzz/node/task.js';
import type { Setup } from '../../fuzz/node/task.js';
import { probeFeatures, probeLacks } from '../../fuzz/probes.js';
import { allFeatures } from '../../generator/options.js';
import { UsageError } from '../errors.js';
import { setStatus } from '../failure.js';
import { featureOptions, featureWords, narrowed } from '../feature-options.js';
import type { FeatureOptions } from '../feature-options.js';
import { defaultFolder, saveFinding } from '../findings.js';
import { examples, jsonOption, seconds } from '../options.js';
import { printJson, printable, stderr, stdout } from '../output.js';

interface Options extends EffortOptions, FeatureOptions {
  readonly against?: string;
  readonly engine?: 'reference' | 'compiled';
  readonly out: string;
  readonly timeout: number;
  readonly json?: boolean;
}

/** The first finding of its kind, and how many programs have led to one like it. */
interface Group extends Omit<Finding, 'script'> {
  readonly index: number;
  readonly file: string;
  readonly replay: string;
  count: number;
}

const defaultRuns = 1000;

async function setupOf(options: Options): Promise<Setup> {
  const { against, features } = options;
  const common = { against, compiled: options.engine === 'compiled', timeout: 1000 * options.timeout };
  if (against === undefined) {
    if (!common.compiled) throw new UsageError(`--against is needed: ${engineForms}`);
    return { ...common, ...narrowed(options, features ?? allFeatures) };
  }
  const engine = openEngine(against, common.timeout);
  try {
    const lacks = await probeLacks(engine);
    return { ...common, ...narrowed(options, features ?? (await probeFeatures(engine)), lacks) };
  } finally {
    engine.close();
  }
}

const heading = ({ kind, instruction, rule }: Omit<Finding, 'script'>): string =>
  `${kind}${instruction === null ? '' : ` at ${instruction}`} (rule ${rule})`;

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
  const file = saveFinding(out, `${finding.kind}-${finding.instruction ?? finding.rule}`, lines, script);
  return { ...finding, index, file, replay, count: 0 };
}

function print(group: Group): void {
  const { expected, actual, file } = group;
  for (const line of [
    heading(group),
    `  expected: ${expected}`,
    `  actual:   ${actual}`,
    `  saved in ${file}`,
  ])
    stdout.line(printable(line));
}

async function run(options: Options): Promise<void> {
  const setup = await setupOf(options);
  const { against = null, features, lacks } = setup;
  const off = allFeatures.filter((each) => !features.includes(each));
  if (off.length > 0) stderr.line(`note: programs do not use ${off.join(', ')}`);
  if (lacks.length > 0) stderr.line(`note: the engine is not asked about ${lacks.join(', ')}`);
  const effort = effortOf(options, defaultRuns);
  const groups = new Map<string, Group>();
  let [calls, conclusive, mismatches] = [0, 0, 0];
  const spent = await runCampaign({
    effort,
    setup,
    makeTask,
    worker: new URL('./fuzz.worker.js', import.meta.url),
    onResult({ found, ...counts }, index) {
      calls += counts.calls;
      conclusive += counts.conclusive;
      if (found === undefined) return;
      mismatches++;
      const key = typeof found === 'string' ? found : keyOf(found);
      if (typeof found !== 'string' && !groups.has(key)) {
        groups.set(key, save(found, index, options));
        if (!options.json) print(groups.get(key)!);
      }
      groups.get(key)!.count++;
    },
    status: () => `${counted(mismatches)} mismatches`,
  });
  if (mismatches > 0) setStatus('no');
  if (options.json) {
    const [{ seed, shard }, verdict] = [effort, mismatches > 0 ? 'mismatch' : 'clean'];
    const figures = { ...spent, calls, conclusive, mismatches };
    return printJson({
      verdict,
      against,
      features,
      lacks,
      seed,
      shard,
      ...figures,
      findings: [...groups.values()],
    });
  }
  const share = calls === 0 ? '' : `, ${((100 * conclusive) / calls).toFixed(1)}% of them conclusive`;
  stdout.line(
    `${counted(spent.programs)} programs, ${counted(calls)} calls${share} (${spent.seconds.toFixed(1)} s)`,
  );
  stdout.line(
    mismatches === 0 ? 'no mismatch' : `mismatches: ${counted(mismatches)}, distinct: ${groups.size}`,
  );
}

export function define(command: Command): void {
  command
    .description('Run generated programs on another engine, and save each mismatch as a small script.')
    .option('--against <engine>', engineForms);
  featureOptions(effortOptions(command, defaultRuns), 'what the engine is found to have')
    .addOption(
      new Option(
        '--engine <name>',
        "with compiled, vdash's own compiler must also agree with its reference machine, to the bit",
      ).choices(['reference', 'compiled']),
    )
    .option('--out <dir>', 'where to save the scripts', defaultFolder)
    .option('--timeout <seconds>', 'when an engine counts as hung', seconds, 10)
    .addOption(jsonOption())
    .action(run);
  examples(
    command,
    'vdash fuzz --against host --time 60',
    'vdash fuzz --against js:polywasm --runs 200',
    "vdash fuzz --against 'wast:wasmtime wast -W all-proposals=y' --shard 1/4",
  );
}
