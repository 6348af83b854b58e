/**
 * Reduction of the instructions on structures and arrays. Every way of making an array reduces to
 * `array.new_fixed`. An instruction on a range checks all of it first, so one that traps has written nothing.
 *
 * @module
 */
import { isPackType, size, unpack } from '../../syntax/types.js';
import type { FieldType } from '../../syntax/types.js';
import { i32 } from '../../syntax/values.js';
import { admitFields, admitSize } from '../choices/resources.js';
import { asByteType, packing, readVals, unpacking, unpackingNumber } from '../fields.js';
import type { StaticState } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { popArray, popStruct } from '../machine/operands.js';
import { unbox } from '../machine/stack.js';
import type { RuleName } from '../observer.js';
import type { ArrayInst, ArrayRef, Val } from '../runtime.js';
import type { Reductions } from '../signatures.js';
import { addArray, addStruct, dataAt, elemAt, elementOf, expandAs, typeAt, withField } from '../state.js';

const fieldsOf = (z: StaticState, x: number): readonly FieldType[] =>
  expandAs('struct', typeAt(z, x), z.module.store).fields;

/** The right-hand side `val^n (array.new_fixed x n)`. `vals` is asked only once there is room for them. */
function spread(
  m: Machine,
  rule: RuleName,
  z: StaticState,
  x: number,
  n: number,
  vals: () => readonly Val[],
): RuleName {
  admitSize(m.store, 'arrayLength', n);
  admitFields(m.store, n);
  for (const val of vals()) m.push(val);
  return m.reduce(rule, z.derive({ op: 'array.new_fixed', typeIdx: x, count: n }));
}

const refTo = (addr: ArrayInst): ArrayRef => ({ type: 'ref.array', addr });

export const reductions = {
  /**
   * @rule Step/struct.new `val^n (struct.new x) ~> (ref.struct a)` if `type(x) ≈ struct (mut? zt)^n`, `a = |structs|`
   *   and `si = {type type(x), fields pack(zt, val)^n}`, with `structs := structs si`. The values, packed where their
   *   fields are, become a new struct a that remembers its type for casts.
   */
  'Step/struct.new': ({ typeIdx: x }, z) => {
    const [dt, packs] = [typeAt(z, x), fieldsOf(z, x).map(({ type }) => packing(z.rules, type))];
    return (m) => {
      const fields = m.popVals(packs.length).map((val, i) => packs[i]!(val));
      return m.result('Step/struct.new', { type: 'ref.struct', addr: addStruct(m.store, dt, fields) });
    };
  },

  /**
   * @rule Step_read/struct.new_default `(struct.new_default x) ~> val* (struct.new x)` if `type(x) ≈ struct (mut? zt)*`
   *   and `(val = default(unpack(zt)))*`. Each field's default is zero or null; a field without a default leaves no
   *   rule to apply.
   */
  'Step_read/struct.new_default': ({ typeIdx: x }, z) => {
    const vals = fieldsOf(z, x).map(
      ({ type }) => z.rules.$default_(unpack(type)) ?? lacks('a default for each field'),
    );
    const structNew = z.derive({ op: 'struct.new', typeIdx: x });
    return (m) => {
      for (const val of vals) m.push(val);
      return m.reduce('Step_read/struct.new_default', structNew);
    };
  },

  /**
   * @rule Step_read/struct.get-null `ref.null (struct.get_sx? x i) ~> trap`. The operand's type is nullable, and null
   *   has no fields.
   * @rule Step_read/struct.get-struct `(ref.struct a) (struct.get_sx? x i) ~> unpack_sx?(zt*[i], structs[a].fields[i])`
   *   if `type(x) ≈ struct (mut? zt)*`. A subtype has the same fields first, so i is right for it too.
   */
  'Step_read/struct.get': ({ sx, typeIdx: x, field: i }, z) => {
    const ft = fieldsOf(z, x)[i];
    const unpack = ft && unpacking(z.rules, ft.type, sx);
    return (m) => {
      const a = popStruct(m);
      if (a === undefined) return m.trap('Step_read/struct.get-null', z);
      const val = unpack?.(a.fields[i] ?? lacks(`field ${i}`)) ?? lacks(`field ${i}`);
      return m.result('Step_read/struct.get-struct', unbox(val));
    };
  },

  /**
   * @rule Step/struct.set-null `ref.null val (struct.set x i) ~> trap`. The operand's type is nullable, and null has no fields to write.
   * @rule Step/struct.set-struct `(ref.struct a) val (struct.set x i) ~> ε` if `type(x) ≈ struct (mut? zt)*`, with
   *   `structs[a].fields[i] := pack(zt*[i], val)`. Every reference to a sees the change.
   */
  'Step/struct.set': ({ typeIdx: x, field: i }, z) => {
    const ft = fieldsOf(z, x)[i];
    const pack = ft && packing(z.rules, ft.type);
    return (m) => {
      const val = m.pop();
      const a = popStruct(m);
      if (a === undefined) return m.trap('Step/struct.set-null', z);
      withField(a, i, pack?.(val) ?? lacks(`field ${i}`));
      return m.reduce('Step/struct.set-struct');
    };
  },

  /**
   * @rule Step_pure/array.new `val (i32.const n) (array.new x) ~> val^n (array.new_fixed x n)`. The one value is repeated n
   * times; if it is a reference, all elements share what it refers to.
   */
  'Step_pure/array.new':
    ({ typeIdx: x }, z) =>
    (m) => {
      const [n, val] = [m.popU32(), m.pop()];
      return spread(m, 'Step_pure/array.new', z, x, n, () => Array<Val>(n).fill(val));
    },

  /**
   * @rule Step_read/array.new_default `(i32.const n) (array.new_default x) ~> val^n (array.new_fixed x n)` if
   *   `type(x) ≈ array (mut? zt)` and `val = default(unpack(zt))`. The element's default is zero or null; without a
   *   default no rule applies.
   */
  'Step_read/array.new_default': ({ typeIdx: x }, z) => {
    const val = z.rules.$default_(unpack(elementOf(z, x))) ?? lacks('a default for the elements');
    return (m) => {
      const n = m.popU32();
      return spread(m, 'Step_read/array.new_default', z, x, n, () => Array<Val>(n).fill(val));
    };
  },

  /**
   * @rule Step/array.new_fixed `val^n (array.new_fixed x n) ~> (ref.array a)` if `type(x) ≈ array (mut? zt)`,
   *   `a = |arrays|` and `ai = {type type(x), fields pack(zt, val)^n}`, with `arrays := arrays ai`. The values, packed
   *   if the element type is, become a new array a whose length never changes.
   */
  'Step/array.new_fixed': ({ typeIdx: x, count: n }, z) => {
    const [dt, pack] = [typeAt(z, x), packing(z.rules, elementOf(z, x))];
    return (m) => {
      const fields = m.popVals(n).map(pack);
      admitSize(m.store, 'arrayLength', n);
      return m.result('Step/array.new_fixed', { type: 'ref.array', addr: addArray(m.store, dt, fields) });
    };
  },

  /**
   * @rule Step_read/array.new_elem-oob `(i32.const i) (i32.const n) (array.new_elem x y) ~> trap` if
   *   `i + n > |elem(y).refs|`. A dropped segment is empty, so only an empty range fits it.
   * @rule Step_read/array.new_elem-alloc
   *   `(i32.const i) (i32.const n) (array.new_elem x y) ~> ref^n (array.new_fixed x n)` if
   *   `ref^n = elem(y).refs[i : n]`. The references were evaluated at instantiation and are shared, not copied.
   */
  'Step_read/array.new_elem': ({ typeIdx: x, elem: y }, z) => {
    const elem = elemAt(z, y);
    return (m) => {
      const [n, i] = [m.popU32(), m.popU32()];
      if (i + n > elem.refs.length) return m.trap('Step_read/array.new_elem-oob', z);
      return spread(m, 'Step_read/array.new_elem-alloc', z, x, n, () => elem.refs.slice(i, i + n));
    };
  },

  /**
   * @rule Step_read/array.new_data-oob `(i32.const i) (i32.const n) (array.new_data x y) ~> trap` if
   *   `type(x) ≈ array (mut? zt)` and `i + n·|zt|/8 > |data(y).bytes|`. The offset counts bytes and the length counts
   *   elements.
   * @rule Step_read/array.new_data-num
   *   `(i32.const i) (i32.const n) (array.new_data x y) ~> (unpack(zt).const unpack(zt, c))^n (array.new_fixed x n)` if
   *   `type(x) ≈ array (mut? zt)` and `concatn(bytes(zt, c)^n, |zt|/8) = data(y).bytes[i : n·|zt|/8]`. The elements are
   *   read as a load would read them.
   */
  'Step_read/array.new_data': ({ typeIdx: x, data: y }, z) => {
    const [zt, data] = [asByteType(elementOf(z, x)), dataAt(z, y)];
    const unpack = unpackingNumber(z.rules, zt);
    return (m) => {
      const [n, i] = [m.popU32(), m.popU32()];
      if (i + (n * size(zt)) / 8 > data.bytes.length) return m.trap('Step_read/array.new_data-oob', z);
      return spread(m, 'Step_read/array.new_data-num', z, x, n, () =>
        readVals(zt, data.bytes, i, n).map(unpack),
      );
    };
  },

  /**
   * @rule Step_read/array.get-null `ref.null (i32.const i) (array.get_sx? x) ~> trap`. The operand's type is nullable,
   *   and null has no elements.
   * @rule Step_read/array.get-oob `(ref.array a) (i32.const i) (array.get_sx? x) ~> trap` if `i ≥ |arrays[a].fields|`.
   *   The length is no part of the type, so only a check here can guard it.
   * @rule Step_read/array.get-array
   *   `(ref.array a) (i32.const i) (array.get_sx? x) ~> unpack_sx?(zt, arrays[a].fields[i])` if
   *   `type(x) ≈ array (mut? zt)`. A packed element is widened to an i32 as sx says.
   */
  'Step_read/array.get': ({ sx, typeIdx: x }, z) => {
    const unpack = unpacking(z.rules, elementOf(z, x), sx);
    return (m) => {
      const i = m.popU32();
      const a = popArray(m);
      if (a === undefined) return m.trap('Step_read/array.get-null', z);
      if (i >= a.fields.length) return m.trap('Step_read/array.get-oob', z);
      return m.result('Step_read/array.get-array', unbox(unpack(a.fields[i]!)));
    };
  },

  /**
   * @rule Step/array.set-null `ref.null (i32.const i) val (array.set x) ~> trap`. The operand's type is nullable, and null has no elements to write.
   * @rule Step/array.set-oob `(ref.array a) (i32.const i) val (array.set x) ~> trap` if `i ≥ |arrays[a].fields|`. An
   *   array never grows, so a write past its end traps.
   * @rule Step/array.set-array `(ref.array a) (i32.const i) val (array.set x) ~> ε` if `type(x) ≈ array (mut? zt)`,
   *   with `arrays[a].fields[i] := pack(zt, val)`. The value's type is not checked, which is why mutable elements are
   *   invariant.
   */
  'Step/array.set': ({ typeIdx: x }, z) => {
    const pack = packing(z.rules, elementOf(z, x));
    return (m) => {
      const val = m.pop();
      const i = m.popU32();
      const a = popArray(m);
      if (a === undefined) return m.trap('Step/array.set-null', z);
      if (i >= a.fields.length) return m.trap('Step/array.set-oob', z);
      withField(a, i, pack(val));
      return m.reduce('Step/array.set-array');
    };
  },

  /**
   * @rule Step_read/array.len-null `ref.null array.len ~> trap`. The operand's type is nullable, and null has no length.
   * @rule Step_read/array.len-array `(ref.array a) array.len ~> (i32.const |arrays[a].fields|)`. Every array has a
   *   length, so the instruction names no type.
   */
  'Step_read/array.len': (_, z) => (m) => {
    const a = popArray(m);
    return a === undefined
      ? m.trap('Step_read/array.len-null', z)
      : m.result('Step_read/array.len-array', a.fields.length);
  },

  /**
   * @rule Step_read/array.fill-null `ref.null i val n (array.fill x) ~> trap`. Null traps even where the range is empty.
   * @rule Step_read/array.fill-oob `(ref.array a) i val n (array.fill x) ~> trap` if `i + n > |arrays[a].fields|`. The
   *   whole range is checked before anything is written.
   * @rule Step_read/array.fill-zero `a i val n (array.fill x) ~> ε` otherwise, if `n = 0`. Nothing is left to fill,
   *   which ends the recursion.
   * @rule Step_read/array.fill-succ `a i val n (array.fill x) ~> a i val (array.set x) a (i+1) val (n-1) (array.fill x)`
   * otherwise. It sets the first element and fills the others.
   */
  'Step_read/array.fill': ({ typeIdx: x }, z) => {
    const set = z.derive({ op: 'array.set', typeIdx: x });
    return (m) => {
      const [n, val, i, a] = [m.popU32(), m.pop(), m.popU32(), popArray(m)];
      if (a === undefined) return m.trap('Step_read/array.fill-null', z);
      if (i + n > a.fields.length) return m.trap('Step_read/array.fill-oob', z);
      if (n === 0) return m.reduce('Step_read/array.fill-zero');
      const rest = [refTo(a), i32(i + 1), val, i32(n - 1), z.self];
      return m.reduceTo('Step_read/array.fill-succ', z, [refTo(a), i32(i), val, set, ...rest]);
    };
  },

  /**
   * The direction depends on the indices, so that overlapping ranges are copied as if through a buffer.
   *
   * @rule Step_read/array.copy-null1 `ref.null i1 ref i2 n (array.copy x1 x2) ~> trap`. A null destination traps even where the range is empty.
   * @rule Step_read/array.copy-null2 `ref i1 ref.null i2 n (array.copy x1 x2) ~> trap`. A null source traps even where the range is empty.
   * @rule Step_read/array.copy-oob1 `a1 i1 a2 i2 n (array.copy x1 x2) ~> trap` if `i1 + n > |arrays[a1].fields|`. The
   *   destination's range is checked before anything is written.
   * @rule Step_read/array.copy-oob2 `a1 i1 a2 i2 n (array.copy x1 x2) ~> trap` if `i2 + n > |arrays[a2].fields|`. The
   *   source's range is checked before anything is written.
   * @rule Step_read/array.copy-zero `a1 i1 a2 i2 n (array.copy x1 x2) ~> ε` otherwise, if `n = 0`. Nothing is left to
   *   copy, which ends the recursion.
   * @rule Step_read/array.copy-le `a1 i1 a2 i2 n (array.copy x1 x2)
   *   ~> a1 i1 a2 i2 (array.get_sx? x2) (array.set x1) a1 (i1+1) a2 (i2+1) (n-1) (array.copy x1 x2)` otherwise, if
   *   `i1 ≤ i2`, `type(x2) ≈ array (mut? zt)` and `sx? = sx(zt)`. Copying downwards starts at the first element, which
   *   is read before it can be overwritten.
   * @rule Step_read/array.copy-gt `a1 i1 a2 i2 n (array.copy x1 x2)
   *   ~> a1 (i1+n-1) a2 (i2+n-1) (array.get_sx? x2) (array.set x1) a1 i1 a2 i2 (n-1) (array.copy x1 x2)` otherwise, if
   *   `type(x2) ≈ array (mut? zt)` and `sx? = sx(zt)`. Copying upwards starts at the last element, for the same reason.
   * @def $sx
   */
  'Step_read/array.copy': ({ typeIdx: x1, sourceTypeIdx: x2 }, z) => {
    const zt2 = elementOf(z, x2);
    const get = z.derive({ op: 'array.get', typeIdx: x2, ...(isPackType(zt2) && { sx: 's' }) });
    const set = z.derive({ op: 'array.set', typeIdx: x1 });
    return (m) => {
      const [n, i2, a2, i1, a1] = [m.popU32(), m.popU32(), popArray(m), m.popU32(), popArray(m)];
      if (a1 === undefined) return m.trap('Step_read/array.copy-null1', z);
      if (a2 === undefined) return m.trap('Step_read/array.copy-null2', z);
      if (i1 + n > a1.fields.length) return m.trap('Step_read/array.copy-oob1', z);
      if (i2 + n > a2.fields.length) return m.trap('Step_read/array.copy-oob2', z);
      if (n === 0) return m.reduce('Step_read/array.copy-zero');
      const both = (k: number): Val[] => [refTo(a1), i32(i1 + k), refTo(a2), i32(i2 + k)];
      const moving = (k: number, next: number) => [...both(k), get, set, ...both(next), i32(n - 1), z.self];
      if (i1 <= i2) return m.reduceTo('Step_read/array.copy-le', z, moving(0, 1));
      return m.reduceTo('Step_read/array.copy-gt', z, moving(n - 1, 0));
    };
  },

  /**
   * @rule Step_read/array.init_elem-null `ref.null i j n (array.init_elem x y) ~> trap`. Null traps even where the range is empty.
   * @rule Step_read/array.init_elem-oob1 `a i j n (array.init_elem x y) ~> trap` if `i + n > |arrays[a].fields|`. The
   *   array's range is checked before anything is written.
   * @rule Step_read/array.init_elem-oob2 `a i j n (array.init_elem x y) ~> trap` if `j + n > |elem(y).refs|`. A dropped
   *   segment is empty, so only an empty range fits it.
   * @rule Step_read/array.init_elem-zero `a i j n (array.init_elem x y) ~> ε` otherwise, if `n = 0`. Nothing is left to
   *   write, which ends the recursion.
   * @rule Step_read/array.init_elem-succ
   *   `a i j n (array.init_elem x y) ~> a i ref (array.set x) a (i+1) (j+1) (n-1) (array.init_elem x y)` otherwise, if
   *   `ref = elem(y).refs[j]`. It writes the first element and then the others.
   */
  'Step_read/array.init_elem': ({ typeIdx: x, elem: y }, z) => {
    const elem = elemAt(z, y);
    const set = z.derive({ op: 'array.set', typeIdx: x });
    return (m) => {
      const [n, j, i, a] = [m.popU32(), m.popU32(), m.popU32(), popArray(m)];
      if (a === undefined) return m.trap('Step_read/array.init_elem-null', z);
      if (i + n > a.fields.length) return m.trap('Step_read/array.init_elem-oob1', z);
      if (j + n > elem.refs.length) return m.trap('Step_read/array.init_elem-oob2', z);
      if (n === 0) return m.reduce('Step_read/array.init_elem-zero');
      const [ref, rest] = [elem.refs[j]!, [refTo(a), i32(i + 1), i32(j + 1), i32(n - 1), z.self]];
      return m.reduceTo('Step_read/array.init_elem-succ', z, [refTo(a), i32(i), ref, set, ...rest]);
    };
  },

  /**
   * @rule Step_read/array.init_data-null `ref.null i j n (array.init_data x y) ~> trap`. Null traps even where the range is empty.
   * @rule Step_read/array.init_data-oob1 `a i j n (array.init_data x y) ~> trap` if `i + n > |arrays[a].fields|`. The
   *   array's range is checked before anything is written.
   * @rule Step_read/array.init_data-oob2 `a i j n (array.init_data x y) ~> trap` if `type(x) ≈ array (mut? zt)` and
   *   `j + n·|zt|/8 > |data(y).bytes|`. The offset j counts bytes and the length counts elements.
   * @rule Step_read/array.init_data-zero `a i j n (array.init_data x y) ~> ε` otherwise, if `n = 0`. Nothing is left to
   *   write, which ends the recursion.
   * @rule Step_read/array.init_data-num `a i j n (array.init_data x y)
   *   ~> a i (unpack(zt).const unpack(zt, c)) (array.set x) a (i+1) (j+|zt|/8) (n-1) (array.init_data x y)` otherwise,
   *   if `type(x) ≈ array (mut? zt)` and `bytes(zt, c) = data(y).bytes[j : |zt|/8]`. It writes the first element and
   *   then the others.
   */
  'Step_read/array.init_data': ({ typeIdx: x, data: y }, z) => {
    const [zt, data] = [asByteType(elementOf(z, x)), dataAt(z, y)];
    const [width, unpack] = [size(zt) / 8, unpackingNumber(z.rules, zt)];
    const set = z.derive({ op: 'array.set', typeIdx: x });
    return (m) => {
      const [n, j, i, a] = [m.popU32(), m.popU32(), m.popU32(), popArray(m)];
      if (a === undefined) return m.trap('Step_read/array.init_data-null', z);
      if (i + n > a.fields.length) return m.trap('Step_read/array.init_data-oob1', z);
      if (j + n * width > data.bytes.length) return m.trap('Step_read/array.init_data-oob2', z);
      if (n === 0) return m.reduce('Step_read/array.init_data-zero');
      const c = unpack(readVals(zt, data.bytes, j, 1)[0]!);
      const rest = [refTo(a), i32(i + 1), i32(j + width), i32(n - 1), z.self];
      return m.reduceTo('Step_read/array.init_data-num', z, [refTo(a), i32(i), c, set, ...rest]);
    };
  },
} satisfies Partial<Reductions>;
