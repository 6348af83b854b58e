/**
 * Terms: consecutive instructions that leave one value and change nothing, as a tree of closures. The numbers between
 * them never touch the stack. All arithmetic is that of the book's operators.
 *
 * @module
 */
import { accessWidth } from '../../syntax/instruction-table.js';
import type { InstrOf } from '../../syntax/instructions.js';
import type { NumType } from '../../syntax/types.js';
import { readF32, readF64 } from '../../syntax/values.js';
import type { Float } from '../../syntax/values.js';
import { readerOf } from '../machine/bytes.js';
import type { StaticState } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { unbox } from '../machine/stack.js';
import type { Frame, Unboxed } from '../machine/stack.js';
import type { Raw } from '../numerics/book.js';
import type { GlobalInst } from '../runtime.js';
import { memAt } from '../state.js';

/** Gives nothing where a step would trap or no rule would apply. */
export type Evaluate<T> = (locals: Frame['locals'], m: Machine) => T | undefined;

type Num = Raw<NumType>;

/** A number whose type its instruction gives, or a value that has to be asked for its type. */
export type Term =
  | {
      readonly type: NumType;
      readonly evaluate: Evaluate<Num>;
      readonly constant?: Num;
      readonly local?: undefined;
    }
  | {
      readonly type: undefined;
      readonly evaluate: Evaluate<Unboxed>;
      readonly constant?: undefined;
      readonly local?: number;
    };

export function constant(value: Unboxed): Term {
  if (typeof value === 'number') return { type: 'i32', evaluate: () => value, constant: value };
  if (typeof value === 'bigint') return { type: 'i64', evaluate: () => value, constant: value };
  if (value.type !== 'f32' && value.type !== 'f64') return { type: undefined, evaluate: () => value };
  const z = value.value;
  return { type: value.type, evaluate: () => z, constant: z };
}

export const local = (x: number): Term => ({ type: undefined, evaluate: (locals) => locals[x], local: x });

export const global = (inst: GlobalInst): Term => ({ type: undefined, evaluate: () => unbox(inst.value) });

/** The operand `depth` below the top of the stack. */
export const operand = (depth: number): Term => ({
  type: undefined,
  evaluate: (_, m) => (m.available > depth ? m.operands[m.height - 1 - depth] : undefined),
});

/** A term as the left-hand side `val`. */
export function asValue({ type, evaluate }: Term): Evaluate<Unboxed> {
  // An integer stands for itself, and a float is wrapped with its type.
  if (type !== 'f32' && type !== 'f64') return evaluate as Evaluate<Unboxed>;
  return (locals, m) => {
    const value = evaluate(locals, m) as Float | undefined;
    return value === undefined ? undefined : { type, value };
  };
}

const ifI32 = (c: Unboxed | undefined): number | undefined => (typeof c === 'number' ? c : undefined);
const ifI64 = (c: Unboxed | undefined): bigint | undefined => (typeof c === 'bigint' ? c : undefined);
const ifFloat = (c: Unboxed | undefined, nt: 'f32' | 'f64'): Float | undefined =>
  typeof c === 'object' && c.type === nt ? c.value : undefined;

function checked({ evaluate, local: x }: Term & { type: undefined }, nt: NumType): Evaluate<Num> {
  if (nt === 'i32')
    return x === undefined ? (locals, m) => ifI32(evaluate(locals, m)) : (locals) => ifI32(locals[x]);
  if (nt === 'i64')
    return x === undefined ? (locals, m) => ifI64(evaluate(locals, m)) : (locals) => ifI64(locals[x]);
  return x === undefined
    ? (locals, m) => ifFloat(evaluate(locals, m), nt)
    : (locals) => ifFloat(locals[x], nt);
}

/** A term as the left-hand side `(nt.const c)`. */
export function asNum<T extends NumType>(term: Term, nt: T): Evaluate<Raw<T>> {
  if (term.type !== undefined && term.type !== nt) lacks(`an ${nt}`);
  // The comparison does not narrow a type parameter.
  return (term.type === undefined ? checked(term, nt) : term.evaluate) as Evaluate<Raw<T>>;
}

/** A term as the left-hand side `(at.const i)`, read as {@link Machine.popAddr} reads it. */
export function asAddr(term: Term): Evaluate<number> {
  const [evaluate, x] = [asValue(term), term.local];
  return x === undefined ? (locals, m) => unsigned(evaluate(locals, m)) : (locals) => unsigned(locals[x]);
}

function unsigned(i: Unboxed | undefined): number | undefined {
  if (typeof i === 'number') return i >>> 0;
  return typeof i === 'bigint' ? Number(BigInt.asUintN(64, i)) : undefined;
}

/** An operator from `nt` to `type`. */
export function unary(op: (c1: Num) => Num | undefined, nt: NumType, type: NumType, term: Term): Term {
  const first = asNum(term, nt);
  return {
    type,
    evaluate(locals, m) {
      const c1 = first(locals, m);
      return c1 === undefined ? undefined : op(c1);
    },
  };
}

type Operator = (c1: Num, c2: Num) => Num | undefined;

/** A call costs more than most operators do, so constants, and locals of type i32, are read in place. */
function applied(op: Operator, nt: NumType, left: Term, right: Term): Evaluate<Num> {
  const [first, second, k] = [asNum(left, nt), asNum(right, nt), right.constant];
  const [x, y] = nt === 'i32' ? [left.local, right.local] : [];
  if (x !== undefined && k !== undefined)
    return (locals) => {
      const c1 = locals[x];
      return typeof c1 === 'number' ? op(c1, k) : undefined;
    };
  if (x !== undefined && y !== undefined)
    return (locals) => {
      const c1 = locals[x];
      const c2 = locals[y];
      return typeof c1 === 'number' && typeof c2 === 'number' ? op(c1, c2) : undefined;
    };
  if (k !== undefined)
    return (locals, m) => {
      const c1 = first(locals, m);
      return c1 === undefined ? undefined : op(c1, k);
    };
  return (locals, m) => {
    const c1 = first(locals, m);
    const c2 = second(locals, m);
    return c1 === undefined || c2 === undefined ? undefined : op(c1, c2);
  };
}

/** An operator from two of `nt` to `type`. */
export const binary = (op: Operator, nt: NumType, type: NumType, left: Term, right: Term): Term => ({
  type,
  evaluate: applied(op, nt, left, right),
});

export function select(term1: Term, term2: Term, condition: Term): Term {
  const [first, second, test] = [asValue(term1), asValue(term2), asNum(condition, 'i32')];
  return {
    type: undefined,
    evaluate(locals, m) {
      const val1 = first(locals, m);
      const val2 = second(locals, m);
      const c = test(locals, m);
      if (val1 === undefined || val2 === undefined || c === undefined) return undefined;
      return c !== 0 ? val1 : val2;
    },
  };
}

export function load(instr: InstrOf<'load'>, z: StaticState, address: Term): Term {
  const { type } = instr;
  const [mem, offset, width] = [memAt(z, instr.mem), Number(instr.offset), accessWidth(instr)];
  const at = asAddr(address);
  // The reader of an integer gives it bare.
  const read =
    type === 'f32'
      ? readF32
      : type === 'f64'
        ? readF64
        : (readerOf(z.rules, instr) as (view: DataView, ea: number) => Num);
  return {
    type,
    evaluate(locals, m) {
      const i = at(locals, m);
      return i === undefined || i + offset + width > mem.bytes.length
        ? undefined
        : read(mem.view, i + offset);
    },
  };
}
