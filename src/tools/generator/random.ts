/**
 * A small, quick, seeded source of choices (the sfc32 generator). The same seed makes the same choices
 * on every machine.
 *
 * @module
 */

export class Random {
  #a: number;
  #b: number;
  #c: number;
  #count = 1;

  /** `seed` is any safe integer; each `stream` of one seed is a sequence of its own. */
  constructor(seed: number, stream = 0) {
    this.#a = seed | 0;
    this.#b = (Math.floor(seed / 2 ** 32) ^ Math.imul(Math.floor(stream / 2 ** 32), 0x9e3779b1)) | 0;
    this.#c = stream | 0;
    for (let i = 0; i < 15; i++) this.word();
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const result = (((this.#a + this.#b) | 0) + this.#count) | 0;
    this.#count = (this.#count + 1) | 0;
    this.#a = this.#b ^ (this.#b >>> 9);
    this.#b = (this.#c + (this.#c << 3)) | 0;
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + result) | 0;
    return result;
  }

  /** At least 0 and below 1. */
  fraction(): number {
    return (this.word() >>> 2) / 2 ** 30;
  }

  below(n: number): number {
    return Math.floor(this.fraction() * n);
  }

  /** Both ends are included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  chance(p: number): boolean {
    return this.fraction() < p;
  }

  /** One of `items`, which must not be empty. */
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** The index of one of the `items` that pass, if any does. */
  indexWhere<T>(items: readonly T[], passes: (item: T, index: number) => boolean): number | undefined {
    let chosen: number | undefined;
    for (let i = 0, seen = 0; i < items.length; i++)
      if (passes(items[i]!, i) && (++seen === 1 || this.below(seen) === 0)) chosen = i;
    return chosen;
  }

  /** One of the `items` that pass, if any does. */
  where<T>(items: readonly T[], passes: (item: T, index: number) => boolean): T | undefined {
    const index = this.indexWhere(items, passes);
    return index === undefined ? undefined : items[index];
  }

  /** Between `low` and `high` items. */
  list<T>(low: number, high: number, make: (index: number) => T): T[] {
    const items: T[] = [];
    for (let i = 0, n = this.between(low, high); i < n; i++) items.push(make(i));
    return items;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [result[i], result[j]] = [result[j]!, result[i]!];
    }
    return result;
  }
}

/** Draws items in proportion to their weights. */
export class WeightedChoice<T> {
  readonly #items: T[] = [];
  readonly #bounds: number[] = [];

  constructor(entries: Iterable<readonly [T, number]>) {
    let total = 0;
    for (const [item, weight] of entries) {
      if (!(weight > 0)) continue;
      this.#items.push(item);
      this.#bounds.push((total += weight));
    }
  }

  /** Nothing, if no item has any weight. */
  draw(random: Random): T | undefined {
    const target = random.fraction() * (this.#bounds.at(-1) ?? 0);
    let [low, high] = [0, this.#bounds.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#bounds[middle]! > target) high = middle;
      else low = middle + 1;
    }
    return this.#items[low];
  }
}

/** The seed of the program with this index in the campaign with this seed. */
export function programSeed(campaignSeed: number, index: number): number {
  const random = new Random(campaignSeed, index);
  return (random.word() >>> 11) * 2 ** 32 + (random.word() >>> 0);
}
