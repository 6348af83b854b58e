/**
 * What tells the store that a rule yields from the one that it was given. Whatever still comes from its old place is
 * not read, so the cost is that of the change.
 *
 * @module
 */
import type { AnyInst } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { Copies, isList, spansOf, toArray, view } from '../../spectec/lists.js';
import type { List } from '../../spectec/lists.js';
import { Struct, equal } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { refuse } from '../translation.js';
import { kinds, registryOf, spaces } from './addresses.js';
import type { Kind } from './addresses.js';
import { instanceTerm } from './store.js';

/** Elements of a list from `at` on. They are no view of anything that may change. */
export interface Stretch {
  readonly at: number;
  readonly elements: List<Term>;
}

/** A field of an instance that was there before. Of a list, `value` is good for its length, and `stretches` are new. */
export interface Write {
  readonly inst: AnyInst;
  readonly field: string;
  readonly value: Term;
  readonly stretches: readonly Stretch[];
}

export interface Allocation {
  readonly kind: Kind;
  readonly address: number;
  readonly inst: Struct;
}

export interface Difference {
  readonly writes: readonly Write[];
  readonly allocations: readonly Allocation[];
}

const noDifference: Difference = { writes: [], allocations: [] };

export const structOf = (t: Term | undefined): Struct => (t instanceof Struct ? t : refuse('record', t));

export const fieldOf = (t: Term | undefined, name: string): Term =>
  structOf(t).fields[name] ?? refuse(name, t);

export const asList = (t: Term | undefined): List<Term> => (isList<Term>(t) ? t : refuse('list', t));

/** The stretches of `after` that do not come from the same place in `before`, which is a view. */
export function stretchesOf(before: List<Term>, after: List<Term>): Stretch[] {
  const stretches: Stretch[] = [];
  const old = spansOf(before)[0]?.source;
  let at = 0;
  for (const { source, start, length } of spansOf(after)) {
    if (source instanceof Copies) stretches.push({ at, elements: view<Term>(source, length) });
    else if (source !== old || start !== at)
      stretches.push({ at, elements: toArray(view({ at: (i) => source.at(start + i) }, length)) });
    at += length;
  }
  return stretches;
}

export function writesTo(inst: AnyInst, after: Struct): Write[] {
  return Object.entries(instanceTerm(inst).fields).flatMap(([field, old]) => {
    const value = fieldOf(after, field);
    if (!isList<Term>(old)) return equal(old, value) ? [] : { inst, field, value, stretches: [] };
    const stretches = stretchesOf(old, asList(value));
    return stretches.length === 0 && asList(value).length === old.length
      ? []
      : { inst, field, value, stretches };
  });
}

/** `before` is a term of `store`, which has not changed since. */
export function differenceOf(store: Store, before: Struct, after: Term | undefined): Difference {
  if (after === before) return noDifference;
  const [writes, allocations]: [Write[], Allocation[]] = [[], []];
  for (const kind of kinds) {
    const [old, now] = [asList(before.fields[spaces[kind]]), asList(fieldOf(after, spaces[kind]))];
    if (now === old) continue;
    if (now.length < old.length) refuse(`store with fewer ${spaces[kind]}`, now);
    for (const { at, elements } of stretchesOf(old, now))
      toArray(elements).forEach((element, i) => {
        const [address, inst] = [at + i, structOf(element)];
        if (address >= old.length) allocations.push({ kind, address, inst });
        else writes.push(...writesTo(registryOf(store).find(kind, address) ?? refuse(kind, address), inst));
      });
  }
  return { writes, allocations };
}
