/**
 * Holds a newer copy of the standard against the ledger.
 *
 * @module
 */
import { itemChange, pairUp } from '../diff.js';
import type { ItemChanges } from '../diff.js';
import type { RuleIndex } from '../rule-index.js';
import type { Item } from '../spectec.js';
import { fingerprintOf } from '../ledger.js';

/** The ledger has no text, so a changed item is shown as it is in the newer copy. */
export function checkLedger(index: RuleIndex, items: readonly Item[]): ItemChanges {
  const { added, removed, kept } = pairUp(index.ledger.items, items);
  const shown = (item: Item) => itemChange(index, item, '', item.text);
  return {
    added: added.map(shown),
    removed: removed.map((item) => itemChange(index, item, '', '')),
    changed: kept.filter(([was, is]) => was.fingerprint !== fingerprintOf(is)).map(([, is]) => shown(is)),
  };
}
