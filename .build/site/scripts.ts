/** The scripts in the book, and what is shown of their runs. Each is run as the book is built, and has to pass. */
import { encode } from '../../src/binary/encode.js';
import { readConfiguration } from '../../src/execution/machine/configuration.js';
import type { Machine } from '../../src/execution/machine/machine.js';
import { showConfiguration } from '../../src/execution/show.js';
import type { Module } from '../../src/syntax/modules.js';
import type { ProposalName } from '../../src/syntax/proposal-names.js';
import { linkTo } from '../../src/tools/companion/link.js';
import type { PageState } from '../../src/tools/companion/link.js';
import { readModule } from '../../src/tools/script/modules.js';
import { parseScript } from '../../src/tools/script/parse.js';
import type { Verdict } from '../../src/tools/script/verdict.js';
import { DerivationBuilder } from '../../src/validation/derivation.js';
import type { Derivation } from '../../src/validation/derivation.js';
import { cells, codeBlock, escape, table } from './html.js';
import { inlineCode } from './prose.js';
import { replay } from './replay.js';
import { BookError } from './sources.js';
import type { Sources } from './sources.js';

type View = Pick<PageState, 'panel' | 'seek'>;

async function opener(script: string, view: View, proposal?: ProposalName): Promise<string> {
  const fragment = await linkTo(script, { ...view, ...(proposal && { enable: [proposal] }) });
  const where = view.seek === undefined ? '' : ` at <code>${view.seek}</code>`;
  return `<a class="open" href="../companion/index.html${fragment}">Open in the companion${where}</a>`;
}

/** `outcome` is HTML that goes between the script and its link. */
export const scriptFigure = async (
  script: string,
  view: View,
  proposal?: ProposalName,
  outcome = '',
): Promise<string> =>
  `<div class="script">${codeBlock(script, 'wast')}${outcome}${await opener(script, view, proposal)}</div>`;

/** What vdash says of each module that it refuses. */
function refusals(sources: Sources, verdicts: readonly Verdict[]): string {
  const lines = verdicts.map(({ result }) => {
    if (result.kind !== 'refused') return '';
    const rule =
      'rule' in result.error && typeof result.error.rule === 'string' ? result.error.rule : undefined;
    const by = rule === undefined ? '' : ` (${inlineCode(sources, rule)})`;
    return `<p class="refusal"><strong>${result.error.kind}</strong>: ${escape(result.error.message)}${by}</p>`;
  });
  return lines.join('');
}

/** `text`, with a mark around the words that `before` has not. */
function marked(text: string, before: string | undefined): string {
  const [now = [], old = now] = [text, before].map(
    (each) => each?.match(/\([^()]*\)|[^\s()]+|./g) ?? undefined,
  );
  const shared = (a: readonly string[], b: readonly string[]): number =>
    [...a, undefined].findIndex((word, i) => word === undefined || word !== b[i]);
  const from = shared(now, old);
  const to = now.length - shared(now.slice(from).reverse(), old.slice(from).reverse());
  const [start, middle, end] = [now.slice(0, from), now.slice(from, to), now.slice(to)].map((words) =>
    escape(words.join('')).replace(/\b(label|frame|handler|caught)_(\d+)/g, '<b>$1</b><sub>$2</sub>'),
  );
  return `${start}${middle && `<mark>${middle}</mark>`}${end}`;
}

/** The configuration after each step of the script's calls, without the store and the empty outermost frame. */
function traceOf(sources: Sources, script: string, proposal?: ProposalName): string {
  const rows: string[] = [];
  let before: string | undefined;
  const show = (rule: string, m: Machine): void => {
    if (m.purpose !== 'invocation') return;
    const text = showConfiguration(readConfiguration(m)).replace(/^s; \{\}; /, '');
    const by = rule === '' ? '' : `↪ ${inlineCode(sources, rule)}`;
    rows.push(
      `<li><span class="by">${by}</span><code>${marked(text, rule === '' ? undefined : before)}</code></li>`,
    );
    before = text;
  };
  replay(script, { proposal, observer: { started: (m) => show('', m), step: show } });
  return `<ol class="trace">${rows.join('')}</ol>`;
}

function firstModule(script: string): Module {
  const [first] = parseScript(script);
  const command = first !== undefined && 'subject' in first ? first.subject : first;
  if (command?.kind !== 'module') throw new BookError(`this script does not begin with a module:\n${script}`);
  return readModule(command, {});
}

/** The last derivation by `rule`, with its conclusion first and its premises below. */
function derivationOf(sources: Sources, script: string, rule: string): string {
  const builder = new DerivationBuilder();
  replay(script, { observer: builder });
  const all = (nodes: readonly Derivation[]): Derivation[] =>
    nodes.flatMap((node) => [node, ...all(node.premises)]);
  const root = all(builder.roots).findLast(({ goal }) => goal.rule === rule);
  if (root === undefined) throw new BookError(`there is no derivation by ${rule} in:\n${script}`);
  const { types } = firstModule(script).names;
  const item = ({ goal, holds, premises }: Derivation): string => {
    const failure = holds
      ? ''
      : ` <strong>fails${goal.failure ? `: ${escape(goal.failure(types))}` : ''}</strong>`;
    const below = premises.length === 0 ? '' : `<ul>${premises.map(item).join('')}</ul>`;
    const by = inlineCode(sources, goal.rule ?? goal.judgment);
    return `<li><code>${escape(goal.show(types))}</code> <span class="by">${by}</span>${failure}${below}</li>`;
  };
  return `<ul class="derivation">${item(root)}</ul>`;
}

/**
 * A `wast` block. Its options are `at=RULE`, where the companion opens; `trace`, to show each step; `derivation=RULE`,
 * to show that part of the derivation; and `enable=PROPOSAL`.
 */
export function scriptBlock(
  sources: Sources,
  script: string,
  options: ReadonlyMap<string, string>,
): Promise<string> {
  const proposal = options.get('enable') as ProposalName | undefined; // An unknown name is refused below.
  const { passed, verdicts, applied, failed } = replay(script, { proposal });
  if (!passed) {
    const { result } = verdicts.find((each) => !each.passed)!;
    throw new BookError(
      `this script does not pass (${'error' in result ? result.error.message : result.kind}):\n${script}`,
    );
  }
  const derived = options.get('derivation');
  const at = options.get('at') ?? derived;
  const unsought = { panel: script.includes('(invoke') ? 'run' : 'derivation' } as const;
  const view =
    at === undefined
      ? unsought
      : failed.has(at)
        ? ({ panel: 'derivation', seek: at } as const)
        : applied.get(at);
  if (view === undefined) throw new BookError(`${at} is not tried in:\n${script}`);
  const outcome = [
    refusals(sources, verdicts),
    options.has('trace') ? traceOf(sources, script, proposal) : '',
    derived === undefined ? '' : derivationOf(sources, script, derived),
  ];
  return scriptFigure(script, view, proposal, outcome.join(''));
}

/**
 * A `bytes` block has a line `hex | grammar | remark` for each range. Together they must be the encoding of the first
 * module of `script`, up to its names.
 */
export async function bytesBlock(
  sources: Sources,
  lines: string,
  script: string,
  seek?: string,
): Promise<string> {
  const rows = lines
    .trim()
    .split('\n')
    .map((line) => line.split('|').map((part) => part.trim()));
  const module = firstModule(script);
  const actual = Buffer.from(encode({ ...module, names: firstModule('(module)').names })).toString('hex');
  if (rows.map(([hex = '']) => hex.replaceAll(' ', '')).join('') !== actual)
    throw new BookError(`these are not the bytes of the module before them, which are ${actual}:\n${lines}`);
  let offset = 0;
  const set = rows.map(([hex = '', grammar = '', remark = '']) => {
    if (sources.hrefOf(grammar) === undefined) throw new BookError(`there is no grammar ${grammar}`);
    const at = String(offset);
    offset += hex.split(' ').length;
    return `<tr>${cells(at, `<code>${hex}</code>`, inlineCode(sources, grammar), sources.markdown.renderInline(remark))}</tr>`;
  });
  const view = { panel: 'bytes', ...(seek && { seek }) } as const;
  return `<div class="script">${table(['at', 'bytes', 'grammar', 'meaning'], set, 'bytes')}${await opener(script, view)}</div>`;
}
