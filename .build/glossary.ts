/** The signature and the line of meaning of each syntax, def and grammar, from spec/glossary.md and spec/outline.json. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LedgerItem } from '../src/tools/spec/ledger.js';
import type { Gloss } from '../src/tools/spec/rule-index.js';
import { baseOf } from '../src/tools/spec/spectec.js';
import { root } from './entries.js';
import { readOutline } from './outline.js';

interface Entry {
  readonly name: string;
  readonly pattern: RegExp;
  /** Only a syntax has one. */
  readonly form: string | undefined;
  readonly meaning: string;
}

/** An entry may go on over indented lines. */
const readEntries = (): Entry[] =>
  [
    ...readFileSync(join(root, 'spec/glossary.md'), 'utf8')
      .replace(/\n +/g, ' ')
      .matchAll(/^- (.*?`)(?: = `([^`]*)`)?: (.*)/gm),
  ].flatMap(([, names = '', form, meaning = '']) =>
    names
      .replaceAll('`', '')
      .split(' ')
      .map((name) => {
        const pattern = new RegExp(`^${name.replace('$', '\\$').replace('*', '(.*)')}$`);
        return { name, pattern, form, meaning };
      }),
  );

/** By name. An item that the glossary lacks is left out. */
export function glossesOf(items: readonly LedgerItem[]): Record<string, Gloss> {
  const all = readEntries();
  const { signatures } = readOutline();
  const glosses = items.flatMap(({ kind, name }) => {
    if (kind === 'rule' || kind === 'relation') return [];
    const entries = all.filter(({ form }) => (form !== undefined) === (kind === 'syntax'));
    const entry =
      entries.find((each) => each.name === name) ?? entries.find(({ pattern }) => pattern.test(name));
    if (entry === undefined) return [];
    const signature = entry.form
      ? `${baseOf(name)} ::= ${entry.form}`
      : `${baseOf(name)} : ${signatures[baseOf(name)]}`;
    const meaning = entry.meaning.replace('%', entry.pattern.exec(name)?.[1]?.toLowerCase() ?? '');
    return [[name, { signature, meaning }]];
  });
  return Object.fromEntries(glosses);
}
