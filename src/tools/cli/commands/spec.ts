/**
 * `vdash spec`: the ledger of the standard, and what has changed in it.
 *
 * @module
 */
import { existsSync } from 'node:fs';
import { Option } from 'commander';
import type { Command } from 'commander';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stderr, stdout, writeOutput } from '../../io/output.js';
import { checkLedger, joinChanges } from '../../spec/diff.js';
import { formatLedger } from '../../spec/ledger.js';
import { commitIn, itemsOf, openCheckout, openRange, requiredItemsOf } from '../../spec/node/checkout.js';
import type { Checkout } from '../../spec/node/checkout.js';
import { LATEST_SOURCE, compareCopies, hasProse, unreadFiles } from '../../spec/node/compare.js';
import type { Changes, Side } from '../../spec/node/compare.js';
import { generateLedger } from '../../spec/node/generate-ledger.js';
import { loadRuleIndex } from '../../spec/node/load-index.js';
import { amendmentSkeleton } from '../../spec/skeleton.js';
import { itemKinds } from '../../spec/spectec.js';
import { setStatus } from '../failure.js';
import { examples, jsonOption, matching, sourceOption } from '../options.js';
import { printChanges } from '../print-changes.js';
import { defineAudit } from './spec-audit.js';
import { defineCoverage } from './spec-coverage.js';
import { definePremises } from './spec-premises.js';

interface Options {
  readonly repo?: string;
  readonly source?: string;
  readonly json?: boolean;
  readonly skeleton?: string;
}

const DEFAULT_SOURCE = 'wasm-3.0';

const skeletonOption = (): Option =>
  new Option('--skeleton <file>', 'write the skeleton of an amendment to a new .ts or .mjs file').argParser(
    matching(/\.(ts|mjs)$/, 'a name that ends in .ts or .mjs'),
  );

const subcommand = (
  spec: Command,
  name: string,
  description: string,
  sources = `${DEFAULT_SOURCE} and ${LATEST_SOURCE}`,
): Command =>
  spec
    .command(name)
    .description(description)
    .option('--repo <dir>', 'read revisions of this git repository instead of folders')
    .addOption(sourceOption(sources))
    .addOption(jsonOption());

const identify = (checkout: Checkout) => ({ name: checkout.name, commit: checkout.commit() ?? null });

function report(
  title: string,
  heading: { readonly sources: readonly string[] },
  changes: Changes,
  { json, skeleton }: Options,
): void {
  if (skeleton !== undefined) {
    if (existsSync(skeleton)) throw new UsageError(`cannot write ${skeleton}: it exists already`);
    writeOutput(skeleton, amendmentSkeleton(title, changes, skeleton.endsWith('.ts') ? 'ts' : 'mjs'));
  }
  if (json) printJson({ ...heading, ...changes });
  else printChanges(changes, heading.sources);
  if (skeleton !== undefined) stderr.line(`wrote ${printable(skeleton)}`);
}

function diff(oldName: string, newName: string | undefined, options: Options): void {
  const source = options.source ?? DEFAULT_SOURCE;
  function read(checkout: Checkout): Side {
    const items = itemsOf(checkout, source);
    if (items.length > 0 || hasProse(checkout)) return { checkout, items };
    throw new UsageError(`${checkout.name} has neither specification/${source} nor document/core`);
  }
  const [old, current] =
    newName === undefined
      ? openRange(oldName, options.repo ?? '.')
      : [openCheckout(oldName, options.repo), openCheckout(newName, options.repo)];
  const [before, after] = [read(old), read(current)];
  const without = [before, after]
    .filter(({ items }) => items.length === 0)
    .map(({ checkout }) => checkout.name);
  if (without.length > 0) {
    const lack = `no SpecTec source in specification/${source} of ${without.join(' or ')}`;
    if (without.length === 2 && options.source !== undefined) throw new UsageError(lack);
    stderr.line(`note: ${printable(lack)}`);
  }
  const { sources, changes } = compareCopies(
    loadRuleIndex(),
    [before, after],
    source,
    options.source === undefined,
  );
  const heading = { old: identify(old), new: identify(current), source, sources };
  report(`The change to the standard from ${old.name} to ${current.name}.`, heading, changes, options);
}

function check(name: string, options: Options): void {
  const index = loadRuleIndex();
  const { commit, source: pinnedSource } = index.ledger;
  const source = options.source ?? pinnedSource;
  const checkout = openCheckout(name, options.repo);
  const latest = options.source === undefined ? itemsOf(checkout, LATEST_SOURCE) : [];
  const sources = latest.length > 0 ? [source, LATEST_SOURCE] : [source];
  const own = checkLedger(index, requiredItemsOf(checkout, source));
  const listed = latest.length > 0 ? joinChanges(own, checkLedger(index, latest), LATEST_SOURCE) : own;
  // The ledger knows only items. What else has changed, only the commit that it was made from can tell.
  const pinned = commitIn(options.repo ?? name, commit);
  const unread = pinned ? unreadFiles(pinned, checkout, { sources, prose: false }, listed) : null;
  const changes = { ...listed, unread };
  const heading = { old: { name: 'ledger', commit }, new: identify(checkout), source, sources };
  report(`The change to the standard from ${commit} to ${name}.`, heading, changes, options);
  if (changes.added.length + changes.removed.length + changes.changed.length > 0) setStatus('no');
}

function ledger(
  name: string,
  options: Options & { readonly commit?: string; readonly output: string },
): void {
  const { json, output, repo, source = DEFAULT_SOURCE } = options;
  const checkout = openCheckout(name, repo);
  const commit = checkout.commit() ?? options.commit;
  if (commit === undefined)
    throw new UsageError(`${name} is not an unedited git checkout, so name its commit with --commit`);
  if (commit !== (options.commit ?? commit))
    throw new UsageError(`${name} is at ${commit}, not ${options.commit}`);
  const made = generateLedger(checkout, source, commit);
  writeOutput(output, formatLedger(made));
  if (output === '-') return;
  const counts = itemKinds.map(
    (kind) => [kind, made.items.filter((item) => item.kind === kind).length] as const,
  );
  if (json) return printJson({ file: output, commit, source, counts: Object.fromEntries(counts) });
  stdout.line(`wrote ${printable(output)} for ${commit}: ${counts.map(([k, n]) => `${k} ${n}`).join(', ')}`);
}

export function define(spec: Command): void {
  spec.description('Follow the standard: compare two copies of WebAssembly/spec, or one with vdash.');
  examples(spec, 'vdash spec diff --repo ../spec main my-branch', 'vdash spec check ../spec');

  examples(
    subcommand(spec, 'diff', 'List the rules and sections that differ, and the code that implements them.')
      .argument(
        '<old>',
        'a checkout of the standard, a revision (with --repo), or a git range A...B or A..B in place of both arguments',
      )
      .argument('[new]', 'the checkout or revision to compare it with')
      .addOption(skeletonOption())
      .action(diff),
    'vdash spec diff ../spec ../spec-edited',
    'vdash spec diff --repo ../spec main...my-branch',
    'vdash spec diff --repo ../spec df76f273b^ df76f273b --skeleton limits.ts',
  );

  examples(
    subcommand(
      spec,
      'check',
      'List what a copy of the standard has changed since the commit that vdash follows.',
    )
      .argument('<dir>', 'a checkout of the standard, or a revision with --repo')
      .addOption(skeletonOption())
      .action(check),
    'vdash spec check ../spec',
    'vdash spec check --repo ../spec origin/main --source wasm-latest',
  );

  examples(
    subcommand(
      spec,
      'ledger',
      'Write the ledger: the name, link and hash of every definition in the standard.',
      DEFAULT_SOURCE,
    )
      .argument('<dir>', 'a checkout of the standard, or a revision with --repo')
      .option('-o, --output <file>', 'where to write it, or - for standard output', 'spec/ledger.json')
      .option(
        '--commit <id>',
        'the commit to record, if the copy is not a clean git checkout',
        matching(/^[0-9a-f]{40}$/, '40 hex digits'),
      )
      .action(ledger),
    'vdash spec ledger ../spec',
    'vdash spec ledger --repo ../spec origin/main',
  );

  defineAudit(
    subcommand(
      spec,
      'audit',
      "Run vdash beside the standard's own text, and report where they disagree.",
      DEFAULT_SOURCE,
    ),
  );
  definePremises(
    subcommand(
      spec,
      'premises',
      'Say why each premise is there, and whether a test suite would notice its loss.',
      DEFAULT_SOURCE,
    ),
  );
  defineCoverage(spec);
}
