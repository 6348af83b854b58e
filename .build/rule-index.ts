/** Makes the rule index from spec/ledger.json, the source and the standard rule book. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Ledger } from '../src/tools/spec/ledger.js';
import { folderCheckout } from '../src/tools/spec/node/checkout.js';
import { scanSource } from './source/scan.js';
import { RULE_INDEX_FILE } from '../src/tools/spec/rule-index.js';
import type { RuleIndex } from '../src/tools/spec/rule-index.js';
import type { Literal } from './source/two-way.js';
import { root } from './entries.js';
import { glossesOf } from './glossary.js';

const book = join(root, 'src/execution/book.ts');
const standardRules: object = existsSync(book) ? (await import(book)).standardRules : {};

function scan(): { index: RuleIndex; literals: Literal[] } {
  const ledger: Ledger = JSON.parse(readFileSync(join(root, 'spec/ledger.json'), 'utf8'));
  const texts = folderCheckout(root).read('src', '.ts');
  const sources = new Map([...texts.keys()].sort().map((file) => [`src/${file}`, texts.get(file) ?? '']));
  const { declarations, literals } = scanSource(sources, standardRules);
  const glosses = glossesOf(ledger.items);
  return { index: { ledger, entries: Object.keys(standardRules), declarations, glosses }, literals };
}

let scanned: ReturnType<typeof scan> | undefined;

/** The source is scanned once in a process. */
export const indexSource = (): ReturnType<typeof scan> => (scanned ??= scan());

/** The command and the page each get a copy. */
export const ruleIndexFiles = (): Record<string, string> => ({
  [RULE_INDEX_FILE]: JSON.stringify(indexSource().index),
});
