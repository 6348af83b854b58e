/**
 * The side conditions that choose between an instruction's rules, worked out for one step. They decide nothing: the rule has
 * been applied by then, and each states what is true of its operands and the store, whichever rule that was.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type { Code } from '../../execution/machine/code.js';
import type { Control } from '../../execution/machine/stack.js';
import { isRef } from '../../execution/runtime.js';
import type { MemInst, TableInst, Val } from '../../execution/runtime.js';
import { showAddress, showVal } from '../../execution/show.js';
import { instRefType, leastRefType } from '../../execution/values.js';
import { expand } from '../../syntax/defined-types.js';
import { accessWidth, mnemonicOf } from '../../syntax/instruction-table.js';
import type { Instr } from '../../syntax/instructions.js';
import { showValType } from '../../syntax/show.js';
import { isDefType, size } from '../../syntax/types.js';
import type { RefType } from '../../syntax/types.js';
import { showLiteral } from '../script/show-values.js';
import { whyDifferent } from './type-differences.js';

export interface Premise {
  /** In the rule's own terms, such as `i + n > |mem(x).bytes|`. */
  readonly formula: string;
  /** The same with values, and by how much it is so: `65530 + 8 = 65538 > 65536: 2 bytes past the end`. It may have many lines. */
  readonly values: string;
}

interface Step {
  readonly rule: string;
  readonly code: Code;
  /** The innermost control before the step. */
  readonly control: Control;
  readonly operands: readonly Val[];
  readonly results: readonly Val[];
}

const natural = (val: Val | undefined): bigint =>
  val?.type === 'i32' ? BigInt(val.value >>> 0) : val?.type === 'i64' ? BigInt.asUintN(64, val.value) : 0n;

const count = (n: bigint, unit: string): string => `${n} ${unit}${n === 1n ? '' : 's'}`;

/** Something that is indexed: how the rule writes its length, that length, and what it counts. */
type Extent = readonly [written: string, length: number | undefined, unit: string];

function range(formula: string, terms: readonly bigint[], [written, length, unit]: Extent): Premise[] {
  if (length === undefined) return [];
  const end = terms.reduce((sum, term) => sum + term);
  const excess = end - BigInt(length);
  const [relation, remark] = excess > 0n ? ['>', `: ${count(excess, unit)} past the end`] : ['≤', ''];
  return [
    {
      formula: `${formula} ${relation} ${written}`,
      values: `${terms.join(' + ')} = ${end} ${relation} ${length}${remark}`,
    },
  ];
}

function index(i: bigint, [written, length, unit]: Extent): Premise[] {
  if (length === undefined) return [];
  if (i < length) return [{ formula: `i < ${written}`, values: `${i} < ${length}` }];
  const remark = length === 0 ? `there is no ${unit}` : `${i - BigInt(length - 1)} past the last ${unit}`;
  return [{ formula: `i ≥ ${written}`, values: `${i} ≥ ${length}: ${remark}` }];
}

function bounds({ rule, code: { module }, operands }: Step, instr: Instr): Premise[] {
  const [a = 0n, b = 0n, c = 0n, d = 0n, e = 0n] = operands.map(natural);
  const mem = (x: number, name = 'x'): Extent => [
    `|mem(${name}).bytes|`,
    module.mems[x]?.bytes.length,
    'byte',
  ];
  const table = (x: number, name = 'x'): Extent => [
    `|table(${name}).refs|`,
    module.tables[x]?.refs.length,
    'element',
  ];
  const data = (y: number): Extent => ['|data(y).bytes|', module.datas[y]?.bytes.length, 'byte'];
  const elem = (y: number): Extent => ['|elem(y).refs|', module.elems[y]?.refs.length, 'element'];
  const array = (k: number, name = 'a'): Extent => {
    const ref = operands[k];
    return [
      `|arrays[${name}].fields|`,
      ref?.type === 'ref.array' ? ref.addr.fields.length : undefined,
      'element',
    ];
  };
  const width = (x: number): bigint => {
    const comp = module.types[x] && expand(module.types[x]);
    const zt = comp?.kind === 'array' ? comp.element.type : 'bot';
    return typeof zt === 'string' && zt !== 'bot' ? BigInt(size(zt) / 8) : 0n;
  };
  // prettier-ignore
  switch (instr.op) {
    case 'memory.fill': return range('i + n', [a, c], mem(instr.mem));
    case 'memory.copy': return [...range('i1 + n', [a, c], mem(instr.mem, 'x1')), ...range('i2 + n', [b, c], mem(instr.sourceMem, 'x2'))];
    case 'memory.init': return [...range('i + n', [a, c], mem(instr.mem)), ...range('j + n', [b, c], data(instr.data))];
    case 'table.get': case 'table.set': return index(a, table(instr.table));
    case 'table.fill': return range('i + n', [a, c], table(instr.table));
    case 'table.copy': return [...range('i1 + n', [a, c], table(instr.table, 'x1')), ...range('i2 + n', [b, c], table(instr.sourceTable, 'x2'))];
    case 'table.init': return [...range('i + n', [a, c], table(instr.table)), ...range('j + n', [b, c], elem(instr.elem))];
    case 'array.new_elem': return range('i + n', [a, b], elem(instr.elem));
    case 'array.new_data': return range('i + n·|zt|/8', [a, b * width(instr.typeIdx)], data(instr.data));
    case 'array.get': case 'array.set': return index(b, array(0));
    case 'array.fill': return range('i + n', [b, d], array(0));
    case 'array.copy': return [...range('i1 + n', [b, e], array(0, 'a1')), ...range('i2 + n', [d, e], array(2, 'a2'))];
    case 'array.init_elem': return [...range('i + n', [b, d], array(0)), ...range('j + n', [c, d], elem(instr.elem))];
    case 'array.init_data': return [...range('i + n', [b, d], array(0)), ...range('j + n·|zt|/8', [c, d * width(instr.typeIdx)], data(instr.data))];
    case 'br_table': return index(a, ['|l*|', instr.labels.length, 'listed label']);
  }
  if (!('offset' in instr)) return [];
  if (instr.op.includes('atomic')) {
    const [ea, bytes] = [a + instr.offset, BigInt(accessWidth(instr))];
    const alignment = {
      formula: `ea mod N/8 ${ea % bytes === 0n ? '=' : '≠'} 0`,
      values: `(${a} + ${instr.offset}) mod ${bytes} = ${ea % bytes}`,
    };
    return rule.endsWith('-unaligned')
      ? [alignment]
      : [alignment, ...range('ea + N/8', [ea, bytes], mem(instr.mem))];
  }
  const bits =
    'form' in instr && instr.form === 'pack'
      ? 'K·M'
      : 'size' in instr
        ? 'type' in instr
          ? 'K'
          : 'N'
        : 'type' in instr
          ? '|nt|'
          : '|v128|';
  return range(`i + ao.offset + ${bits}/8`, [a, instr.offset, BigInt(accessWidth(instr))], mem(instr.mem));
}

/** Why a partial operator has no result: one of the two ways in which a division or a truncation fails. */
function whyUndefined(type: string, operator: string, operands: readonly Val[]): string {
  const last = operands.at(-1);
  const N = type === 'i32' ? 32n : 64n;
  const [least, greatest] = operator.endsWith('_u')
    ? [0n, 2n ** N - 1n]
    : [-(2n ** (N - 1n)), 2n ** (N - 1n) - 1n];
  const outside = (what: string, n: bigint): string =>
    n < least
      ? `${what} ${n} is ${least - n} below the least result, ${least}`
      : `${what} ${n} is ${n - greatest} above the greatest result, ${greatest}`;
  if (last?.type === 'f32' || last?.type === 'f64')
    return Number.isFinite(+last.value)
      ? outside('its integer part', BigInt(Math.trunc(+last.value)))
      : `${showLiteral(last)} has no integer part`;
  return natural(last) === 0n ? 'the divisor is 0' : outside('the quotient', natural(operands[0]));
}

function operation(
  { rule, operands, results }: Step,
  instr: Extract<Instr, { type: string; operator: string }>,
): Premise[] {
  const { op, type, operator } = instr;
  // An operator that reads its operands as unsigned is shown so.
  const show = (val: Val) =>
    operator.endsWith('_u') && val.type.startsWith('i') ? natural(val) : showLiteral(val);
  const applied = `${mnemonicOf(instr)}(${operands.map(show).join(', ')})`;
  const formula = `${op === 'cvtop' ? 'nt2.cvtop_nt1' : `nt.${op}`}(${operands.length === 1 ? 'c1' : 'c1, c2'})`;
  if (results[0])
    return [
      {
        formula: `c ${/test|rel/.test(op) ? '=' : '∈'} ${formula}`,
        values: `${applied} = ${show(results[0])}`,
      },
    ];
  const isPartial = rule.endsWith('-trap') && /^(div|rem|trunc)_[su]$/.test(operator);
  return [
    {
      formula: `${formula} = ∅`,
      values: `${applied} has no result${isPartial ? `: ${whyUndefined(type, operator, operands)}` : ''}`,
    },
  ];
}

function cast({ code: { module }, operands: [ref] }: Step, target: RefType): Premise[] {
  if (ref === undefined || !isRef(ref)) return [];
  const [own, wanted] = [leastRefType(ref), instRefType(module, target)];
  const isOwn = !isDefType(own.heap) || module.types.includes(own.heap);
  const names = isOwn ? (module.names?.types ?? new Map<number, string>()) : undefined;
  const holds = module.store.rules.Ref_ok(module.store, ref, wanted);
  const why =
    !holds && isDefType(own.heap) && isDefType(wanted.heap)
      ? whyDifferent(own.heap, wanted.heap, names, ['the value', 'the cast'])
      : [];
  const verdict = `${showVal(ref)} has type ${showValType(own, names)}, which ${holds ? 'matches' : 'does not match'} ${showValType(wanted, names)}`;
  return [{ formula: `s ${holds ? '⊢' : '⊬'} ref : rt`, values: [verdict, ...why].join('\n') }];
}

function growth({ rule, operands }: Step, inst: MemInst | TableInst | undefined): Premise[] {
  if (inst === undefined) return [];
  const { min, max } = inst.type.limits;
  const [n, unit] = [natural(operands.at(-1)), inst.kind === 'mem' ? 'page' : 'element'];
  if (!rule.endsWith('-fail'))
    return [{ formula: `grow(${inst.kind}(x), n)`, values: `${min - n} + ${n} = ${count(min, unit)}` }];
  const why =
    max !== undefined && min + n > max
      ? `${min + n - max} above the maximum, ${max}`
      : 'more than can be had here';
  return [{ formula: `grow(${inst.kind}(x), n)`, values: `${min} + ${n} = ${count(min + n, unit)}: ${why}` }];
}

function clause({ control, operands: [ref] }: Step): Premise[] {
  const [first] = control.scope.catches;
  const tag = first && 'tag' in first ? control.frame.module.tags[first.tag] : undefined;
  if (tag === undefined || ref?.type !== 'ref.exn') return [];
  const relation = ref.addr.tag === tag ? '=' : '≠';
  return [
    {
      formula: `exns[a].tag ${relation} tagaddr[x]`,
      values: `${showAddress(ref.addr.tag)} ${relation} ${showAddress(tag)}`,
    },
  ];
}

function nullness({ rule, code: { origin }, operands }: Step): Premise[] {
  const which = /-null([12])$/.exec(rule)?.[1] ?? '';
  const what = origin?.op.endsWith('call_indirect')
    ? "the table's element"
    : { '': 'the reference', 1: 'the target', 2: 'the source' }[which];
  return operands.some(({ type }) => type === 'ref.null')
    ? [{ formula: `ref${which} = ref.null`, values: `${what} is null` }]
    : [];
}

/** To be asked just after the step. */
export function premisesOf(step: Step): Premise[] {
  const { rule, code, operands } = step;
  const { instr, module } = code;
  if (instr.op === 'val' || instr.op === 'trap' || instr.op === 'end') return [];
  if (/-null[12]?$/.test(rule)) return nullness(step);
  return match(instr)
    .with({ op: P.union('unop', 'binop', 'testop', 'relop', 'cvtop') }, (numeric) => operation(step, numeric))
    .with({ op: P.union('if', 'br_if', 'select') }, () => {
      const c = natural(operands.at(-1));
      return [{ formula: c === 0n ? 'c = 0' : 'c ≠ 0', values: c === 0n ? '0 = 0' : `${c} ≠ 0` }];
    })
    .with({ op: P.union('ref.test', 'ref.cast', 'br_on_cast', 'br_on_cast_fail') }, ({ target }) =>
      cast(step, target),
    )
    .with({ op: 'memory.grow' }, ({ mem }) => growth(step, module.mems[mem]))
    .with({ op: 'table.grow' }, ({ table }) => growth(step, module.tables[table]))
    .with({ op: 'throw_ref' }, () => (rule.includes('-handler-') ? clause(step) : []))
    .otherwise(() => bounds(step, instr));
}
