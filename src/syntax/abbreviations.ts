/**
 * The definitions that both formats can write in a shorter way.
 *
 * @module
 */
import type { Elem, Table } from './modules.js';

/** Whether a table has the initialiser that it gets when none is written. */
export function hasImpliedInit({ type, init }: Table): boolean {
  const [first] = init;
  return init.length === 1 && first?.op === 'ref.null' && first.heap === type.element.heap;
}

/** The functions of a segment that can be written as their indices alone. */
export function funcIndices({ type, inits }: Elem): number[] | undefined {
  if (type.nullable || type.heap !== 'func') return undefined;
  const indices: number[] = [];
  for (const init of inits) {
    const [first] = init;
    if (init.length !== 1 || first?.op !== 'ref.func') return undefined;
    indices.push(first.func);
  }
  return indices;
}
