/** `npm run book:data [-- CHECKOUT]` writes spec/examples.json and, given a checkout of the standard, spec/outline.json. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../.build/entries.js';
import { indexSource } from '../../.build/rule-index.js';
import type { Examples } from '../../.build/site/examples.js';
import { allItems } from '../../src/tools/spec/proposal-items.js';
import { makeExamples } from './make-examples.js';
import { makeOutline } from './make-outline.js';

const unreachable = {
  Localtype_ok:
    'Only `Context_ok` asks it, and only of a context with locals. ' +
    'The theorems assume that such a context is valid, but no rule that types a run has it as a premise.',
  'Step/memory.atomic.wait-refused':
    'Only a host can forbid a thread to block, and that of scripts does not.',
};

const write = (name: string, data: object): void =>
  writeFileSync(join(root, 'spec', name), `${JSON.stringify(data, null, 2)}\n`);

const { index } = indexSource();
const [checkout] = process.argv.slice(2);
if (checkout !== undefined) write('outline.json', makeOutline(checkout, index));
const rules = allItems(index)
  .filter(({ kind }) => kind === 'rule')
  .map(({ name }) => name);
write('examples.json', { format: 1, examples: makeExamples(rules), unreachable } satisfies Examples);
