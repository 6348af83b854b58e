/** The pages at the back of the book, which are all generated: the rules, the instructions, and the definitions. */
import { instructionTable } from '../../src/syntax/instruction-table.js';
import type { Row } from '../../src/syntax/table/row.js';
import { itemsOfInstruction } from '../../src/tools/spec/instruction-rules.js';
import type { LedgerItem } from '../../src/tools/spec/ledger.js';
import { declarationsOf } from '../../src/tools/spec/rule-index.js';
import { baseOf } from '../../src/tools/spec/spectec.js';
import type { Page } from './chapter.js';
import { opcodeKey, placeInStandard } from './client/search.js';
import type { Entry } from './client/search.js';
import { cells, escape, link, slug, table } from './html.js';
import { commentProse, formula } from './prose.js';
import { declarationCode } from './rules.js';
import { BookError, referencePages } from './sources.js';
import type { Sources } from './sources.js';

type Defined = keyof typeof referencePages;

const part = 'Reference';

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

function page(name: string, title: string, lead: string, groups: [string, string][], entries: Entry[]): Page {
  const sections = groups.map(([heading]) => ({ id: `in-${slug(heading)}`, title: heading }));
  const body = groups.map(
    ([heading, html], i) => `<h2 id="${sections[i]?.id}">${escape(heading)}</h2>${html}`,
  );
  return { name, title, part, sections, entries, html: `<h1>${title}</h1><p>${lead}</p>${body.join('\n')}` };
}

function standardKeys(url: string | undefined): Pick<Entry, 'keys' | 'pages'> {
  const place = placeInStandard(url ?? '');
  return place === undefined ? { keys: [], pages: [] } : { keys: [`#${place.anchor}`], pages: [place.page] };
}

const itemsOf = ({ index }: Sources, { fixed }: Row): LedgerItem[] =>
  itemsOfInstruction(index.ledger.items, fixed);

function rulesPage(sources: Sources): Page {
  const titleOf = (href: string) =>
    sources.chapters.find(({ name }) => href.startsWith(`${name}.html`))?.title ?? '';
  const groups = groupBy(sources.rules, (rule) => titleOf(sources.homeOf(rule))).map(
    ([title, rules]): [string, string] => {
      const items = rules.map(
        (rule) => `<li>${link(sources.homeOf(rule), `<code>${rule.name}</code>`)}</li>`,
      );
      return [title, `<ul class="names">${items.join('')}</ul>`];
    },
  );
  const rows = instructionTable.map((row) => ({ row, names: itemsOf(sources, row).map(({ name }) => name) }));
  const entries = sources.rules.map((rule): Entry => {
    const { name, tag, proposal } = rule;
    const { keys, pages } = standardKeys(rule.link);
    const mnemonics = rows.filter(({ names }) => names.includes(name)).map(({ row }) => row.mnemonic);
    const family = name.replace(/-.*/, '');
    const own = proposal === undefined ? mnemonics : [family.replace(/.*\//, '')];
    const href = sources.homeOf(rule);
    return {
      kind: 'rule',
      title: name,
      where: titleOf(href),
      href,
      text: tag.explanation.replaceAll('`', ''),
      keys: [...new Set([name, family, baseOf(name), ...own, ...keys])],
      pages,
    };
  });
  const { commit, items } = sources.index.ledger;
  const count = items.filter(({ kind }) => kind === 'rule').length;
  const lead = `The ${count} rules of the standard at commit <code>${commit.slice(0, 9)}</code>, and those of the proposals, by the chapter that has them.`;
  return page('rules', 'Rules', lead, groups, entries);
}

const hex = (n: number): string => `0x${n.toString(16).toUpperCase().padStart(2, '0')}`;
const showOpcode = ({ prefix, opcode }: Row): string =>
  prefix === undefined ? hex(opcode) : `${hex(prefix)} ${hex(opcode)}`;

function instructionsPage(sources: Sources): Page {
  const rows = instructionTable.toSorted((a, b) => (a.prefix ?? 0) - (b.prefix ?? 0) || a.opcode - b.opcode);
  const idOf = ({ mnemonic, variant }: Row): string => (variant ? `${mnemonic}-2` : mnemonic);
  const line = (row: Row): string => {
    const names = itemsOf(sources, row).map(({ name }) => name);
    const typing = sources.rules.find(
      ({ name }) =>
        names.includes(name) &&
        name.startsWith('Instr_ok') &&
        (row.variant ? !name.endsWith('-impl') : !name.endsWith('-expl')),
    );
    const type =
      typing && link(sources.homeOf(typing), formula(sources, typing.tag.notation.replace(/^.*? : /, '')));
    const steps = [
      ...new Set(
        names
          .filter((name) => !name.startsWith('Instr'))
          .map((name) => name.replace(/-(val|trap|oob|null\d?|addr|true|false|zero|succ|succeed|fail)$/, '')),
      ),
    ];
    const families = groupBy(steps, (name) => name.replace(/-.*/, '')).map(([family, [first = '']]) => {
      const href = sources.hrefOf(names.find((name) => name.startsWith(first)) ?? '') ?? '';
      return link(href, `<code>${escape(family)}</code>`);
    });
    const immediates = row.immediates.map(({ kind }) => kind).join(' ');
    const name = `<code><b>${row.mnemonic}</b> ${immediates}</code>`;
    return `<tr id="${idOf(row)}">${cells(`<code>${showOpcode(row)}</code>`, name, type ?? '', families.join(' '))}</tr>`;
  };
  const groups = groupBy(rows, ({ prefix }) =>
    prefix === undefined ? 'One byte' : `After ${hex(prefix)}`,
  ).map(([title, some]): [string, string] => [
    title,
    table(['opcode', 'instruction', 'type', 'runs by'], some.map(line), 'instructions'),
  ]);
  const entries = rows.map((row): Entry => ({
    kind: 'instruction',
    title: row.mnemonic,
    where: showOpcode(row),
    href: `instructions.html#${idOf(row)}`,
    text: '',
    keys: [row.mnemonic, opcodeKey(row.prefix, row.opcode)],
    pages: [],
  }));
  const lead =
    'Every instruction of 3.0, by opcode. After a prefix the opcode is a LEB128 number, so one from 0x80 up takes two bytes.';
  return page('instructions', 'Instructions', lead, groups, entries);
}

function glossOf({ index }: Sources, { name }: LedgerItem) {
  const gloss = index.glosses?.[name];
  if (gloss === undefined) throw new BookError(`spec/glossary.md has no line for ${name}`);
  return gloss;
}

/** At home a definition has its anchor. Elsewhere it links there. */
function definition(sources: Sources, item: LedgerItem, atHome: boolean): string {
  const { signature, meaning } = glossOf(sources, item);
  const home = `${referencePages[item.kind as Defined]}.html#${item.name}`;
  const [, sign = '', form = ''] = /^\S+ (\S+) (.*)$/.exec(signature) ?? [];
  const set = item.kind === 'syntax' ? formula(sources, form) : `<span class="math">${escape(form)}</span>`;
  const [declaration] = declarationsOf(sources.index, item).filter(({ code }) => code !== '');
  // The hundred fragments of the instructions' grammars are one table in the source, which their whole shows once.
  const isRepeat = item.kind === 'grammar' && /^(Binstr|Tplaininstr_)\/(?!parametric)/.test(item.name);
  return [
    `<div class="definition"${atHome ? ` id="${item.name}"` : ''}><p class="heading">`,
    `<span><a class="title" href="${home}">${item.name}</a> ${sign} ${set}</span>`,
    `<a class="standard" href="${escape(item.link)}" aria-label="${item.name} in the standard">standard</a></p>`,
    `<p>${commentProse(sources, meaning)}</p>`,
    declaration === undefined || isRepeat ? '' : declarationCode(sources, declaration, false),
    '</div>',
  ].join('');
}

export function definitionCards(sources: Sources, names: readonly string[]): string {
  const cards = names.map((name) => {
    const item = sources.index.ledger.items.find((each) => each.name === name && each.kind in referencePages);
    if (item === undefined) throw new BookError(`there is no syntax, def or grammar ${name}`);
    return definition(sources, item, false);
  });
  return `<div class="definitions">${cards.join('')}</div>`;
}

const folders: Record<string, string> = { syntax: 'Structure', valid: 'Validation', exec: 'Execution', binary: 'Binary format', text: 'Text format', appendix: 'Appendix' }; // prettier-ignore

const definitionPages: Record<Defined, readonly [title: string, lead: string]> = {
  syntax: ['Syntaxes', 'The sorts of thing that the rules speak of, each with its form.'],
  def: [
    'Defs',
    'The functions that the rules call. A signature has the sorts that one takes and gives; `t*` as a result is a set of allowed answers.',
  ],
  grammar: [
    'Grammars',
    'The productions of the binary format, whose names begin with `B`, and of the text format, with `T`. A signature has what one is given, what it reads, and what it yields.',
  ],
};

function definitionsPage(sources: Sources, kind: Defined): Page {
  const items = sources.index.ledger.items.filter((item) => item.kind === kind);
  const [title, lead] = definitionPages[kind];
  const topicOf = ({ link: url }: LedgerItem): string => {
    const [folder = '', file = ''] = placeInStandard(url)?.page.split('/') ?? [];
    return `${folders[folder] ?? folder}: ${file}`;
  };
  const order = Object.values(folders);
  const groups = groupBy(items, topicOf)
    .sort(
      ([a], [b]) =>
        order.findIndex((each) => a.startsWith(each)) - order.findIndex((each) => b.startsWith(each)),
    )
    .map(([topic, some]): [string, string] => [
      topic,
      `<div class="definitions">${some.map((item) => definition(sources, item, true)).join('\n')}</div>`,
    ]);
  const entries = items.map((item): Entry => {
    const { keys, pages } = standardKeys(item.link);
    return {
      kind,
      title: item.name,
      where: title,
      href: `${referencePages[kind]}.html#${item.name}`,
      text: glossOf(sources, item).meaning.replaceAll('`', ''),
      keys: [...new Set([item.name, baseOf(item.name), baseOf(item.name).replace(/^\$|_+$/g, ''), ...keys])],
      pages,
    };
  });
  return page(referencePages[kind], title, commentProse(sources, lead), groups, entries);
}

export const referencePagesOf = (sources: Sources): Page[] => [
  instructionsPage(sources),
  rulesPage(sources),
  ...(['syntax', 'def', 'grammar'] as const).map((kind) => definitionsPage(sources, kind)),
];
