/** Joins spec/premises.json, which is generated, to the reasons in spec/premise-reasons.json, which are written. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PREMISES_FILE } from '../src/tools/spec/premises.js';
import type { ExplainedPremise, PremiseResults } from '../src/tools/spec/premises.js';
import { root } from './entries.js';

interface Reasons {
  /** Each of `premises` is a rule's name and the premise's number. */
  readonly reasons: readonly { readonly premises: readonly string[]; readonly reason: string }[];
}

const read = <T>(name: string): T => JSON.parse(readFileSync(join(root, 'spec', name), 'utf8'));

export function explainedPremises(): ExplainedPremise[] {
  const { reasons } = read<Reasons>('premise-reasons.json');
  return read<PremiseResults>('premises.json').premises.map((premise) => ({
    ...premise,
    reason: reasons.find(({ premises }) => premises.includes(`${premise.rule} ${premise.index}`))?.reason,
  }));
}

export const premisesFiles = (): Record<string, string> => ({
  [PREMISES_FILE]: JSON.stringify(explainedPremises()),
});
