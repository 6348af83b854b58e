/** Today's command beside that of an earlier commit: the official suite, the oracle, and the search for unsoundness. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { root } from '../../.build/entries.js';
import * as v from '../../src/embedding/index.js';
import { beside } from './commands.js';
import {
  has,
  measure,
  notFound,
  prepare,
  printTable,
  scratchFile,
  scratchPath,
  showRatio,
  vdash,
} from './measure.js';
import type { Command, Settings } from './measure.js';

export const baselineCommit = '02b904f';

/** Builds the commit from this repository's history, with today's dependencies. */
function built(): string {
  const folder = scratchPath(baselineCommit);
  if (existsSync(folder)) return folder;
  prepare(['git', 'archive', '--output', `${folder}.tar`, baselineCommit], root);
  mkdirSync(folder);
  prepare(['tar', '-xf', `${folder}.tar`], folder);
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  prepare(['npm', 'run', 'build:quick'], folder);
  return folder;
}

function earlier({ baseline }: Settings, ...args: string[]): Command {
  const command = resolve(baseline ?? built(), 'dist/vdash.js');
  if (!existsSync(command))
    throw new Error(`there is no ${command}: --baseline takes a checkout that is built`);
  return [process.execPath, command, ...args];
}

const onTwoCores = (command: Command): Command =>
  availableParallelism() > 2 && has('taskset') ? ['taskset', '-c', '0,1', ...command] : command;

export function suite(settings: Settings): void {
  const folder = join(root, '../shared/testsuite/core');
  if (!existsSync(folder)) return void notFound.add('../shared/testsuite');
  const commands: Record<string, Command> = {
    'vdash wast': onTwoCores(vdash('wast', folder)),
    [baselineCommit]: onTwoCores(earlier(settings, 'wast', folder)),
  };
  // The standard's own interpreter is installed as `wasm`, and takes one script at a time.
  if (has('wasm')) commands['wasm (OCaml)'] = ['find', folder, '-name', '*.wast', '-exec', 'wasm', '{}', ';'];
  beside('The official suite, on two cores', commands, settings);
}

/** What every version of Binaryen since 108 writes as the standard has it. */
const features = [
  'simd',
  'sign-ext',
  'nontrapping-float-to-int',
  'bulk-memory',
  'multivalue',
  'mutable-globals',
];

/** The module that Binaryen's generator makes of 20 kB of noise. */
function generated(seed: number): Buffer {
  const noise = scratchFile(
    'noise',
    createHash('shake256', { outputLength: 20_000 }).update(`${seed}`).digest(),
  );
  const flags = features.map((feature) => `--enable-${feature}`);
  prepare(
    ['wasm-opt', noise, '--translate-to-fuzz', '--mvp-features', ...flags, '-o', `${noise}.wasm`],
    root,
  );
  return readFileSync(`${noise}.wasm`);
}

/** As a harness would ask: instantiate the module, call each exported function with zeros, and hash the memory. */
function requestsFor(wasm: Buffer): object[] {
  const calls = v.moduleExports(v.moduleValidate(v.moduleDecode(wasm))).flatMap(({ name, type: xt }) => {
    if (xt.kind === 'mem') return { op: 'memory', export: name, as: 'sha256' };
    if (xt.kind !== 'func') return [];
    const args = v
      .expand(xt.type)
      .params.map((type) =>
        type === 'v128' ? { type, lane_type: 'i64', value: ['0', '0'] } : { type, value: '0' },
      );
    return { op: 'invoke', export: name, args };
  });
  const last = (request: { op: string }) => Number(request.op === 'memory');
  return [
    { op: 'reset' },
    { op: 'instantiate', wasm: wasm.toString('base64'), stubs: true },
    ...calls.sort((a, b) => last(a) - last(b)),
  ];
}

export function binaryen(settings: Settings): void {
  if (!has('wasm-opt')) return;
  const count = 500;
  const requests = Array.from({ length: count }, (_, seed) => requestsFor(generated(seed))).flat();
  const input = scratchFile('requests', requests.map((request) => `${JSON.stringify(request)}\n`).join(''));
  const fed = (command: Command): Command => ['sh', '-c', 'exec "$@" < "$0"', input, ...command];
  const commands = {
    'vdash oracle': fed(vdash('oracle')),
    [baselineCommit]: fed(earlier(settings, 'oracle')),
  };
  const title = `The oracle: ${count} modules from Binaryen's generator, in ${requests.length} requests`;
  const [now, before] = beside(title, commands, settings).map(({ output }) =>
    output
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line).status),
  );
  const wrong = requests.findIndex(
    (_, n) => now![n] !== before![n] || ['error', 'invalid', undefined].includes(now![n]),
  );
  if (wrong >= 0)
    throw new Error(`request ${wrong} got the status ${now![wrong]}, and ${before![wrong]} before`);
}

export function soundness(settings: Settings): void {
  const args = ['soundness', '--runs', '20000', '--jobs', '1', '--json'];
  const runs = measure([vdash(...args), earlier(settings, ...args)], settings);
  const [now, before] = runs.map(({ output, seconds }) => JSON.parse(output).programs / seconds);
  printTable('The search for unsoundness: 20,000 programs on one thread', [
    ['programs a second', baselineCommit, `to ${baselineCommit}`],
    [now!.toFixed(0), before!.toFixed(0), showRatio(now! / before!)],
  ]);
}
