/**
 * A shape reads a value that a caller made and gives a frozen copy of it, or says where it is not what the
 * abstract syntax allows. The types promise as much, but only to callers who use them.
 *
 * @module
 */

export type Shape<T> = (value: unknown) => T;

/** What a shape throws. The path grows as it passes the shapes around it. */
export class Misshapen {
  readonly problem: string;
  path = '';

  constructor(problem: string) {
    this.problem = problem;
  }
}

/** A value of any kind, briefly, for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

export function expected(what: string, value: unknown): never {
  throw new Misshapen(`expected ${what}, but found ${describe(value)}`);
}

/** Reads a part, and adds `key` to the path of whatever is wrong with it. */
export function within<T>(key: string | number, shape: Shape<T>, value: unknown): T {
  try {
    return shape(value);
  } catch (thrown) {
    if (thrown instanceof Misshapen)
      thrown.path = `${typeof key === 'number' ? `[${key}]` : `.${key}`}${thrown.path}`;
    throw thrown;
  }
}

export const fieldsOf = (value: unknown): Readonly<Record<string, unknown>> =>
  // Any object can be asked for any field.
  typeof value === 'object' && value !== null
    ? (value as Record<string, unknown>)
    : expected('an object', value);

export const boolean: Shape<boolean> = (value) =>
  typeof value === 'boolean' ? value : expected('true or false', value);

/** A whole number from `least` up to but not including `bound`. */
export const whole =
  (what: string, least: number, bound: number): Shape<number> =>
  (value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= least && value < bound
      ? value + 0
      : expected(what, value);

export const u8 = whole('a byte', 0, 2 ** 8);
export const u32 = whole('an unsigned 32-bit number', 0, 2 ** 32);

/** A bigint, or a number where that is exact. */
export const u64: Shape<bigint> = (value) => {
  const n = typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
  return typeof n === 'bigint' && n >= 0n && n < 2n ** 64n ? n : expected('an unsigned 64-bit number', value);
};

/** A name is a sequence of Unicode scalar values, so half a surrogate pair is none. */
export const name: Shape<string> = (value) =>
  typeof value === 'string' && !/\p{Surrogate}/u.test(value)
    ? value
    : expected('a well-formed string', value);

export const bytes: Shape<Uint8Array> = (value) =>
  value instanceof Uint8Array ? new Uint8Array(value) : expected('a Uint8Array', value);

export const oneOf =
  <const T>(what: string, ...allowed: readonly T[]): Shape<T> =>
  (value) =>
    allowed[allowed.findIndex((each) => each === value)] ?? expected(what, value);

export const optional =
  <T>(shape: Shape<T>): Shape<T | undefined> =>
  (value) =>
    value === undefined ? value : shape(value);

/** A list, of exactly `length` items if that is given. */
export const list =
  <T>(item: Shape<T>, length?: number): Shape<readonly T[]> =>
  (value) => {
    if (!Array.isArray(value)) expected('an array', value);
    if (length !== undefined && value.length !== length)
      throw new Misshapen(`expected ${length} items, but found ${value.length}`);
    return Object.freeze(Array.from(value, (each, i) => within(i, item, each)));
  };

export const byIndex =
  <T>(item: Shape<T>): Shape<ReadonlyMap<number, T>> =>
  (value) =>
    value instanceof Map
      ? new Map(Array.from(value, ([key, each]) => [u32(key), within(key, item, each)]))
      : expected('a Map', value);

/** An object with these fields. One that comes out `undefined` is left out. */
export function record<T>(fields: { readonly [K in keyof Required<T>]: Shape<T[K]> }): Shape<T> {
  const entries: [string, Shape<unknown>][] = Object.entries(fields);
  return (value) => {
    const given = fieldsOf(value);
    const copy: Record<string, unknown> = {};
    for (const [key, shape] of entries) {
      const field = within(key, shape, given[key]);
      if (field !== undefined) copy[key] = field;
    }
    // Every field of T has been read by its own shape.
    return Object.freeze(copy) as T;
  };
}

/** One of several records, told apart by their `kind`. Each case gives the other fields. */
export function byKind<T extends { readonly kind: string }>(cases: {
  readonly [K in T['kind']]: Readonly<Record<string, Shape<unknown>>>;
}): Shape<T> {
  const kind = oneOf(`one of ${Object.keys(cases).join(', ')}`, ...Object.keys(cases));
  const shapes = new Map(
    Object.entries<Record<string, Shape<unknown>>>(cases).map(([key, fields]) => [
      key,
      record({ kind, ...fields }),
    ]),
  );
  // The kind has selected the shape of its own member of the union.
  return (value) => shapes.get(within('kind', kind, fieldsOf(value).kind))?.(value) as T;
}
