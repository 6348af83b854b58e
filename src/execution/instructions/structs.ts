/**
 * Reduction of the struct instructions.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import { unpack } from '../../syntax/types.js';
import type { FieldType } from '../../syntax/types.js';
import { packing, unpacking } from '../fields.js';
import type { Reducer, Site } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { toSlot } from '../machine/stack.js';
import type { StructInst } from '../runtime.js';
import { addStruct, expandAs, typeAt, withField } from '../state.js';

const fieldsOf = (site: Site, x: number): readonly FieldType[] =>
  expandAs('struct', typeAt(site, x), site.module.store).fields;

/** The struct on top of the stack, or nothing for null. */
function popStruct(m: Machine): StructInst | undefined {
  const ref = m.popRef();
  return ref.type === 'ref.struct'
    ? ref.addr
    : ref.type === 'ref.null'
      ? undefined
      : lacks('a struct reference');
}

/** @rule Step/struct.new `val^n (struct.new x) ~> (ref.struct a)` where type x has n fields. The values, packed where their fields are, become a new struct a that remembers its type for casts. */
export const structNew: Reducer<InstrOf<'struct.new'>> = ({ typeIdx: x }, site) => {
  const [dt, packs] = [typeAt(site, x), fieldsOf(site, x).map(({ type }) => packing(site.rules, type))];
  return (m) => {
    const fields = m.popVals(packs.length).map((val, i) => packs[i]!(val));
    return m.result('Step/struct.new', { type: 'ref.struct', addr: addStruct(m.store, dt, fields) });
  };
};

/** @rule Step_read/struct.new_default `(struct.new_default x) ~> val* (struct.new x)` where val* are the defaults of the fields. Each is zero or null; a field without a default leaves no rule to apply. */
export const structNewDefault: Reducer<InstrOf<'struct.new_default'>> = ({ typeIdx: x }, site) => {
  const vals = fieldsOf(site, x).map(
    ({ type }) => site.rules.$default_(unpack(type)) ?? lacks('a default for each field'),
  );
  const structNew = site.derive({ op: 'struct.new', typeIdx: x });
  return (m) => {
    for (const val of vals) m.push(val);
    return m.reduce('Step_read/struct.new_default', structNew);
  };
};

/**
 * @rule Step_read/struct.get-null `ref.null (struct.get x i) ~> trap`. The operand's type is nullable, and null has no fields.
 * @rule Step_read/struct.get-struct `(ref.struct a) (struct.get_sx? x i) ~> val` where val is field i of a, unpacked. A subtype has the same fields first, so i is right for it too.
 */
export const structGet: Reducer<InstrOf<'struct.get'>> = ({ sx, typeIdx: x, field: i }, site) => {
  const ft = fieldsOf(site, x)[i];
  const unpack = ft && unpacking(site.rules, ft.type, sx);
  return (m) => {
    const a = popStruct(m);
    if (a === undefined) return m.trap('Step_read/struct.get-null', site);
    const val = unpack?.(a.fields[i] ?? lacks(`field ${i}`)) ?? lacks(`field ${i}`);
    return m.result('Step_read/struct.get-struct', toSlot(val));
  };
};

/**
 * @rule Step/struct.set-null `ref.null val (struct.set x i) ~> trap`. The operand's type is nullable, and null has no fields to write.
 * @rule Step/struct.set-struct `(ref.struct a) val (struct.set x i) ~> ε` with field i of a set to val, packed. Every reference to a sees the change.
 */
export const structSet: Reducer<InstrOf<'struct.set'>> = ({ typeIdx: x, field: i }, site) => {
  const ft = fieldsOf(site, x)[i];
  const pack = ft && packing(site.rules, ft.type);
  return (m) => {
    const val = m.pop();
    const a = popStruct(m);
    if (a === undefined) return m.trap('Step/struct.set-null', site);
    withField(a, i, pack?.(val) ?? lacks(`field ${i}`));
    return m.reduce('Step/struct.set-struct');
  };
};
