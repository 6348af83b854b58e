/**
 * Every instruction of the table, well typed and with constant operands, where a constant expression is due. So a
 * program here is valid exactly if that one instruction counts as constant.
 *
 * @module
 */
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { Row } from '../../../syntax/instruction-table.js';
import type { Instr } from '../../../syntax/instructions.js';
import { signatures } from '../build/instruction-set.js';
import type { Plain } from '../build/instruction-set.js';
import { laneImmediates } from './edge.js';
import type { Edge } from './edge.js';

/** What the instructions refer to. */
const definitions = `
  (type $thunk (func (result i32))) (type $struct (struct (field (mut i32)) (field i8)))
  (type $bytes (array (mut i8))) (type $funcs (array (mut funcref)))
  (memory 1) (table 2 funcref) (tag) (data "abcd") (elem func $f) (func $f (type $thunk) (i32.const 1))`;

/** Folded text, and the type of its result if it has one. */
type Use = readonly [text: string, result?: string];

const [zero, one, none, i31] = [
  '(i32.const 0)',
  '(i32.const 1)',
  '(ref.null none)',
  '(ref.i31 (i32.const 1))',
];
const [struct, bytes] = ['(struct.new_default $struct)', `(array.new_default $bytes ${one})`];
const funcs = `(array.new_default $funcs ${one})`;
const constant = (t: Plain): string => (t === 'v128' ? '(v128.const i32x4 1 2 3 4)' : `(${t}.const 1)`);

function access({ fixed }: Row): Use {
  const [op, type] = [fixed.op, fixed.type ?? ('v128' as const)];
  const [stores, hasLane] = [op.includes('store'), op.endsWith('_lane')];
  const operands = `${hasLane ? '0 ' : ''}${zero} ${stores || hasLane ? constant(type) : ''}`;
  return [operands, stores ? undefined : type];
}

/** Zero for each immediate, and an i32 for each operand and for the result. */
const byRow = ({ immediates, arity: [takes, leaves] }: Row): Use => [
  '0 '.repeat(immediates.length) + one.repeat(takes),
  leaves > 0 ? 'i32' : undefined,
];

/**
 * What follows each mnemonic, where {@link byRow} will not do.
 * A constant expression has no locals, labels or function to return from, so the
 * instructions that need those are ill typed however they are written.
 */
// prettier-ignore
const uses: Partial<Record<Instr['op'], Use | ((row: Row) => Use)>> = {
  select: ({ variant }) => [`${variant ? '(result i32)' : ''} ${one} ${zero} ${one}`, 'i32'],
  block: [`(result i32) ${one}`, 'i32'], loop: [`(result i32) ${one}`, 'i32'], try_table: [`(result i32) ${one}`, 'i32'],
  if: [`(result i32) ${one} (then ${one}) (else ${zero})`, 'i32'],
  br: [`0 ${one}`], br_if: [`0 ${one} ${one}`, 'i32'], br_table: [`0 ${one} ${one}`], return: [one],
  br_on_null: [`0 ${i31}`, 'anyref'], br_on_non_null: [`0 ${none}`],
  br_on_cast: [`0 anyref i31ref ${i31}`, 'anyref'], br_on_cast_fail: [`0 anyref i31ref ${i31}`, 'anyref'],
  call: ['$f', 'i32'], call_ref: ['$thunk (ref.func $f)', 'i32'], call_indirect: [`(type $thunk) ${zero}`, 'i32'],
  return_call: ['$f'], return_call_ref: ['$thunk (ref.func $f)'], return_call_indirect: [`(type $thunk) ${zero}`],
  throw: ['0'], throw_ref: ['(ref.null exn)'],
  'global.get': ['$fixed', 'i32'], 'global.set': [`$variable ${zero}`],
  'table.get': [zero, 'funcref'], 'table.set': [`${zero} (ref.func $f)`], 'table.size': ['', 'i32'],
  'table.grow': [`(ref.func $f) ${one}`, 'i32'], 'table.fill': [`${zero} (ref.func $f) ${one}`],
  'table.copy': [`${zero} ${one} ${one}`], 'table.init': [`0 ${zero} ${zero} ${one}`], 'elem.drop': ['0'],
  load: access, store: access, vload: access, vstore: access, vload_lane: access, vstore_lane: access,
  'memory.size': ['', 'i32'], 'memory.grow': [one, 'i32'], 'memory.fill': [`${zero} ${one} ${one}`],
  'memory.copy': [`${zero} ${one} ${one}`], 'memory.init': [`0 ${zero} ${zero} ${one}`], 'data.drop': ['0'],
  'ref.null': ['any', 'anyref'], 'ref.func': ['$f', 'funcref'], 'ref.i31': [one, 'i31ref'], 'i31.get': [i31, 'i32'],
  'ref.is_null': [none, 'i32'], 'ref.as_non_null': [i31, 'i31ref'], 'ref.eq': [`${i31} ${none}`, 'i32'],
  'ref.test': ({ variant }) => [`(ref ${variant ? 'null' : ''} i31) ${i31}`, 'i32'],
  'ref.cast': ({ variant }) => [`(ref ${variant ? 'null' : ''} i31) ${i31}`, 'i31ref'],
  'any.convert_extern': ['(ref.null extern)', 'anyref'], 'extern.convert_any': [i31, 'externref'],
  'struct.new': [`$struct ${one} ${one}`, 'anyref'], 'struct.new_default': ['$struct', 'anyref'],
  'struct.get': ({ fixed }) => [`$struct ${fixed.sx ? 1 : 0} ${struct}`, 'i32'], 'struct.set': [`$struct 0 ${struct} ${one}`],
  'array.new': [`$bytes ${one} ${one}`, 'anyref'], 'array.new_default': [`$bytes ${one}`, 'anyref'],
  'array.new_fixed': [`$bytes 1 ${one}`, 'anyref'],
  'array.new_data': [`$bytes 0 ${zero} ${one}`, 'anyref'], 'array.new_elem': [`$funcs 0 ${zero} ${one}`, 'anyref'],
  'array.get': ({ fixed }) => (fixed.sx ? [`$bytes ${bytes} ${zero}`, 'i32'] : [`$funcs ${funcs} ${zero}`, 'funcref']),
  'array.set': [`$bytes ${bytes} ${zero} ${one}`], 'array.len': [bytes, 'i32'],
  'array.fill': [`$bytes ${bytes} ${zero} ${one} ${one}`], 'array.copy': [`$bytes $bytes ${bytes} ${zero} ${bytes} ${zero} ${one}`],
  'array.init_data': [`$bytes 0 ${bytes} ${zero} ${zero} ${one}`], 'array.init_elem': [`$funcs 0 ${funcs} ${zero} ${zero} ${one}`],
};

/** Each place gives its expression another context, and evaluates it at another stage of instantiation. */
function places(expr: string, t: string): string[] {
  const [box, boxed] = [`(type $box (struct (field ${t})))`, `${expr} (struct.new $box)`];
  const offsets = [`(data (offset ${expr}) "a")`, `(elem (offset ${expr}) func $f)`];
  return [
    `(global (export "global") ${t} ${expr})`,
    ...(t === 'i32' ? offsets : []),
    `${box} (table 1 anyref ${boxed})`,
    `${box} (elem anyref (item ${boxed}))`,
  ];
}

/** No context bears on a numeric instruction, so a global and an offset will do. */
function computing(row: Row): Edge[] {
  const { params, result } = signatures.get(row)!;
  const expr =
    params.length === 0
      ? constant(result)
      : `(${row.mnemonic} ${laneImmediates(row)} ${params.map(constant).join(' ')})`;
  const [global, offset] = places(expr, result);
  return [[global!], ...(result === 'i32' ? [[`(memory (export "memory") 1) ${offset}`]] : [])];
}

const globals = '(global $fixed i32 (i32.const 1)) (global $variable (mut i32) (i32.const 1))';

function using(row: Row): Edge[] {
  const use = uses[row.fixed.op] ?? byRow;
  const [rest, result] = typeof use === 'function' ? use(row) : use;
  const expr = `(${row.mnemonic} ${rest}) ${result === undefined ? one : ''}`;
  return places(expr, result ?? 'i32').map((place) => [`${definitions} ${globals} ${place}`]);
}

/** A read of a global that is imported, defined before or defined after, and mutable or not. */
const reading = (): Edge[] =>
  ['i32', '(mut i32)'].flatMap((type) =>
    places('(global.get $g)', 'i32').flatMap((place) => {
      const [own, rest] = [`(global $g (export "g") ${type} ${one})`, `${definitions} ${place}`];
      return [[own, `(import "m0" "g" (global $g ${type})) ${rest}`], [`${own} ${rest}`], [`${rest} ${own}`]];
    }),
  );

export const constantEdges = (): Edge[] => [
  ...instructionTable.flatMap((row) => (signatures.get(row) ? computing(row) : using(row))),
  ...reading(),
];
