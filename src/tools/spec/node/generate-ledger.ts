/**
 * Makes the ledger of a copy of the standard.
 *
 * @module
 */
import { fingerprintOf } from '../ledger.js';
import type { Ledger } from '../ledger.js';
import { linksOf } from '../links.js';
import type { Item } from '../spectec.js';
import { API_FOLDERS, PROSE_FOLDER, passagesOf, requiredItemsOf } from './checkout.js';
import type { Checkout } from './checkout.js';

/** `2.1-validation.types.spectec` belongs to `validation`. */
const chapterOf = ({ file }: Item): string => /([a-z]+)[^/]*$/.exec(file.replace(/.*\//, ''))?.[1] ?? '';

function usesOf({ kind, meaning }: Item): { uses?: string[] } {
  const named =
    kind === 'rule' || kind === 'def' ? meaning.matchAll(/- - (?:\( )*([A-Z]\w*) :|\$ ([A-Za-z]\w*)/g) : [];
  const uses = new Set([...named].map(([, relation, def]) => relation ?? `$${def}`));
  return uses.size > 0 ? { uses: [...uses] } : {};
}

export function proseFingerprints(checkout: Checkout): Record<string, string> {
  const folders = [[PROSE_FOLDER, '.rst'], ...API_FOLDERS.map((folder) => [folder, '.bs'] as const)] as const;
  const files = folders.flatMap(([folder, ending]) =>
    [...checkout.read(folder, ending)].map(([file, meaning]) => [
      `${folder}/${file}`,
      fingerprintOf({ meaning }),
    ]),
  );
  return Object.fromEntries(files.sort());
}

export function generateLedger(checkout: Checkout, source: string, commit: string): Ledger {
  const found = requiredItemsOf(checkout, source);
  const links = linksOf(found, passagesOf(checkout));
  const items = found.map((item, i) => ({
    kind: item.kind,
    name: item.name,
    chapter: chapterOf(item),
    link: links[i] ?? '',
    fingerprint: fingerprintOf(item),
    ...usesOf(item),
  }));
  return { format: 1, commit, source, prose: proseFingerprints(checkout), items };
}
