/**
 * Taking and giving numbers by their type.
 *
 * @module
 */
import type { NumType } from '../../syntax/types.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import type { Slot } from '../machine/stack.js';
import type { Raw } from '../numerics/book.js';

/** The left-hand side `(nt.const c)`. */
export function popNum<T extends NumType>(m: Machine, nt: T): Raw<T> {
  const c = m.popSlot();
  // The comparisons do not narrow a type parameter.
  if (typeof c === 'number' ? nt === 'i32' : typeof c === 'bigint' && nt === 'i64') return c as Raw<T>;
  return typeof c === 'object' && c.type === nt ? (c.value as Raw<T>) : lacksNumber(nt);
}

const lacksNumber = (nt: NumType): never => lacks(`an ${nt}`);

/** The right-hand side `(nt.const c)`. */
export const numSlot = <T extends NumType>(nt: T, c: Raw<T>): Slot =>
  // An integer is its own slot, and a float is wrapped with its type.
  (nt === 'i32' || nt === 'i64' ? c : { type: nt, value: c }) as Slot;
