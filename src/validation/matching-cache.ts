/**
 * Remembers the answers of matching, which every `call_indirect` and cast asks for, and which types are valid. A cache
 * belongs to one rule book and holds only what that book has answered.
 *
 * @module
 */
import { DefType } from '../syntax/defined-types.js';
import type { HeapType, ValType } from '../syntax/types.js';
import type { Context } from './context.js';

/** A number type, vector type or closed heap type. */
type Key = string | DefType;

/** A map that does not keep a defined type alive. */
class TypeMap<V> {
  #named: Map<string, V> | undefined;
  #defined: WeakMap<DefType, V> | undefined;

  get(key: Key): V | undefined {
    return typeof key === 'string' ? this.#named?.get(key) : this.#defined?.get(key);
  }

  set(key: Key, value: V): V {
    if (typeof key === 'string') (this.#named ??= new Map()).set(key, value);
    else (this.#defined ??= new WeakMap()).set(key, value);
    return value;
  }
}

type Matching<T> = (C: Context, a: T, b: T) => boolean;

/**
 * A type that depends on the context has no key. Only the standard's rules are known to look through an
 * index.
 */
function keyOf(C: Context, t: HeapType | ValType): Key | undefined {
  if (typeof t === 'string' || t instanceof DefType) return t;
  if (typeof t === 'number') return C.book.standardMatching ? C.types[t] : undefined;
  return 'heap' in t ? keyOf(C, t.heap) : undefined;
}

/** Tells apart the three types that share a key. */
const variantOf = (t: HeapType | ValType): number =>
  typeof t !== 'object' || t === null || t instanceof DefType || !('nullable' in t) ? 0 : t.nullable ? 1 : 2;

const kinds = { func: 'a function type', struct: 'a structure type', array: 'an array type' } as const;

/** Beside an abstract type or itself, the standard asks of a defined type only its kind. So one answer serves every module. */
const kindOf = (key: Key): string => (typeof key === 'string' ? key : kinds[key.unrolled.comp.kind]);

/** `judgment`, asked once for each pair of closed types. */
export function remembered<T extends HeapType | ValType>(judgment: Matching<T>): Matching<T> {
  // For each pair of variants, two bits: whether the answer is known, and what it is.
  const rows = new TypeMap<TypeMap<number>>();
  return (C, a, b) => {
    if (a === b && C.book.standardMatching) return true;
    let left = keyOf(C, a);
    let right = keyOf(C, b);
    if (left === undefined || right === undefined) return judgment(C, a, b);
    if (C.book.standardMatching && (left === right || typeof left !== typeof right)) {
      right = left === right && typeof left !== 'string' ? 'itself' : kindOf(right);
      left = kindOf(left);
    }
    const shift = 2 * (3 * variantOf(a) + variantOf(b));
    const row = rows.get(left) ?? rows.set(left, new TypeMap());
    const known = (row.get(right) ?? 0) >> shift;
    if (known & 1) return (known & 2) !== 0;
    const answer = judgment(C, a, b);
    row.set(right, (row.get(right) ?? 0) | ((answer ? 3 : 1) << shift));
    return answer;
  };
}

/** The standard's judgment that a type is valid, not asked again about one that it has accepted. */
export function rememberedValid<T extends HeapType | ValType>(
  judgment: (C: Context, t: T) => void,
): (C: Context, t: T) => void {
  // A bit for each variant.
  const accepted = new Map<string, number>();
  return (C, t) => {
    const ht: HeapType | ValType =
      typeof t === 'object' && t !== null && 'nullable' in t && typeof t.nullable === 'boolean' ? t.heap : t;
    const key = typeof ht === 'string' ? ht : validFor(C, ht);
    const [known, bit] = [key === undefined ? 0 : (accepted.get(key) ?? 0), 1 << variantOf(t)];
    if (known & bit) return;
    judgment(C, t);
    if (key !== undefined) accepted.set(key, known | bit);
  };
}

/** The one thing that the standard asks of an index or of a defined type, if it is known to be so. */
function validFor(C: Context, ht: HeapType | ValType): string | undefined {
  if (typeof ht === 'number') return C.types[ht] && 'an index in range';
  return ht instanceof DefType && C.book.validGroups.has(ht.group) ? 'a member of a valid group' : undefined;
}

/** A judgment whose answer about a type that names nothing is the same in every context. */
export function rememberedIfPlain<T, Answer>(
  judgment: (C: Context, t: T) => Answer,
): (C: Context, t: T) => Answer {
  const answers = new Map<T, Answer>();
  return (C, t) => {
    if (t !== null && typeof t !== 'string') return judgment(C, t);
    return answers.get(t) ?? answers.set(t, judgment(C, t)).get(t)!;
  };
}
