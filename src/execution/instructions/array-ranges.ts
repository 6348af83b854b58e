/**
 * Reduction of the instructions on ranges of arrays. Each checks its whole range first, so one that traps
 * has written nothing, and then goes one element at a time.
 *
 * @module
 */
import { expand, sameValType } from '../../syntax/defined-types.js';
import type { InstrOf } from '../../syntax/instructions.js';
import { isPackType, size } from '../../syntax/types.js';
import type { StorageType } from '../../syntax/types.js';
import { i32 } from '../../syntax/values.js';
import { asByteType, packField, readVals, unpackingNumber } from '../fields.js';
import type { Reducer } from '../machine/code.js';
import type { ArrayInst, ArrayRef, Val } from '../runtime.js';
import { dataAt, elemAt } from '../state.js';
import { copyElements } from './addresses.js';
import { elementOf, popArray } from './arrays.js';

const refTo = (addr: ArrayInst): ArrayRef => ({ type: 'ref.array', addr });

/** Whether two element types are packed alike, so that fields can move between them as they are. */
const packedAlike = (zt1: StorageType, zt2: StorageType): boolean =>
  (!isPackType(zt1) && !isPackType(zt2)) || sameValType(zt1, zt2);

function holds(a: ArrayInst, zt: StorageType): boolean {
  const comp = expand(a.type);
  return comp.kind === 'array' && packedAlike(comp.element.type, zt);
}

/**
 * @rule Step_read/array.fill-null `ref.null i val n (array.fill x) ~> trap`. Null traps even where the range is empty.
 * @rule Step_read/array.fill-oob `(ref.array a) i val n (array.fill x) ~> trap` if i + n > a's length. The whole range is checked before anything is written.
 * @rule Step_read/array.fill-zero `(ref.array a) i val 0 (array.fill x) ~> ε` otherwise. Nothing is left to fill, which ends the recursion.
 * @rule Step_read/array.fill-succ `a i val n (array.fill x) ~> a i val (array.set x) a (i+1) val (n-1) (array.fill x)` otherwise. It sets the first element and fills the others.
 */
export const arrayFill: Reducer<InstrOf<'array.fill'>> = ({ typeIdx: x }, site) => {
  const zt = elementOf(site, x);
  const set = site.derive({ op: 'array.set', typeIdx: x });
  return (m) => {
    const [n, val, i, a] = [m.popU32(), m.pop(), m.popU32(), popArray(m)];
    if (a === undefined) return m.trap('Step_read/array.fill-null', site);
    if (i + n > a.fields.length) return m.trap('Step_read/array.fill-oob', site);
    if (n > 0 && (!isPackType(zt) || val.type === 'i32') && m.fuse(2 * n))
      a.fields.fill(packField(zt, val), i, i + n);
    else if (n > 0)
      return m.reduceTo('Step_read/array.fill-succ', site, [
        refTo(a),
        i32(i),
        val,
        set,
        refTo(a),
        i32(i + 1),
        val,
        i32(n - 1),
        site.self,
      ]);
    return m.reduce('Step_read/array.fill-zero');
  };
};

/**
 * The direction depends on the indices, so that overlapping ranges are copied as if through a buffer.
 *
 * @rule Step_read/array.copy-null1 `ref.null i1 ref i2 n (array.copy x1 x2) ~> trap`. A null destination traps even where the range is empty.
 * @rule Step_read/array.copy-null2 `ref i1 ref.null i2 n (array.copy x1 x2) ~> trap`. A null source traps even where the range is empty.
 * @rule Step_read/array.copy-oob1 `a1 i1 a2 i2 n (array.copy x1 x2) ~> trap` if i1 + n > a1's length. The destination's range is checked before anything is written.
 * @rule Step_read/array.copy-oob2 `a1 i1 a2 i2 n (array.copy x1 x2) ~> trap` if i2 + n > a2's length. The source's range is checked before anything is written.
 * @rule Step_read/array.copy-zero `a1 i1 a2 i2 0 (array.copy x1 x2) ~> ε` otherwise. Nothing is left to copy, which ends the recursion.
 * @rule Step_read/array.copy-le `a1 i1 a2 i2 n (array.copy x1 x2) ~> a1 i1 a2 i2 (array.get x2) (array.set x1) a1 (i1+1) a2 (i2+1) (n-1) (array.copy x1 x2)` if i1 ≤ i2. Copying downwards starts at the first element, which is read before it can be overwritten.
 * @rule Step_read/array.copy-gt `a1 i1 a2 i2 n (array.copy x1 x2) ~> a1 (i1+n-1) a2 (i2+n-1) (array.get x2) (array.set x1) a1 i1 a2 i2 (n-1) (array.copy x1 x2)` otherwise. Copying upwards starts at the last element, for the same reason.
 * @def $sx
 */
export const arrayCopy: Reducer<InstrOf<'array.copy'>> = ({ typeIdx: x1, sourceTypeIdx: x2 }, site) => {
  const [zt1, zt2] = [elementOf(site, x1), elementOf(site, x2)];
  const get = site.derive({ op: 'array.get', typeIdx: x2, ...(isPackType(zt2) && { sx: 's' }) });
  const set = site.derive({ op: 'array.set', typeIdx: x1 });
  return (m) => {
    const [n, i2, a2, i1, a1] = [m.popU32(), m.popU32(), popArray(m), m.popU32(), popArray(m)];
    if (a1 === undefined) return m.trap('Step_read/array.copy-null1', site);
    if (a2 === undefined) return m.trap('Step_read/array.copy-null2', site);
    if (i1 + n > a1.fields.length) return m.trap('Step_read/array.copy-oob1', site);
    if (i2 + n > a2.fields.length) return m.trap('Step_read/array.copy-oob2', site);
    const both = (k: number): Val[] => [refTo(a1), i32(i1 + k), refTo(a2), i32(i2 + k)];
    if (n > 0 && packedAlike(zt1, zt2) && holds(a2, zt2) && m.fuse(3 * n))
      copyElements(a1.fields, i1, a2.fields, i2, n);
    else if (n > 0 && i1 <= i2)
      return m.reduceTo('Step_read/array.copy-le', site, [
        ...both(0),
        get,
        set,
        ...both(1),
        i32(n - 1),
        site.self,
      ]);
    else if (n > 0)
      return m.reduceTo('Step_read/array.copy-gt', site, [
        ...both(n - 1),
        get,
        set,
        ...both(0),
        i32(n - 1),
        site.self,
      ]);
    return m.reduce('Step_read/array.copy-zero');
  };
};

/**
 * @rule Step_read/array.init_elem-null `ref.null i j n (array.init_elem x y) ~> trap`. Null traps even where the range is empty.
 * @rule Step_read/array.init_elem-oob1 `a i j n (array.init_elem x y) ~> trap` if i + n > a's length. The array's range is checked before anything is written.
 * @rule Step_read/array.init_elem-oob2 `a i j n (array.init_elem x y) ~> trap` if j + n > the segment's length. A dropped segment is empty, so only an empty range fits it.
 * @rule Step_read/array.init_elem-zero `a i j 0 (array.init_elem x y) ~> ε` otherwise. Nothing is left to write, which ends the recursion.
 * @rule Step_read/array.init_elem-succ `a i j n (array.init_elem x y) ~> a i ref (array.set x) a (i+1) (j+1) (n-1) (array.init_elem x y)` otherwise, where ref is element j of the segment. It writes the first element and then the others.
 */
export const arrayInitElem: Reducer<InstrOf<'array.init_elem'>> = ({ typeIdx: x, elem: y }, site) => {
  const [zt, elem] = [elementOf(site, x), elemAt(site, y)];
  const set = site.derive({ op: 'array.set', typeIdx: x });
  return (m) => {
    const [n, j, i, a] = [m.popU32(), m.popU32(), m.popU32(), popArray(m)];
    if (a === undefined) return m.trap('Step_read/array.init_elem-null', site);
    if (i + n > a.fields.length) return m.trap('Step_read/array.init_elem-oob1', site);
    if (j + n > elem.refs.length) return m.trap('Step_read/array.init_elem-oob2', site);
    if (n > 0 && !isPackType(zt) && m.fuse(2 * n)) copyElements(a.fields, i, elem.refs, j, n);
    else if (n > 0) {
      const rest = [refTo(a), i32(i + 1), i32(j + 1), i32(n - 1), site.self];
      return m.reduceTo('Step_read/array.init_elem-succ', site, [
        refTo(a),
        i32(i),
        elem.refs[j]!,
        set,
        ...rest,
      ]);
    }
    return m.reduce('Step_read/array.init_elem-zero');
  };
};

/**
 * @rule Step_read/array.init_data-null `ref.null i j n (array.init_data x y) ~> trap`. Null traps even where the range is empty.
 * @rule Step_read/array.init_data-oob1 `a i j n (array.init_data x y) ~> trap` if i + n > a's length. The array's range is checked before anything is written.
 * @rule Step_read/array.init_data-oob2 `a i j n (array.init_data x y) ~> trap` if j + n·|zt|/8 > the segment's length. The offset j counts bytes and the length counts elements.
 * @rule Step_read/array.init_data-zero `a i j 0 (array.init_data x y) ~> ε` otherwise. Nothing is left to write, which ends the recursion.
 * @rule Step_read/array.init_data-num `a i j n (array.init_data x y) ~> a i c (array.set x) a (i+1) (j+|zt|/8) (n-1) (array.init_data x y)` otherwise, where c has the segment's bytes at j. It writes the first element and then the others.
 */
export const arrayInitData: Reducer<InstrOf<'array.init_data'>> = ({ typeIdx: x, data: y }, site) => {
  const [zt, data] = [asByteType(elementOf(site, x)), dataAt(site, y)];
  const [width, unpack] = [size(zt) / 8, unpackingNumber(site.rules, zt)];
  const set = site.derive({ op: 'array.set', typeIdx: x });
  return (m) => {
    const [n, j, i, a] = [m.popU32(), m.popU32(), m.popU32(), popArray(m)];
    if (a === undefined) return m.trap('Step_read/array.init_data-null', site);
    if (i + n > a.fields.length) return m.trap('Step_read/array.init_data-oob1', site);
    if (j + n * width > data.bytes.length) return m.trap('Step_read/array.init_data-oob2', site);
    if (n > 0 && m.fuse(2 * n))
      readVals(zt, data.bytes, j, n).forEach((c, k) => (a.fields[i + k] = packField(zt, c)));
    else if (n > 0) {
      const rest = [refTo(a), i32(i + 1), i32(j + width), i32(n - 1), site.self];
      return m.reduceTo('Step_read/array.init_data-num', site, [
        refTo(a),
        i32(i),
        ...readVals(zt, data.bytes, j, 1).map(unpack),
        set,
        ...rest,
      ]);
    }
    return m.reduce('Step_read/array.init_data-zero');
  };
};
