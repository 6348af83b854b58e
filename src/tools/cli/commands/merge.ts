/**
 * `vdash merge`: makes one report of those that the shards of a `vdash fuzz` campaign have printed.
 *
 * @module
 */
import type { Command } from 'commander';
import { counted } from '../../campaign/node/progress.js';
import { mergeReports, parseReport, showShard } from '../../fuzz/reports.js';
import type { Merged } from '../../fuzz/reports.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { about } from '../diagnostics.js';
import { setStatus } from '../failure.js';
import { nameOf, readJsonText } from '../input.js';
import { examples, jsonOption } from '../options.js';

function* linesOf(merged: Merged): Generator<string> {
  const {
    findings,
    shards,
    missing,
    programs,
    calls,
    conclusive,
    mismatches,
    lapses,
    leftOut,
    skipped,
    stopped,
  } = merged;
  for (const { kind, instruction, rule, premise, count, expected, actual, file, replay } of findings) {
    const cause = instruction ?? premise;
    yield `${kind}${cause ? ` at ${cause}` : ''}${rule && ` (rule ${rule})`}, ${counted(count)} ${count === 1 ? 'time' : 'times'}`;
    yield `  expected: ${expected}`;
    yield `  actual:   ${actual}`;
    if (file !== null) yield `  saved in ${file}`;
    yield `  replay:   ${replay}`;
  }
  const share = calls === 0 ? '' : `, ${((100 * conclusive) / calls).toFixed(1)}% of them conclusive`;
  yield `${shards.length} ${shards.length === 1 ? 'shard' : 'shards'}, ${counted(programs)} programs, ${counted(calls)} calls${share}`;
  const lapsed = Object.entries(lapses).flatMap(([name, n]) => (n > 0 ? `${name} ${counted(n)}` : []));
  const lists = {
    'missing shards': missing.map(showShard),
    lapses: lapsed,
    'left out': leftOut.map(({ name }) => name),
  };
  yield [
    mismatches === 0 ? 'no mismatch' : `mismatches: ${counted(mismatches)}, distinct: ${findings.length}`,
    ...Object.entries(lists).flatMap(([what, list]) =>
      list.length > 0 ? `${what}: ${list.join(', ')}` : [],
    ),
    ...(skipped.length > 0 ? [`files skipped: ${counted(skipped.length)}`] : []),
    ...(stopped ? [`a shard was cut short: ${stopped.message}`] : []),
  ].join('; ');
}

function run(paths: readonly string[], { json }: { readonly json?: boolean }): void {
  const merged = mergeReports(
    paths.map((path) => {
      const name = nameOf(path);
      return [name, about({ name }, () => parseReport(readJsonText(path)))];
    }),
  );
  if (merged.verdict !== 'clean') setStatus('no');
  if (json) return printJson(merged);
  for (const line of linesOf(merged)) stdout.line(printable(line));
}

export function define(command: Command): void {
  command
    .description('Merge the JSON reports of the shards of a fuzz campaign, and group their findings.')
    .argument(
      '<reports...>',
      'what `vdash fuzz --json` or `vdash merge --json` has printed, or - for standard input',
    )
    .addOption(jsonOption())
    .action(run);
  examples(command, 'vdash merge shard-*.json', 'vdash merge shard-*.json --json > campaign.json');
}
