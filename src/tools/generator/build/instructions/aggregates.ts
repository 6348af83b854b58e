/**
 * Structs and arrays. What is written is read back through the same reference.
 *
 * @module
 */
import type { AggregateInstr } from '../../../../syntax/instructions.js';
import { isPackType, isRefType, ref, refNull, size, unpack } from '../../../../syntax/types.js';
import type { FieldType, RefType, ResultType, StorageType, TypeIdx } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { someField, someType, storageNotBelow, typeWhere } from '../definitions.js';
import { leastLength } from '../entities.js';
import { isDefaultable } from '../types.js';
import { extension } from '../uses.js';
import { target } from '../values.js';
import { copyOperands, countIn, fromRow, startIn } from './maker.js';
import type { Extent, Makers } from './maker.js';
import { dataFor } from './memories.js';
import { elemFor } from './tables.js';

type Wanted = (ft: FieldType) => boolean;

/** A struct type with a field that is wanted, or an array type with such an element. */
function typeWith(b: Body, kind: 'struct' | 'array', wanted: Wanted): TypeIdx {
  const { types } = b;
  const make = (): FieldType => {
    const ft = someField(types);
    return wanted(ft) ? ft : make();
  };
  return typeWhere(
    types,
    kind,
    (x) => types.fields(x).some(wanted),
    () =>
      kind === 'array'
        ? { kind, element: make() }
        : { kind, fields: b.random.shuffled([make(), someField(types)]) },
  );
}

function writable(b: Body, also: Wanted = () => true): Wanted {
  const mutable = !b.config.mutates('write to what is immutable');
  return (ft) => ft.mutable === mutable && also(ft);
}

/** Elements that can be read from bytes. */
function numeric(b: Body): Wanted {
  const mutates = b.config.mutates('elements of another type');
  return ({ type }) => isRefType(type) === mutates;
}

/** Elements that can come from an element segment. */
function referential(b: Body): Wanted {
  const mutates = b.config.mutates('elements of another type', 0.15);
  return ({ type }) => isRefType(type) !== mutates;
}

function defaulted(b: Body, kind: 'struct' | 'array'): TypeIdx {
  if (b.config.mutates('default of a type that has none'))
    return typeWith(b, kind, ({ type }) => !isDefaultable(type));
  const x = typeWith(b, kind, ({ type }) => isDefaultable(type));
  const fields = b.types.fields(x);
  if (fields.every(({ type }) => isDefaultable(type))) return x;
  return b.types.plainly({ kind: 'struct', fields: fields.filter(({ type }) => isDefaultable(type)) });
}

const elementOf = (b: Body, x: TypeIdx): StorageType => b.types.fields(x)[0]!.type;
const asRef = (zt: StorageType): RefType => (isRefType(zt) ? zt : refNull('any'));
const bytesOf = (zt: StorageType): number => (isRefType(zt) || zt === 'bot' ? 4 : size(zt) / 8);

const elements: Extent = { at: 'i32', low: 0, high: leastLength };

/** Which of an instruction's `ways` to trap is taken, counting from 1; 0 for none. */
const trapCase = (b: Body, ways: number): number => (b.wantsTrap() ? b.random.between(1, ways) : 0);

/** Emits a reference to write through, and answers with a local that holds it too. */
function written(b: Body, typeIdx: TypeIdx, isNull: boolean): number {
  target(b, typeIdx, isNull);
  const local = b.addLocal(refNull(typeIdx));
  b.emit({ op: 'local.tee', local });
  return local;
}

function readBack(b: Body, local: number, typeIdx: TypeIdx, start: number): ResultType {
  const zt = elementOf(b, typeIdx);
  b.get(local);
  b.integer('i32', Math.min(start + (b.random.chance(0.4) ? 1 : 0), leastLength - 1), false);
  b.emit({ op: 'array.get', ...extension(b, zt), typeIdx });
  return [unpack(zt)];
}

/** Now and then a new array is too short to be passed on, and only its length is. */
const someLength = (b: Body): number => (b.random.chance(0.15) ? b.random.below(leastLength) : leastLength);

function made(b: Body, typeIdx: TypeIdx, length: number): ResultType {
  if (length >= leastLength) return [ref(typeIdx)];
  b.emit({ op: 'array.len' });
  return ['i32'];
}

export const makers: Makers<AggregateInstr> = {
  'struct.new'(b) {
    const typeIdx = someType(b.types, 'struct');
    b.values(b.types.fields(typeIdx).map(({ type }) => unpack(type)));
    b.emit({ op: 'struct.new', typeIdx });
    return [ref(typeIdx)];
  },
  'struct.new_default'(b) {
    const typeIdx = defaulted(b, 'struct');
    b.emit({ op: 'struct.new_default', typeIdx });
    return [ref(typeIdx)];
  },
  'struct.get'(b, row) {
    const wanted: Wanted = ({ type }) => isPackType(type) === (row.fixed.sx !== undefined);
    const typeIdx = typeWith(b, 'struct', wanted);
    const field = b.random.indexWhere(b.types.fields(typeIdx), wanted)!;
    target(b, typeIdx, b.wantsTrap());
    b.emit(fromRow(row, { typeIdx, field }));
    return [unpack(b.types.fields(typeIdx)[field]!.type)];
  },
  'struct.set'(b) {
    const wanted = writable(b);
    const typeIdx = typeWith(b, 'struct', wanted);
    const field = b.random.indexWhere(b.types.fields(typeIdx), wanted)!;
    const { type } = b.types.fields(typeIdx)[field]!;
    const local = written(b, typeIdx, b.wantsTrap());
    b.value(unpack(type));
    b.emit({ op: 'struct.set', typeIdx, field });
    b.get(local);
    b.emit({ op: 'struct.get', ...extension(b, type), typeIdx, field });
    return [unpack(type)];
  },
  'array.new'(b) {
    const [typeIdx, length] = [someType(b.types, 'array'), someLength(b)];
    b.value(unpack(elementOf(b, typeIdx)));
    b.integer('i32', length);
    b.emit({ op: 'array.new', typeIdx });
    return made(b, typeIdx, length);
  },
  'array.new_default'(b) {
    const [typeIdx, length] = [defaulted(b, 'array'), someLength(b)];
    b.integer('i32', length);
    b.emit({ op: 'array.new_default', typeIdx });
    return made(b, typeIdx, length);
  },
  'array.new_fixed'(b) {
    const [typeIdx, count] = [someType(b.types, 'array'), someLength(b)];
    for (let i = 0; i < count; i++) b.value(unpack(elementOf(b, typeIdx)));
    b.emit({ op: 'array.new_fixed', typeIdx, count });
    return made(b, typeIdx, count);
  },
  'array.new_data'(b) {
    const [typeIdx, length, trap] = [typeWith(b, 'array', numeric(b)), someLength(b), b.wantsTrap()];
    const bytes = length * bytesOf(elementOf(b, typeIdx));
    const from = dataFor(b, bytes, trap);
    b.integer('i32', from.high === 0 ? 0 : startIn(b, from, bytes, trap));
    b.integer('i32', length);
    b.emit({ op: 'array.new_data', typeIdx, data: from.data });
    return made(b, typeIdx, length);
  },
  'array.new_elem'(b) {
    const [typeIdx, length, trap] = [typeWith(b, 'array', referential(b)), someLength(b), b.wantsTrap()];
    const from = elemFor(b, asRef(elementOf(b, typeIdx)), trap);
    b.integer('i32', from.high === 0 ? 0 : startIn(b, from, length, trap));
    b.integer('i32', length);
    b.emit({ op: 'array.new_elem', typeIdx, elem: from.elem });
    return made(b, typeIdx, length);
  },
  'array.get'(b, row) {
    const typeIdx = typeWith(b, 'array', ({ type }) => isPackType(type) === (row.fixed.sx !== undefined));
    const trap = trapCase(b, 2);
    target(b, typeIdx, trap === 1);
    b.integer('i32', startIn(b, elements, 1, trap === 2));
    b.emit(fromRow(row, { typeIdx }));
    return [unpack(elementOf(b, typeIdx))];
  },
  'array.set'(b) {
    const [typeIdx, trap] = [typeWith(b, 'array', writable(b)), trapCase(b, 2)];
    const local = written(b, typeIdx, trap === 1);
    const start = startIn(b, elements, 1, trap === 2);
    b.integer('i32', start);
    b.value(unpack(elementOf(b, typeIdx)));
    b.emit({ op: 'array.set', typeIdx });
    return readBack(b, local, typeIdx, start);
  },
  'array.len'(b) {
    target(b, 'array', b.wantsTrap());
    b.emit({ op: 'array.len' });
    return ['i32'];
  },
  'array.fill'(b) {
    const [typeIdx, trap] = [typeWith(b, 'array', writable(b)), trapCase(b, 2)];
    const local = written(b, typeIdx, trap === 1);
    const count = countIn(b, elements);
    const start = startIn(b, elements, count, trap === 2);
    b.integer('i32', start);
    b.value(unpack(elementOf(b, typeIdx)));
    b.integer('i32', count);
    b.emit({ op: 'array.fill', typeIdx });
    return readBack(b, local, typeIdx, start);
  },
  'array.copy'(b) {
    const { config, random, types } = b;
    const [typeIdx, trap] = [typeWith(b, 'array', writable(b)), trapCase(b, 4)];
    const zt = elementOf(b, typeIdx);
    const mutates = config.mutates('elements of another type');
    const type = mutates ? storageNotBelow(types, zt) : types.narrower(zt);
    const sourceTypeIdx =
      mutates || random.chance(0.4)
        ? types.plainly({ kind: 'array', element: { mutable: random.chance(0.5), type } })
        : typeIdx;
    const count = countIn(b, elements);
    const local = written(b, typeIdx, trap === 1);
    const start = startIn(b, elements, count, trap === 2);
    b.integer('i32', start);
    if (sourceTypeIdx === typeIdx && trap === 0 && random.chance(0.6)) b.get(local);
    else target(b, sourceTypeIdx, trap === 3);
    b.integer('i32', startIn(b, elements, count, trap === 4));
    b.integer('i32', count);
    b.emit({ op: 'array.copy', typeIdx, sourceTypeIdx });
    return readBack(b, local, typeIdx, start);
  },
  'array.init_data'(b) {
    const [typeIdx, trap] = [typeWith(b, 'array', writable(b, numeric(b))), trapCase(b, 3)];
    const count = countIn(b, elements);
    const bytes = count * bytesOf(elementOf(b, typeIdx));
    const from = dataFor(b, bytes, trap === 3);
    const local = written(b, typeIdx, trap === 1);
    const start = startIn(b, elements, count, trap === 2);
    b.integer('i32', start);
    b.integer('i32', from.high === 0 ? 0 : startIn(b, from, bytes, trap === 3));
    b.integer('i32', count);
    b.emit({ op: 'array.init_data', typeIdx, data: from.data });
    return readBack(b, local, typeIdx, start);
  },
  'array.init_elem'(b) {
    const [typeIdx, trap] = [typeWith(b, 'array', writable(b, referential(b))), trapCase(b, 3)];
    const from = elemFor(b, asRef(elementOf(b, typeIdx)), trap > 1);
    const local = written(b, typeIdx, trap === 1);
    const start = copyOperands(b, elements, from, 'i32', trap > 1);
    b.emit({ op: 'array.init_elem', typeIdx, elem: from.elem });
    return readBack(b, local, typeIdx, start);
  },
};
