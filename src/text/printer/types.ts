/**
 * Types as the text format writes them, in full.
 *
 * @module
 */
import { showHeapType, showMemType } from '../../syntax/show.js';
import type {
  CompType,
  FieldType,
  FuncType,
  HeapType,
  StorageType,
  SubType,
  TableType,
  TypeIdx,
} from '../../syntax/types.js';
import { refTypeKeywords } from '../keywords.js';
import { group, phrase, word } from './layout.js';
import type { Form } from './layout.js';
import type { Identifiers, ModuleScope, Scope } from './scope.js';

const abbreviations = new Map<HeapType, string>(
  Array.from(refTypeKeywords, ([keyword, ht]) => [ht, keyword]),
);

/** A defined type is no part of a module, but the instructions of a running program may hold one. */
export const heaptype = (S: Scope, ht: HeapType): string =>
  typeof ht === 'number' ? S.index('types', ht) : showHeapType(ht);

export function valtype(S: Scope, zt: StorageType): string {
  if (typeof zt === 'string') return zt;
  if (!zt.nullable) return `(ref ${heaptype(S, zt.heap)})`;
  return abbreviations.get(zt.heap) ?? `(ref null ${heaptype(S, zt.heap)})`;
}

/** The type of a field or a global. */
export const fieldtype = (S: Scope, { mutable, type }: FieldType): string =>
  mutable ? `(mut ${valtype(S, type)})` : valtype(S, type);

export const tabletype = (S: Scope, tt: TableType): string => `${showMemType(tt)} ${valtype(S, tt.element)}`;

/** Parameters, results, locals or fields, from index `first` on. Neighbours without names share a group. */
export function members(keyword: string, types: readonly string[], ids?: Identifiers, first = 0): Form[] {
  const groups: { binder: string; types: Form[] }[] = [];
  types.forEach((type, i) => {
    const binder = ids?.binder(first + i) ?? '';
    const last = groups.at(-1);
    if (binder === '' && last?.binder === '') last.types.push(word(type));
    else groups.push({ binder, types: [word(type)] });
  });
  return groups.map((each) => group(phrase(keyword, each.binder), each.types));
}

export function signature(S: Scope, { params, results }: Omit<FuncType, 'kind'>, ids?: Identifiers): Form[] {
  const spell = (t: StorageType): string => valtype(S, t);
  return [...members('param', params.map(spell), ids), ...members('result', results.map(spell))];
}

function comptype(S: ModuleScope, ct: CompType, x: TypeIdx): Form {
  if (ct.kind === 'func') return group('func', signature(S, ct));
  if (ct.kind === 'array') return group(`array ${fieldtype(S, ct.element)}`);
  const fields = ct.fields.map((ft) => fieldtype(S, ft));
  return group('struct', members('field', fields, S.fields(x)));
}

/** The definition of type `x`. */
export function subtype(S: ModuleScope, { final, supers, comp }: SubType, x: TypeIdx): Form {
  if (final && supers.length === 0) return comptype(S, comp, x);
  return group(final ? 'sub final' : 'sub', [
    ...supers.map((y) => word(heaptype(S, y))),
    comptype(S, comp, x),
  ]);
}
