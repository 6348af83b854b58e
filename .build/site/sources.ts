/** All that the book is made from, and where in the book each name is at home. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { rulesWith } from '../../src/embedding/enabling.js';
import '../../src/proposals/all.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import type { Row } from '../../src/syntax/instruction-table.js';
import type { ProposalName } from '../../src/syntax/proposal-names.js';
import type { ExplainedPremise } from '../../src/tools/spec/premises.js';
import { allItems } from '../../src/tools/spec/proposal-items.js';
import { patternCovers } from '../../src/tools/spec/prose.js';
import { declarationsOf, tagKinds } from '../../src/tools/spec/rule-index.js';
import type { Declaration, RuleIndex, Tag } from '../../src/tools/spec/rule-index.js';
import { baseOf } from '../../src/tools/spec/spectec.js';
import { root } from '../entries.js';
import { readOutline } from '../outline.js';
import type { Outline } from '../outline.js';
import { explainedPremises } from '../premises.js';
import { readExamples } from './examples.js';
import type { Examples } from './examples.js';
import type { Letters } from './notation.js';

export interface Chapter {
  /** Its file in spec/chapters, without `.md`. */
  readonly name: string;
  readonly title: string;
  /** The heading that it stands under in the contents. */
  readonly part: string;
  readonly text: string;
}

export interface Rule {
  readonly name: string;
  readonly tag: Tag;
  readonly declaration: Declaration;
  /** Into the standard, or to the proposal. */
  readonly link: string;
  /** The judgments and defs that it uses. */
  readonly uses: readonly string[];
  /** The proposal that brings it, if 3.0 has it not. */
  readonly proposal: ProposalName | undefined;
}

/** The book says something that the source does not bear out. */
export class BookError extends Error {}

export const referencePages = { syntax: 'syntaxes', def: 'defs', grammar: 'grammars' } as const;

const read = (name: string): string => readFileSync(join(root, 'spec/chapters', `${name}.md`), 'utf8');

/** The preface, and then the chapters that its contents list. */
export function readChapters(): Chapter[] {
  const preface = read('README');
  let part = '';
  const listed = [...preface.matchAll(/^### (.*)|^\d+\. \[(.*?)\]\(([\w-]+)\.md\)/gm)].flatMap(
    ([, heading, title = '', name]) => {
      part = heading ?? part;
      return name === undefined ? [] : [{ name, title, part, text: read(name) }];
    },
  );
  return [{ name: 'index', title: 'Preface', part: '', text: preface }, ...listed];
}

/** The rules of 3.0 in the standard's order, and then those of the proposals. */
function rulesIn(index: RuleIndex): Rule[] {
  return allItems(index)
    .filter(({ kind }) => kind === 'rule')
    .map((item) => {
      const { name, link, uses = [] } = item;
      const [declaration] = declarationsOf(index, item);
      const tag = declaration?.tags.find((each) => each.name === name && tagKinds[each.tag] === 'rule');
      if (!declaration || !tag) throw new BookError(`${name} has no place in the source`);
      return { name, link, uses, tag, declaration, proposal: 'proposal' in item ? item.proposal : undefined };
    });
}

/** The rows of the key's table of letters. */
function lettersIn(key: string): Letters {
  const section = /^## Letters\n(.*?)^## /ms.exec(key)?.[1] ?? '';
  return new Map(
    [...section.matchAll(/^\| (`.*?) +\| (.*?) +\|$/gm)].flatMap(([, letters = '', meaning = '']) =>
      (letters.match(/\w+/g) ?? []).map((letter) => [letter, meaning.replaceAll('`', '')] as const),
    ),
  );
}

export class Sources {
  readonly markdown = new MarkdownIt({ html: true, typographer: true }).disable('replacements');
  readonly examples: Examples = readExamples();
  readonly outline: Outline = readOutline();
  readonly premises: readonly ExplainedPremise[] = explainedPremises();
  /** The instructions, with those of the proposals. */
  readonly rows: readonly Row[] = [...instructionTable, ...(rulesWith('all').rows ?? [])];
  readonly index: RuleIndex;
  readonly chapters: readonly Chapter[];
  readonly rules: readonly Rule[];
  readonly letters: Letters;
  readonly #homes = new Map<Rule, string>();
  readonly #hrefs = new Map<string, string>();

  /** @throws {@link BookError} unless each rule is in just one `rules` block. */
  constructor(index: RuleIndex, chapters = readChapters()) {
    this.index = index;
    this.chapters = chapters;
    this.rules = rulesIn(index);
    this.letters = lettersIn(chapters.find(({ name }) => name === 'notation')?.text ?? '');
    for (const { name, text } of chapters)
      for (const [, patterns = ''] of text.matchAll(/^```rules\n(.*?)^```/gms))
        for (const rule of this.select(patterns)) {
          if (this.#homes.has(rule))
            throw new BookError(`${name}.md has ${rule.name}, which is in the book already`);
          this.#homes.set(rule, `${name}.html#${rule.name}`);
        }
    const missing = this.rules.filter((rule) => !this.#homes.has(rule));
    if (missing.length > 0)
      throw new BookError(`no chapter has ${missing.map(({ name }) => name).join(', ')}`);

    const name = (as: string, href: string): unknown => this.#hrefs.has(as) || this.#hrefs.set(as, href);
    for (const rule of this.rules) name(rule.name, this.homeOf(rule));
    for (const rule of this.rules)
      for (const family of [baseOf(rule.name), rule.name.replace(/-.*/, '')]) name(family, this.homeOf(rule));
    for (const { kind, name: item } of index.ledger.items)
      if (kind === 'def' || kind === 'grammar')
        for (const as of [item, baseOf(item)]) name(as, `${referencePages[kind]}.html#${item}`);
  }

  /** The rules that some names, families or judgments cover. `NAME:` before one looks in that proposal. */
  select(patterns: string): Rule[] {
    const selected = (patterns.match(/\S+/g) ?? []).flatMap((written) => {
      const [, from, pattern = ''] = /^(?:(.*):)?(.*)$/.exec(written) ?? [];
      const found = this.rules.filter(
        ({ name, proposal }) => proposal === from && patternCovers(pattern, name),
      );
      if (found.length === 0) throw new BookError(`there is no rule ${written}`);
      return found;
    });
    return [...new Set(selected)];
  }

  homeOf(rule: Rule): string {
    return this.#homes.get(rule) ?? '';
  }

  /** Where a rule, a family, a judgment, a def or a grammar is defined. */
  hrefOf = (name: string): string | undefined => this.#hrefs.get(name);

  /** The same, or the row of a mnemonic that no other word is spelt like. */
  hrefOfCode(code: string): string | undefined {
    const isMnemonic = /[._]/.test(code) && this.rows.some(({ mnemonic }) => mnemonic === code);
    // A module's identifier may be spelt like a def, but a def that the prose speaks of has a longer name.
    if (/^\$[a-z]{1,6}$/.test(code) && code !== '$invoke') return undefined;
    return isMnemonic ? `instructions.html#${code}` : this.hrefOf(code);
  }
}
