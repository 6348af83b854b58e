/**
 * Freezes the values and types that are handed out, since the store goes on using the same objects. An address
 * is the instance itself, and a host reference holds the embedder's own value, so freezing stops at those.
 *
 * @module
 */
import type { Val } from '../execution/runtime.js';
import { DefType } from '../syntax/defined-types.js';

export function frozenVal<V extends Val>(val: V): V {
  if (val.type === 'ref.extern') frozenVal(val.ref);
  else if (val.type === 'v128' || val.type === 'f32' || val.type === 'f64') Object.freeze(val.value);
  return Object.freeze(val);
}

/** The list is the caller's own. */
export const frozenVals = (vals: readonly Val[]): Val[] => vals.map(frozenVal);

const frozenDefTypes = new WeakSet<DefType>();

/** A type of any kind, with the definitions of all that it mentions. Chains of those can be long, so this does not recurse. */
export function frozenType<T>(type: T): T {
  const pending: unknown[] = [type];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== 'object' || part === null) continue;
    if (!(part instanceof DefType)) for (const inner of Object.values(part)) pending.push(inner);
    else if (!frozenDefTypes.has(part)) {
      pending.push(part.group);
      for (const member of Object.freeze(part.group.members)) {
        frozenDefTypes.add(Object.freeze(member) as DefType); // `Readonly` forgets the private fields.
        pending.push(member.unrolled);
      }
    }
    Object.freeze(part);
  }
  return type;
}
