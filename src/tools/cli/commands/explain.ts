/**
 * `vdash explain`: what a rule says and why, the code that implements it, and its place in the standard.
 *
 * @module
 */
import type { Command } from 'commander';
import { addedUnder, changeNotes, textOf } from '../../companion/standard-text.js';
import type { StandardText } from '../../companion/standard-text.js';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { UnknownNameError, declarationsIn, explain, explainableNames, roleOf } from '../../spec/explain.js';
import type { ExplainedItem, Explanation } from '../../spec/explain.js';
import { loadPremises, loadRuleIndex } from '../../spec/node/load-index.js';
import type { ExplainedPremise } from '../../spec/premises.js';
import type { RuleIndex } from '../../spec/rule-index.js';
import { diagnose } from '../diagnostics.js';
import { setStatus } from '../failure.js';
import { examples, jsonOption, sourceOption } from '../options.js';

interface Options {
  readonly json?: boolean;
  readonly code?: boolean;
  readonly list?: boolean;
  readonly premises?: boolean;
  readonly spec?: string;
  readonly source?: string;
}

const WIDTH = 100;

/** With more declarations than this, as for `Instr_ok`, the code is shown only if asked for. */
const MOST_SHOWN = 8;

const { blue, bold, cyan, dim, yellow } = stdout.colours;

/** Prints doc-comment prose in lines that fit. Lists and indented lines keep their breaks. */
function printProse(text: string): void {
  const plain = text.replace(/\{@link ([^}]*)\}/g, '$1').replace(/(?<=\S)\n(?![\s*-])/g, ' ');
  const fitting = new RegExp(`.{1,${WIDTH - 2}}(?: |$)|\\S+ ?|^$`, 'gm');
  for (const line of plain === '' ? [] : (plain.match(fitting) ?? [])) stdout.line(`  ${line}`.trimEnd());
}

function printText(found: StandardText | undefined): void {
  if (found === undefined) return stdout.line(`  ${dim(`The standard's text: ${changeNotes.removed}`)}`);
  const { file, line, text, change } = found;
  stdout.line(
    `  ${dim(`The standard's text, ${printable(file)}:${line}`)}${change ? `  ${yellow(`(${changeNotes[change]})`)}` : ''}`,
  );
  for (const each of text.split('\n')) stdout.line(`    ${printable(each.replaceAll('\t', '  '))}`.trimEnd());
}

function printAdded(texts: readonly StandardText[]): void {
  for (const text of texts) {
    stdout.line(`\n${bold(printable(text.name))}  ${dim(`(${text.kind})`)}`);
    printText(text);
  }
}

function printItem(item: ExplainedItem, texts: readonly StandardText[] | undefined): void {
  stdout.line(`${bold(item.name)}  ${dim(`(${roleOf(item)})`)}`);
  if (item.notation) stdout.line(`    ${cyan(item.notation)}`);
  if (item.conditions) stdout.line(`    ${cyan(item.conditions.replaceAll('`', ''))}`);
  printProse(item.explanation);
  stdout.line(`  ${blue(item.link)}`);
  if (texts) printText(textOf(texts, item));
}

function printPremises(premises: readonly ExplainedPremise[]): void {
  for (const { rule, index, summary, witness, noticedBySuite, reason } of premises) {
    if (witness === null && reason === undefined) continue;
    stdout.line(`\n${bold(`${rule}, premise ${index}`)}  ${dim("(in the standard's order)")}`);
    printProse(
      summary === null
        ? `No witness is known. A model-labelled reason: ${reason}`
        : `Without it: ${summary}.`,
    );
    if (witness !== null && noticedBySuite === false)
      printProse('The official tests would not notice its loss.');
    if (witness !== null) stdout.line(witness.trimEnd().replace(/^(?=.)/gm, '    '));
  }
}

function printExplanation(
  explanation: Explanation,
  code: boolean | undefined,
  texts?: readonly StandardText[],
): void {
  const { name, kind, link, items } = explanation;
  if (items.length > 1 || items[0]?.name !== name) {
    stdout.line(`${bold(name)}  ${dim(`(${kind})`)}${kind === 'judgment' ? `\n  ${blue(link)}` : ''}\n`);
  }
  items.forEach((item, i) => {
    if (i > 0) stdout.line();
    printItem(item, texts);
  });
  printAdded(addedUnder(texts ?? [], name, items));
  const declarations = declarationsIn(explanation);
  const withCode = code ?? declarations.length <= MOST_SHOWN;
  if (!withCode && declarations.length > 0) stdout.line();
  for (const declaration of declarations) {
    const place = `${declaration.file}:${declaration.line}`;
    stdout.line(`${withCode ? '\n' : ''}${bold(declaration.name)}  ${dim(place)}`);
    if (!withCode) continue;
    printProse(declaration.doc);
    if (declaration.code) stdout.line(declaration.code.replace(/^(?=.)/gm, '    '));
  }
  const entries = [...new Set(items.flatMap((item) => item.entries))];
  if (withCode && entries.length > 0) stdout.line(`\nIn an amendment: ${entries.join(', ')}`);
}

async function textsIn(index: RuleIndex, spec: string, source: string | undefined): Promise<StandardText[]> {
  const { standardTexts } = await import('../../companion/node/standard.js');
  return standardTexts(index, (await import('../../spec/node/checkout.js')).folderCheckout(spec), source);
}

async function run(name: string | undefined, options: Options): Promise<void> {
  const { json, code, list, premises: asked, spec, source } = options;
  const index = loadRuleIndex();
  if (spec === undefined && source !== undefined) throw new UsageError('--source needs --spec');
  const texts = spec === undefined ? undefined : await textsIn(index, spec, source);
  if (list) {
    const added = texts?.flatMap((text) => (text.change === 'added' ? text.name : [])) ?? [];
    const names = [...new Set([...explainableNames(index), ...added])].filter((each) =>
      each.toLowerCase().includes(name?.toLowerCase() ?? ''),
    );
    if (names.length === 0) setStatus('no');
    return json ? printJson({ names }) : stdout.write(names.map((each) => `${each}\n`).join(''));
  }
  if (name === undefined)
    throw new UsageError("name a rule, a judgment, a mnemonic or a def, as in '$growtable'");
  try {
    const explanation = explain(index, name);
    const premises = loadPremises().filter(({ rule }) =>
      explanation.items.some((item) => item.name === rule),
    );
    const standard = texts && [
      ...explanation.items.flatMap((item) => textOf(texts, item) ?? []),
      ...addedUnder(texts, name, explanation.items),
    ];
    if (json) return printJson({ ...explanation, premises, standard });
    printExplanation(explanation, code, texts);
    if (asked ?? premises.length <= MOST_SHOWN) printPremises(premises);
  } catch (error) {
    const standard = error instanceof UnknownNameError ? addedUnder(texts ?? [], name) : [];
    if (standard.length > 0)
      return json ? printJson({ name, items: [], premises: [], standard }) : printAdded(standard);
    if (!(json && error instanceof UnknownNameError)) throw error;
    printJson({ error: diagnose(error), suggestions: error.suggestions });
    setStatus('no');
  }
}

export function define(command: Command): void {
  command
    .description('Say what a rule of the standard means and why, show its code, and link to the standard.')
    .argument('[name]', 'a rule, judgment or instruction; or a def, grammar or syntax of the SpecTec source')
    .option('--code', `show the code even if that is more than ${MOST_SHOWN} functions`)
    .option('--no-code', 'only say where the code is')
    .option('--premises', `show what each premise keeps out, even if there are more than ${MOST_SHOWN}`)
    .option('--no-premises', 'leave that out')
    .option('--list', 'list the known names; with [name], only those that contain it')
    .option('--spec <dir>', "show the formal text in this checkout of the standard beside vdash's")
    .addOption(sourceOption('wasm-latest if that changes anything, else wasm-3.0'))
    .addOption(jsonOption())
    .action(run);
  examples(
    command,
    'vdash explain Limits_sub/max',
    'vdash explain i32.add --spec ../spec',
    "vdash explain '$growtable'",
  );
}
