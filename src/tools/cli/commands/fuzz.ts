/**
 * `vdash fuzz`: runs generated programs on another engine, and saves where it does what the standard does not allow.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import { rulesOf } from '../../bridge/node/rules.js';
import { interruptible } from '../../campaign/node/interruption.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import { engineForms, openEngine } from '../../fuzz/engines/open.js';
import { makeTask } from '../../fuzz/node/task.js';
import type { Outcome, Setup } from '../../fuzz/node/task.js';
import { Survey } from '../../fuzz/probes.js';
import type { Omission } from '../../fuzz/probes.js';
import { abilities } from '../../fuzz/trial.js';
import { allFeatures } from '../../generator/options.js';
import { InputError, UsageError } from '../../io/errors.js';
import { printJson, stderr, stdout } from '../../io/output.js';
import { findModules, isScript, makeCorpusTask } from '../corpus.js';
import type { CorpusSetup } from '../corpus.js';
import { effortOf, effortOptions, replayCommand } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { setStatus } from '../failure.js';
import { featureOptions, featureWords, namesOf, narrowed, omissionsOf } from '../feature-options.js';
import type { FeatureOptions } from '../feature-options.js';
import { defaultFolder } from '../findings.js';
import { Tally } from '../fuzz-tally.js';
import type { Origin } from '../fuzz-tally.js';
import { nameOf, readSource } from '../input.js';
import { loadModule } from '../modules.js';
import { examples, jsonOption, seconds } from '../options.js';

interface Options extends EffortOptions, FeatureOptions {
  readonly against?: string;
  readonly engine?: 'reference' | 'compiled';
  readonly out: string;
  readonly timeout: number;
  readonly json?: boolean;
}

const defaultRuns = 1000;

async function setupOf(options: Options, hasCorpus: boolean): Promise<{ setup: Setup; survey?: Survey }> {
  const { against, enable } = options;
  const common = {
    against,
    enable,
    compiled: options.engine === 'compiled',
    timeout: 1000 * options.timeout,
  };
  const wanted = narrowed(options, options.features ?? allFeatures);
  if (against === undefined) {
    if (!common.compiled) throw new UsageError(`--against is needed: ${engineForms}`);
    return { setup: { ...common, ...wanted } };
  }
  const rules = await rulesOf({ enable });
  const engine = await openEngine(against, common.timeout, rules);
  try {
    // A tool says itself which modules it does not take.
    if (engine.transforms && hasCorpus) return { setup: { ...common, ...wanted } };
    const survey = new Survey(engine, rules);
    const lacking = await survey.lacking(abilities.filter((each) => !wanted.lacks.includes(each)));
    const { lacks } = narrowed(options, [], lacking);
    const features = options.features ? wanted.features : await survey.having(wanted.features, lacks);
    const had = await survey.proposals(lacks);
    const hasBoth = features.includes('exceptions') && had.includes('legacy-exceptions');
    const exceptionsApart = hasBoth && !(await survey.mixesExceptions(lacks));
    return { setup: { ...common, features, lacks, enable: had, exceptionsApart }, survey };
  } finally {
    engine.close();
  }
}

const reasons: Record<Omission['reason'], string> = {
  refused: 'the engine refuses the probe',
  failed: 'the engine fails the probe',
  prerequisite: 'a feature beneath is left out',
  option: 'the options say so',
};

/** The files of the corpus, if the command names one. A lone file that is no module gets a full diagnostic. */
async function corpusOf(
  paths: readonly string[],
  { only, enable }: Options,
): Promise<Pick<CorpusSetup, 'files' | 'stdin'> | undefined> {
  if (paths.length === 0) return undefined;
  const files = findModules(paths);
  if (only !== undefined && only >= files.length)
    throw new UsageError(
      `--only ${only} is past the corpus, whose last file has the index ${files.length - 1}`,
    );
  if (files.length === 1 && files[0] !== '-' && !isScript(files[0]!))
    loadModule(files[0]!, await rulesOf({ enable }));
  return { files, stdin: files.includes('-') ? readSource('-') : undefined };
}

function originOf(options: Options, index: number, path?: string, probe?: string): Origin {
  const { against, engine, seed } = options;
  const words = [
    ...(path === undefined ? [] : [/^-./.test(path) ? `./${path}` : path]),
    ...(against === undefined ? [] : ['--against', against]),
    ...(engine === undefined ? [] : ['--engine', engine]),
    ...featureWords(options),
  ];
  const replay = replayCommand(['fuzz', ...words], seed, path === undefined ? index : 0);
  return { index, probe, source: path && nameOf(path), replay };
}

async function run(paths: readonly string[], options: Options): Promise<void> {
  const corpus = await corpusOf(paths, options);
  const { setup, survey } = await setupOf(options, corpus !== undefined);
  const { against = null, features, lacks } = setup;
  const leftOut = omissionsOf(options, setup, survey?.omissions);
  for (const [reason, words] of Object.entries(reasons)) {
    const names = namesOf(leftOut.filter((each) => each.reason === reason));
    if (names !== '') stderr.line(`note: left out, as ${words}: ${names}`);
  }
  const asked = effortOf(options, corpus ? Infinity : defaultRuns);
  const effort = { ...asked, runs: Math.min(asked.runs, corpus?.files.length ?? Infinity) };
  const tally = new Tally(options);
  for (const result of survey?.results ?? [])
    tally.add(result, originOf(options, 0, undefined, result.probe));
  const campaign = {
    effort,
    // Compiled code has no fuel.
    brief: !setup.compiled,
    onResult: (outcome: Outcome, index: number) =>
      tally.add(outcome, originOf(options, index, corpus?.files[index])),
    status: () => `${counted(tally.counts.mismatches)} mismatches`,
  };
  const spent = await (corpus === undefined
    ? runCampaign({ ...campaign, setup, makeTask, worker: new URL('./fuzz.worker.js', import.meta.url) })
    : runCampaign({
        ...campaign,
        setup: { ...setup, ...corpus, seed: effort.seed },
        makeTask: makeCorpusTask,
        worker: new URL('./corpus.worker.js', import.meta.url),
        unit: 'files',
      }));
  const { counts, lapses, skipped, uncalled } = tally;
  const { calls, conclusive, mismatches } = counts;
  if (mismatches === 0 && skipped.length > 0 && skipped.length === spent.programs && effort.shard.count === 1)
    throw new InputError(
      `nothing was compared: ${skipped.length === 1 ? skipped[0]!.reason : `all ${counted(skipped.length)} files were skipped`}`,
    );
  if (mismatches > 0) setStatus('no');
  if (options.json) {
    const [{ seed, shard }, verdict] = [effort, mismatches > 0 ? 'mismatch' : 'clean'];
    const figures = {
      ...spent,
      ...counts,
      lapses,
      remarks: [...tally.remarks.values()],
      ...(corpus && { skipped, uncalled }),
    };
    const findings = [...tally.groups.values()];
    return printJson({
      version: 1,
      verdict,
      against,
      features,
      ...(options.enable && { enable: setup.enable }),
      lacks,
      leftOut,
      seed,
      shard,
      ...figures,
      findings,
    });
  }
  const share = calls === 0 ? '' : `, ${((100 * conclusive) / calls).toFixed(1)}% of them conclusive`;
  stdout.line(
    `${counted(spent.programs)} programs, ${counted(calls)} calls${share} (${spent.seconds.toFixed(1)} s)`,
  );
  stdout.line(`${tally.summary(leftOut)}${spent.stopped ? `; ${spent.stopped.message}` : ''}`);
}

export function define(command: Command): void {
  command
    .description(
      'Run generated programs or your own modules on another engine, and save each mismatch as a small script.',
    )
    .argument('[corpus...]', 'modules, scripts or folders of them, to run instead of generated programs')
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
    'vdash fuzz corpus/ --against shell:jsc',
    "vdash fuzz --against 'oracle:python3 adapter.py'",
    "vdash fuzz --against 'tool:wasm-opt -O3 {in} -o {out}'",
    "vdash fuzz --against 'wast:wasmtime wast -W all-proposals=y' --shard 1/4",
  );
}
