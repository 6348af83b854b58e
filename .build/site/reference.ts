/** The pages at the back of the book, which are all generated: the rules, the instructions, and the definitions. */
import { instructionTable } from '../../src/syntax/instruction-table.js';
import type { Row } from '../../src/syntax/table/row.js';
import { itemsOfInstruction } from '../../src/tools/spec/instruction-rules.js';
import type { LedgerItem } from '../../src/tools/spec/ledger.js';
import { allItems } from '../../src/tools/spec/proposal-items.js';
import { declarationsOf } from '../../src/tools/spec/rule-index.js';
import { baseOf } from '../../src/tools/spec/spectec.js';
import type { Page } from './chapter.js';
import { opcodeKey, placeInStandard } from './client/search.js';
import type { Entry } from './client/search.js';
import { cells, escape, link, once, slug, table } from './html.js';
import { commentProse, formula } from './prose.js';
import { declarationCode } from './rules.js';
import { BookError, referencePages } from './sources.js';
import type { Rule, Sources } from './sources.js';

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
  return place === undefined || place.anchor === ''
    ? { keys: [], pages: [] }
    : { keys: [`#${place.anchor}`], pages: [place.page] };
}

const rowItems = new Map<string, LedgerItem[]>();

const itemsOf = ({ index }: Sources, row: Row): LedgerItem[] =>
  once(rowItems, showOpcode(row), () => itemsOfInstruction(allItems(index), row.fixed));

function rulesPage(sources: Sources): Page {
  const titleOf = (href: string) =>
    sources.chapters.find(({ name }) => href.startsWith(`${name}.html`))?.title ?? '';
  const placeOf = (rule: Rule) =>
    sources.chapters.findIndex(({ name }) => sources.homeOf(rule).startsWith(`${name}.html`));
  const inOrder = sources.rules.toSorted((a, b) => placeOf(a) - placeOf(b));
  const groups = groupBy(inOrder, (rule) => titleOf(sources.homeOf(rule))).map(
    ([title, rules]): [string, string] => {
      const items = rules.map(
        (rule) => `<li>${link(sources.homeOf(rule), `<code>${rule.name}</code>`)}</li>`,
      );
      return [title, `<ul class="names">${items.join('')}</ul>`];
    },
  );
  const rows = sources.rows.map((row) => ({ row, names: itemsOf(sources, row).map(({ name }) => name) }));
  const entries = sources.rules.map((rule): Entry => {
    const { name, tag } = rule;
    const { keys, pages } = standardKeys(rule.link);
    const mnemonics = rows.filter(({ names }) => names.includes(name)).map(({ row }) => row.mnemonic);
    const family = name.replace(/-.*/, '');
    const href = sources.homeOf(rule);
    return {
      kind: 'rule',
      title: name,
      where: titleOf(href),
      href,
      text: tag.explanation.replaceAll('`', ''),
      keys: [...new Set([name, family, baseOf(name), ...mnemonics, ...keys])],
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

/** The type in an instruction's typing rule, with what its mnemonic says put in. */
function typeIn({ tag }: Rule, { fixed: { type, from, shape } }: Row): string {
  const lane = shape?.replace(/x\d+/, '').replace(/i8|i16/, 'i32');
  const known: Record<string, string | undefined> = {
    nt: type,
    iN: type,
    nt1: type,
    nt2: from,
    'unpack(sh)': lane,
  };
  return tag.notation
    .replace(/^.*? : /, '')
    .replace(/\b(nt\d?|iN)\b|unpack\(sh\)/g, (word) => known[word] ?? word);
}

/** The second row of a mnemonic has an anchor of its own. */
const idOf = ({ mnemonic, variant }: Row): string => (variant ? `${mnemonic}-2` : mnemonic);

function instructionLine(sources: Sources, row: Row): string {
  const names = itemsOf(sources, row).map(({ name }) => name);
  const other = row.variant ? '-impl' : '-expl';
  const typing = sources.rules.find(
    ({ name }) => names.includes(name) && name.startsWith('Instr_ok') && !name.endsWith(other),
  );
  const type =
    typing === undefined ? '' : link(sources.homeOf(typing), formula(sources, typeIn(typing, row)));
  const runsBy = groupBy(
    names.filter((name) => !name.startsWith('Instr')),
    (name) => name.replace(/-.*/, ''),
  ).flatMap(([family, [first = '']]) => {
    const href = sources.hrefOf(first);
    return href === undefined ? [] : [link(href, `<code>${escape(family)}</code>`)];
  });
  const name = `<code><b>${row.mnemonic}</b> ${row.immediates.map(({ kind }) => kind).join(' ')}</code>`;
  return `<tr id="${idOf(row)}">${cells(`<code>${showOpcode(row)}</code>`, name, type, runsBy.join(' '))}</tr>`;
}

function instructionsPage(sources: Sources): Page {
  const isProposed = (row: Row): boolean => !instructionTable.includes(row);
  const rank = (row: Row): number =>
    (Number(isProposed(row)) * 0x100 + (row.prefix ?? 0)) * 0x1000 + row.opcode;
  const rows = sources.rows.toSorted((a, b) => rank(a) - rank(b));
  const titleOf = (row: Row): string =>
    isProposed(row) ? 'Of proposals' : row.prefix === undefined ? 'One byte' : `After ${hex(row.prefix)}`;
  const groups = groupBy(rows, titleOf).map(([title, some]): [string, string] => {
    const lines = some.map((row) => instructionLine(sources, row));
    return [title, table(['opcode', 'instruction', 'type', 'runs by'], lines, 'instructions')];
  });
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
    'Every instruction, by opcode. After a prefix the opcode is a LEB128 number, so one from 0x80 up takes two bytes.';
  return page('instructions', 'Instructions', lead, groups, entries);
}

function glossOf({ index }: Sources, { name }: LedgerItem) {
  const gloss = index.glosses?.[name];
  if (gloss === undefined) throw new BookError(`spec/glossary.md has no line for ${name}`);
  return gloss;
}

/** Links the names of syntaxes in a signature, but for those that are also keywords. */
function withSortsLinked({ index }: Sources, html: string): string {
  return html.replace(/<[^>]*>|\b(?:[a-z]+(?:type|idx|inst|mode|use|addr)|limits)\b/g, (word) => {
    const name = [word, `${word}/syn`].find((each) => !each.startsWith('<') && index.glosses?.[each]);
    return name === undefined ? word : link(`${referencePages.syntax}.html#${name}`, word);
  });
}

/** At home a definition has its anchor. Elsewhere it links there. */
function definition(sources: Sources, item: LedgerItem, atHome: boolean): string {
  const { signature, meaning } = glossOf(sources, item);
  const home = `${referencePages[item.kind as Defined]}.html#${item.name}`;
  const [, sign = '', form = ''] = /^\S+ (\S+) (.*)$/.exec(signature) ?? [];
  const set = withSortsLinked(
    sources,
    item.kind === 'syntax' ? formula(sources, form) : `<span class="math">${escape(form)}</span>`,
  );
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

const folders: Record<string, string> = {
  syntax: 'Structure',
  valid: 'Validation',
  exec: 'Execution',
  binary: 'Binary format',
  text: 'Text format',
  appendix: 'Appendix',
};

const definitionPages: Record<Defined, readonly [title: string, lead: string]> = {
  syntax: ['Syntaxes', 'The sorts of thing that the rules speak of, each with its form.'],
  def: [
    'Defs',
    'The functions that the rules call. A signature has the sorts that one takes and gives; `t*` as a result is a set of allowed answers.',
  ],
  grammar: [
    'Grammars',
    'The productions of the binary format, whose names begin with `B`, and of the text format, with `T`. ' +
      'A signature has what one is given, what it reads, and what it yields.',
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
