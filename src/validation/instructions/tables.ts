/**
 * Typing of table instructions. `at` is the table's address type, and `rt` its element type.
 *
 * @module
 */
import { minat } from '../../syntax/types.js';
import type { InstrRules } from '../signatures.js';
import { arrow, mustMatch, none } from './typing.js';

export const typings = {
  /**
   * @rule Instr_ok/table.get `C ⊢ table.get x : at → rt` if `C.tables[x] = at lim rt`. Every slot holds a
   * reference of the element type; the bounds are left to run time.
   */
  'Instr_ok/table.get': (C, { table: x }) => {
    const { addr: at, element: rt } = C.table(x);
    return arrow([at], [rt]);
  },

  /**
   * @rule Instr_ok/table.set `C ⊢ table.set x : at rt → ε` if `C.tables[x] = at lim rt`. Only what readers
   * expect may be written into a slot.
   */
  'Instr_ok/table.set': (C, { table: x }) => {
    const { addr: at, element: rt } = C.table(x);
    return arrow([at, rt], none);
  },

  /**
   * @rule Instr_ok/table.size `C ⊢ table.size x : ε → at` if `C.tables[x] = at lim rt`. A size is as wide as an
   * index, so that the two can be compared.
   */
  'Instr_ok/table.size': (C, { table: x }) => arrow(none, [C.table(x).addr]),

  /**
   * @rule Instr_ok/table.grow `C ⊢ table.grow x : rt at → at` if `C.tables[x] = at lim rt`. The new slots need
   * a value, and the old size that comes back is as wide as an index.
   */
  'Instr_ok/table.grow': (C, { table: x }) => {
    const { addr: at, element: rt } = C.table(x);
    return arrow([rt, at], [at]);
  },

  /**
   * @rule Instr_ok/table.fill `C ⊢ table.fill x : at rt at → ε` if `C.tables[x] = at lim rt`. It takes a start,
   * a reference that a single write could store, and a count.
   */
  'Instr_ok/table.fill': (C, { table: x }) => {
    const { addr: at, element: rt } = C.table(x);
    return arrow([at, rt, at], none);
  },

  /**
   * @rule Instr_ok/table.copy `C ⊢ table.copy x1 x2 : at1 at2 min(at1, at2) → ε` if
   * `C.tables[x1] = at1 lim1 rt1`, `C.tables[x2] = at2 lim2 rt2` and `C ⊢ rt2 <: rt1`. Elements move unchecked,
   * and the count must fit both tables.
   */
  'Instr_ok/table.copy': (C, { table: x1, sourceTable: x2 }) => {
    const { addr: at1, element: rt1 } = C.table(x1);
    const { addr: at2, element: rt2 } = C.table(x2);
    mustMatch(C, rt2, rt1, "the source's element type", "the destination's");
    return arrow([at1, at2, minat(at1, at2)], none);
  },

  /**
   * @rule Instr_ok/table.init `C ⊢ table.init x y : at i32 i32 → ε` if `C.tables[x] = at lim rt1`,
   * `C.elems[y] = rt2` and `C ⊢ rt2 <: rt1`. A segment is indexed by `i32`, however wide the table's addresses
   * are.
   */
  'Instr_ok/table.init': (C, { table: x, elem: y }) => {
    const { addr: at, element: rt1 } = C.table(x);
    mustMatch(C, C.elem(y), rt1, `the type of elem segment ${y}`, "the table's element type");
    return arrow([at, 'i32', 'i32'], none);
  },

  /**
   * @rule Instr_ok/elem.drop `C ⊢ elem.drop x : ε → ε` if `C.elems[x] = rt`. A dropped segment is merely empty, so
   *   validation need not track which are.
   */
  'Instr_ok/elem.drop': (C, { elem: x }) => {
    C.elem(x);
    return arrow(none, none);
  },
} satisfies Partial<InstrRules>;
