/**
 * `vdash spec audit`: runs vdash beside the standard's own text.
 *
 * @module
 */
import type { Command } from 'commander';
import type { Audit } from '../../audit/node/run.js';
import type { Reported } from '../../audit/report.js';
import { interruptible } from '../../campaign/node/interruption.js';
import { effortOf, effortOptions } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { counted } from '../../campaign/node/progress.js';
import { openCheckout } from '../../spec/node/checkout.js';
import { loadRuleIndex } from '../../spec/node/load-index.js';
import type { Item } from '../../spec/spectec.js';
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { setStatus } from '../failure.js';
import { readText } from '../input.js';
import { amendOption, enableOption, examples } from '../options.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { findScripts } from '../script-files.js';

interface Options extends EffortOptions, AmendOptions {
  readonly repo?: string;
  readonly source?: string;
  readonly suite?: string;
  readonly asWritten?: boolean;
  readonly json?: boolean;
}

const defaultRuns = 400;

function printFinding({ names, summary, witness }: Reported): void {
  const detail = (label: string, text: string | undefined): void => {
    const lines = text?.trimEnd().split('\n').map(printable);
    if (lines !== undefined) stdout.line(`  ${label.padEnd(8)}${lines.join(`\n${' '.repeat(10)}`)}`);
  };
  stdout.line(`${stdout.colours.bold(printable(names[0] ?? ''))}: ${printable(summary)}`);
  detail('asked:', witness.input);
  detail('vdash:', witness.vdash);
  detail('text:', witness.text);
  detail('also:', names.length > 1 ? names.slice(1).join(', ') : undefined);
  detail('at:', witness.where);
  detail('script:', witness.script);
  stdout.line('');
}

function printAudit(audit: Audit, items: readonly Item[]): void {
  const say = (line: string): void => stdout.line(printable(line));
  const checked = new Set(audit.checked);
  const share = (what: string, kind: Item['kind'], file = /./): string => {
    const all = items.filter((item) => item.kind === kind && file.test(item.file));
    return `${all.filter(({ name }) => checked.has(name)).length} of ${all.length} ${what}`;
  };
  audit.findings.forEach(printFinding);
  const grammars = [share('binary grammars', 'grammar', /binary/), share('text grammars', 'grammar', /text/)];
  say(
    `Checked: ${[share('rules', 'rule'), share(`defs (${audit.builtins.length} as builtins)`, 'def'), ...grammars].join(', ')}`,
  );
  const inputs = `${counted(audit.scripts)} scripts and ${counted(audit.programs)} generated programs`;
  say(`  in ${counted(audit.cases)} cases, with ${inputs} (${audit.seconds.toFixed(1)} s)`);
  if (audit.cutShort > 0) say(`  ${counted(audit.cutShort)} long runs were followed only at their start`);
  say('Not checked:');
  for (const why of new Set(audit.unchecked.map((each) => each.why))) {
    const names = audit.unchecked.filter((each) => each.why === why).map(({ name }) => name);
    say(
      `  ${names.slice(0, 6).join(', ')}${names.length > 6 ? ` and ${names.length - 6} more` : ''}: ${why}`,
    );
  }
  if (audit.undecided.length > 0) say('Undecided, and not taken for a "no":');
  for (const { name, why, count } of audit.undecided) say(`  ${name}, in ${counted(count)} cases: ${why}`);
  if (audit.corrections.length > 0)
    say(`Corrected by ${audit.corrections.length} errata; --as-written leaves them off.`);
  if (audit.changed.length > 0) say(`Not as at the pinned commit: ${audit.changed.join(', ')}`);
  say(`Verdict: ${audit.verdict}${audit.stopped ? ` so far (${audit.stopped.message})` : ''}`);
}

async function run(name: string, options: Options): Promise<void> {
  const [{ sourceFiles }, { runAudit }] = await Promise.all([
    import('../../bridge/node/checkout.js'),
    import('../../audit/node/run.js'),
  ]);
  const { amend, enable, asWritten = false, suite } = options;
  const files = sourceFiles(openCheckout(name, options.repo), options.source);
  const scripts = findScripts(suite === undefined ? [] : [suite])
    .map((path) => readText(path))
    .map(({ name, text }) => ({ name, text }));
  await rulesOf({ amend, enable });
  const { ledger, declarations } = loadRuleIndex();
  const comments = declarations.map(({ file, line, tags }) => ({ file, line, tags }));
  const { audit, items } = await runAudit(
    { files, asWritten, amend, enable, scripts, comments },
    ledger,
    effortOf(options, defaultRuns),
  );
  if (audit.verdict === 'disagrees' || audit.stopped) setStatus('no');
  if (options.json) printJson(audit);
  else printAudit(audit, items);
}

export function defineAudit(command: Command): void {
  command
    .argument('<dir>', 'a checkout of the standard, or a revision with --repo')
    .option('--suite <dir>', 'also go through the .wast scripts in this folder')
    .option('--as-written', "leave off the errata's corrections");
  effortOptions(command, defaultRuns, { divisible: false })
    .addOption(enableOption())
    .addOption(amendOption())
    .action(interruptible(run));
  examples(
    command,
    'vdash spec audit ../spec --suite ../spec/test/core',
    'vdash spec audit ../spec --as-written --json',
    'vdash spec audit ../wide-arithmetic --enable wide-arithmetic',
  );
}
