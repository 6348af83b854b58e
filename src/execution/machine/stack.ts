/**
 * What the machine's stack is made of: operands, and the labels, handlers and frames around them.
 *
 * @module
 */
import type { Catch } from '../../syntax/instructions.js';
import type { Names } from '../../syntax/modules.js';
import type { ResultType } from '../../syntax/types.js';
import type { F32, F64, Vec } from '../../syntax/values.js';
import type { Context, LabelType } from '../../validation/context.js';
import type { Body } from '../../validation/instructions/typing.js';
import type { ModuleInst, Ref, Val, WasmFunc } from '../runtime.js';
import type { Code } from './code.js';

/**
 * A value on the stack or in a local. It still carries its type: a bare number is an i32 and a bare
 * bigint an i64, which spares the commonest steps an allocation.
 */
export type Unboxed = number | bigint | F32 | F64 | Vec | Ref;

export const unbox = (val: Val): Unboxed => (val.type === 'i32' || val.type === 'i64' ? val.value : val);

export function box(value: Unboxed): Val {
  if (typeof value === 'number') return { type: 'i32', value: value };
  return typeof value === 'bigint' ? { type: 'i64', value: value } : value;
}

/**
 * The fixed part of a label, a handler or a frame, or of the whole configuration (`top`). The standard
 * keeps only arities; the declared, closed types are kept here for the soundness check.
 */
export interface Scope {
  readonly kind: 'label' | 'handler' | 'frame' | 'top';
  /** What its contents leave when they end. */
  readonly results: ResultType;
  /** What a branch to this label, or a return from this frame, carries. Its length is the standard's `n`. */
  readonly branch: ResultType;
  /** What a branch to this label goes on with: the loop again, or nothing. */
  readonly continuation: Code | undefined;
  readonly catches: readonly Catch[];
  /** Where the scope is an administrative instruction that a book adds. Its kind is then `handler`. */
  readonly added?: AddedScope | undefined;
}

/** What those who show or type a configuration must know of an added administrative instruction. */
export interface AddedScope {
  /** Such as `handler`. It is shown as `name_n{…}`. */
  readonly name: string;
  /** What stands in the braces. */
  show(names?: Names): string;
  /** Its typing rule. */
  readonly rule: string;
  /** The premises of that rule in the context around it. The bodies that it answers with each take the innermost label's place. */
  premises(C: Context): readonly Body[];
  /** The type that the innermost label has for its contents, if it is another. */
  readonly label?: LabelType;
  /** The values that it holds. */
  readonly vals?: readonly Val[];
}

const none: readonly Catch[] = [];

/** A scope that is left with `results`, by its end or by a branch. */
export function scope(kind: Scope['kind'], results: ResultType, catches = none, added?: AddedScope): Scope {
  return { kind, results, branch: results, continuation: undefined, catches, added };
}

/** The label of a loop, whose branches carry its parameters back to its start. */
export function loopScope(params: ResultType, results: ResultType, loop: Code): Scope {
  return { kind: 'label', results, branch: params, continuation: loop, catches: none, added: undefined };
}

/** @syntax frame */
export interface Frame {
  /** A local without a default is `undefined` until it is set. */
  readonly locals: (Unboxed | undefined)[];
  readonly module: ModuleInst;
  /** Absent in the outermost frame. Its activation has the types of the locals. */
  readonly func: WasmFunc | undefined;
  /** How many frames there are up to and with this one, those of outer runs too. */
  readonly depth: number;
  /** How many locals those frames have. */
  readonly held: number;
}

// #region control
/** One label, handler or frame on the stack. It never changes, so its identity says that it is the same one. */
export interface Control {
  readonly kind: Scope['kind'];
  readonly scope: Scope;
  /** Where its own operands begin on the operand stack. */
  readonly base: number;
  /** The instructions after it, in the sequence around it. */
  readonly rest: Code;
  /** The control around it; nothing around `top`. */
  readonly outer: Control | undefined;
  /** The frame inside it. */
  readonly frame: Frame;
  /** How many controls are around it. */
  readonly depth: number;
}
// #endregion control

/** A control with the label that a superinstruction last entered just inside it, to be used again in the next round of a loop. */
export interface Enclosing extends Control {
  inner?: Control | undefined;
}
