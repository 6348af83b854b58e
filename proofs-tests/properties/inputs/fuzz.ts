/**
 * `npm run fuzz:inputs -- decoder|parser --time SECONDS`: the mutation of inputs.slow.test.ts, for long. It starts
 * from the official suite too, if that is beside the checkout. Each input that fails is saved in vdash-findings/.
 */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { Argument, program } from 'commander';
import { parse } from '../../../src/text/parse.js';
import { integer, seconds } from '../../../src/tools/cli/options.js';
import { suiteModules } from '../../conformance/suite-modules.js';
import { decoder, mutant, ownCorpus, parser } from './readers.js';
import type { Reader } from './readers.js';

const suite = '../shared/testsuite';
const longestOriginal = 20_000;
const batch = { size: 500, milliseconds: 60_000 };
const mostFindings = 20;

function fuzz<Input extends string | Uint8Array>(
  reader: Reader<Input>,
  borrowed: Input[],
  time: number,
  first: number,
) {
  const corpus = [
    ...ownCorpus(reader, '.', 500),
    ...borrowed.filter(({ length }) => length <= longestOriginal),
  ];
  const counts = { module: 0, malformed: 0, limit: 0, failed: 0 };
  let seed = first;
  const fail = (error: unknown) => {
    const input = mutant(reader, corpus, seed);
    const path = `vdash-findings/input-${seed}.${typeof input === 'string' ? 'wat' : 'wasm'}`;
    mkdirSync('vdash-findings', { recursive: true });
    writeFileSync(path, input);
    console.error(`${path}: ${String(error instanceof Error ? error.stack : error).slice(0, 1000)}`);
    counts.failed++;
    seed++;
  };
  const runBatch = () => {
    for (const end = seed + batch.size; seed < end; seed++)
      counts[reader.answer(mutant(reader, corpus, seed))]++;
  };
  console.error(`mutating ${corpus.length} modules, from seed ${first}`);
  const start = Date.now();
  while (Date.now() - start < 1000 * time && counts.failed < mostFindings) {
    try {
      // The timeout interrupts a reader that hangs.
      runInNewContext('runBatch()', { runBatch }, { timeout: batch.milliseconds });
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
  .addArgument(new Argument('<reader>').choices(['decoder', 'parser']))
  .option('--time <seconds>', 'how long to go on', seconds, 60)
  .option('--seed <n>', 'the seed of the first input; each further one has the next', integer(), 0)
  .action((name, { time, seed }) => {
    const modules = existsSync(suite) ? suiteModules(suite) : [];
    const texts = modules.flatMap(({ source }) => (typeof source === 'string' ? source : []));
    if (name === 'parser') return fuzz(parser, texts, time, seed);
    const binaries = modules.flatMap(({ kind, source }) => {
      if (typeof source !== 'string') return [source];
      return kind.startsWith('assert_malformed') ? [] : [decoder.write(parse(source), () => 0)];
    });
    fuzz(decoder, binaries, time, seed);
  })
  .parse();
