/**
 * Translation of calls. The convention is described in support/convention.ts.
 *
 * @module
 */
import type { CallInstr, InstrOf } from '../../../syntax/instructions.js';
import type { FuncType } from '../../../syntax/types.js';
import { resultSlots } from '../support/convention.js';
import type { Control } from './control.js';
import type { Emitter } from './emitter.js';
import { signatureOf } from './layout.js';
import type { Translators } from './translators.js';
import { member, popNonNull } from './values.js';
import { flat, wordsFor } from './words.js';
import type { Words } from './words.js';

interface Callee {
  /** An expression for its entry, which may trap. */
  readonly entry: string;
  readonly type: FuncType;
}

/**
 * The callee is looked up in place, where a stub that replaced itself would show the host's optimiser two
 * targets for one call, and keep it from inlining.
 */
function direct(e: Emitter, x: number, { self }: Control): Callee {
  const type = signatureOf(e.layout, e.layout.funcs[x]!.type);
  if (x === self) return { entry: `f${x}`, type };
  const link = e.bind('link', '(x)=>entryOf(inst.funcs[x],inst)');
  return { entry: `(${e.bind(`f${x}`, 'undefined')}??=${link}(${x}))`, type };
}

function byReference(e: Emitter, { typeIdx }: InstrOf<'call_ref' | 'return_call_ref'>): Callee {
  const func = `${popNonNull(e, 'null-function-reference')}.addr`;
  return { entry: `(${func}.entry??entryOf(${func},inst))`, type: signatureOf(e.layout, typeIdx) };
}

/** A compiled function of the very type that is expected needs no further check. */
function indirect(e: Emitter, { table, typeIdx }: InstrOf<'call_indirect' | 'return_call_indirect'>): Callee {
  const [low, high = '0'] = e.atoms(e.popLoading());
  const refs = e.bind(`refs${table}`, `inst.tables[${table}].refs`);
  const expected = member(e, 'types', typeIdx);
  const func = e.hold(`${high === '0' ? '' : `${high}!==0?undefined:`}${refs}[${low}]?.addr`);
  const checked = e.call('checkedCallee', refs, `${low},${high}`, expected);
  return {
    entry: `(${func}!==undefined&&${func}.type===${expected}&&${func}.entry||entryOf(${checked},inst))`,
    type: signatureOf(e.layout, typeIdx),
  };
}

/** The words of the arguments, which may load. */
function popArguments(e: Emitter, { params }: FuncType): string[] {
  const operands: Words[] = [];
  for (let k = 0; k < params.length; k++) operands.push(e.popLoading());
  return flat(operands.reverse());
}

function call(e: Emitter, { entry, type }: Callee): void {
  const call = `${entry}(${popArguments(e, type).join(',')})`;
  const slots = resultSlots(type.results);
  if (slots.length === 0) e.emit(`${call};`);
  else if (slots.length === 1) e.pushCall(call);
  else {
    const words = slots.map((slot, k) => e.hold(k === 0 ? call : `${e.use(slot)}[${k}]`));
    let k = 0;
    for (const result of type.results) e.push(...wordsFor(result, () => words[k++]!));
  }
}

/** Leaves the call to the trampoline, so this frame and its handlers are gone before it is made. */
function tailCall(e: Emitter, { entry, type }: Callee, control: Control): void {
  e.emit(`return ${e.call('postpone', entry, `[${popArguments(e, type).join(',')}]`)};`);
  control.bounces = true;
  control.stop();
}

/** A tail call of a function to itself is a loop. */
function restart(e: Emitter, control: Control): void {
  const variables = control.type.params.flatMap((_, x) => e.local(x));
  e.assignAtOnce(variables, popArguments(e, control.type));
  e.emit('continue restart;');
  control.restarts = true;
  control.stop();
}

export const translators: Translators<CallInstr> = {
  call: (e, { func }, control) => call(e, direct(e, func, control)),
  call_ref: (e, instr) => call(e, byReference(e, instr)),
  call_indirect: (e, instr) => call(e, indirect(e, instr)),
  return_call: (e, { func }, control) =>
    func === control.self ? restart(e, control) : tailCall(e, direct(e, func, control), control),
  return_call_ref: (e, instr, control) => tailCall(e, byReference(e, instr), control),
  return_call_indirect: (e, instr, control) => tailCall(e, indirect(e, instr), control),
  return(e, _, control) {
    control.leave(e.popMany(control.type.results.length));
    control.stop();
  },
};
