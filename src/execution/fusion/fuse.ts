/**
 * Selects a superinstruction: one closure for the steps of several instructions. It is some terms, and the one
 * instruction that consumes them. Where that is of a kind that is not known here, or has an amended rule, the terms
 * are only pushed, and the instruction is left to its rules.
 *
 * @module
 */
import { VdashError } from '../../syntax/errors.js';
import { isDefType } from '../../syntax/types.js';
import type { TypeUse } from '../../syntax/types.js';
import { constantOf } from '../machine/code.js';
import type { Code, Superinstruction } from '../machine/code.js';
import { isInterpreted } from '../machine/host.js';
import { NoRule, lacks } from '../machine/machine.js';
import { expandAs, funcAt, globalAt, typeAt } from '../state.js';
import * as control from './control.js';
import * as effects from './effects.js';
import type { Extent } from './effects.js';
import * as terms from './terms.js';
import type { Term } from './terms.js';

/** The most instructions in a superinstruction. It bounds the depth of a term too. */
const longest = 32;

/** Fuel that covers any superinstruction, but for the labels that it leaves, which it pays for itself. */
export const ampleFuel = longest + 2;

/** An instruction that takes `arity` values, and what it makes of them. */
interface Use<Made> {
  readonly arity: number;
  readonly make: Made;
}

type TermUse = Use<(...operands: Term[]) => Term>;
type FinalUse = Use<(extent: Extent, ...operands: Term[]) => Superinstruction>;

function termUse(z: Code): TermUse | undefined {
  const { instr, rules } = z;
  const value = constantOf(instr);
  if (value !== undefined) return { arity: 0, make: () => terms.constant(value) };
  switch (instr.op) {
    case 'local.get':
      return { arity: 0, make: () => terms.local(instr.local) };
    case 'global.get':
      return { arity: 0, make: () => terms.global(globalAt(z, instr.global)) };
    case 'load':
      return { arity: 1, make: (i) => terms.load(instr, z, i) };
    case 'select':
      return { arity: 3, make: terms.select };
    case 'unop':
      return {
        arity: 1,
        make: (c) => terms.unary(rules.$unop_(rules, instr.type, instr.operator), instr.type, instr.type, c),
      };
    case 'testop':
      return {
        arity: 1,
        make: (c) => terms.unary(rules.$testop_(rules, instr.type, instr.operator), instr.type, 'i32', c),
      };
    case 'cvtop':
      return {
        arity: 1,
        make: (c) =>
          terms.unary(
            rules.$cvtop__(rules, instr.from, instr.type, instr.operator),
            instr.from,
            instr.type,
            c,
          ),
      };
    case 'binop':
      return {
        arity: 2,
        make: (c1, c2) =>
          terms.binary(rules.$binop_(rules, instr.type, instr.operator), instr.type, instr.type, c1, c2),
      };
    case 'relop':
      return {
        arity: 2,
        make: (c1, c2) =>
          terms.binary(rules.$relop_(rules, instr.type, instr.operator), instr.type, 'i32', c1, c2),
      };
    default:
      return undefined;
  }
}

/** A call whose last operand gives the function. */
function computedCall(z: Code, yy: TypeUse, callee: (last: Term) => control.Callee): FinalUse {
  const dt = typeof yy === 'number' ? typeAt(z, yy) : isDefType(yy) ? yy : lacks('a closed type');
  const { params } = expandAs('func', dt);
  const isTail = z.instr.op.startsWith('return');
  return {
    arity: params.length + 1,
    make: (extent, ...operands) => control.call(extent, callee(operands.pop()!), operands, isTail),
  };
}

function finalUse(z: Code): FinalUse | undefined {
  const { instr } = z;
  switch (instr.op) {
    case 'drop':
      return { arity: 1, make: effects.drop };
    case 'local.set':
      return { arity: 1, make: (extent, val) => effects.setLocal(extent, instr.local, val) };
    case 'local.tee':
      return { arity: 1, make: (extent, val) => effects.teeLocal(extent, instr.local, val) };
    case 'global.set':
      return { arity: 1, make: (extent, val) => effects.setGlobal(extent, globalAt(z, instr.global), val) };
    case 'store':
      return { arity: 2, make: (extent, i, c) => effects.store(extent, instr, z, i, c) };
    case 'block':
    case 'loop':
      return { arity: 0, make: (extent) => control.block(extent, instr, z, longest) };
    case 'if':
      return { arity: 1, make: (extent, c) => control.ifElse(extent, instr, z, c) };
    case 'end':
      return instr.of === 'label' ? { arity: 0, make: () => control.endOfLabel } : undefined;
    case 'br':
      return { arity: 0, make: (extent) => control.br(extent, instr.label) };
    case 'br_if':
      return { arity: 1, make: (extent, c) => control.brIf(extent, instr.label, c) };
    case 'br_table':
      return { arity: 1, make: (extent, i) => control.brTable(extent, instr, i) };
    case 'return':
      return { arity: 0, make: control.ret };
    case 'call':
    case 'return_call': {
      const func = funcAt(z, instr.func);
      if (!isInterpreted(func)) return undefined;
      const make: FinalUse['make'] = (extent, ...args) =>
        control.call(extent, control.direct(func), args, instr.op !== 'call');
      return { arity: expandAs('func', func.type).params.length, make };
    }
    case 'call_ref':
    case 'return_call_ref':
      return computedCall(z, instr.typeIdx, control.byReference);
    case 'call_indirect':
    case 'return_call_indirect':
      return computedCall(z, instr.typeIdx, (i) => control.throughTable(instr, z, i));
    default:
      return undefined;
  }
}

/** The next term of a superinstruction, and the extent of it and the terms before it. */
interface Pending extends Extent {
  readonly term: Term;
}

function select(start: Code): Superinstruction | undefined {
  const { store } = start.module;
  const pending: Pending[] = [];
  let [steps, taken] = [0, 0];
  /** The last `arity` terms. Those that are missing are on the stack. */
  const operands = (arity: number): Term[] =>
    Array.from({ length: arity }, () => pending.pop()?.term ?? terms.operand(taken++)).reverse();

  for (
    let code = start, length = 0;
    length < longest && !store.amendedSteps.bearOn(code.instr.op);
    length++
  ) {
    const { next } = code;
    steps += code.cost;
    const use = termUse(code);
    if (use === undefined) {
      const last = finalUse(code);
      if (last === undefined || last.arity < pending.length) break;
      const consumed = operands(last.arity);
      return last.make({ steps, taken, next }, ...consumed);
    }
    const term = use.make(...operands(use.arity));
    pending.push({ term, steps, taken, next });
    code = next;
  }
  const [first] = pending;
  return first && effects.push({ steps: first.steps, taken: first.taken, next: first.next }, first.term);
}

/** The superinstruction that begins at `code`, if there is one. Code that is not valid is left to the rules. */
export function fuse(code: Code): Superinstruction | undefined {
  try {
    return select(code);
  } catch (thrown) {
    if (thrown instanceof NoRule || thrown instanceof VdashError) return undefined;
    throw thrown;
  }
}
