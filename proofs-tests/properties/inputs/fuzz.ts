/**
 * `npm run fuzz:inputs -- decoder|parser|spectec --time SECONDS`: the mutation of the tests, for long. It starts from
 * the official suite too, if that is beside the checkout, or from the standard in VDASH_SPEC.
 * Each input that fails is saved in vdash-findings/.
 */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { Argument, program } from 'commander';
import { parse } from '../../../src/text/parse.js';
import { sourceFiles } from '../../../src/tools/bridge/node/checkout.js';
import { integer, seconds } from '../../../src/tools/cli/options.js';
import { folderCheckout } from '../../../src/tools/spec/node/checkout.js';
import { suiteModules } from '../../conformance/suite-modules.js';
import { sources } from '../../spectec/languages.js';
import { decoder, mutant, ownCorpus, parser } from './readers.js';
import type { Reader } from './readers.js';
import { damaged, excerpts, readAnswer, whole } from './spectec.js';

const suite = '../shared/testsuite';
const longestOriginal = 20_000;
const batch = { milliseconds: 1000, timeout: 60_000 };
const mostFindings = 20;

/** Inputs by their seeds, and what is asked of each. */
interface Subject<Input> {
  readonly originals: string;
  readonly ending: string;
  readonly answers: readonly string[];
  mutant(seed: number): Input;
  answer(input: Input): string;
}

function modulesFor<Input>(
  reader: Reader<Input>,
  ending: string,
  borrowed: (Input & { length: number })[],
): Subject<Input> {
  const corpus = [
    ...ownCorpus(reader, '.', 500),
    ...borrowed.filter(({ length }) => length <= longestOriginal),
  ];
  const answers = ['module', 'malformed', 'limit'];
  return {
    originals: `${corpus.length} modules`,
    ending,
    answers,
    mutant: (seed) => mutant(reader, corpus, seed),
    answer: reader.answer,
  };
}

function specifications(checkout: string | undefined): Subject<string> {
  const corpus = checkout
    ? excerpts(sourceFiles(folderCheckout(checkout)))
    : Object.values(sources).map(whole);
  return {
    originals: `${corpus.length} sources`,
    ending: 'spectec',
    answers: ['read', 'refused'],
    mutant: (seed) => damaged(corpus, seed),
    answer: readAnswer,
  };
}

function fuzz<Input extends string | Uint8Array>(subject: Subject<Input>, time: number, first: number) {
  const counts = Object.fromEntries([...subject.answers, 'failed'].map((answer) => [answer, 0]));
  const start = Date.now();
  const hasTime = () => Date.now() - start < 1000 * time;
  let seed = first;
  const fail = (error: unknown) => {
    const path = `vdash-findings/input-${seed}.${subject.ending}`;
    mkdirSync('vdash-findings', { recursive: true });
    writeFileSync(path, subject.mutant(seed));
    console.error(`${path}: ${String(error instanceof Error ? error.stack : error).slice(0, 1000)}`);
    counts.failed++;
    seed++;
  };
  const runBatch = () => {
    const until = Date.now() + batch.milliseconds;
    for (; Date.now() < until && hasTime(); seed++) counts[subject.answer(subject.mutant(seed))]++;
  };
  console.error(`mutating ${subject.originals}, from seed ${first}`);
  while (hasTime() && counts.failed < mostFindings) {
    try {
      // The timeout interrupts a reader that hangs.
      runInNewContext('runBatch()', { runBatch }, { timeout: batch.timeout });
    } catch (error) {
      fail(error);
    }
  }
  const [minutes, cpu] = [(Date.now() - start) / 60_000, process.cpuUsage().user / 60e6].map((n) =>
    n.toFixed(1),
  );
  const tally = Object.entries(counts).map(([answer, n]) => `${n} ${answer}`);
  console.log(`${seed - first} inputs in ${minutes} minutes (${cpu} of CPU): ${tally.join(', ')}`);
  process.exitCode = counts.failed === 0 ? 0 : 1;
}

program
  .name('npm run fuzz:inputs --')
  .addArgument(new Argument('<reader>').choices(['decoder', 'parser', 'spectec']))
  .option('--time <seconds>', 'how long to go on', seconds, 60)
  .option('--seed <n>', 'the seed of the first input; each further one has the next', integer(), 0)
  .action((name, { time, seed }) => {
    if (name === 'spectec') return fuzz(specifications(process.env.VDASH_SPEC), time, seed);
    const modules = existsSync(suite) ? suiteModules(suite) : [];
    const texts = modules.flatMap(({ source }) => (typeof source === 'string' ? source : []));
    if (name === 'parser') return fuzz(modulesFor(parser, 'wat', texts), time, seed);
    const binaries = modules.flatMap(({ kind, source }) => {
      if (typeof source !== 'string') return [source];
      return kind.startsWith('assert_malformed') ? [] : [decoder.write(parse(source), () => 0)];
    });
    fuzz(modulesFor(decoder, 'wasm', binaries), time, seed);
  })
  .parse();
