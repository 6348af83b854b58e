/**
 * The shape of the tables that translate instructions.
 *
 * @module
 */
import type { Expr, InstrOf, Op } from '../../../syntax/instructions.js';
import type { FuncType, ValType } from '../../../syntax/types.js';
import type { Control } from './control.js';
import type { Emitter } from './emitter.js';
import type { Layout } from './layout.js';

/** Takes an instruction's operands from the emitter, and leaves its statements and results there. */
export type Translator<K extends Op> = (e: Emitter, instr: InstrOf<K>, control: Control) => void;

export type Translators<Family extends { readonly op: Op }> = { readonly [K in Family['op']]: Translator<K> };

/** A function of a valid module, or one of its constant expressions, which has no index. */
export interface Routine {
  readonly index: number | undefined;
  readonly type: FuncType;
  readonly locals: readonly ValType[];
  readonly body: Expr;
}

/** How the instructions that a proposal adds are compiled: by translators of their own, or by way of 3.0's. */
export interface Translation {
  /** By the kind of instruction. */
  readonly translators?: Readonly<Record<string, (e: Emitter, instr: never, control: Control) => void>>;
  /** Functions that the translators' code finds in `rt`, beside the support library. */
  readonly support?: object;
  /** The runtime that a standalone file then needs in place of the usual one. */
  readonly runtimeFile?: string;
  /** The same routine in instructions of 3.0. Its blocks may have a function type in place of an index of one. */
  readonly lower?: (routine: Routine, layout: Layout) => Routine;
}
