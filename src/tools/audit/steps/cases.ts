/**
 * Directed cases for the reduction rules, in the module of fixture.ts. They reach every rule, stand on both sides of
 * every comparison, and offer each instruction operands of every wrong kind, so that a premise cannot change unseen.
 *
 * One kind of invalid code is left out: an index that names nothing, where a rule does not need what it names. vdash
 * looks it up first and is stuck, and the text may step all the same, as `ref.null (array.get 99)` does to a trap.
 *
 * @module
 */
import { accessWidth, instructionTable } from '../../../syntax/instruction-table.js';
import type { Fixed } from '../../../syntax/instruction-table.js';
import { dim, laneType } from '../../../syntax/operators.js';

/** An instruction, and for each operand the values that it is given. The first of each is an ordinary one. */
type Row = readonly [instr: string, ...operands: (readonly string[])[]];

const i32 = (...ns: (number | string)[]): string[] => ns.map((n) => `i32.const ${n}`);
const i64 = (...ns: (number | string)[]): string[] => ns.map((n) => `i64.const ${n}`);
const get = (...names: string[]): string[] => names.map((name) => `global.get $${name}`);
const [nul, i31, func] = ['ref.null any', 'i32.const -3 ref.i31', 'ref.func $double'];
const extern = 'global.get $host extern.convert_any';
const refs = [i31, nul, func, extern, ...get('point', 'bytes', 'exn', 'host')];
const vectors = [
  'v128.const i64x2 0x8807fe0584030281 0x100f8e0d3f800009',
  'v128.const i64x2 0x0102ff04c0400708 0x4008000000000003',
];
const anything = [...i32(1), ...i64(1), 'f32.const 1', 'f64.const 1', vectors[0]!, ...refs];

/** Each memory and table with its kind of address and its length. */
const memories = [['$m', i32, 65536], ['$m64', i64, 131072]] as const; // prettier-ignore
const tables = [['$t', i32, 5], ['$t64', i64, 7]] as const; // prettier-ignore

/** Starts from which 2 elements are well within, just within and just outside a length, and none are. */
const starts = (length: number): number[] => [1, length - 2, length - 1, length, length + 1];
const counts = [2, 0, 1];

const casts = [
  'anyref',
  '(ref any)',
  'i31ref',
  '(ref eq)',
  '(ref $point)',
  '(ref null $strict)',
  '(ref array)',
  '(ref $unary)',
  'externref',
  '(ref exn)',
  'nullref',
];

// prettier-ignore
const control: Row[] = [
  ['nop'], ['unreachable'], ['drop', i32(1)], ['select', i32(4), i32(5), i32(1, 0, 2, -1)], ['select (result i64)', i64(4), i64(5), i32(1, 0)],
  ...['block', 'loop', 'try_table'].flatMap((op): Row[] => [
    [`${op} (type $mixed) nop end`, i32(1), i64(2)], [`${op} (result f32) nop end`], [`${op} end`], [`${op} (type $point) end`],
  ]),
  ['if (result i32) i32.const 4 else i32.const 5 end', i32(1, 0, 2, -1)],
  ['br_if 1', i32(1, 0, 2, -1)], ['br_table 3 4 5', i32(0, 1, 2, 3, -1)], ['br_table 3', i32(0, 1)],
  ['br_on_null 1', refs], ['br_on_non_null 1', refs],
  ...casts.flatMap((rt): Row[] =>
    [`br_on_cast 1 (ref func) ${rt}`, `br_on_cast_fail 1 (ref func) ${rt}`, `ref.test ${rt}`, `ref.cast ${rt}`].map((op) => [op, refs])),
  ['call $mixed', i32(1), i64(2)], ['call_ref $unary', i32(4), [func, nul]], ['return_call $double', i32(4)], ['call 99'], ['return_call 99'],
  ...tables.flatMap(([t, at, length]): Row[] => [[`call_indirect ${t} (type $unary)`, i32(4), at(1, 0, 2, length)]]),
  ['call $tail_ref', [func, nul]], ['call $tail_indirect', i32(1, 0, 2, 5)],
  ['throw $pair', i32(1), i64(2)], ['throw $plain'], ['throw $odd'], ['throw_ref', [...get('exn'), nul]],
  ['local.get $i'], ['local.get $l'], ['local.get $u'], ['local.get 3'], ['local.set $l', i64(4)], ['local.set $u', [i31]], ['local.set 3', i32(1)],
  ['local.tee $l', i64(4)], ['global.get $g'], ['global.set $g', i32(4, 7)], ['global.get 99'], ['global.set 99', i32(1)],
];

const clauses = [
  '(catch $pair 0)',
  '(catch_ref $pair 0)',
  '(catch $twin 0)',
  '(catch_ref $twin 0)',
  '(catch_all 0)',
  '(catch_all_ref 0)',
];

/** Whole programs. They are small enough for the rules for contexts to search. */
// prettier-ignore
export const programs: readonly string[] = [
  'i32.const 1 i32.const 2 i32.const 3 i32.sub nop drop', 'nop', 'nop nop', 'i32.const 1 nop',
  'i32.const 4 local.set $i i32.const 5 global.set $g', 'block i32.const 4 local.set $i i32.const 5 global.set $g end nop',
  'try_table (result i32) (catch_all 0) i32.const 4 local.tee $i global.set $g i32.const 1 end', 'i32.const 1 i32.const 4 call $setter i32.add',
  'block (result i32 i64) i32.const 7 block i32.const 8 i32.const 1 i64.const 2 br 1 nop end nop end',
  'block block block br 2 end end end', 'block (result i32) br 0 end', 'block try_table (result i32) i32.const 1 br 1 nop end end', 'br 0',
  'i32.const 1 i64.const 2 loop (type $mixed) local.get $i i32.eqz br_if 0 i32.const 0 local.set $i i32.const 3 end',
  'i32.const 1 loop (param i32) i32.const 2 local.get $i i32.const 0 local.set $i br_if 0 nop end',
  'call $early', 'call $short', 'call $long', 'call $bare', 'call $fail', 'call $tail', 'call $tail_short', 'call $tail_i31', 'call $escape', 'return',
  'unreachable nop', 'i32.const 1 unreachable', 'i32.const 1 call $raise', 'call $raise nop', 'block call $raise end', 'try_table call $raise end',
  ...clauses.map((clause) => `block try_table ${clause} call $raise end end`),
  ...clauses.map((clause) => `block block try_table (catch $plain 0) ${clause.replace(' 0', ' 1')} (catch_all 0) global.get $exn throw_ref end end end`),
];

// prettier-ignore
const aggregates: Row[] = [
  ['ref.null $point'], [func], ['ref.func 99'], ['ref.i31', i32(5, -1, '0x40000000')], ['ref.is_null', refs], ['ref.as_non_null', refs],
  ['ref.eq', [...refs, 'i32.const 4 ref.i31', ...get('few')], refs], ['extern.convert_any', refs], ['any.convert_extern', [extern, nul]],
  ...['s', 'u'].map((sx): Row => [`i31.get_${sx}`, [i31, 'i32.const 5 ref.i31', 'i32.const 0x20000000 ref.i31', nul]]),
  ['struct.new $point', i32(0x1ff), i64(2), i32(0x1fffe)], ['struct.new $bytes'],
  ...['$point3', '$strict', '$bytes'].map((x): Row => [`struct.new_default ${x}`]),
  ...['', '_s', '_u'].flatMap((sx) => [0, 1, 2, 3].map((i): Row => [`struct.get${sx} $point ${i}`, [...get('point'), nul]])),
  ...[0, 1, 2, 3].map((i): Row => [`struct.set $point ${i}`, [...get('point'), nul], i === 1 ? i64(4) : i32(0x1fffe)]),
  ['array.new $bytes', i32(0x1ff), i32(2, 0, 1)], ['array.new $longs', i64(-1), i32(2)],
  ...['$shorts', '$floats', '$vectors', '$funcs', '$stricts', '$point'].map((x): Row => [`array.new_default ${x}`, i32(2, 0)]),
  ['array.new_fixed $shorts 2', i32(0x1ffff), i32(2)], ['array.new_fixed $longs 0'], ['array.new_fixed $point 0'],
  ['array.new_elem $funcs $e', i32(...starts(3), 0), i32(...counts)],
  ...([['$bytes', 1], ['$shorts', 2], ['$longs', 8], ['$floats', 4], ['$vectors', 16]] as const).map(([x, width]): Row =>
    [`array.new_data ${x} $d`, i32(1, 20 - width, 21 - width, Math.max(0, 20 - 2 * width), Math.max(0, 21 - 2 * width), 20, 21), i32(...counts)]),
  ...['', '_s', '_u'].flatMap((sx) => ['bytes', 'shorts', 'longs'].map((x): Row => [`array.get${sx} $${x}`, [...get(x), nul], i32(2, 4, 5, 6, -1)])),
  ['array.set $bytes', [...get('bytes'), nul], i32(1, 4, 5, 6, -1), i32(0x1ff)], ['array.set $longs', get('longs'), i32(1), i64(3)],
  ['array.len', [...get('bytes', 'few'), nul]],
  ['array.fill $bytes', [...get('bytes'), nul], i32(...starts(5)), i32(0x1fe), i32(...counts)],
  ['array.copy $bytes $bytes', [...get('bytes'), nul], i32(...starts(5), 0), [...get('few'), nul], i32(...starts(3), 0), i32(...counts)],
  ['array.copy $longs $shorts', get('longs'), i32(1, 3), get('shorts'), i32(2), i32(2)],
  ['array.copy $shorts $longs', get('shorts'), i32(1, 3), get('longs'), i32(2), i32(2)],
  ['array.init_elem $funcs $e', [...get('funcs'), nul], i32(...starts(5)), i32(...starts(3), 0), i32(...counts)],
  ...([['bytes', 1], ['shorts', 2], ['longs', 8]] as const).map(([x, width]): Row =>
    [`array.init_data $${x} $d`, [...get(x), nul], i32(...starts(5)), i32(2, 20 - 2 * width, 21 - 2 * width, 20, 21), i32(...counts)]),
];

/** The pairs of memories or tables between which something is copied. */
const pairs = <T>([a, b]: readonly [T, T]): [T, T][] => [[a, b], [b, a], [a, a]]; // prettier-ignore

// prettier-ignore
const bulk: Row[] = [
  ...tables.flatMap(([t, at, length]): Row[] => [
    [`table.get ${t}`, at(2, 0, length - 1, length, length + 1, -1)], [`table.set ${t}`, at(2, length - 1, length, length + 1, -1), ['ref.func $raise']],
    [`table.size ${t}`], [`table.grow ${t}`, [func], at(1, 0, 2, 3, 4, -1)], [`table.fill ${t}`, at(...starts(length), -1), [func], at(...counts, -1)],
    [`table.init ${t} $e`, at(...starts(length)), i32(...starts(3), 0), i32(...counts)],
  ]),
  ['table.grow $free', [func], i32(1, 7, 2 ** 32 - 3, 2 ** 32 - 2)], ['table.grow $free64', [func], i64(1, 2 ** 32, 2 ** 40)],
  ['elem.drop $e'], ['elem.drop $nothing'], ['elem.drop 99'], ['table.size 99'],
  ...memories.flatMap(([m, at, length]): Row[] => [
    [`memory.size ${m}`], [`memory.grow ${m}`, at(1, 0, 2, 3, -1)], [`memory.fill ${m}`, at(...starts(length), -1), i32(0x1fe), at(...counts, -1)],
    [`memory.init ${m} $d`, at(...starts(length)), i32(...starts(20), 3), i32(...counts)],
  ]),
  ['memory.grow $open', i32(1, 3, 65535, 65536)], ['memory.grow $open64', i64(1, 65536, 2 ** 32, 2 ** 48 - 1, 2 ** 48)],
  ['data.drop $d'], ['data.drop $empty'], ['data.drop 99'], ['memory.size 99'],
  ...([['table', tables], ['memory', memories]] as const).flatMap(([kind, both]) =>
    pairs<(typeof both)[number]>(both).map(([[x1, at1, length1], [x2, at2, length2]]): Row =>
      [`${kind}.copy ${x1} ${x2}`, at1(...starts(length1), 2), at2(...starts(length2), 0), i32(...counts)])),
  ['table.copy $t64 $t64', i64(1, 3), i64(2), i64(2)], ['memory.copy $m64 $m64', i64(1, 3), i64(2), i64(2)],
];

const numbers: Readonly<Record<string, readonly string[]>> = {
  i32: i32('0x8180fe07', 3, 0, -1),
  i64: i64('0x8483828180fffe07', 3, 0, -1),
  f32: ['f32.const -7.5', 'f32.const 3', 'f32.const nan'],
  f64: ['f64.const -7.5', 'f64.const 3', 'f64.const nan'],
  v128: [...vectors, 'v128.const i64x2 0 0'],
};
const numbersOf = (type = 'v128'): readonly string[] => numbers[type] ?? numbers['i32']!;

/** The operands of a numeric or vector instruction. */
function operandsOf({ op, type, from, shape }: Fixed): (readonly string[])[] | undefined {
  const [c, v, lane] = [numbersOf(type), numbersOf(), numbersOf(shape && laneType(shape)).slice(0, 2)];
  if (op === 'unop' || op === 'testop') return [c];
  if (op === 'binop' || op === 'relop') return [c.slice(0, 2), c.slice(1, 3)];
  if (op === 'cvtop') return [numbersOf(from)];
  if (op === 'vsplat') return [lane];
  if (op === 'vreplace_lane') return [v.slice(0, 1), lane];
  if (op === 'vshiftop') return [v.slice(0, 1), i32(3)];
  if (/^v.*ternop$/.test(op))
    return [v.slice(0, 1), v.slice(1, 2), ['v128.const i64x2 0xff00ffff00000000 -1']];
  if (/^v(.*binop|relop|swizzlop|shuffle|narrow)$/.test(op)) return [v.slice(0, 1), v.slice(1, 2)];
  if (/^v.*testop$/.test(op)) return [[...v, 'v128.const i64x2 0 1']];
  return /^v(.*unop|bitmask|cvtop|extract_lane)$/.test(op) ? [v.slice(0, 1)] : undefined;
}

function accessRows(mnemonic: string, fixed: Fixed): Row[] {
  const { op, type } = fixed;
  const width = accessWidth(fixed);
  const lanes = op.endsWith('lane') ? [1, 16 / width - 1] : [''];
  const value = op.includes('store') || op === 'vload_lane' ? [numbersOf(type).slice(0, 1)] : [];
  return memories.flatMap(([m, at, length], i): Row[] => [
    [
      `${mnemonic} ${m} offset=3 ${lanes.at(-i)}`,
      at(1, length - width - 3, length - width - 2, -1),
      ...value,
    ],
  ]);
}

const tabulated = instructionTable.flatMap(({ mnemonic, fixed }): Row[] => {
  if (/^v?(load|store)/.test(fixed.op)) return accessRows(mnemonic, fixed);
  const operands = operandsOf(fixed);
  if (operands === undefined) return [];
  const immediates =
    fixed.op === 'vshuffle'
      ? ['0 17 2 31 4 5 6 7 8 9 10 16 15 13 14 1']
      : fixed.op.endsWith('lane')
        ? [0, dim(fixed.shape!) - 1]
        : [''];
  return immediates.map((immediate) => [`${mnemonic} ${immediate}`, ...operands]);
});

function wellTyped([instr, ...operands]: Row): string[] {
  const choices = operands.reduce<string[]>(
    (heads, values) => heads.flatMap((head) => values.map((value) => `${head} ${value}`)),
    [''],
  );
  return choices.map((head) => `${head} ${instr}`.trim());
}

/** Each operand in turn of every kind, one too few, and one to spare. */
function illTyped([instr, ...operands]: Row): string[] {
  const ordinary = operands.map((values) => values[0]!);
  const others = ordinary.flatMap((_, i) => anything.map((value) => ordinary.with(i, value)));
  return [...others, ordinary.slice(1), ['f32.const 9', ...ordinary]].map((values) =>
    `${values.join(' ')} ${instr}`.trim(),
  );
}

export const stepCases = (row: Row): string[] => [...wellTyped(row), ...illTyped(row)];

/** The cases for one instruction after another. Wrong operands go to the first row of each kind. */
export function directedCases(): string[][] {
  const kinds = new Map(
    instructionTable.map(({ mnemonic, fixed }) => [
      mnemonic,
      `${fixed.op} ${fixed.form} ${fixed.size === undefined} ${fixed.sx === undefined}`,
    ]),
  );
  const groups = new Map<string | undefined, string[]>();
  for (const row of [...control, ...aggregates, ...bulk, ...tabulated]) {
    const kind = kinds.get(row[0].split(' ')[0]!);
    groups.set(kind, [...(groups.get(kind) ?? illTyped(row)), ...wellTyped(row)]);
  }
  return [...groups.values()];
}

/** A memory whose last byte has the last address that there is, and what is done at that byte. */
export const fullMemory = {
  field: '(memory $full 65536)',
  cases: [
    'i32.const -1 i32.const 7 i32.const 1 memory.fill $full',
    'i32.const -1 i32.const -1 i32.const 1 memory.copy $full $full',
    'i32.const -1 i32.const 0 i32.const 1 memory.init $full $d',
    'memory.size $full',
  ],
};
