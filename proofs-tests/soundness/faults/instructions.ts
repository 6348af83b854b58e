/** For each family of instructions, faults in its typing and in its reduction. */
import { expand } from '../../../src/syntax/defined-types.js';
import { isRefType, pageSize, ref, refNull } from '../../../src/syntax/types.js';
import { arrow } from '../../../src/validation/instructions/typing.js';
import {
  after,
  assuming,
  before,
  family,
  mistaking,
  seeing,
  stepping,
  swap,
  wrap,
  yielding,
} from './fault.js';

const withoutNull = (t) => (isRefType(t) ? ref(t.heap) : t);

/** The rule, told that every field is mutable. */
const allMutable = (entry) =>
  wrap(entry, (standard, C, instr, operands) => {
    const Expand = (_, dt) => {
      const ct = expand(dt);
      const mutable = (ft) => ({ ...ft, mutable: true });
      return { ...ct, fields: ct.fields?.map(mutable), element: ct.element && mutable(ct.element) };
    };
    const rules = Object.create(C.rules, { Expand: { value: Expand } });
    return standard(Object.assign(C.with({}), { rules }), instr, operands);
  });

const anyLane = (entry) =>
  wrap(entry, (standard, C, instr, operands) => standard(C, { ...instr, lane: 0 }, operands));

/** A numeric operator that takes every operand as unsigned. */
const unsigned = (entry) => wrap(entry, (standard, rules, N) => standard(rules, N, 'u'));

// prettier-ignore
export const instructionFaults = [
  ...family('parametric', [
    ['Instr_ok/select-impl', 'the first operand may have another type', 'unsound', wrap('Instr_ok/select', (standard, C, instr, operands) => {
      const typing = standard(C, instr, operands);
      return instr.types ? typing : { ...typing, params: typing.params.with(0, operands.peek(2)) };
    })],
    ['Instr_ok/select-impl', 'the operands may be references', 'differs', wrap('Instr_ok/select', (standard, C, instr, operands) =>
      standard(C, !instr.types && isRefType(operands.peek(1)) ? { ...instr, types: [operands.peek(1)] } : instr, operands))],
    ['Step_pure/select-true', 'the other operand is chosen', 'differs', before('Step_pure/select', (m) => m.pushSlot(m.popI32() === 0 ? 1 : 0))],
    ['Step_pure/drop', 'the operand stays', 'unsound', stepping('Step_pure/drop', (m) => m.reduce('Step_pure/drop'))],
  ]),

  ...family('variables', [
    ['Instr_ok/local.get', 'the local need not be set', 'unsound', seeing('Instr_ok/local.get', (C) => ({ locals: C.locals.map(({ type }) => ({ set: true, type })) }))],
    ['Instr_ok/global.set', 'the global need not be mutable', 'unsound', seeing('Instr_ok/global.set', (C) => ({ globals: C.globals.map((gt) => ({ ...gt, mutable: true })) }))],
    ['Instr_ok/global.get', 'the result is never null', 'unsound', yielding('Instr_ok/global.get', ({ results }) => ({ results: results.map(withoutNull) }))],
    ['Step_pure/local.tee', 'the local is not set', 'unsound', stepping('Step_pure/local.tee', (m) => m.reduce('Step_pure/local.tee'))],
  ]),

  ...family('blocks', [
    ['Instr_ok/loop', 'the label has the results', 'unsound', yielding('Instr_ok/loop', ({ bodies }) => ({ bodies: bodies.map((body) => ({ ...body, label: body.results })) }))],
    ['Instr_ok/if', 'the second branch is not checked', 'unsound', yielding('Instr_ok/if', ({ bodies }) => ({ bodies: bodies.slice(0, 1) }))],
    ['Instr_ok/block', 'the locals that the body sets stay set', 'unsound', yielding('Instr_ok/block', (_, { body }) => ({ sets: body.filter(({ op }) => op === 'local.set' || op === 'local.tee').map(({ local }) => local) }))],
    ['Step_pure/if-true', 'the other branch is taken', 'differs', before('Step_pure/if', (m) => m.pushSlot(m.popI32() === 0 ? 1 : 0))],
  ]),

  ...family('branches', [
    ['Instr_ok/br_table', 'only the default label is checked', 'unsound', wrap('Instr_ok/br_table', (standard, C, instr, operands) => standard(C, { ...instr, labels: [] }, operands))],
    ['Instr_ok/br_on_cast', 'the types need not match each other or the label', 'unsound', assuming('Instr_ok/br_on_cast', 'Reftype_sub')],
    ['Instr_ok/br_on_cast', 'what fails the cast is never null', 'unsound', yielding('Instr_ok/br_on_cast', ({ results }) => ({ results: results.with(-1, withoutNull(results.at(-1))) }))],
    ['Step_pure/br-label-zero', 'the values below the results stay', 'unsound', stepping('Step_pure/br-label-zero', (m) => {
      const { continuation } = m.control.scope;
      m.leave();
      return m.reduce('Step_pure/br-label-zero', continuation);
    })],
    ['Step_pure/br_table-lt', 'the last label of the list is never taken', 'differs', mistaking('Step_pure/br_table', ({ labels }) => ({ labels: labels.slice(0, -1) }))],
  ]),

  ...family('calls', [
    ['Instr_ok/return_call', "the results need not match the caller's", 'unsound', assuming('Instr_ok/return_call', 'Resulttype_sub')],
    ['Instr_ok/call_ref', 'any function reference will do', 'unsound', yielding('Instr_ok/call_ref', ({ params }) => ({ params: params.with(-1, refNull('func')) }))],
    ['Instr_ok/call_indirect', 'the table need not hold functions', 'unsound', assuming('Instr_ok/call_indirect', 'Reftype_sub')],
    ['Step_pure/call_indirect', 'there is no cast', 'unsound', stepping('Step_pure/call_indirect', (m, _, { table, typeIdx }, site) =>
      m.reduceTo('Step_pure/call_indirect', site, [site.derive({ op: 'table.get', table }), site.derive({ op: 'call_ref', typeIdx })]))],
    ['Step_pure/return-handler', 'the rule is missing', 'unsound', stepping('Step_pure/return-handler', () => undefined)],
  ]),

  ...family('exceptions', [
    ['Instr_ok/throw', 'no operands are needed', 'unsound', yielding('Instr_ok/throw', () => ({ ...arrow([], []), diverges: true }))],
    ['Catch_ok/catch', 'the label need not take what the tag carries', 'unsound', wrap('Catch_ok', (standard, C, clause) => clause.kind === 'catch' ? void [C.tag(clause.tag), C.label(clause.label)] : standard(C, clause))],
    ['Step_read/throw_ref-handler-catch_ref', 'the reference is not passed', 'unsound', after('Step_read/throw_ref-handler-catch_ref', 'Step_read/throw_ref-handler-catch_ref', (m) => m.popSlot())],
    ['Step_read/throw_ref-handler-catch_all', 'the clause is passed over', 'differs', stepping('Step_read/throw_ref-handler-catch_all', () => undefined)],
  ]),

  ...family('references', [
    ['Instr_ok/ref.func', 'the function need not be declared', 'differs', seeing('Instr_ok/ref.func', () => ({ refs: { has: () => true } }))],
    ['Instr_ok/any.convert_extern', 'the result is never null', 'unsound', yielding('Instr_ok/any.convert_extern', () => ({ results: [ref('any')] }))],
    ['Instr_ok/i31.get', 'any `eqref` will do', 'unsound', yielding('Instr_ok/i31.get', () => arrow([refNull('eq')], ['i32']))],
    ['Step_read/ref.cast-succeed', 'null passes every cast', 'unsound', mistaking('Step_read/ref.cast', ({ target }) => ({ target: refNull(target.heap) }))],
    ['Step_pure/i31.get-num', 'the sign is not extended', 'differs', mistaking('Step_pure/i31.get', () => ({ sx: 'u' }))],
  ]),

  ...family('structures', [
    ['Instr_ok/struct.set', 'the field need not be mutable', 'unsound', allMutable('Instr_ok/struct.set')],
    ['Instr_ok/struct.new_default', 'the fields need no defaults', 'unsound', assuming('Instr_ok/struct.new_default', 'Defaultable')],
    ['Step_read/struct.get-struct', 'the sign is not extended', 'differs', mistaking('Step_read/struct.get', ({ sx }) => ({ sx: sx && 'u' }))],
    ['Step/struct.set-struct', 'the first field is written', 'unsound', mistaking('Step/struct.set', () => ({ field: 0 }))],
  ]),

  ...family('arrays', [
    ['Instr_ok/array.fill', 'the array need not be mutable', 'unsound', allMutable('Instr_ok/array.fill')],
    ['Instr_ok/array.copy', 'the element types need not match', 'unsound', assuming('Instr_ok/array.copy', 'Storagetype_sub')],
    ['Instr_ok/array.new_elem', "the segment's type need not match", 'unsound', assuming('Instr_ok/array.new_elem', 'Reftype_sub')],
    ['Step/array.new_fixed', 'the elements are in reverse', 'differs', before('Step/array.new_fixed', (m, { count }) => m.popVals(count).reverse().forEach((val) => m.push(val)))],
  ]),

  ...family('tables', [
    ['Instr_ok/table.copy', 'the element types need not match', 'unsound', assuming('Instr_ok/table.copy', 'Reftype_sub')],
    ['Instr_ok/table.init', "the segment's type need not match", 'unsound', assuming('Instr_ok/table.init', 'Reftype_sub')],
    ['$growtable', 'the type keeps its old minimum', 'unsound', wrap('$growtable', (standard, inst, n, ref) => {
      const { type } = inst;
      const grown = standard(inst, n, ref);
      inst.type = type;
      return grown;
    })],
    ['Step/elem.drop', 'the segment stays', 'differs', stepping('Step/elem.drop', (m) => m.reduce('Step/elem.drop'))],
  ]),

  ...family('memories', [
    ['Memarg_ok', 'any alignment will do', 'differs', wrap('Memarg_ok', (standard, C, memarg, at, N) => standard(C, { ...memarg, align: 0 }, at, N))],
    ['Instr_ok/memory.size', 'the result is always an `i32`', 'unsound', yielding('Instr_ok/memory.size', () => ({ results: ['i32'] }))],
    ['Instr_ok/memory.init', 'the segment need not exist', 'unsound', seeing('Instr_ok/memory.init', () => ({ datas: new Proxy([], { get: () => 'ok' }) }))],
    ['$growmem', 'the maximum is not heeded', 'unsound', wrap('$growmem', (standard, inst, n) => {
      const { min, max } = inst.type.limits;
      if (max === undefined || min + BigInt(n) <= max || n > 16) return standard(inst, n);
      inst.type = { ...inst.type, limits: { min: min + BigInt(n), max } };
      inst.bytes = new Uint8Array(inst.bytes.length + n * pageSize);
      inst.view = new DataView(inst.bytes.buffer);
      return true;
    })],
    ['Step_read/load-num-val', 'the offset is not added', 'differs', mistaking('Step_read/load', () => ({ offset: 0n }))],
  ]),

  ...family('numbers', [
    ['Instr_ok/relop', "the result has the operands' type", 'unsound', yielding('Instr_ok/relop', (_, { type }) => ({ results: [type] }))],
    ['Instr_ok/cvtop', "the operand may have the result's type", 'unsound', wrap('Instr_ok/cvtop', (standard, C, instr, operands) => operands.peek(0) === instr.type ? arrow([instr.type], [instr.type]) : standard(C, instr, operands))],
    ['Step_pure/binop-val', 'the operands are exchanged', 'differs', before('Step_pure/binop', swap)],
    ['$irem_', 'the signed remainder is unsigned', 'differs', unsigned('$irem_')],
  ]),

  ...family('vectors', [
    ['Instr_ok/vextract_lane', 'the lane need not exist', 'unsound', anyLane('Instr_ok/vextract_lane')],
    ['Instr_ok/vstore_lane', 'the lane need not exist', 'unsound', anyLane('Instr_ok/vstore_lane')],
    ['Step_pure/vshuffle', 'the operands are exchanged', 'differs', before('Step_pure/vshuffle', swap)],
    ['$iadd_sat_', 'signed lanes saturate as unsigned ones', 'differs', unsigned('$iadd_sat_')],
  ]),
];
