/**
 * What vdash has in the place of a def, and the arguments on which the two are compared.
 *
 * @module
 */
import type { Translation } from '../../bridge/translation.js';
import type { Term } from '../../spectec/terms.js';

export interface Counterpart {
  /** vdash's result, or nothing where it has none. It throws `Untranslatable` for arguments that vdash cannot be given. */
  readonly vdash: (args: readonly Term[]) => Term | undefined;
  /** What counts of a result, if not all of it. */
  readonly normal?: (result: Term) => Term;
  /** Whether the arguments are what a module can spell, without defined types, `REC i` or `BOT`. */
  readonly written?: boolean;
  /** The arguments to try, where those drawn from the def's own types would not do. */
  readonly cases?: () => Iterable<readonly Term[]>;
}

/** Counterparts, each under the names of its defs. */
export type Counterparts = readonly (readonly [names: string, counterpart: Counterpart])[];

type From<T extends readonly unknown[]> = { readonly [K in keyof T]: Pick<Translation<T[K]>, 'from'> };

/** A function of vdash's, with the translations of its parameters and its result. */
export function via<const Args extends readonly unknown[], R>(
  params: From<Args>,
  result: Pick<Translation<R>, 'to'>,
  f: (...args: Args) => R | undefined,
): Counterpart {
  return {
    vdash(args) {
      // `From` gives each argument the translation of its own type, which `map` forgets.
      const x = f(...(params.map((param, i) => param.from(args[i] ?? [])) as unknown as Args));
      return x === undefined ? undefined : result.to(x);
    },
  };
}

/** A term that needs no translation. */
export const same: Translation<Term> = { to: (t) => t, from: (t) => t };
