/**
 * Reduction of the table instructions. A bulk instruction checks its whole range first, so one that
 * traps has written nothing, and then goes one element at a time.
 *
 * @module
 */
import { i32 } from '../../syntax/values.js';
import { addr, popCopy, popFill, popInit } from '../machine/operands.js';
import { unbox } from '../machine/stack.js';
import type { Reductions } from '../signatures.js';
import { elemAt, tableAt, withElem, withTable } from '../state.js';

export const reductions = {
  /**
   * @rule Step_read/table.get-oob `(at.const i) (table.get x) ~> trap` if `i ≥ |table(x).refs|`. The size can change at
   *   run time, so only a check here can guard it.
   * @rule Step_read/table.get-val `(at.const i) (table.get x) ~> table(x).refs[i]` if `i < |table(x).refs|`. An index
   *   within the table gives its element, which may be null.
   */
  'Step_read/table.get': ({ table: x }, z) => {
    const { refs } = tableAt(z, x);
    return (m) => {
      const i = m.popAddr();
      return i >= refs.length
        ? m.trap('Step_read/table.get-oob', z)
        : m.result('Step_read/table.get-val', refs[i]!);
    };
  },

  /**
   * @rule Step/table.set-oob `(at.const i) ref (table.set x) ~> trap` if `i ≥ |table(x).refs|`. A write past the end
   *   traps; it never grows the table.
   * @rule Step/table.set-val `(at.const i) ref (table.set x) ~> ε` if `i < |table(x).refs|`, with
   *   `table(x).refs[i] := ref`. The reference's type is not checked, which is why tables match only at the same
   *   element type.
   */
  'Step/table.set': ({ table: x }, z) => {
    const table = tableAt(z, x);
    return (m) => {
      const ref = m.popRef();
      const i = m.popAddr();
      if (i >= table.refs.length) return m.trap('Step/table.set-oob', z);
      withTable(table, i, ref);
      return m.reduce('Step/table.set-val');
    };
  },

  /**
   * @rule Step_read/table.size `(table.size x) ~> (at.const n)` if `n = |table(x).refs|` and
   *   `table(x).type = at lim rt`. The size is the present one, which growth may have raised.
   */
  'Step_read/table.size': ({ table: x }, z) => {
    const table = tableAt(z, x);
    return (m) => m.result('Step_read/table.size', unbox(addr(table.type.addr, table.refs.length)));
  },

  /**
   * @rule Step/table.grow-succeed `ref (at.const n) (table.grow x) ~> (at.const |table(x).refs|)` if
   *   `ti = grow(table(x), n, ref)`, with `table(x) := ti`. The result is the old size, which is the index of the first
   *   new element.
   * @rule Step/table.grow-fail `ref (at.const n) (table.grow x) ~> (at.const unsigned(|at|, -1))`. The rule has no
   *   premise: growth must fail past the maximum, and may fail at any time.
   */
  'Step/table.grow': ({ table: x }, z) => {
    const table = tableAt(z, x);
    return (m) => {
      const at = m.addrTypeAt(0);
      const [n, ref, size] = [m.popAddr(), m.popRef(), table.refs.length];
      if (z.rules.$growtable(table, n, ref))
        return m.result('Step/table.grow-succeed', unbox(addr(at, size)));
      return m.result('Step/table.grow-fail', unbox(addr(at, -1)));
    };
  },

  /**
   * @rule Step_read/table.fill-oob `(at.const i) val (at.const n) (table.fill x) ~> trap` if `i + n > |table(x).refs|`.
   *   The whole range is checked before anything is written, even an empty one.
   * @rule Step_read/table.fill-zero `(at.const i) val (at.const n) (table.fill x) ~> ε` otherwise, if `n = 0`. Nothing
   *   is left to fill, which ends the recursion.
   * @rule Step_read/table.fill-succ `(at.const i) val (at.const n) (table.fill x) ~> (at.const i) val (table.set x)
   * (at.const i+1) val (at.const n-1) (table.fill x)` otherwise. It sets the first element and fills the others.
   */
  'Step_read/table.fill': ({ table: x }, z) => {
    const { refs } = tableAt(z, x);
    const set = z.derive({ op: 'table.set', table: x });
    return (m) => {
      const { at, i, val, n } = popFill(m);
      if (i + n > refs.length) return m.trap('Step_read/table.fill-oob', z);
      if (n === 0) return m.reduce('Step_read/table.fill-zero');
      const rest = [addr(at, i + 1), val, addr(at, n - 1), z.self];
      return m.reduceTo('Step_read/table.fill-succ', z, [addr(at, i), val, set, ...rest]);
    };
  },

  /**
   * The direction depends on the addresses, so that overlapping ranges are copied as if through a buffer.
   *
   * @rule Step_read/table.copy-oob `(at1.const i1) (at2.const i2) (at.const n) (table.copy x1 x2) ~> trap` if
   *   `i1 + n > |table(x1).refs| or i2 + n > |table(x2).refs|`. Both ranges are checked before anything is written.
   * @rule Step_read/table.copy-zero `(at1.const i1) (at2.const i2) (at.const n) (table.copy x1 x2) ~> ε` otherwise, if
   *   `n = 0`. Nothing is left to copy, which ends the recursion.
   * @rule Step_read/table.copy-le `(at1.const i1) (at2.const i2) (at.const n) (table.copy x1 x2) ~> (at1.const i1)
   *   (at2.const i2) (table.get x2) (table.set x1) (at1.const i1+1) (at2.const i2+1) (at.const n-1) (table.copy x1 x2)`
   *   otherwise, if `i1 ≤ i2`. Copying downwards starts at the first element, which is read before it can be
   *   overwritten.
   * @rule Step_read/table.copy-gt `(at1.const i1) (at2.const i2) (at.const n) (table.copy x1 x2) ~> (at1.const i1+n-1)
   *   (at2.const i2+n-1) (table.get x2) (table.set x1) (at1.const i1) (at2.const i2) (at.const n-1) (table.copy x1 x2)`
   *   otherwise. Copying upwards starts at the last element, for the same reason.
   */
  'Step_read/table.copy': ({ table: x1, sourceTable: x2 }, z) => {
    const [to, from] = [tableAt(z, x1).refs, tableAt(z, x2).refs];
    const move = [z.derive({ op: 'table.get', table: x2 }), z.derive({ op: 'table.set', table: x1 })];
    return (m) => {
      const { i1, i2, n, firstThenRest, lastThenRest } = popCopy(m);
      if (i1 + n > to.length || i2 + n > from.length) return m.trap('Step_read/table.copy-oob', z);
      if (n === 0) return m.reduce('Step_read/table.copy-zero');
      if (i1 <= i2) return m.reduceTo('Step_read/table.copy-le', z, firstThenRest(move, z.self));
      return m.reduceTo('Step_read/table.copy-gt', z, lastThenRest(move, z.self));
    };
  },

  /**
   * @rule Step_read/table.init-oob `(at.const i) j n (table.init x y) ~> trap` if
   *   `i + n > |table(x).refs| or j + n > |elem(y).refs|`. A dropped segment is empty, so only an empty range fits it.
   * @rule Step_read/table.init-zero `(at.const i) j n (table.init x y) ~> ε` otherwise, if `n = 0`. Nothing is left to
   *   write, which ends the recursion.
   * @rule Step_read/table.init-succ `(at.const i) j n (table.init x y)
   *   ~> (at.const i) elem(y).refs[j] (table.set x) (at.const i+1) (j+1) (n-1) (table.init x y)` otherwise. It writes
   *   the first element and then the others.
   */
  'Step_read/table.init': ({ table: x, elem: y }, z) => {
    const [{ refs }, elem] = [tableAt(z, x), elemAt(z, y)];
    const set = z.derive({ op: 'table.set', table: x });
    return (m) => {
      const { at, i, j, n } = popInit(m);
      if (i + n > refs.length || j + n > elem.refs.length) return m.trap('Step_read/table.init-oob', z);
      if (n === 0) return m.reduce('Step_read/table.init-zero');
      const rest = [addr(at, i + 1), i32(j + 1), i32(n - 1), z.self];
      return m.reduceTo('Step_read/table.init-succ', z, [addr(at, i), elem.refs[j]!, set, ...rest]);
    };
  },

  /**
   * @rule Step/elem.drop `(elem.drop x) ~> ε` with `elem(x).refs := ε`. The segment keeps its address, so using or
   *   dropping it again is well defined.
   */
  'Step/elem.drop': ({ elem: x }, z) => {
    const elem = elemAt(z, x);
    return (m) => {
      withElem(elem, []);
      return m.reduce('Step/elem.drop');
    };
  },
} satisfies Partial<Reductions>;
