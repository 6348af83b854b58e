/**
 * A map whose keys are lists of terms.
 *
 * @module
 */
import { equal, hash } from '../terms.js';
import type { Term } from '../terms.js';

export class Table<Entry> {
  size = 0;
  readonly #buckets = new Map<number, { readonly key: readonly Term[]; readonly entry: Entry }[]>();

  /** The entry for this key, which is made if there is none. */
  at(key: readonly Term[], make: () => Entry): Entry {
    // Small integers are the quickest keys of a Map.
    const code = key.reduce<number>((h, t) => (Math.imul(h, 31) + hash(t)) | 0, 0) >> 2;
    const bucket = this.#buckets.get(code) ?? [];
    const found = bucket.find((each) => equal(each.key, key));
    if (found !== undefined) return found.entry;
    const entry = make();
    if (bucket.unshift({ key, entry }) === 1) this.#buckets.set(code, bucket);
    this.size++;
    return entry;
  }

  clear(): void {
    this.#buckets.clear();
    this.size = 0;
  }
}
