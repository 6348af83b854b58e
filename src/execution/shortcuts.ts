/**
 * Shortcuts: several steps taken as one. Each stands in front of an instruction's rules, unless the book amends one
 * that it would pass over, and is tried only while no observer listens. It takes the steps only if they all succeed and
 * the fuel covers them. Otherwise it leaves the instruction to its rules, so it cannot be noticed.
 *
 * @module
 */
import { sameValType } from '../syntax/defined-types.js';
import type { InstrOf, Op } from '../syntax/instructions.js';
import { isPackType, size, unpack } from '../syntax/types.js';
import type { StorageType } from '../syntax/types.js';
import { defaultOf } from '../syntax/values.js';
import { admitSize } from './choices/resources.js';
import { asByteType, packField, readVals } from './fields.js';
import type { AdminInstr, Reduction, StaticState } from './machine/code.js';
import type { Machine } from './machine/machine.js';
import { copyElements, popArray, popCopy, popFill, popInit } from './machine/operands.js';
import { isRef } from './runtime.js';
import type { FieldVal, Val } from './runtime.js';
import { addArray, dataAt, elemAt, elementOf, expandAs, memAt, tableAt, typeAt } from './state.js';

/** Takes the steps and answers with the rule of the last, or answers nothing and has only popped operands. */
type Shortcut<K extends Op> = (instr: InstrOf<K>, z: StaticState) => Reduction | undefined;

/** Whether `n` elements from `i` on lie within `target`. */
const within = (target: ArrayLike<unknown>, i: number, n: number): boolean => i + n <= target.length;

const packs = (zt: StorageType, val: Val): boolean => !isPackType(zt) || val.type === 'i32';

/** Whether fields can move between two element types as they are. */
const packedAlike = (zt1: StorageType, zt2: StorageType): boolean =>
  (!isPackType(zt1) && !isPackType(zt2)) || sameValType(zt1, zt2);

/** Whether the `n` innermost controls are all labels. */
function insideLabels(m: Machine, n: number): boolean {
  let control: Machine['control'] | undefined = m.control;
  for (let k = 0; k < n; k++, control = control.outer) if (control?.kind !== 'label') return false;
  return true;
}

/** `val^n (array.new_fixed x n)`, without the copies ever touching the stack. */
function arrayOfCopies(rule: string, z: StaticState, x: number, initial?: Val): Reduction {
  const [dt, zt] = [typeAt(z, x), elementOf(z, x)];
  return (m) => {
    const [n, val] = [m.popU32(), initial ?? m.pop()];
    admitSize(m.store, 'arrayLength', n);
    if (!packs(zt, val) || !m.fuse(1)) return undefined;
    const fields = Array<FieldVal>(n).fill(packField(zt, val));
    return m.result(rule, { type: 'ref.array', addr: addArray(m.store, dt, fields) });
  };
}

const shortcuts: { readonly [K in Op]?: Shortcut<K> } = {
  br({ label: l }, z) {
    if (l < 2) return undefined;
    const arrived = z.derive({ op: 'br', label: 0 });
    return (m) => {
      if (!insideLabels(m, l) || !m.fuse(l - 1)) return undefined;
      for (let k = 0; k < l; k++) m.leave();
      return m.reduce('Step_pure/br-label-succ', arrived);
    };
  },
  'table.fill':
    ({ table: x }, z) =>
    (m) => {
      const [{ refs }, { i, val, n }] = [tableAt(z, x), popFill(m)];
      if (!within(refs, i, n) || !isRef(val) || !m.fuse(2 * n)) return undefined;
      refs.fill(val, i, i + n);
      return 'Step_read/table.fill-zero';
    },
  'table.copy':
    ({ table: x1, sourceTable: x2 }, z) =>
    (m) => {
      const [to, from, { i1, i2, n }] = [tableAt(z, x1).refs, tableAt(z, x2).refs, popCopy(m)];
      if (!within(to, i1, n) || !within(from, i2, n) || !m.fuse(3 * n)) return undefined;
      copyElements(to, i1, from, i2, n);
      return 'Step_read/table.copy-zero';
    },
  'table.init':
    ({ table: x, elem: y }, z) =>
    (m) => {
      const [to, from, { i, j, n }] = [tableAt(z, x).refs, elemAt(z, y).refs, popInit(m)];
      if (!within(to, i, n) || !within(from, j, n) || !m.fuse(2 * n)) return undefined;
      copyElements(to, i, from, j, n);
      return 'Step_read/table.init-zero';
    },
  'memory.fill':
    ({ mem: x }, z) =>
    (m) => {
      const [{ bytes }, { i, val, n }] = [memAt(z, x), popFill(m)];
      if (!within(bytes, i, n) || val.type !== 'i32' || !m.fuse(2 * n)) return undefined;
      bytes.fill(val.value, i, i + n);
      return 'Step_read/memory.fill-zero';
    },
  'memory.copy':
    ({ mem: x1, sourceMem: x2 }, z) =>
    (m) => {
      const [to, from, { i1, i2, n }] = [memAt(z, x1).bytes, memAt(z, x2).bytes, popCopy(m)];
      if (!within(to, i1, n) || !within(from, i2, n) || !m.fuse(3 * n)) return undefined;
      to.set(from.subarray(i2, i2 + n), i1);
      return 'Step_read/memory.copy-zero';
    },
  'memory.init':
    ({ mem: x, data: y }, z) =>
    (m) => {
      const [to, from, { i, j, n }] = [memAt(z, x).bytes, dataAt(z, y).bytes, popInit(m)];
      if (!within(to, i, n) || !within(from, j, n) || !m.fuse(2 * n)) return undefined;
      to.set(from.subarray(j, j + n), i);
      return 'Step_read/memory.init-zero';
    },
  'array.new': ({ typeIdx: x }, z) => arrayOfCopies('Step_pure/array.new', z, x),
  'array.new_default': ({ typeIdx: x }, z) =>
    arrayOfCopies('Step_read/array.new_default', z, x, defaultOf(unpack(elementOf(z, x)))),
  'array.fill':
    ({ typeIdx: x }, z) =>
    (m) => {
      const [zt, n, val, i, a] = [elementOf(z, x), m.popU32(), m.pop(), m.popU32(), popArray(m)];
      if (!a || !within(a.fields, i, n) || !packs(zt, val) || !m.fuse(2 * n)) return undefined;
      a.fields.fill(packField(zt, val), i, i + n);
      return 'Step_read/array.fill-zero';
    },
  'array.copy':
    ({ typeIdx: x1, sourceTypeIdx: x2 }, z) =>
    (m) => {
      const [n, i2, a2, i1, a1] = [m.popU32(), m.popU32(), popArray(m), m.popU32(), popArray(m)];
      if (!a1 || !a2 || !within(a1.fields, i1, n) || !within(a2.fields, i2, n)) return undefined;
      const [zt1, zt2, actual] = [elementOf(z, x1), elementOf(z, x2), expandAs('array', a2.type).element];
      if (!packedAlike(zt1, zt2) || !packedAlike(actual.type, zt2) || !m.fuse(3 * n)) return undefined;
      copyElements(a1.fields, i1, a2.fields, i2, n);
      return 'Step_read/array.copy-zero';
    },
  'array.init_elem':
    ({ typeIdx: x, elem: y }, z) =>
    (m) => {
      const [{ refs }, n, j, i, a] = [elemAt(z, y), m.popU32(), m.popU32(), m.popU32(), popArray(m)];
      if (!a || !within(a.fields, i, n) || !within(refs, j, n)) return undefined;
      if (isPackType(elementOf(z, x)) || !m.fuse(2 * n)) return undefined;
      copyElements(a.fields, i, refs, j, n);
      return 'Step_read/array.init_elem-zero';
    },
  'array.init_data':
    ({ typeIdx: x, data: y }, z) =>
    (m) => {
      const [zt, { bytes }] = [asByteType(elementOf(z, x)), dataAt(z, y)];
      const [n, j, i, a] = [m.popU32(), m.popU32(), m.popU32(), popArray(m)];
      if (!a || !within(a.fields, i, n) || !within(bytes, j, (n * size(zt)) / 8) || !m.fuse(2 * n))
        return undefined;
      readVals(zt, bytes, j, n).forEach((c, k) => (a.fields[i + k] = packField(zt, c)));
      return 'Step_read/array.init_data-zero';
    },
};

/** The reduction by an instruction's `rules`, with the instruction's shortcut in front if it has one. */
export function withShortcut(instr: AdminInstr, z: StaticState, rules: Reduction): Reduction {
  // It is selected by this instruction's own kind.
  const select = shortcuts[instr.op as Op] as Shortcut<Op> | undefined;
  const shortcut =
    select === undefined || z.module.store.amendedSteps.bearOn(instr.op)
      ? undefined
      : select(instr as InstrOf<Op>, z);
  if (shortcut === undefined) return rules;
  return (m) => {
    const { height } = m;
    const rule = m.observer === undefined ? shortcut(m) : undefined;
    if (rule !== undefined) return rule;
    m.height = height;
    return rules(m);
  };
}
