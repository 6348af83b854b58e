/**
 * The formal text in a checkout of the standard, to be shown beside vdash's own statement of each rule.
 *
 * @module
 */
import { basename, resolve } from 'node:path';
import { UsageError } from '../../io/errors.js';
import { fingerprintOf } from '../../spec/ledger.js';
import { itemsOf, requiredItemsOf } from '../../spec/node/checkout.js';
import type { Checkout } from '../../spec/node/checkout.js';
import { LATEST_SOURCE } from '../../spec/node/compare.js';
import type { RuleIndex } from '../../spec/rule-index.js';
import { keyOf } from '../../spec/spectec.js';
import type { Item } from '../../spec/spectec.js';
import type { CheckoutView, StandardText } from '../standard-text.js';

/** Without `source` they are those of `wasm-latest` if that changes anything, since proposals are written there. */
export function standardTexts({ ledger }: RuleIndex, checkout: Checkout, source?: string): StandardText[] {
  const pinned = new Map(ledger.items.map((item) => [keyOf(item), item.fingerprint]));
  const compared = (items: readonly Item[]): StandardText[] =>
    items.map((item) => {
      const { kind, name, file, line, text } = item;
      const print = pinned.get(keyOf(item));
      return {
        kind,
        name,
        file,
        line,
        text,
        change: print === undefined ? 'added' : print === fingerprintOf(item) ? null : 'changed',
      };
    });
  if (source !== undefined) return compared(requiredItemsOf(checkout, source));
  const latest = compared(itemsOf(checkout, LATEST_SOURCE));
  if (latest.some(({ change }) => change !== null)) return latest;
  const own = compared(itemsOf(checkout, ledger.source));
  if (own.length + latest.length > 0) return own.length > 0 ? own : latest;
  throw new UsageError(`${checkout.name} has no SpecTec source in specification/${ledger.source}`);
}

export async function checkoutView(
  index: RuleIndex,
  checkout: Checkout,
  source?: string,
): Promise<CheckoutView> {
  const branch = (await import('../../bridge/node/change.js')).branchOf(index, checkout, undefined, source);
  const changed = branch.items.map(({ kind, name }) => ({ kind, name }));
  const texts = standardTexts(index, checkout, branch.source);
  return {
    name: basename(resolve(checkout.name)),
    texts,
    changed,
    files: changed.length > 0 ? [...branch.after] : [],
  };
}
