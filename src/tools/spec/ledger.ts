/**
 * The ledger: what the standard defines at one commit, by name, with none of its text.
 *
 * @module
 */
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import type { Item, ItemName } from './spectec.js';

export interface LedgerItem extends ItemName {
  /** The part of the SpecTec source that defines it: `validation`, `execution`, `binary` and so on. */
  readonly chapter: string;
  /** Its place in the published standard. */
  readonly link: string;
  /** Changes when its meaning does, and not with comments, layout or hints. */
  readonly fingerprint: string;
  /** For a rule or a def: the relations among its premises and the defs that it calls, if there are any. */
  readonly uses?: readonly string[];
}

export interface Ledger {
  readonly format: 1;
  /** The commit of WebAssembly/spec. */
  readonly commit: string;
  /** The folder below `specification/`. */
  readonly source: string;
  /** A fingerprint for each file of prose, by its path. */
  readonly prose?: Readonly<Record<string, string>>;
  /** In the order of the standard. */
  readonly items: readonly LedgerItem[];
}

export const fingerprintOf = ({ meaning }: Pick<Item, 'meaning'>): string =>
  bytesToHex(sha256(meaning)).slice(0, 16);

/** The ledger as JSON with a line for each item, so that its history shows which items changed. */
export function formatLedger({ items, ...heading }: Ledger): string {
  const fields = Object.entries(heading).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value, null, 2).replaceAll('\n', '\n  ')},\n`,
  );
  const lines = items.map((item) => `    ${JSON.stringify(item)}`);
  return `{\n${fields.join('')}  "items": [\n${lines.join(',\n')}\n  ]\n}\n`;
}
