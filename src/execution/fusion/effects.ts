/**
 * Superinstructions that put the values of their terms somewhere, and go on with the next instruction.
 *
 * @module
 */
import { accessWidth } from '../../syntax/instruction-table.js';
import type { InstrOf } from '../../syntax/instructions.js';
import { writerOf } from '../machine/bytes.js';
import type { Code, StaticState, Superinstruction } from '../machine/code.js';
import type { Machine } from '../machine/machine.js';
import { box } from '../machine/stack.js';
import type { GlobalInst } from '../runtime.js';
import { memAt, withGlobal, wroteMem } from '../state.js';
import { asAddr, asNum, asValue } from './terms.js';
import type { Term } from './terms.js';

/** What the instructions of a superinstruction come to, apart from its effect. */
export interface Extent {
  /** Their steps, with one for the last instruction. */
  readonly steps: number;
  /** How many operands they take from the stack. */
  readonly taken: number;
  readonly next: Code;
}

/** Pays for an extent. From here on the superinstruction must not give up. */
export function commit(m: Machine, { steps, taken, next }: Extent): Code {
  m.steps += steps;
  m.height -= taken;
  return next;
}

export function push(extent: Extent, term: Term): Superinstruction {
  const evaluate = asValue(term);
  return (locals, m) => {
    const val = evaluate(locals, m);
    if (val === undefined) return undefined;
    const next = commit(m, extent);
    m.pushUnboxed(val);
    return next;
  };
}

export function drop(extent: Extent, term: Term): Superinstruction {
  const { evaluate } = term;
  return (locals, m) => (evaluate(locals, m) === undefined ? undefined : commit(m, extent));
}

export function setLocal(extent: Extent, x: number, term: Term): Superinstruction {
  const evaluate = asValue(term);
  return (locals, m) => {
    const val = evaluate(locals, m);
    if (val === undefined || x >= locals.length) return undefined;
    locals[x] = val;
    return commit(m, extent);
  };
}

export function teeLocal(extent: Extent, x: number, term: Term): Superinstruction {
  const evaluate = asValue(term);
  return (locals, m) => {
    const val = evaluate(locals, m);
    if (val === undefined || x >= locals.length) return undefined;
    locals[x] = val;
    const next = commit(m, extent);
    // The step of its `local.set`.
    m.steps++;
    m.pushUnboxed(val);
    return next;
  };
}

export function setGlobal(extent: Extent, inst: GlobalInst, term: Term): Superinstruction {
  const evaluate = asValue(term);
  return (locals, m) => {
    const val = evaluate(locals, m);
    if (val === undefined) return undefined;
    withGlobal(inst, box(val));
    return commit(m, extent);
  };
}

export function store(
  extent: Extent,
  instr: InstrOf<'store'>,
  z: StaticState,
  address: Term,
  term: Term,
): Superinstruction {
  const [mem, offset, width] = [memAt(z, instr.mem), Number(instr.offset), accessWidth(instr)];
  const [at, evaluate, write] = [asAddr(address), asNum(term, instr.type), writerOf(z.rules, instr)];
  return (locals, m) => {
    const i = at(locals, m);
    const c = evaluate(locals, m);
    if (i === undefined || c === undefined || i + offset + width > mem.bytes.length) return undefined;
    write(mem.view, i + offset, c);
    wroteMem(mem, i + offset, width);
    return commit(m, extent);
  };
}
