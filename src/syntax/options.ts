/**
 * Warns of an option that nothing reads, which is most often a slip for another. It is no error, since a
 * program may pass an object that serves other ends too.
 *
 * @module
 */
import { nearNames } from './near-names.js';

/** Each is given once, because the call may be in a loop. */
const warnings = new Set<string>();

/** Warns of each of `names` that is not among `known`. `what` is the word for one, and `where` says who was given it. */
export function warnOfUnknown(
  where: string,
  what: string,
  names: readonly string[],
  known: readonly string[],
): boolean {
  const unknown = names.filter((name) => !known.includes(name));
  for (const name of unknown) {
    const warning = `vdash: warning: ${where} ignores the unknown ${what} ${JSON.stringify(name)}`;
    if (warnings.has(warning)) continue;
    warnings.add(warning);
    const [near] = nearNames(String(name), known);
    const hint =
      near === undefined ? `it knows ${known.join(', ')}` : `did you mean ${JSON.stringify(near)}?`;
    // eslint-disable-next-line no-console -- A library has no other way to warn, in Node and in a browser alike.
    console.warn(`${warning}; ${hint}`);
  }
  return unknown.length > 0;
}

/**
 * Checks the options that the function `where` was given. It gives them back, without the unknown ones, so that
 * whoever they are passed on to does not warn again.
 */
export type OptionsCheck = <Given>(where: string, options: Given) => Given;

/** An instance of a class, such as a store, was not written as options, and may stand in for them. */
const isPlain = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;

/** The check for a type of options. The compiler sees to it that `keys` has them all. */
export function optionsCheck<Options>(keys: Readonly<Record<keyof Options, true>>): OptionsCheck {
  const known = Object.keys(keys);
  return <Given>(where: string, options: Given): Given => {
    if (!isPlain(options)) return options;
    if (!warnOfUnknown(where, 'option', Object.keys(options), known)) return options;
    const kept = known.filter((key) => key in options).map((key) => [key, Reflect.get(options, key)]);
    return Object.fromEntries(kept) as Given; // It has every field that its type is read for.
  };
}
