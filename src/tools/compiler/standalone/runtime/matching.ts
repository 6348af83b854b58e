/**
 * Matching of closed types without the rule book, as compiled code does it for casts. The book is its judge.
 *
 * @module
 */
import { DefType, expand, sameDefType, sameValType } from '../../../../syntax/defined-types.js';
import { isRefType } from '../../../../syntax/types.js';
import type { AbsHeapType, ExternType, HeapType, MemType, ValType } from '../../../../syntax/types.js';
import { subtypeTest } from '../../support/heap.js';

type Steps = Readonly<Partial<Record<AbsHeapType, AbsHeapType>>>;
const above: Steps = { i31: 'eq', struct: 'eq', array: 'eq', eq: 'any' };
const topOfBottom: Steps = { none: 'any', nofunc: 'func', noexn: 'exn', noextern: 'extern' };

function heapTypeMatches(ht1: HeapType, ht2: HeapType): boolean {
  if (ht1 instanceof DefType)
    return ht2 instanceof DefType ? subtypeTest(ht2)(ht1) : heapTypeMatches(expand(ht1).kind, ht2);
  if (ht1 === ht2 || ht1 === 'bot') return true;
  if (typeof ht1 !== 'string' || ht2 === 'bot') return false;
  const [top, next] = [topOfBottom[ht1], above[ht1]];
  return top === undefined ? next !== undefined && heapTypeMatches(next, ht2) : heapTypeMatches(ht2, top);
}

export const valTypeMatches = (t1: ValType, t2: ValType): boolean =>
  isRefType(t1) && isRefType(t2)
    ? (!t1.nullable || t2.nullable) && heapTypeMatches(t1.heap, t2.heap)
    : t1 === t2;

const sizesMatch = ({ addr, limits }: MemType, wanted: MemType): boolean =>
  addr === wanted.addr &&
  limits.min >= wanted.limits.min &&
  (wanted.limits.max === undefined || (limits.max !== undefined && limits.max <= wanted.limits.max));

/** The fields that proposals add to a memory's type are all invariant. */
const sameAddedFields = (mt1: MemType, mt2: MemType): boolean =>
  Object.keys({ ...mt1, ...mt2 }).every(
    (key) => key === 'limits' || Reflect.get(mt1, key) === Reflect.get(mt2, key),
  );

export function externTypeMatches({ kind, type }: ExternType, xt: ExternType): boolean {
  switch (kind) {
    case 'func':
      return xt.kind === kind && heapTypeMatches(type, xt.type);
    case 'tag':
      return (
        xt.kind === kind &&
        type instanceof DefType &&
        xt.type instanceof DefType &&
        sameDefType(type, xt.type)
      );
    case 'global':
      return (
        xt.kind === kind &&
        type.mutable === xt.type.mutable &&
        (type.mutable ? sameValType : valTypeMatches)(type.type, xt.type.type)
      );
    case 'mem':
      return xt.kind === kind && sizesMatch(type, xt.type) && sameAddedFields(type, xt.type);
    case 'table':
      return xt.kind === kind && sizesMatch(type, xt.type) && sameValType(type.element, xt.type.element);
  }
}
