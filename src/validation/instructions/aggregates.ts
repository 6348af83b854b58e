/**
 * Typing of the instructions on structures and arrays.
 *
 * @module
 */
import { checkLimit } from '../../syntax/implementation-limits.js';
import type { Sx } from '../../syntax/operators.js';
import { showHeapType, showValType } from '../../syntax/show.js';
import { isPackType, isRefType, ref, refNull, unpack } from '../../syntax/types.js';
import type { FieldType, RefType, StorageType, TypeIdx, ValType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { expandAs } from '../types.js';
import { arrow, mismatch, mustMatch, none } from './typing.js';

const made = (C: Context, x: TypeIdx): RefType[] => [ref(C.type(x))];
const used = (C: Context, x: TypeIdx): RefType => refNull(C.type(x));

const fields = (C: Context, x: TypeIdx): readonly FieldType[] => expandAs(C, x, 'struct').fields;
const field = (C: Context, x: TypeIdx, i: number): FieldType =>
  fields(C, x)[i] ??
  C.fail((names) => `unknown field ${i}: type ${showHeapType(x, names)} has no such field`);
const element = (C: Context, x: TypeIdx): StorageType => expandAs(C, x, 'array').element.type;

/** The premise `C.types[x] ≈ array (mut zt)`. */
function mutableElement(C: Context, x: TypeIdx): StorageType {
  const { mutable, type: zt } = expandAs(C, x, 'array').element;
  return mutable
    ? zt
    : C.fail((names) => `immutable array: elements of ${showHeapType(x, names)} cannot be set`);
}

function mustHaveDefault(C: Context, zt: StorageType): void {
  if (C.rules.Defaultable(C, unpack(zt))) return;
  C.fail((names) => `type mismatch: ${showValType(zt, names)} has no default value`);
}

/** The type of what is read from `zt`, with the premise that a sign is given exactly if it is packed. */
function read(C: Context, zt: StorageType, sx: Sx | undefined): ValType {
  if ((sx !== undefined) === isPackType(zt)) return unpack(zt);
  const problem =
    sx === undefined ? 'is packed, and is read with _s or _u' : 'is not packed, and is read without _s or _u';
  return C.fail((names) => `type mismatch: ${showValType(zt, names)} ${problem}`);
}

/** The premises that elements of type `zt` can be read from data segment `y`. */
function fromData(C: Context, zt: StorageType, y: number): void {
  if (isRefType(zt) || zt === 'bot')
    C.fail((names) => `array type is not numeric or vector: its elements are ${showValType(zt, names)}`);
  C.data(y);
}

export const typings = {
  /**
   * @rule Instr_ok/struct.new `C ⊢ struct.new x : unpack(zt)* → (ref x)` if `C.types[x] ≈ struct (mut? zt)*`.
   * Every field gets its value at once, so no structure is ever seen half made.
   */
  'Instr_ok/struct.new': (C, { typeIdx: x }) =>
    arrow(
      fields(C, x).map(({ type }) => unpack(type)),
      made(C, x),
    ),

  /**
   * @rule Instr_ok/struct.new_default `C ⊢ struct.new_default x : ε → (ref x)` if `C.types[x] ≈ struct (mut? zt)*` and
   *   `(⊢ unpack(zt) defaultable)*`. A field that excludes null would otherwise start without a value.
   */
  'Instr_ok/struct.new_default': (C, { typeIdx: x }) => {
    for (const { type } of fields(C, x)) mustHaveDefault(C, type);
    return arrow(none, made(C, x));
  },

  /**
   * @rule Instr_ok/struct.get `C ⊢ struct.get_sx? x i : (ref null x) → unpack(zt)` if `C.types[x] ≈ struct ft*`,
   *   `ft*[i] = mut? zt` and `sx? ≠ ε iff packed(zt)`. Only a packed field has to be told how to fill 32 bits.
   */
  'Instr_ok/struct.get': (C, { sx, typeIdx: x, field: i }) =>
    arrow([used(C, x)], [read(C, field(C, x, i).type, sx)]),

  /**
   * @rule Instr_ok/struct.set `C ⊢ struct.set x i : (ref null x) unpack(zt) → ε` if `C.types[x] ≈ struct ft*` and
   *   `ft*[i] = mut zt`. An immutable field may be narrower in a subtype, so a write could put a wrong value there.
   */
  'Instr_ok/struct.set': (C, { typeIdx: x, field: i }) => {
    const { mutable, type: zt } = field(C, x, i);
    if (!mutable) C.fail((names) => `immutable field ${i} of type ${showHeapType(x, names)} cannot be set`);
    return arrow([used(C, x), unpack(zt)], none);
  },

  /**
   * @rule Instr_ok/array.new `C ⊢ array.new x : unpack(zt) i32 → (ref x)` if `C.types[x] ≈ array (mut? zt)`.
   * One value fills the whole length, so the element type needs no default.
   */
  'Instr_ok/array.new': (C, { typeIdx: x }) => arrow([unpack(element(C, x)), 'i32'], made(C, x)),

  /**
   * @rule Instr_ok/array.new_default `C ⊢ array.new_default x : i32 → (ref x)` if `C.types[x] ≈ array (mut? zt)` and
   *   `⊢ unpack(zt) defaultable`. Only the length is given, so the elements must have a value to start from.
   */
  'Instr_ok/array.new_default': (C, { typeIdx: x }) => {
    mustHaveDefault(C, element(C, x));
    return arrow(['i32'], made(C, x));
  },

  /**
   * @rule Instr_ok/array.new_fixed `C ⊢ array.new_fixed x n : unpack(zt)^n → (ref x)` if
   * `C.types[x] ≈ array (mut? zt)`. The length is an immediate, because it decides how many operands are taken.
   */
  'Instr_ok/array.new_fixed': (C, { typeIdx: x, count: n }) => {
    const t = unpack(element(C, x));
    checkLimit('operands of array.new_fixed', n);
    return arrow(new Array<ValType>(n).fill(t), made(C, x));
  },

  /**
   * @rule Instr_ok/array.new_elem `C ⊢ array.new_elem x y : i32 i32 → (ref x)` if
   * `C.types[x] ≈ array (mut? rt)` and `C ⊢ C.elems[y] <: rt`. The segment's references become elements without
   * any check at run time.
   */
  'Instr_ok/array.new_elem': (C, { typeIdx: x, elem: y }) => {
    const zt = element(C, x);
    const what = [`the type of elem segment ${y}`, "the array's element type"] as const;
    if (!isRefType(zt)) return mismatch(C, C.elem(y), zt, ...what);
    mustMatch(C, C.elem(y), zt, ...what);
    return arrow(['i32', 'i32'], made(C, x));
  },

  /**
   * @rule Instr_ok/array.new_data `C ⊢ array.new_data x y : i32 i32 → (ref x)` if `C.types[x] ≈ array (mut? zt)`,
   *   `unpack(zt) = nt or unpack(zt) = vt` and `C.datas[y] = ok`. References have no bytes, and must not be forged from
   *   any.
   */
  'Instr_ok/array.new_data': (C, { typeIdx: x, data: y }) => {
    fromData(C, element(C, x), y);
    return arrow(['i32', 'i32'], made(C, x));
  },

  /**
   * @rule Instr_ok/array.get `C ⊢ array.get_sx? x : (ref null x) i32 → unpack(zt)` if `C.types[x] ≈ array (mut? zt)`
   *   and `sx? ≠ ε iff packed(zt)`. Only a packed element has to be told how to fill 32 bits.
   */
  'Instr_ok/array.get': (C, { sx, typeIdx: x }) => arrow([used(C, x), 'i32'], [read(C, element(C, x), sx)]),

  /**
   * @rule Instr_ok/array.set `C ⊢ array.set x : (ref null x) i32 unpack(zt) → ε` if
   * `C.types[x] ≈ array (mut zt)`. Immutable arrays are covariant, so a write to one could put a wrong value
   * there.
   */
  'Instr_ok/array.set': (C, { typeIdx: x }) => arrow([used(C, x), 'i32', unpack(mutableElement(C, x))], none),

  /**
   * @rule Instr_ok/array.len `C ⊢ array.len : (ref null array) → i32`. Every array has a length, whatever it
   * holds.
   */
  'Instr_ok/array.len': () => arrow([refNull('array')], ['i32']),

  /**
   * @rule Instr_ok/array.fill `C ⊢ array.fill x : (ref null x) i32 unpack(zt) i32 → ε` if
   * `C.types[x] ≈ array (mut zt)`. It writes one value many times, and asks what a single write would.
   */
  'Instr_ok/array.fill': (C, { typeIdx: x }) =>
    arrow([used(C, x), 'i32', unpack(mutableElement(C, x)), 'i32'], none),

  /**
   * @rule Instr_ok/array.copy `C ⊢ array.copy x1 x2 : (ref null x1) i32 (ref null x2) i32 i32 → ε` if
   * `C.types[x1] ≈ array (mut zt1)`, `C.types[x2] ≈ array (mut? zt2)` and `C ⊢ zt2 <: zt1`. Elements move
   * unchecked and unconverted, so even their packing must agree.
   */
  'Instr_ok/array.copy': (C, { typeIdx: x1, sourceTypeIdx: x2 }) => {
    const [zt1, zt2] = [mutableElement(C, x1), element(C, x2)];
    if (!C.rules.Storagetype_sub(C, zt2, zt1))
      mismatch(C, zt2, zt1, "the source's element type", "the destination's", 'array types do not match');
    return arrow([used(C, x1), 'i32', used(C, x2), 'i32', 'i32'], none);
  },

  /**
   * @rule Instr_ok/array.init_elem `C ⊢ array.init_elem x y : (ref null x) i32 i32 i32 → ε` if
   * `C.types[x] ≈ array (mut zt)` and `C ⊢ C.elems[y] <: zt`. The segment's references are written into the
   * array without any check at run time.
   */
  'Instr_ok/array.init_elem': (C, { typeIdx: x, elem: y }) => {
    const zt = mutableElement(C, x);
    if (!C.rules.Storagetype_sub(C, C.elem(y), zt))
      mismatch(C, C.elem(y), zt, `the type of elem segment ${y}`, "the array's element type");
    return arrow([used(C, x), 'i32', 'i32', 'i32'], none);
  },

  /**
   * @rule Instr_ok/array.init_data `C ⊢ array.init_data x y : (ref null x) i32 i32 i32 → ε` if
   *   `C.types[x] ≈ array (mut zt)`, `unpack(zt) = nt or unpack(zt) = vt` and `C.datas[y] = ok`. Any bytes make a
   *   number, but none make a reference.
   */
  'Instr_ok/array.init_data': (C, { typeIdx: x, data: y }) => {
    fromData(C, mutableElement(C, x), y);
    return arrow([used(C, x), 'i32', 'i32', 'i32'], none);
  },
} satisfies Partial<InstrRules>;
