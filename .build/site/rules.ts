/** A rule as the book shows it: the figure, the reason, an example, the witnesses of its premises, and the code. */
import { premisesOf } from '../../src/tools/audit/notation/tokens.js';
import type { ProposalName } from '../../src/syntax/proposal-names.js';
import type { ExplainedPremise } from '../../src/tools/spec/premises.js';
import { patternCovers } from '../../src/tools/spec/prose.js';
import type { Declaration } from '../../src/tools/spec/rule-index.js';
import { escape, link, once } from './html.js';
import { commentProse, formula, sourceBlock } from './prose.js';
import { replay } from './replay.js';
import type { Replay, Sighting } from './replay.js';
import { scriptFigure } from './scripts.js';
import { BookError } from './sources.js';
import type { Rule, Sources } from './sources.js';

/** Longer code is folded away until it is asked for. */
const MOST_LINES_SHOWN = 36;

const isEffect = (premise: string): boolean =>
  /^[^[]*(\[[^[\]]*\][^[]*)*:=/.test(premise) && !/ = /.test(premise);

/** The premises under the standard's numbers, and what the rule does to the state. */
function partsOf({ outline }: Sources, { name, tag }: Rule) {
  const stated = premisesOf(tag.conditions);
  const premises =
    outline.premises[name] ?? stated.filter((premise) => !isEffect(premise)).map((premise) => [premise]);
  const effects = stated.filter(isEffect);
  if (
    premises.flat().toSorted().join() !==
    stated
      .filter((each) => !isEffect(each))
      .toSorted()
      .join()
  )
    throw new BookError(`spec/outline.json has other premises for ${name} than its doc comment`);
  return { premises, effects };
}

/** A proposal's text may have a condition only in prose. */
const isInWords = (premise: string): boolean => /^otherwise$|\b(the|each|once|threads)\b/.test(premise);

/** A premise may be a judgment's name, or say which judgment it means. */
function premise(sources: Sources, group: readonly string[]): string {
  const judgment = (name: string) => link(sources.hrefOf(name) ?? '', `<code>${name}</code>`);
  const set = group.map((text) => {
    if (isInWords(text)) return `<span class="word">${escape(text)}</span>`;
    if (sources.hrefOf(text) !== undefined) return judgment(text);
    const by = / by (\w+)/.exec(text);
    return by
      ? `${formula(sources, text.replace(by[0], ''))} (${judgment(by[1] ?? '')})`
      : formula(sources, text);
  });
  return set.join(' <span class="word">and</span> ');
}

const mark = (i: number): string => `<span class="mark">${i + 1}</span>`;

function ruleFigure(sources: Sources, rule: Rule): string {
  const { premises, effects } = partsOf(sources, rule);
  const [from = '', to] = rule.tag.notation.split(' ~> ');
  if (to === undefined || /^Step\/(pure|read|ctxt)/.test(rule.name)) {
    const above = premises.map((group, i) => `<span>${mark(i)}${premise(sources, group)}</span>`).join(' ');
    const conclusion = formula(sources, rule.tag.notation);
    return `<div class="figure"><div class="inference"><div class="above">${above}</div><div class="below">${conclusion}</div></div></div>`;
  }
  const conditions = premises.map((group, i) => {
    const word = /^(otherwise|once)/.test(group[0] ?? '')
      ? ''
      : `<span class="word">${i === 0 || premises[i - 1]?.[0] === 'otherwise' ? 'if' : 'and'}</span> `;
    return `<div>${mark(i)}${word}${premise(sources, group)}</div>`;
  });
  const changes = effects.map(
    (effect) => `<div><span class="word">with</span> ${formula(sources, effect)}</div>`,
  );
  const step = `<div class="step">${formula(sources, from)} ${formula(sources, `~> ${to}`)}</div>`;
  return `<div class="figure"><div class="reduction">${step}<div class="conditions">${[...conditions, ...changes].join('')}</div></div></div>`;
}

const replays = new Map<string, Replay>();

function replayed(script: string, proposal?: ProposalName): Replay {
  const known = once(replays, script, () => replay(script, { proposal }));
  if (!known.passed) throw new BookError(`this script does not pass:\n${script}`);
  return known;
}

const folded = (summary: string, body: string, open = false): string =>
  `<details${open ? ' open' : ''}><summary>${summary}</summary>${body}</details>`;

async function example(sources: Sources, rule: Rule): Promise<string> {
  const { name, tag, proposal } = rule;
  const found = sources.examples.examples.find(({ rules }) => rules.includes(name));
  if (found === undefined) {
    const reason = tag.tag === 'vacuous' ? 'The rule can never apply.' : sources.examples.unreachable[name];
    if (reason === undefined) throw new BookError(`${name} has neither an example nor a reason for none`);
    return `<p class="no-example">No example. ${commentProse(sources, reason)}</p>`;
  }
  const { applied } = replayed(found.script, proposal);
  const through = applied.has(name) ? undefined : found.through?.[name];
  const seen = applied.get(through ?? name);
  const isRun = found.script.includes('(invoke');
  const unseen = isRun
    ? 'The rule applies when the state of this run is typed, as `vdash wast --check` does after each step.'
    : 'The rule applies here to a type that the derivation has to guess. The validator takes it for granted.';
  const notes = [
    through && `vdash applies this rule without naming it, as part of \`${through}\`.`,
    seen === undefined && unseen,
  ].flatMap((note) => (note ? [`<p class="note">${commentProse(sources, note)}</p>`] : []));
  const view = seen ?? { panel: isRun ? 'run' : 'derivation' };
  return folded('Example', notes.join('') + (await scriptFigure(found.script, view, proposal)));
}

/** Where a witness is about its rule: where that fails or applies, or where another of its family steps in. */
function sightingIn(witness: string, name: string): Sighting {
  const { applied, failed } = replayed(witness);
  if (failed.has(name)) return { panel: 'derivation', seek: name };
  const family = name.replace(/-.*/, '');
  const near = [...applied].find(([each]) => name.startsWith('Step') && patternCovers(family, each));
  return applied.get(name) ?? near?.[1] ?? { panel: witness.includes('(invoke') ? 'run' : 'derivation' };
}

async function witnessOf(sources: Sources, found: ExplainedPremise | undefined): Promise<string> {
  if (found === undefined) return '';
  const { rule, verdict, witness, summary, reason, noticedBySuite } = found;
  if (witness === null)
    return reason === undefined
      ? '<p class="note">It rules nothing out: it always holds, or only gives names to things.</p>'
      : `<p class="note">No witness is known. A model-labelled reason: ${commentProse(sources, reason)}</p>`;
  const loss = verdict === 'unsound' ? 'a valid program could go wrong, and ' : '';
  const unnoticed = noticedBySuite === false ? ' The official tests would not notice its loss.' : '';
  return [
    `<p>Without it, ${loss}this script would not pass.${unnoticed}</p>`,
    await scriptFigure(witness, sightingIn(witness, rule)),
    `<p class="note">With the premise dropped: ${escape(summary ?? '')}.</p>`,
  ].join('');
}

async function witnesses(sources: Sources, rule: Rule): Promise<string> {
  const results = sources.premises.filter((each) => each.rule === rule.name);
  if (results.length === 0) return '';
  const { premises } = partsOf(sources, rule);
  if (results.length !== premises.length)
    throw new BookError(
      `spec/premises.json has ${results.length} premises of ${rule.name}, and its doc comment ${premises.length}`,
    );
  const items = premises.map(async (group, i) => {
    const witness = await witnessOf(
      sources,
      results.find(({ index }) => index === i + 1),
    );
    return `<li><p>${mark(i)}${premise(sources, group)}</p>${witness}</li>`;
  });
  const summary = premises.length === 1 ? 'Without the premise' : 'Without each premise';
  return folded(summary, `<ol class="witnesses">${(await Promise.all(items)).join('')}</ol>`);
}

const remarks: Record<string, string> = { absorbs: 'absorbed by an algorithm', vacuous: 'never applies' };

async function card(sources: Sources, rule: Rule): Promise<string> {
  const { name, tag } = rule;
  const remark = remarks[tag.tag] === undefined ? '' : `<span class="remark">${remarks[tag.tag]}</span>`;
  const source = rule.proposal === undefined ? 'standard' : 'proposal';
  const uses = rule.uses.flatMap((used) => {
    const href = sources.hrefOf(used);
    return href === undefined ? [] : [link(href, `<code>${escape(used)}</code>`)];
  });
  return [
    `<div class="rule" id="${name}">`,
    `<p class="heading"><a class="title" href="#${name}">${name}</a>${remark}`,
    `<a class="standard" href="${escape(rule.link)}" aria-label="${name} in the ${source}">${source}</a>`,
    '</p>',
    ruleFigure(sources, rule),
    `<p class="reason">${commentProse(sources, tag.explanation)}</p>`,
    uses.length === 0 ? '' : `<p class="uses">Uses ${uses.join(', ')}</p>`,
    `<div class="more">${await example(sources, rule)}${await witnesses(sources, rule)}</div></div>`,
  ].join('');
}

export function declarationCode(
  sources: Sources,
  { file, name, doc, code }: Declaration,
  open: boolean,
): string {
  const about = doc === '' ? '' : `<p class="note">${commentProse(sources, doc)}</p>`;
  const summary = `Code: <code>${escape(name)}</code> in ${escape(file)}`;
  const body = about + (code === '' ? '' : sourceBlock(sources, code));
  return `<div class="code">${folded(summary, body, open && code.split('\n').length <= MOST_LINES_SHOWN)}</div>`;
}

/** Neighbouring rules that are one function of the source share a box, with that function below them. */
export async function ruleBoxes(sources: Sources, rules: readonly Rule[]): Promise<string> {
  const cards = await Promise.all(rules.map((rule) => card(sources, rule)));
  const parts = rules.map(({ declaration }, i) => {
    const before = rules[i - 1]?.declaration === declaration ? '' : '<div class="box">';
    const after =
      rules[i + 1]?.declaration === declaration ? '' : `${declarationCode(sources, declaration, true)}</div>`;
    return before + cards[i] + after;
  });
  return parts.join('\n');
}

/** The figure alone, where the prose speaks of a rule that is at home elsewhere. */
export const quotedRule = (sources: Sources, rule: Rule): string =>
  `<div class="quoted"><p class="heading">${link(sources.homeOf(rule), rule.name)}</p>${ruleFigure(sources, rule)}</div>`;
