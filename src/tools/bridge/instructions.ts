/**
 * Instructions as terms. The tag of an instruction is its `op` in capitals, and the table below gives its arguments.
 *
 * @module
 */
import { addedRowOf } from '../../syntax/instruction-table.js';
import type { Row } from '../../syntax/instruction-table.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { BlockType, Catch, Expr, Instr, Op } from '../../syntax/instructions.js';
import type { NumType } from '../../syntax/types.js';
import type { Num } from '../../syntax/values.js';
import { Case, Struct, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { operatorOf, shape, sx, sz } from './operators.js';
import {
  caseOf,
  elementsOf,
  listOf,
  optionOf,
  refuse,
  remembered,
  tagOf,
  variantOf,
  wrapped,
} from './translation.js';
import type { Translation } from './translation.js';
import { heaptype, reftype, resulttype, typeIndex, typeuse, valtype } from './types.js';
import { num_, numtype, u32, u64, u8, v128, vectype } from './values.js';

const result = wrapped('_RESULT', optionOf(valtype));

export const blocktype: Translation<BlockType> = {
  to: (bt) => (typeof bt === 'number' ? typeIndex.to(bt) : result.to(bt ?? undefined)),
  from: (t) => (tagOf(t) === '_IDX' ? typeIndex.from(t) : (result.from(t) ?? null)),
};

/** The text's `catch`. */
export const catchClause = variantOf<Catch>('catch', {
  catch: { tag: u32, label: u32 },
  catch_ref: { tag: u32, label: u32 },
  catch_all: { label: u32 },
  catch_all_ref: { label: u32 },
});

type Draft = Record<string, unknown>;

/** One argument of an instruction's case: how it is made from the instruction's fields, and fills them in. */
export interface Argument {
  readonly to: (instr: Draft) => Term;
  readonly fill: (instr: Draft, t: Term) => void;
}

export const field = <T>(name: string, translation: Translation<T>): Argument => ({
  // The table pairs each field with the translation for its type.
  to: (instr) => translation.to(instr[name] as T),
  fill(instr, t) {
    const value = translation.from(t);
    if (value !== undefined) instr[name] = value;
  },
});

/** An optional argument that is several fields, which are there if `size` is. */
const ifSized = (choose: (key: unknown) => Translation<Draft> | undefined): Argument => ({
  to: (instr) => (instr['size'] === undefined ? [] : [choose(instr['form'])!.to(instr)]),
  fill(instr, t) {
    const fields = optionOf<Draft>({
      to: () => [],
      from: (op) => (choose(tagOf(op)) ?? refuse('load', op)).from(op),
    });
    Object.assign(instr, fields.from(t));
  },
});

// A draft's fields are unknown to the types; each is given the translation for what it holds.
const sized = { size: sz as Translation<unknown> };
const extended = { ...sized, sx: sx as Translation<unknown> };
const packedLoad = caseOf<Draft>('_', extended);
const lanesLoad: Translation<Draft> = {
  to: (instr) =>
    term('SHAPE', sized.size.to(instr['size']), 64 / Number(instr['size']), extended.sx.to(instr['sx'])),
  from(t) {
    const [n, M, sign] = t instanceof Case && t.args.length === 3 ? t.args : refuse('vloadop', t);
    return M === 64 / sz.from(n!) ? { form: 'pack', size: n, sx: sx.from(sign!) } : refuse('vloadop', t);
  },
};
const splatLoad = caseOf<Draft>('SPLAT', sized, { form: 'splat' });
const zeroLoad = caseOf<Draft>('ZERO', sized, { form: 'zero' });
/** By vdash's `form` and by the text's tag. */
const vectorLoads = new Map<unknown, Translation<Draft>>(
  Object.entries({
    pack: lanesLoad,
    SHAPE: lanesLoad,
    splat: splatLoad,
    SPLAT: splatLoad,
    zero: zeroLoad,
    ZERO: zeroLoad,
  }),
);

const offset = field('offset', u64);
const align = field('align', u32);
export const memarg: Argument = {
  to: (instr) => new Struct({ ALIGN: align.to(instr), OFFSET: offset.to(instr) }),
  fill(instr, t) {
    const { ALIGN, OFFSET, ...others } = t instanceof Struct ? t.fields : refuse('memarg', t);
    if (ALIGN === undefined || OFFSET === undefined || Object.keys(others).length > 0) refuse('memarg', t);
    align.fill(instr, ALIGN);
    offset.fill(instr, OFFSET);
  },
};

// A constant's `type` comes before its value, and says what the value is.
const constant: Argument = {
  to: (instr) => num_[instr['type'] as NumType].to(instr['value'] as Num['value']),
  fill: (instr, t) => void (instr['value'] = num_[instr['type'] as NumType].from(t)),
};
const V128: Argument = { to: () => vectype.to('v128'), fill: (_, t) => void vectype.from(t) };

const nested: Translation<Expr> = { to: (e) => expr.to(e), from: (t) => expr.from(t) };
const [type, from, sh] = [field('type', numtype), field('from', numtype), field('shape', shape)];
const [fromShape, sign, size] = [field('from', shape), field('sx', optionOf(sx)), field('size', sz)];
const [bt, body, lane] = [field('blockType', blocktype), field('body', nested), field('lane', u8)];
const [target, use] = [field('target', reftype), field('typeIdx', typeuse)];

/** A name stands for that field, which is an index or a count; `operator` is one of the instruction's own. */
// prettier-ignore
const forms: readonly (readonly [readonly Op[], ...(Argument | string)[]])[] = [
  [['nop', 'unreachable', 'drop', 'return', 'throw_ref', 'ref.is_null', 'ref.as_non_null', 'ref.eq', 'ref.i31']],
  [['array.len', 'extern.convert_any', 'any.convert_extern']],
  [['select'], field('types', optionOf(resulttype))],
  [['block', 'loop'], bt, body],
  [['if'], bt, body, field('elseBody', nested)],
  [['try_table'], bt, field('catches', listOf(catchClause)), body],
  [['br', 'br_if', 'br_on_null', 'br_on_non_null'], 'label'],
  [['br_table'], field('labels', listOf(u32)), 'label'],
  [['br_on_cast', 'br_on_cast_fail'], 'label', field('source', reftype), target],
  [['call', 'return_call', 'ref.func'], 'func'],
  [['call_ref', 'return_call_ref'], use],
  [['call_indirect', 'return_call_indirect'], 'table', use],
  [['throw'], 'tag'],
  [['local.get', 'local.set', 'local.tee'], 'local'],
  [['global.get', 'global.set'], 'global'],
  [['table.get', 'table.set', 'table.size', 'table.grow', 'table.fill'], 'table'],
  [['table.copy'], 'table', 'sourceTable'],
  [['table.init'], 'table', 'elem'],
  [['elem.drop'], 'elem'],
  [['load'], type, ifSized(() => packedLoad), 'mem', memarg],
  [['store'], type, field('size', optionOf(sz)), 'mem', memarg],
  [['vload'], V128, ifSized((key) => vectorLoads.get(key)), 'mem', memarg],
  [['vstore'], V128, 'mem', memarg],
  [['vload_lane', 'vstore_lane'], V128, size, 'mem', memarg, lane],
  [['memory.size', 'memory.grow', 'memory.fill'], 'mem'],
  [['memory.copy'], 'mem', 'sourceMem'],
  [['memory.init'], 'mem', 'data'],
  [['data.drop'], 'data'],
  [['ref.null'], field('heap', heaptype)],
  [['ref.test', 'ref.cast'], target],
  [['i31.get'], field('sx', sx)],
  [['struct.new', 'struct.new_default', 'array.new', 'array.new_default', 'array.set', 'array.fill'], 'typeIdx'],
  [['struct.get'], sign, 'typeIdx', 'field'],
  [['struct.set'], 'typeIdx', 'field'],
  [['array.new_fixed'], 'typeIdx', 'count'],
  [['array.new_data', 'array.init_data'], 'typeIdx', 'data'],
  [['array.new_elem', 'array.init_elem'], 'typeIdx', 'elem'],
  [['array.get'], sign, 'typeIdx'],
  [['array.copy'], 'typeIdx', 'sourceTypeIdx'],
  [['const'], type, constant],
  [['unop', 'binop', 'testop', 'relop'], type, 'operator'],
  [['cvtop'], type, from, 'operator'],
  [['vconst'], V128, field('value', v128)],
  [['vvunop', 'vvbinop', 'vvternop', 'vvtestop'], V128, 'operator'],
  [['vunop', 'vbinop', 'vternop', 'vtestop', 'vrelop', 'vshiftop', 'vswizzlop'], sh, 'operator'],
  [['vbitmask', 'vsplat'], sh],
  [['vshuffle'], sh, field('lanes', listOf(u8))],
  [['vextunop', 'vextbinop', 'vextternop', 'vcvtop'], sh, fromShape, 'operator'],
  [['vnarrow'], sh, fromShape, field('sx', sx)],
  [['vextract_lane'], sh, sign, lane],
  [['vreplace_lane'], sh, lane],
];

interface Form {
  readonly op: Op;
  readonly tag: string;
  readonly args: readonly Argument[];
}

const allForms = forms.flatMap(([ops, ...written]) =>
  ops.map((op): Form => {
    const named = (name: string): Argument =>
      name === 'operator' ? field(name, operatorOf(op)) : field(name, u32);
    return {
      op,
      tag: op.toUpperCase(),
      args: written.map((arg) => (typeof arg === 'string' ? named(arg) : arg)),
    };
  }),
);
const byOp = new Map(allForms.map((form) => [form.op, form]));
const byTag = new Map<string | undefined, Form>(allForms.map((form) => [form.tag, form]));

/** An instruction that a text adds, and vdash knows only by a row. */
export interface AddedForm {
  readonly row: Row;
  to(instr: Draft): Term;
  /** Nothing for the term of another instruction. */
  from(t: Term): Instr | undefined;
}

const formsByRow = new WeakMap<Row | object, AddedForm>();

export const translateBy = (form: AddedForm): void => void formsByRow.set(form.row, form);

/** An instruction carries its row, but a term does not say which text it is of. */
let inForce: readonly AddedForm[] = [];

/** Does some work in which the terms of these instructions can be translated. */
export function knowing<T>(forms: readonly AddedForm[], work: () => T): T {
  const outer = inForce;
  inForce = forms;
  try {
    return work();
  } finally {
    inForce = outer;
  }
}

/** The instructions of a module. The administrative ones belong to execution. */
export const instr = remembered<Instr>({
  to(given) {
    const added = formsByRow.get(addedRowOf(given) ?? given);
    if (added !== undefined) return added.to(given);
    const { tag, args } = byOp.get(given.op) ?? refuse('instr', given.op);
    return new Case(
      tag,
      args.map((arg) => arg.to(given)),
    );
  },
  from(t) {
    for (const added of inForce) {
      const found = added.from(t);
      if (found !== undefined) return found;
    }
    const form = byTag.get(tagOf(t));
    if (!(t instanceof Case) || form?.args.length !== t.args.length) return refuse('instr', t);
    const draft: Draft = { op: form.op };
    form.args.forEach((arg, i) => arg.fill(draft, t.args[i]!));
    // The table gives each kind of instruction its fields, which the types cannot see.
    return Object.freeze(draft) as Instr;
  },
});

const bodiesOf = (given: Instr): Expr[] =>
  given.op === 'if' ? [given.body, given.elseBody] : isBlockInstr(given) ? [given.body] : [];

/** How many of its last arguments are bodies. */
const bodyCounts = new Map([['BLOCK', 1], ['LOOP', 1], ['IF', 2], ['TRY_TABLE', 1]]); // prettier-ignore

const bodiesIn = (t: Term): readonly Term[] =>
  t instanceof Case ? t.args.slice(t.args.length - (bodyCounts.get(t.tag) ?? 0)) : [];

export const expr: Translation<Expr> = remembered(listOf(instr), {
  inValue: (e) => e.flatMap(bodiesOf),
  inTerm: (t) => elementsOf(t).flatMap(bodiesIn),
});
