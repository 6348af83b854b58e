/**
 * Structs, arrays, exceptions and casts. Allocation goes through the store, under its caps.
 *
 * @module
 */
import { admitSize } from '../../../execution/choices/resources.js';
import { asByteType, packField, readVals } from '../../../execution/fields.js';
import { copyElements } from '../../../execution/machine/operands.js';
import type { DataInst, ElemInst, FieldVal, Ref, TagInst, Val } from '../../../execution/runtime.js';
import { addArray, addExn, addStruct, expandAs } from '../../../execution/state.js';
import type { Store } from '../../../execution/store.js';
import { DefType, sameDefType } from '../../../syntax/defined-types.js';
import { size } from '../../../syntax/types.js';
import type { AbsHeapType, TypeUse } from '../../../syntax/types.js';
import { Thrown, trap } from './unwinding.js';

/** The references of each abstract type, other than null. Validation keeps the hierarchies apart. */
// prettier-ignore
export const inhabitants: Readonly<Record<AbsHeapType, readonly Ref['type'][]>> = {
  any: ['ref.struct', 'ref.array', 'ref.i31', 'ref.host'],
  eq: ['ref.struct', 'ref.array', 'ref.i31'],
  i31: ['ref.i31'], struct: ['ref.struct'], array: ['ref.array'],
  func: ['ref.func'], exn: ['ref.exn'], extern: ['ref.extern'],
  none: [], nofunc: [], noexn: [], noextern: [], bot: [],
};

const subtypeTests = new WeakMap<DefType, (type: DefType) => boolean>();

/** Whether a defined type is `target`, or has it in its chain of declared supertypes. Answers are remembered. */
export function subtypeTest(target: DefType): (type: DefType) => boolean {
  const known = subtypeTests.get(target);
  if (known !== undefined) return known;
  const answers = new WeakMap<DefType, boolean>();
  function search(type: DefType): boolean {
    let above: TypeUse | undefined = type;
    while (above instanceof DefType && !sameDefType(above, target)) above = above.unrolled.supers[0];
    answers.set(type, above !== undefined);
    return above !== undefined;
  }
  const test = (type: DefType): boolean => type === target || (answers.get(type) ?? search(type));
  subtypeTests.set(target, test);
  return test;
}

export const newException = (tag: TagInst, fields: Val[]): Thrown =>
  new Thrown({ type: 'ref.exn', addr: addExn(tag.store, tag, fields) });

export const newStruct = (store: Store, type: DefType, fields: FieldVal[]): Ref => ({
  type: 'ref.struct',
  addr: addStruct(store, type, fields),
});

export function newArray(store: Store, type: DefType, fields: FieldVal[]): Ref {
  admitSize(store, 'arrayLength', fields.length);
  return { type: 'ref.array', addr: addArray(store, type, fields) };
}

export function arrayOfCopies(store: Store, type: DefType, field: FieldVal, n: number): Ref {
  admitSize(store, 'arrayLength', n);
  return newArray(store, type, Array<FieldVal>(n).fill(field));
}

/** Checks a range of a data segment, and gives the way to read it as elements of an array type. */
function dataRange(type: DefType, { bytes }: DataInst, j: number, n: number): () => FieldVal[] {
  const zt = asByteType(expandAs('array', type).element.type);
  if (j + (n * size(zt)) / 8 > bytes.length) trap('memory-out-of-bounds');
  return () => readVals(zt, bytes, j, n).map((val) => packField(zt, val));
}

export function arrayOfData(store: Store, type: DefType, data: DataInst, j: number, n: number): Ref {
  const read = dataRange(type, data, j, n);
  admitSize(store, 'arrayLength', n);
  return newArray(store, type, read());
}

function elemRange({ refs }: ElemInst, j: number, n: number): Ref[] {
  return j + n > refs.length ? trap('table-out-of-bounds') : refs.slice(j, j + n);
}

export const arrayOfElems = (store: Store, type: DefType, elem: ElemInst, j: number, n: number): Ref =>
  newArray(store, type, elemRange(elem, j, n));

function checkRange(fields: readonly FieldVal[], i: number, n: number): void {
  if (i + n > fields.length) trap('array-out-of-bounds');
}

export function arrayFill(fields: FieldVal[], i: number, field: FieldVal, n: number): void {
  checkRange(fields, i, n);
  fields.fill(field, i, i + n);
}

export function arrayCopy(fields: FieldVal[], i: number, from: FieldVal[], j: number, n: number): void {
  checkRange(fields, i, n);
  checkRange(from, j, n);
  copyElements(fields, i, from, j, n);
}

export function arrayInitData(
  type: DefType,
  fields: FieldVal[],
  i: number,
  data: DataInst,
  j: number,
  n: number,
): void {
  checkRange(fields, i, n);
  copyElements(fields, i, dataRange(type, data, j, n)(), 0, n);
}

export function arrayInitElems(fields: FieldVal[], i: number, elem: ElemInst, j: number, n: number): void {
  checkRange(fields, i, n);
  copyElements<FieldVal>(fields, i, elemRange(elem, j, n), 0, n);
}
