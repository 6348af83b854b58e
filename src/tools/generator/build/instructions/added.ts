/**
 * The instructions that a book adds. The generator knows only their rows, so it draws immediates and asks the book's
 * typing rule what operands go with them. Some immediates are out of range, in case the rule lets them through.
 *
 * @module
 */
import type { RuleBook } from '../../../../execution/book.js';
import { DefType, defineTypes, sameDefType } from '../../../../syntax/defined-types.js';
import { VdashError } from '../../../../syntax/errors.js';
import { accessWidth } from '../../../../syntax/instruction-table.js';
import type { Draft, ImmediateKind, Row } from '../../../../syntax/instruction-table.js';
import type { Instr } from '../../../../syntax/instructions.js';
import { byIndex, substValType } from '../../../../syntax/substitution.js';
import { isRefType, ref } from '../../../../syntax/types.js';
import type { ResultType, ValType } from '../../../../syntax/types.js';
import { emptyContext } from '../../../../validation/book.js';
import type { Context } from '../../../../validation/context.js';
import type { Typing } from '../../../../validation/instructions/typing.js';
import type { ValidationRules } from '../../../../validation/signatures.js';
import { Body } from '../body.js';
import { someType } from '../definitions.js';
import { someNumber } from '../numbers.js';
import { fromRow } from './maker.js';
import { dataFor } from './memories.js';
import { exactValue } from './numeric.js';

/** How often immediates are drawn before the instruction is given up. */
const attempts = 6;

/** How each kind of immediate is drawn. */
export type Draws = Partial<Record<ImmediateKind, (b: Body, row: Row, t: ValType | undefined) => unknown>>;

const someLane = ({ random }: Body): number => random.below(random.pick([2, 4, 8, 17, 33]));

/**
 * A rule often asks that the things which its immediates name agree, so with `t` they all hold that type.
 * A label's index is always 0: the instruction is given a block of its own.
 */
// prettier-ignore
export const draws: Draws = {
  typeidx({ random, types }, { immediates }, t) {
    const kind = immediates.some((each) => each.kind === 'fieldidx') ? 'struct' : random.pick(['struct', 'array', 'func'] as const);
    if (t === undefined || kind === 'func' || (isRefType(t) && !t.nullable)) return someType(types, kind);
    const element = { mutable: random.chance(0.7), type: t };
    return types.plainly(kind === 'array' ? { kind, element } : { kind, fields: [element, element] });
  },
  typeuse: (b) => someType(b.types, 'func'),
  funcidx({ m }) {
    const func = m.leafOf('func');
    m.referenced.add(func);
    return func;
  },
  globalidx: ({ m, random, types }, _, t) =>
    t && (!isRefType(t) || types.inhabited(t.heap, true)) ? m.addGlobal({ mutable: random.chance(0.7), type: t }) : m.someGlobal(),
  tableidx: ({ m }, _, t) => (t && isRefType(t) && t.nullable ? m.addTable(t) : m.someTable()),
  memidx: ({ m }) => m.someMem(),
  tagidx: ({ m }) => m.someTag(),
  elemidx: ({ m, types }, _, t) => m.addElem(t && isRefType(t) && t.nullable ? t : types.someRef(), 3),
  dataidx: (b) => dataFor(b, 0, false).data,
  localidx: (b, _, t) => (t || b.live.length === 0 ? b.addLocal(t ?? b.types.someValue()) : b.random.pick(b.live)),
  labelidx: () => 0,
  zero: () => 0,
  labels: ({ random }) => random.list(0, 2, () => 0),
  fieldidx: ({ random }) => random.below(3),
  laneidx: someLane,
  lanes: (b) => b.random.list(16, 16, () => b.random.below(b.random.chance(0.03) ? 33 : 16)),
  u32: ({ random }) => random.pick([0, 1, 2, 3, 8, 32, 64]),
  heaptype: ({ types }) => types.someRef().heap,
  memarg: ({ m, random }, { fixed, access }) => ({
    mem: m.someMem(),
    align: access && random.chance(0.8) ? Math.log2(accessWidth(fixed))
      : random.between(0, Math.ceil(Math.log2(accessWidth(fixed))) + Number(random.chance(0.1))),
    offset: random.pick([0n, 0n, 0n, 1n, 8n, 2n ** 32n - 1n]),
  }),
  ...Object.fromEntries((['i32', 'i64', 'f32', 'f64', 'v128'] as const).map((t) => [t, (b: Body) => someNumber(b.random, t).value])),
};

export function draw(b: Body, row: Row, t: ValType | undefined, from = draws): Instr {
  const fields: Draft = {};
  for (const { field, kind } of row.immediates) {
    const value = from[kind]?.(b, row, t);
    if (kind === 'memarg' || kind === 'cast') Object.assign(fields, value);
    else
      fields[field] = typeof value === 'number' && kind.endsWith('idx') && b.random.chance(0.03) ? 99 : value;
  }
  return fromRow(row, fields);
}

/** The context of the code that is being made, as far as the module has come. */
export function contextOf(
  { m, types: { groups }, locals, live, labels, type }: Body,
  rules: ValidationRules,
): Context {
  const types = defineTypes(groups);
  const close = <T extends ValType>(t: T): T => substValType(t, byIndex(types)) as T; // A reference stays one.
  return emptyContext(rules).with({
    types,
    tags: m.tags.map((tag) => types[tag.type]!),
    globals: m.globals.map((global) => ({ ...global.type, type: close(global.type.type) })),
    mems: m.mems.map((mem) => mem.type),
    tables: m.tables.map((table) => ({ ...table.type, element: close(table.type.element) })),
    funcs: m.funcs.map((func) => types[func.type]!),
    datas: m.datas.map(() => 'ok'),
    elems: m.elems.map((elem) => close(elem.type)),
    locals: locals.map((t, x) => ({ set: live.includes(x) || !isRefType(t) || t.nullable, type: close(t) })),
    labels: labels.map((label) => (label ?? []).map(close)),
    return: type?.results.map(close),
    refs: new Set(m.referenced),
  });
}

/** What a judgment yields. A refusal, or a text that gives no answer, yields nothing. */
function asking<T>(judge: () => T): T | undefined {
  try {
    return judge();
  } catch (error) {
    if (error instanceof VdashError && (error.kind === 'invalid' || error.kind === 'undecided'))
      return undefined;
    throw error;
  }
}

/**
 * The instruction's type, with defined types by index again. Where its rule looks at the operands, the topmost
 * `present` are of the type `operand`.
 */
export function typeIn(C: Context, instr: Instr, operand: ValType, present = Infinity): Typing | undefined {
  const peek = (depth: number): ValType =>
    depth < present ? substValType(operand, byIndex(C.types)) : 'bot';
  const typing = asking(() => C.book.instrRule(instr.op).rule(C, instr, { peek }));
  const indexed = (t: ValType): ValType => {
    const heap = isRefType(t) && t.heap;
    if (!isRefType(t) || !(heap instanceof DefType)) return t;
    return { ...t, heap: C.types.findIndex((dt) => sameDefType(dt, heap)) };
  };
  const [params = [], results = []] = [typing?.params.map(indexed), typing?.results.map(indexed)];
  // A rule may let a type through that the module lacks, and of that no value can be made.
  const isUnknown = (t: ValType): boolean =>
    isRefType(t) && typeof t.heap !== 'string' && !(Number(t.heap) in C.types);
  return typing && ![...params, ...results].some(isUnknown)
    ? { params, results, diverges: typing.diverges }
    : undefined;
}

/** An integer may be an address, an index or a divisor, so many are small or near the end of a page. */
function operand(b: Body, t: ValType): void {
  const { random } = b;
  if ((t === 'i32' || t === 'i64') && random.chance(0.6))
    b.integer(t, random.chance(0.85) ? random.pick([0, 0, 1, 1, 2, 3, 8, -1]) : 65_536 - random.below(18));
  else if (b.type !== undefined && (t === 'f32' || t === 'f64')) exactValue(b, t);
  else b.value(t);
}

/** Runs the instruction in the initialiser of a new global, and reads that. Several results are kept in a struct. */
function asInitialiser(b: Body, instr: Instr, { params, results }: Typing): ResultType {
  const init = new Body(b.m);
  for (const t of params) operand(init, t);
  init.emit(instr);
  let [type] = results;
  if (type === undefined || results.length > 1) {
    const typeIdx = b.types.plainly({
      kind: 'struct',
      fields: results.map((t) => ({ mutable: false, type: t })),
    });
    init.emit({ op: 'struct.new', typeIdx });
    type = ref(typeIdx);
  }
  b.emit({ op: 'global.get', global: b.m.addGlobal({ mutable: false, type }, init.code) });
  return [type];
}

function emitTyped(b: Body, row: Row, rules: RuleBook): ResultType {
  for (let n = 0; n < attempts; n++) {
    const t = b.types.someValue();
    const instr = draw(b, row, b.random.chance(0.5) ? t : undefined);
    const C = contextOf(b, rules);
    const typing = typeIn(C, instr, t);
    if (typing === undefined) continue;
    const isConstant = (): boolean =>
      typeIn(
        emptyContext(rules).with({ types: C.types, globals: C.globals, funcs: C.funcs, refs: C.refs }),
        instr,
        t,
      ) !== undefined &&
      typing.params.every((t) => !isRefType(t) || t.nullable || b.types.inhabited(t.heap, true)) &&
      (b.config.mutates('initialiser that is not constant') ||
        asking(() => (rules.Instr_const(C, instr), true)) === true);
    if (b.config.has('gc') && b.random.chance(0.3) && isConstant()) return asInitialiser(b, instr, typing);
    for (const t of typing.params) operand(b, t);
    b.emit(instr);
    return typing.results;
  }
  return [];
}

/** Emits the row's instruction with its operands, unless none can be drawn that the book's rule accepts. */
export function makeAdded(b: Body, row: Row, rules: RuleBook): ResultType {
  if (row.immediates.some(({ kind }) => !(kind in draws))) return [];
  if (!row.immediates.some(({ kind }) => kind.startsWith('label'))) return emitTyped(b, row, rules);
  const results = b.random.list(0, 2, () => b.types.someValue());
  b.block(results, () => {
    b.consume(emitTyped(b, row, rules));
    b.values(results);
  });
  return results;
}
