/**
 * The entry point that makes a store.
 *
 * @module
 */
import { amendedSteps, unamendedOf } from '../execution/book.js';
import { UsageError } from '../execution/errors.js';
import { Store } from '../execution/store.js';
import type { Caps, StoreSettings } from '../execution/store.js';
import { storeLimits } from '../syntax/implementation-limits.js';
import { optionsCheck } from '../syntax/options.js';
import { argument } from './arguments.js';
import { bookFor } from './enabling.js';
import type { BookOptions } from './enabling.js';
import { whole } from './shapes/combinators.js';

export interface StoreOptions<Data = undefined> extends StoreSettings, BookOptions {
  /** The embedder's own data, which host functions are given. */
  readonly data?: Data;
}

/** The keys of {@link StoreSettings}, for the options that extend them. */
export const storeSettingKeys = {
  rules: true,
  observer: true,
  engine: true,
  caps: true,
  heapIsFull: true,
} as const;

const checkOptions = optionsCheck<StoreOptions>({ ...storeSettingKeys, enable: true, data: true });

/** For a tool whose settings have more in them than a store's. */
export const storeFor = ({ rules, observer, engine, caps, heapIsFull }: StoreSettings = {}): Store =>
  storeInit({ rules, observer, engine, caps, heapIsFull });

function checkedCaps(caps: Partial<Caps>): Partial<Caps> {
  const limits: Readonly<Record<string, number>> = storeLimits;
  const given = Object.entries(caps).filter(([, cap]) => cap !== undefined);
  for (const [resource, cap] of given) {
    const limit = Object.hasOwn(limits, resource) ? limits[resource] : undefined;
    if (limit === undefined)
      throw new UsageError(`there is no cap ${resource}; there are ${Object.keys(limits).join(', ')}`);
    argument(`caps.${resource}`, whole(`a whole number from 0 to ${limit}`, 0, limit + 1), cap);
  }
  return Object.fromEntries(given);
}

/** An empty store. Its instances run by its rule book, are heard by its observer, and stay within its caps. */
export function storeInit<Data = undefined>(options: StoreOptions<Data> = {}): Store<Data> {
  const { engine, observer, caps = {}, data } = checkOptions('storeInit', options);
  const rules = bookFor(options);
  if (engine !== undefined && observer !== undefined)
    throw new UsageError(
      'only the reference engine can be observed: a compiled one takes no steps to tell of',
    );
  if (engine !== undefined && rules !== unamendedOf(rules))
    throw new UsageError(
      'only the reference engine takes an amendment: a compiled one does not go by the rule book',
    );
  // Where no data is given, nothing infers its type, and that is then undefined too.
  return new Store(rules, amendedSteps(rules), { ...options, caps: checkedCaps(caps) }, data as Data);
}
