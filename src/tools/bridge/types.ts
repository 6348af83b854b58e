/**
 * Types as terms.
 *
 * @module
 */
import { DefType, RecGroup } from '../../syntax/defined-types.js';
import { substSubType } from '../../syntax/substitution.js';
import type * as T from '../../syntax/types.js';
import { isList, toArray } from '../spectec/lists.js';
import { Case, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import {
  argsOf,
  atoms,
  caseOf,
  flag,
  listOf,
  optionOf,
  refuse,
  remembered,
  tagOf,
  variantOf,
  wrapped,
} from './translation.js';
import type { Translation } from './translation.js';
import { nat, u32, u64 } from './values.js';

export { numtype, vectype } from './values.js';

export const addrtype: Translation<T.AddrType> = atoms('addrtype', ['i32', 'i64']);
export const packtype: Translation<T.PackType> = atoms('packtype', ['i8', 'i16']);
export const lanetype: Translation<T.LaneType> = atoms('lanetype', ['i32', 'i64', 'f32', 'f64', 'i8', 'i16']);
// prettier-ignore
const absheaptype: Translation<T.AbsHeapType> = atoms('absheaptype', [
  'any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern', 'bot',
]);

function groupsInGroup({ subtypes }: RecGroup): RecGroup[] {
  const used: RecGroup[] = [];
  for (const st of subtypes) substSubType(st, (tu) => (tu instanceof DefType && used.push(tu.group), tu));
  return used;
}

function* groupsInTerm(t: Term): Generator<Term> {
  if (t instanceof Case && t.tag === '_DEF') yield argsOf(t, '_DEF', 2)[0]!;
  else
    for (const part of t instanceof Case ? t.args : isList<Term>(t) ? toArray(t) : [])
      yield* groupsInTerm(part);
}

/** The members of a group share one term for it. An empty group has no member to stand for it. */
const group = remembered<RecGroup>(
  {
    to: ({ subtypes }) => rectype.to(subtypes),
    from: (t) => RecGroup.define(rectype.from(t))[0]?.group ?? refuse('deftype', t),
  },
  { inValue: groupsInGroup, inTerm: groupsInTerm },
);

export const deftype = remembered<DefType>({
  to: (dt) => term('_DEF', group.to(dt.group), dt.index),
  from(t) {
    const [qt, i] = argsOf(t, '_DEF', 2);
    return group.from(qt!).members[nat.from(i!)] ?? refuse('deftype', t);
  },
});

/** `_IDX x` */
export const typeIndex = wrapped('_IDX', u32);
const recIndex = caseOf<T.RecIdx>('REC', { index: nat }, { kind: 'rec' });

export const typeuse: Translation<T.TypeUse> = {
  to: (tu) =>
    typeof tu === 'number' ? typeIndex.to(tu) : tu.kind === 'rec' ? recIndex.to(tu) : deftype.to(tu),
  from: (t) => (typeUses.get(tagOf(t)) ?? refuse('typeuse', t)).from(t),
};
const typeUses = new Map<string | undefined, Pick<typeof typeuse, 'from'>>([
  ['_IDX', typeIndex],
  ['REC', recIndex],
  ['_DEF', deftype],
]);

export const heaptype: Translation<T.HeapType> = {
  to: (ht) => (typeof ht === 'string' ? absheaptype.to(ht) : typeuse.to(ht)),
  from: (t) => (typeUses.get(tagOf(t)) ?? absheaptype).from(t),
};

export const reftype = caseOf<T.RefType>('REF', { nullable: flag('NULL'), heap: heaptype });

const orReference = <Word extends string>(words: Translation<Word>): Translation<Word | T.RefType> => ({
  to: (t) => (typeof t === 'string' ? words.to(t) : reftype.to(t)),
  from: (t) => (tagOf(t) === 'REF' ? reftype : words).from(t),
});
const plainValTypes = ['i32', 'i64', 'f32', 'f64', 'v128', 'bot'] as const;

export const valtype: Translation<T.ValType> = orReference(atoms('valtype', plainValTypes));
export const storagetype: Translation<T.StorageType> = orReference(
  atoms('storagetype', [...plainValTypes, 'i8', 'i16']),
);
export const resulttype = listOf(valtype);
export const fieldtype = caseOf<T.FieldType>('', { mutable: flag('MUT'), type: storagetype });

export const comptype = variantOf<T.CompType>('comptype', {
  struct: { fields: listOf(fieldtype) },
  array: { element: fieldtype },
  func: { params: resulttype, results: resulttype },
});
export const subtype = caseOf<T.SubType>('SUB', {
  final: flag('FINAL'),
  supers: listOf(typeuse),
  comp: comptype,
});
export const rectype: Translation<T.RecType> = wrapped('REC', listOf(subtype));

export const limits = caseOf<T.Limits>('[', { min: u64, max: optionOf(u64) });
export const globaltype = caseOf<T.GlobalType>('', { mutable: flag('MUT'), type: valtype });
export const memtype = caseOf<T.MemType>('PAGE', { addr: addrtype, limits });
export const tabletype = caseOf<T.TableType>('', { addr: addrtype, limits, element: reftype });

export const externtype = variantOf<T.ExternType>('externtype', {
  tag: { type: typeuse },
  global: { type: globaltype },
  mem: { type: memtype },
  table: { type: tabletype },
  func: { type: typeuse },
});
export const moduletype = caseOf<T.ModuleType>('->', {
  imports: listOf(externtype),
  exports: listOf(externtype),
});
