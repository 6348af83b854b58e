/**
 * Reduction of the instructions that make arrays and reach single elements. Every way of making one
 * reduces to `array.new_fixed`.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import { isPackType, size, unpack } from '../../syntax/types.js';
import type { StorageType } from '../../syntax/types.js';
import { admitFields, admitSize } from '../choices/resources.js';
import { asByteType, packField, packing, readVals, unpacking, unpackingNumber } from '../fields.js';
import type { Reducer, Site } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { toSlot } from '../machine/stack.js';
import type { RuleName } from '../observer.js';
import type { ArrayInst, FieldVal, Val } from '../runtime.js';
import { addArray, dataAt, elemAt, expandAs, typeAt, withField } from '../state.js';

/** The `zt` of the premise that type `x` is `array (mut? zt)`. */
export const elementOf = (site: Site, x: number): StorageType =>
  expandAs('array', typeAt(site, x), site.module.store).element.type;

/** The array on top of the stack, or nothing for null. */
export function popArray(m: Machine): ArrayInst | undefined {
  const ref = m.popRef();
  return ref.type === 'ref.array'
    ? ref.addr
    : ref.type === 'ref.null'
      ? undefined
      : lacks('an array reference');
}

/** The right-hand side `val^n (array.new_fixed x n)`. `vals` is asked only once there is room for them. */
function spread(
  m: Machine,
  rule: RuleName,
  site: Site,
  x: number,
  n: number,
  vals: () => readonly Val[],
): RuleName {
  admitSize(m.store, 'arrayLength', n);
  admitFields(m.store, n);
  for (const val of vals()) m.push(val);
  return m.reduce(rule, site.derive({ op: 'array.new_fixed', typeIdx: x, count: n }));
}

/** The right-hand side `val^n (array.new_fixed x n)` for one `val`. Fused, the copies never touch the stack. */
function repeat(m: Machine, rule: RuleName, site: Site, x: number, n: number, val: Val): RuleName {
  const zt = elementOf(site, x);
  admitSize(m.store, 'arrayLength', n);
  if ((isPackType(zt) && val.type !== 'i32') || !m.fuse(1))
    return spread(m, rule, site, x, n, () => Array<Val>(n).fill(val));
  const fields = Array<FieldVal>(n).fill(packField(zt, val));
  return m.result(rule, { type: 'ref.array', addr: addArray(m.store, typeAt(site, x), fields) });
}

/** @rule Step_pure/array.new `val (i32.const n) (array.new x) ~> val^n (array.new_fixed x n)`. The one value is repeated n times; if it is a reference, all elements share what it refers to. */
export const arrayNew: Reducer<InstrOf<'array.new'>> =
  ({ typeIdx: x }, site) =>
  (m) => {
    const n = m.popU32();
    return repeat(m, 'Step_pure/array.new', site, x, n, m.pop());
  };

/** @rule Step_read/array.new_default `(i32.const n) (array.new_default x) ~> val^n (array.new_fixed x n)` where val is the element's default. It is zero or null; without a default no rule applies. */
export const arrayNewDefault: Reducer<InstrOf<'array.new_default'>> = ({ typeIdx: x }, site) => {
  const val = site.rules.$default_(unpack(elementOf(site, x))) ?? lacks('a default for the elements');
  return (m) => repeat(m, 'Step_read/array.new_default', site, x, m.popU32(), val);
};

/** @rule Step/array.new_fixed `val^n (array.new_fixed x n) ~> (ref.array a)`. The values, packed if the element type is, become a new array a whose length never changes. */
export const arrayNewFixed: Reducer<InstrOf<'array.new_fixed'>> = ({ typeIdx: x, count: n }, site) => {
  const [dt, pack] = [typeAt(site, x), packing(site.rules, elementOf(site, x))];
  return (m) => {
    const fields = m.popVals(n).map(pack);
    admitSize(m.store, 'arrayLength', n);
    return m.result('Step/array.new_fixed', { type: 'ref.array', addr: addArray(m.store, dt, fields) });
  };
};

/**
 * @rule Step_read/array.new_elem-oob `(i32.const i) (i32.const n) (array.new_elem x y) ~> trap` if i + n > the segment's length. A dropped segment is empty, so only an empty range fits it.
 * @rule Step_read/array.new_elem-alloc `(i32.const i) (i32.const n) (array.new_elem x y) ~> ref^n (array.new_fixed x n)` where ref^n is that range of the segment. The references were evaluated at instantiation and are shared, not copied.
 */
export const arrayNewElem: Reducer<InstrOf<'array.new_elem'>> = ({ typeIdx: x, elem: y }, site) => {
  const elem = elemAt(site, y);
  return (m) => {
    const [n, i] = [m.popU32(), m.popU32()];
    if (i + n > elem.refs.length) return m.trap('Step_read/array.new_elem-oob', site);
    return spread(m, 'Step_read/array.new_elem-alloc', site, x, n, () => elem.refs.slice(i, i + n));
  };
};

/**
 * @rule Step_read/array.new_data-oob `(i32.const i) (i32.const n) (array.new_data x y) ~> trap` if i + n·|zt|/8 > the segment's length. The offset counts bytes and the length counts elements.
 * @rule Step_read/array.new_data-num `(i32.const i) (i32.const n) (array.new_data x y) ~> c^n (array.new_fixed x n)` where c^n have the segment's bytes from i on. They are read as a load would read them.
 */
export const arrayNewData: Reducer<InstrOf<'array.new_data'>> = ({ typeIdx: x, data: y }, site) => {
  const [zt, data] = [asByteType(elementOf(site, x)), dataAt(site, y)];
  const unpack = unpackingNumber(site.rules, zt);
  return (m) => {
    const [n, i] = [m.popU32(), m.popU32()];
    if (i + (n * size(zt)) / 8 > data.bytes.length) return m.trap('Step_read/array.new_data-oob', site);
    return spread(m, 'Step_read/array.new_data-num', site, x, n, () =>
      readVals(zt, data.bytes, i, n).map(unpack),
    );
  };
};

/**
 * @rule Step_read/array.get-null `ref.null (i32.const i) (array.get x) ~> trap`. The operand's type is nullable, and null has no elements.
 * @rule Step_read/array.get-oob `(ref.array a) (i32.const i) (array.get x) ~> trap` if i ≥ a's length. The length is no part of the type, so only a check here can guard it.
 * @rule Step_read/array.get-array `(ref.array a) (i32.const i) (array.get_sx? x) ~> val` where val is element i of a, unpacked. A packed element is widened to an i32 as sx says.
 */
export const arrayGet: Reducer<InstrOf<'array.get'>> = ({ sx, typeIdx: x }, site) => {
  const unpack = unpacking(site.rules, elementOf(site, x), sx);
  return (m) => {
    const i = m.popU32();
    const a = popArray(m);
    if (a === undefined) return m.trap('Step_read/array.get-null', site);
    if (i >= a.fields.length) return m.trap('Step_read/array.get-oob', site);
    return m.result('Step_read/array.get-array', toSlot(unpack(a.fields[i]!)));
  };
};

/**
 * @rule Step/array.set-null `ref.null (i32.const i) val (array.set x) ~> trap`. The operand's type is nullable, and null has no elements to write.
 * @rule Step/array.set-oob `(ref.array a) (i32.const i) val (array.set x) ~> trap` if i ≥ a's length. An array never grows, so a write past its end traps.
 * @rule Step/array.set-array `(ref.array a) (i32.const i) val (array.set x) ~> ε` with element i of a set to val, packed. The value's type is not checked, which is why mutable elements are invariant.
 */
export const arraySet: Reducer<InstrOf<'array.set'>> = ({ typeIdx: x }, site) => {
  const pack = packing(site.rules, elementOf(site, x));
  return (m) => {
    const val = m.pop();
    const i = m.popU32();
    const a = popArray(m);
    if (a === undefined) return m.trap('Step/array.set-null', site);
    if (i >= a.fields.length) return m.trap('Step/array.set-oob', site);
    withField(a, i, pack(val));
    return m.reduce('Step/array.set-array');
  };
};

/**
 * @rule Step_read/array.len-null `ref.null array.len ~> trap`. The operand's type is nullable, and null has no length.
 * @rule Step_read/array.len-array `(ref.array a) array.len ~> (i32.const n)` if a has n elements. Every array has a length, so the instruction names no type.
 */
export const arrayLen: Reducer<InstrOf<'array.len'>> = (_, site) => (m) => {
  const a = popArray(m);
  return a === undefined
    ? m.trap('Step_read/array.len-null', site)
    : m.result('Step_read/array.len-array', a.fields.length);
};
