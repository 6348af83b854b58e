/**
 * Reads the machine back as the standard writes a configuration: `s; f; instr*`, with labels, handlers
 * and frames nested as administrative instructions.
 *
 * @module
 */
import type { Catch, Instr } from '../../syntax/instructions.js';
import type { ModuleInst, Val, WasmFunc } from '../runtime.js';
import type { Store } from '../store.js';
import type { Code } from './code.js';
import type { Machine } from './machine.js';
import { box } from './stack.js';
import type { AddedScope, Control, Frame } from './stack.js';

/** A copy of a frame. */
export interface FrameState {
  readonly locals: readonly (Val | undefined)[];
  readonly module: ModuleInst;
  readonly func: WasmFunc | undefined;
}

export type NestedInstr =
  | Instr
  | { readonly op: 'val'; readonly val: Val }
  | { readonly op: 'trap' }
  | {
      readonly op: 'label';
      readonly arity: number;
      readonly continuation: readonly NestedInstr[];
      readonly instrs: readonly NestedInstr[];
    }
  | {
      readonly op: 'handler';
      readonly arity: number;
      readonly catches: readonly Catch[];
      /** Where it is an administrative instruction that a proposal adds. */
      readonly added?: Pick<AddedScope, 'name' | 'show'>;
      readonly instrs: readonly NestedInstr[];
    }
  | {
      readonly op: 'frame';
      readonly arity: number;
      readonly frame: FrameState;
      readonly instrs: readonly NestedInstr[];
    };

/** The frames and instructions are a copy; the store is the live one. */
export interface Configuration {
  readonly store: Store;
  readonly frame: FrameState;
  readonly instrs: readonly NestedInstr[];
}

function readFrame({ locals, module, func }: Frame): FrameState {
  return { locals: locals.map((value) => (value === undefined ? value : box(value))), module, func };
}

function enclose({ scope, frame }: Control, instrs: NestedInstr[]): NestedInstr {
  const arity = scope.branch.length;
  if (scope.kind === 'frame') return { op: 'frame', arity, frame: readFrame(frame), instrs };
  if (scope.kind === 'handler')
    return {
      op: 'handler',
      arity,
      catches: scope.catches,
      ...(scope.added && { added: scope.added }),
      instrs,
    };
  const loop = scope.continuation?.instr;
  return { op: 'label', arity, continuation: loop === undefined || loop.op === 'end' ? [] : [loop], instrs };
}

/** Builds the configuration from the inside out, in time proportional to its size. */
export function readConfiguration(m: Machine): Configuration {
  let inner: NestedInstr | undefined;
  let { control, height } = m;
  for (let code: Code = m.code; ;) {
    const instrs: NestedInstr[] = m.operands
      .slice(control.base, height)
      .map((value) => ({ op: 'val', val: box(value) }));
    if (inner !== undefined) instrs.push(inner);
    for (; code.instr.op !== 'end'; code = code.next) instrs.push(code.instr);
    if (control.outer === undefined) return { store: m.store, frame: readFrame(control.frame), instrs };
    inner = enclose(control, instrs);
    [code, height, control] = [control.rest, control.base, control.outer];
  }
}
