/**
 * Translation of the instructions on structs and arrays. These are the store's own instances, with tagged
 * fields, so the embedder sees the same objects under either engine.
 *
 * @module
 */
import { expandAs } from '../../../execution/state.js';
import type { AggregateInstr } from '../../../syntax/instructions.js';
import type { Sx } from '../../../syntax/operators.js';
import { isPackType, size } from '../../../syntax/types.js';
import type { StorageType } from '../../../syntax/types.js';
import type { Emitter } from './emitter.js';
import type { Translators } from './translators.js';
import { box, defaultOf, member, popAddress, popNonNull, trapIf, unbox } from './values.js';

const fieldsOf = (e: Emitter, x: number): StorageType[] =>
  expandAs('struct', e.layout.types[x]!).fields.map(({ type }) => type);
const fieldOf = (e: Emitter, x: number, k: number): StorageType =>
  expandAs('struct', e.layout.types[x]!).fields[k]!.type;
const elementOf = (e: Emitter, x: number): StorageType => expandAs('array', e.layout.types[x]!).element.type;

/** Pops one operand for each type, as a list of fields. */
const popFields = (e: Emitter, types: readonly StorageType[]): string =>
  `[${e.popMany(types.length).map((words, k) => box(e, types[k]!, words))}]`;

const popElement = (e: Emitter, x: number): string => box(e, elementOf(e, x), e.popWords());

function allocate(
  e: Emitter,
  how: 'newStruct' | 'newArray' | 'arrayOfCopies' | 'arrayOfData' | 'arrayOfElems',
  x: number,
  ...args: string[]
): void {
  e.push(e.hold(e.call(how, 'inst.store', member(e, 'types', x), ...args)));
}

function pushField(e: Emitter, type: StorageType, sx: Sx | undefined, place: string): void {
  const words = unbox(e, type, place);
  const unused = isPackType(type) && sx === 's' ? 32 - size(type) : 0;
  if (unused > 0) e.push(`(${words[0]}<<${unused}>>${unused})`);
  else e.push(...words);
}

const popStructField = (e: Emitter, k: number): string =>
  `${popNonNull(e, 'null-struct-reference')}.addr.fields[${k}]`;

const popArray = (e: Emitter): string => `${popNonNull(e, 'null-array-reference')}.addr.fields`;

/** Pops an array and an index, traps unless it has that element, and gives its place. */
function popArrayElement(e: Emitter): string {
  const [i, fields] = [e.atom(popAddress(e)), e.hold(popArray(e))];
  trapIf(e, `${i}>=${fields}.length`, 'array-out-of-bounds');
  return `${fields}[${i}]`;
}

export const translators: Translators<AggregateInstr> = {
  'struct.new': (e, { typeIdx: x }) => allocate(e, 'newStruct', x, popFields(e, fieldsOf(e, x))),
  'struct.new_default': (e, { typeIdx: x }) =>
    allocate(e, 'newStruct', x, `[${fieldsOf(e, x).map((type) => box(e, type, defaultOf(e, type)))}]`),
  'struct.get': (e, { typeIdx: x, field, sx }) =>
    pushField(e, fieldOf(e, x, field), sx, popStructField(e, field)),
  'struct.set'(e, { typeIdx: x, field }) {
    const value = box(e, fieldOf(e, x, field), e.popWords());
    e.emit(`${popStructField(e, field)}=${value};`);
  },

  'array.new'(e, { typeIdx: x }) {
    const n = popAddress(e);
    allocate(e, 'arrayOfCopies', x, popElement(e, x), n);
  },
  'array.new_default'(e, { typeIdx: x }) {
    const type = elementOf(e, x);
    allocate(e, 'arrayOfCopies', x, box(e, type, defaultOf(e, type)), popAddress(e));
  },
  'array.new_fixed': (e, { typeIdx: x, count }) =>
    allocate(e, 'newArray', x, popFields(e, Array<StorageType>(count).fill(elementOf(e, x)))),
  'array.new_data'(e, { typeIdx: x, data }) {
    const [n, j] = [popAddress(e), popAddress(e)];
    allocate(e, 'arrayOfData', x, member(e, 'datas', data), j, n);
  },
  'array.new_elem'(e, { typeIdx: x, elem }) {
    const [n, j] = [popAddress(e), popAddress(e)];
    allocate(e, 'arrayOfElems', x, member(e, 'elems', elem), j, n);
  },
  'array.get': (e, { typeIdx: x, sx }) => pushField(e, elementOf(e, x), sx, popArrayElement(e)),
  'array.set'(e, { typeIdx: x }) {
    const value = popElement(e, x);
    e.emit(`${popArrayElement(e)}=${value};`);
  },
  'array.len': (e) => e.push(e.hold(`${popArray(e)}.length`)),
  'array.fill'(e, { typeIdx: x }) {
    const [n, value, i] = [popAddress(e), popElement(e, x), popAddress(e)];
    e.perform('arrayFill', popArray(e), i, value, n);
  },
  'array.copy'(e) {
    const [n, j, source, i] = [popAddress(e), popAddress(e), popArray(e), popAddress(e)];
    e.perform('arrayCopy', popArray(e), i, source, j, n);
  },
  'array.init_data'(e, { typeIdx: x, data }) {
    const [n, j, i] = [popAddress(e), popAddress(e), popAddress(e)];
    e.perform('arrayInitData', member(e, 'types', x), popArray(e), i, member(e, 'datas', data), j, n);
  },
  'array.init_elem'(e, { elem }) {
    const [n, j, i] = [popAddress(e), popAddress(e), popAddress(e)];
    e.perform('arrayInitElems', popArray(e), i, member(e, 'elems', elem), j, n);
  },
};
