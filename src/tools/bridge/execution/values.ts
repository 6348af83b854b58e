/**
 * Run-time values and external addresses as terms.
 *
 * @module
 */
import type { Unboxed } from '../../../execution/machine/stack.js';
import { nullRef } from '../../../execution/runtime.js';
import type { ExternAddr, FieldVal, Ref, Val } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { Case, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { argsOf, refuse, tagOf } from '../translation.js';
import { packtype } from '../types.js';
import { i64, nat, num, numtype, vec } from '../values.js';
import { addressOf, registryOf } from './addresses.js';
import type { Finder } from './addresses.js';

const [I32, I64, nullTerm] = [numtype.to('i32'), numtype.to('i64'), term('REF.NULL_ADDR')];

const addressed = new Map([
  ['REF.STRUCT_ADDR', 'struct'],
  ['REF.ARRAY_ADDR', 'array'],
  ['REF.FUNC_ADDR', 'func'],
  ['REF.EXN_ADDR', 'exn'],
] as const);
const addressTags = new Map([...addressed].map(([tag, kind]) => [kind, tag]));
const kindsByTag: ReadonlyMap<string | undefined, 'struct' | 'array' | 'func' | 'exn'> = addressed;

/** The cases of the text's `val`. */
// prettier-ignore
export const valueTags: ReadonlySet<string | undefined> = new Set([
  'CONST', 'VCONST', 'REF.NULL_ADDR', 'REF.I31_NUM', 'REF.HOST_ADDR', 'REF.EXTERN', ...addressed.keys(),
]);

export const isValue = (t: Term | undefined): boolean => valueTags.has(tagOf(t));

/** The text's `fieldval`, which includes `val` and `ref`. The store gives the values of the host their addresses. */
export function valueTerm(store: Store, fv: FieldVal): Term {
  switch (fv.type) {
    case 'i8':
    case 'i16':
      return term('PACK', packtype.to(fv.type), fv.value);
    case 'v128':
      return vec.to(fv);
    case 'ref.null':
      return nullTerm;
    case 'ref.i31':
      return term('REF.I31_NUM', fv.value);
    case 'ref.host':
      return term('REF.HOST_ADDR', registryOf(store).hostAddress(fv.value));
    case 'ref.extern':
      return term('REF.EXTERN', valueTerm(store, fv.ref));
    case 'ref.struct':
    case 'ref.array':
    case 'ref.func':
    case 'ref.exn':
      return term(addressTags.get(fv.addr.kind)!, addressOf(fv.addr));
    default:
      return num.to(fv);
  }
}

export function slotTerm(store: Store, slot: Unboxed): Term {
  if (typeof slot === 'number') return new Case('CONST', [I32, slot >>> 0]);
  return typeof slot === 'bigint' ? new Case('CONST', [I64, i64.to(slot)]) : valueTerm(store, slot);
}

function bitsOf(t: Term | undefined, bits: number): number {
  return typeof t === 'number' && t >= 0 && t < 2 ** bits ? t : refuse(`u${bits}`, t);
}

export function refFrom(store: Store, t: Term, find: Finder = registryOf(store).find): Ref {
  const tag = tagOf(t);
  if (tag === 'REF.NULL_ADDR') return nullRef;
  const inner = t instanceof Case && t.args.length === 1 ? t.args[0]! : refuse('ref', t);
  if (tag === 'REF.I31_NUM') return { type: 'ref.i31', value: bitsOf(inner, 31) };
  if (tag === 'REF.EXTERN') return { type: 'ref.extern', ref: refFrom(store, inner, find) };
  if (tag === 'REF.HOST_ADDR') {
    const [{ hostValues }, a] = [registryOf(store), nat.from(inner)];
    return a < hostValues.length ? { type: 'ref.host', value: hostValues[a] } : refuse('ref', t);
  }
  const addr = find(kindsByTag.get(tag) ?? refuse('ref', t), nat.from(inner)) ?? refuse('ref', t);
  // Each kind of instance has the kind of reference that is named after it.
  return { type: `ref.${addr.kind}`, addr } as Ref;
}

export function valFrom(store: Store, t: Term, find?: Finder): Val {
  const tag = tagOf(t);
  return tag === 'CONST' ? num.from(t) : tag === 'VCONST' ? vec.from(t) : refFrom(store, t, find);
}

export function fieldvalFrom(store: Store, t: Term, find?: Finder): FieldVal {
  if (tagOf(t) !== 'PACK') return valFrom(store, t, find);
  const [pt, c] = argsOf(t, 'PACK', 2);
  const type = packtype.from(pt!);
  return { type, value: bitsOf(c, type === 'i8' ? 8 : 16) };
}

/** A value that belongs to no store: a default, or what an operator gives. */
export function plainValFrom(t: Term): Val {
  const tag = tagOf(t);
  return tag === 'REF.NULL_ADDR' ? nullRef : tag === 'VCONST' ? vec.from(t) : num.from(t);
}

export const externaddrTerm = (xa: ExternAddr): Term => term(xa.kind.toUpperCase(), addressOf(xa));

const externKinds = ['tag', 'global', 'mem', 'table', 'func'] as const;

export function externaddrFrom(store: Store, t: Term): ExternAddr {
  const kind = externKinds.find((each) => each.toUpperCase() === tagOf(t)) ?? refuse('externaddr', t);
  const [a] = argsOf(t, kind.toUpperCase(), 1);
  return registryOf(store).find(kind, nat.from(a!)) ?? refuse('externaddr', t);
}
