/**
 * What the typing rule of one instruction is given, and what it yields.
 *
 * @module
 */
import type { Expr, InstrOf, Op } from '../../syntax/instructions.js';
import { showResultType, showValType } from '../../syntax/show.js';
import { isRefType, ref } from '../../syntax/types.js';
import type { HeapType, RefType, ResultType, StorageType, ValType } from '../../syntax/types.js';
import type { Context, InstrType } from '../context.js';

/** The stack that an instruction meets. Where the standard guesses a type, the rule looks here. */
export interface Operands {
  /** The type of the operand under `depth` others; `bot` if there is none. */
  peek(depth: number): ValType;
}

/** The premise `{labels label} ++ C ⊢ instrs : params → results`, which is left to the algorithm to check. */
export interface Body {
  readonly instrs: Expr;
  readonly label: ResultType;
  readonly params: ResultType;
  readonly results: ResultType;
}

/** The principal type of an instruction: any other that it has follows by subsumption and framing. */
export interface Typing extends InstrType {
  /** Control does not pass on, so the type is `t1* params → t2*` for any `t1*` and `t2*`. */
  readonly diverges?: boolean;
  readonly bodies?: readonly Body[];
}

/** The typing rule of one kind of instruction. It refuses with {@link Context.fail}. */
export type InstrRule<K extends Op> = (C: Context, instr: InstrOf<K>, operands: Operands) => Typing;

export const none: ResultType = [];

const emptyType: InstrType = { params: none, results: none };

/** `params → results` */
export const arrow = (params: ResultType, results: ResultType, sets?: readonly number[]): Typing => ({
  params, results, sets, diverges: false, bodies: undefined,
}); // prettier-ignore

/** `t1* params → t2*`, with the premise `C ⊢ t1* → t2* : ok`, which is asked of the least choice: both empty. */
export function diverging(C: Context, params: ResultType): Typing {
  C.implied('Instrtype_ok', emptyType);
  return { params, results: none, sets: undefined, diverges: true, bodies: undefined };
}

/** The top operand, if it is a reference. If not, a type that it will then fail to match. */
export function topReference(operands: Operands): RefType {
  const t = operands.peek(0);
  return isRefType(t) ? t : ref('bot');
}

/** The `ht` of an operand `(ref null ht)`, with the premise `C ⊢ ht : ok`. */
export function topHeapType(C: Context, operands: Operands): HeapType {
  const { heap: ht } = topReference(operands);
  C.implied('Heaptype_ok', ht);
  return ht;
}

/**
 * The premise `C ⊢ t1 <: t2`. `what` says what the two are, as in "the segment's elements" and "the table's".
 */
export function mustMatch(C: Context, t1: ValType, t2: ValType, what1: string, what2: string): void {
  const holds =
    isRefType(t1) && isRefType(t2) ? C.rules.Reftype_sub(C, t1, t2) : C.rules.Valtype_sub(C, t1, t2);
  if (!holds) mismatch(C, t1, t2, what1, what2);
}

export function mismatch(
  C: Context,
  zt1: StorageType,
  zt2: StorageType,
  what1: string,
  what2: string,
  wording = 'type mismatch',
): never {
  return C.fail(
    (names) =>
      `${wording}: ${what1} is ${showValType(zt1, names)}, which does not match ${what2}, ${showValType(zt2, names)}`,
  );
}

/** The premise `C ⊢ t* <: C.labels[l]`, where `source` gives the `t*`. */
export function mustSuitLabel(C: Context, ts: ResultType, l: number, source: string): void {
  const label = C.label(l);
  if (C.rules.Resulttype_sub(C, ts, label)) return;
  C.fail(
    (names) =>
      `type mismatch: label ${l} requires ${showResultType(label, names)} but ${source} ${showResultType(ts, names)}`,
  );
}
