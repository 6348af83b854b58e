/**
 * The shape of the tables that translate instructions.
 *
 * @module
 */
import type { InstrOf, Op } from '../../../syntax/instructions.js';
import type { Control } from './control.js';
import type { Emitter } from './emitter.js';

/** Takes an instruction's operands from the emitter, and leaves its statements and results there. */
export type Translator<K extends Op> = (e: Emitter, instr: InstrOf<K>, control: Control) => void;

export type Translators<Family extends { readonly op: Op }> = { readonly [K in Family['op']]: Translator<K> };
