/**
 * Superinstructions that enter or leave labels and frames. Each finds out first whether all its steps succeed and the
 * fuel covers them, and only then changes anything.
 *
 * @module
 */
import type { DefType } from '../../syntax/defined-types.js';
import type { Expr, InstrOf } from '../../syntax/instructions.js';
import { refNull } from '../../syntax/types.js';
import { allowsCall } from '../choices/resources.js';
import type { Code, StaticState, Superinstruction } from '../machine/code.js';
import { isInterpreted } from '../machine/host.js';
import type { Machine } from '../machine/machine.js';
import { loopScope, scope } from '../machine/stack.js';
import type { Control, Enclosing } from '../machine/stack.js';
import type { FuncInst } from '../runtime.js';
import { tableAt } from '../state.js';
import { instRefType } from '../values.js';
import { commit } from './effects.js';
import type { Extent } from './effects.js';
import { asAddr, asNum, asValue } from './terms.js';
import type { Evaluate, Term } from './terms.js';

/** The step of a `block` or a `loop`, which comes `extra` steps after the extent. */
function entering(
  extent: Extent,
  extra: number,
  instr: InstrOf<'block' | 'loop' | 'if'>,
  body: Expr,
  z: StaticState,
) {
  const { params, results } = z.rules.$blocktype_(z, instr.blockType);
  const label = instr.op === 'loop' ? loopScope(params, results, z.self) : scope('label', results);
  return {
    extent: { ...extent, steps: extent.steps + extra },
    label,
    n: params.length,
    contents: z.contents(body),
  };
}

function enter(m: Machine, { extent, label, n, contents }: ReturnType<typeof entering>): Code | undefined {
  if (m.available - extent.taken < n) return undefined;
  const rest = commit(m, extent);
  const outer: Enclosing = m.control;
  if (outer.inner?.scope === label && outer.inner.base === m.height - n) m.makeInnermost(outer.inner);
  else {
    m.code = rest;
    m.enter(label, n, contents);
    outer.inner = m.control;
  }
  return contents;
}

/** It goes on into the blocks that begin its body, since a `br_table` comes inside one for each of its cases. */
export function block(
  extent: Extent,
  instr: InstrOf<'block' | 'loop'>,
  z: StaticState,
  most: number,
): Superinstruction {
  const entries = [entering(extent, 0, instr, instr.body, z)];
  for (let code = entries[0]!.contents; entries.length < most; code = entries.at(-1)!.contents) {
    if (
      code.instr.op !== 'block' ||
      code.instr.blockType !== null ||
      z.module.store.amendedSteps.bearOn('block')
    )
      break;
    entries.push(entering({ steps: 1, taken: 0, next: code.next }, 0, code.instr, code.instr.body, code));
  }
  const [labels, { contents }] = [entries.map(({ label }) => label), entries.at(-1)!];
  return (_, m) => {
    let known: Enclosing | undefined = m.control;
    for (let i = 0; i < labels.length && known !== undefined; i++)
      known = known.inner?.scope === labels[i] && known.inner!.base === m.height ? known.inner : undefined;
    // All the labels are there from the last round.
    if (known !== undefined && entries[0]!.n === 0) {
      m.steps += labels.length;
      m.makeInnermost(known);
      return contents;
    }
    // The later ones take no operands, and so cannot fail.
    let code = enter(m, entries[0]!);
    for (let i = 1; i < entries.length && code !== undefined; i++) code = enter(m, entries[i]!);
    return code;
  };
}

export function ifElse(
  extent: Extent,
  instr: InstrOf<'if'>,
  z: StaticState,
  condition: Term,
): Superinstruction {
  const test = asNum(condition, 'i32');
  const [first, second] = [
    entering(extent, 1, instr, instr.body, z),
    entering(extent, 1, instr, instr.elseBody, z),
  ];
  return (locals, m) => {
    const c = test(locals, m);
    return c === undefined ? undefined : enter(m, c !== 0 ? first : second);
  };
}

/** The end of a label, and that of its frame if the label is a function's. */
export const endOfLabel: Superinstruction = (_, m) => {
  if (m.control.kind !== 'label') return undefined;
  m.leave();
  m.steps++;
  const { control, code } = m;
  if (control.kind !== 'frame' || code.next !== code || m.available !== control.scope.branch.length)
    return code;
  m.leave();
  m.steps++;
  return m.code;
};

/** Whether `br`, `return` and the tail calls go through a control, at one step. */
const isPassed = (m: Machine, { kind }: Control): boolean =>
  kind === 'label' || (kind === 'handler' && !m.store.amendedSteps.bearOn('handler'));

/** The innermost frame, if only labels and handlers are inside it. */
function frameAround(m: Machine): Control | undefined {
  let { control } = m;
  while (isPassed(m, control)) control = control.outer!;
  return control.kind === 'frame' ? control : undefined;
}

/** The steps of `br l`, and that of the loop which it may start again. They come after those of `extent`. */
class Branch {
  readonly #extent: Extent;
  readonly #label: number;
  /** The loop that it went to last, and that loop's contents. */
  #loop: Code | undefined = undefined;
  #contents: Code | undefined = undefined;

  constructor(extent: Extent, l: number) {
    this.#extent = extent;
    this.#label = l;
  }

  take(m: Machine): Code | undefined {
    let target = m.control;
    for (let l = this.#label; l > 0 || target.kind !== 'label'; target = target.outer!) {
      if (!isPassed(m, target)) return undefined;
      if (target.kind === 'label') l--;
    }
    const { branch, continuation } = target.scope;
    if (continuation !== undefined && continuation !== this.#loop) {
      if (continuation.instr.op !== 'loop') return undefined;
      this.#contents = continuation.contents(continuation.instr.body);
      this.#loop = continuation;
    }
    const extra = m.control.depth - target.depth + (continuation === undefined ? 1 : 2);
    if (!unwind(m, this.#extent, extra, target, branch.length)) return undefined;
    // The loop would make a label that is just like the one that is there.
    if (continuation !== undefined) return this.#contents;
    m.leave();
    return target.rest;
  }
}

/** Leaves all that is inside `target` and keeps `n` operands, at `extra` steps beyond the extent, if that can be done. */
function unwind(m: Machine, extent: Extent, extra: number, target: Control, n: number): boolean {
  if (m.height - extent.taken - n < target.base || m.steps + extent.steps + extra > m.stepLimit) return false;
  commit(m, extent);
  m.steps += extra;
  m.makeInnermost(target);
  m.keep(n);
  return true;
}

export function br(extent: Extent, l: number): Superinstruction {
  const branch = new Branch({ ...extent, steps: extent.steps - 1 }, l);
  return (_, m) => branch.take(m);
}

export function brIf(extent: Extent, l: number, condition: Term): Superinstruction {
  const [test, branch] = [asNum(condition, 'i32'), new Branch(extent, l)];
  return (locals, m) => {
    const c = test(locals, m);
    if (c === undefined) return undefined;
    return c !== 0 ? branch.take(m) : commit(m, extent);
  };
}

export function brTable(
  extent: Extent,
  { labels, label }: InstrOf<'br_table'>,
  index: Term,
): Superinstruction {
  const evaluate = asNum(index, 'i32');
  const branches = [...labels, label].map((l) => new Branch(extent, l));
  return (locals, m) => {
    const i = evaluate(locals, m);
    return i === undefined ? undefined : branches[Math.min(i >>> 0, labels.length)]!.take(m);
  };
}

export const ret =
  (extent: Extent): Superinstruction =>
  (_, m) => {
    const frame = frameAround(m);
    if (!frame || !unwind(m, extent, m.control.depth - frame.depth, frame, frame.scope.branch.length))
      return undefined;
    m.leave();
    return frame.rest;
  };

/** The function that a call comes to, and the steps between the call's own and that of its `call_ref`. */
export interface Callee {
  readonly find: Evaluate<FuncInst>;
  readonly steps: number;
}

export const direct = (func: FuncInst): Callee => ({ find: () => func, steps: 1 });

export function byReference(term: Term): Callee {
  const evaluate = asValue(term);
  return {
    steps: 0,
    find(locals, m) {
      const ref = evaluate(locals, m);
      return typeof ref === 'object' && ref.type === 'ref.func' ? ref.addr : undefined;
    },
  };
}

export function throughTable(
  instr: InstrOf<'call_indirect' | 'return_call_indirect'>,
  z: StaticState,
  index: Term,
): Callee {
  const [{ refs }, rt, at] = [
    tableAt(z, instr.table),
    instRefType(z.module, refNull(instr.typeIdx)),
    asAddr(index),
  ];
  const { store } = z.module;
  /** The type of the last function that passed the cast. */
  let passed: DefType | undefined;
  return {
    steps: 3,
    find(locals, m) {
      const i = at(locals, m);
      const ref = i === undefined || i >= refs.length ? undefined : refs[i];
      if (ref?.type !== 'ref.func' || ref.addr.store !== store) return undefined;
      if (ref.addr.type !== passed && !store.rules.Ref_ok(store, ref, rt)) return undefined;
      passed = ref.addr.type;
      return ref.addr;
    },
  };
}

/** A call of a function that the machine runs itself. The arguments go straight into its locals. */
export function call(
  extent: Extent,
  { find, steps }: Callee,
  terms: readonly Term[],
  isTail: boolean,
): Superinstruction {
  const args = terms.map(asValue);
  return (locals, m) => {
    const func = find(locals, m);
    if (func === undefined || !isInterpreted(func)) return undefined;
    const { activation } = func;
    if (activation?.params.length !== args.length) return undefined;
    const left = isTail ? frameAround(m) : undefined;
    if (isTail && left === undefined) return undefined;
    const outer = left?.outer ?? m.control;
    const height = left?.base ?? m.height - extent.taken;
    const extra = steps + m.control.depth - outer.depth;
    const depth = outer.frame.depth + 1;
    const held = outer.frame.held + activation.defaults.length;
    if (!allowsCall(m.store, depth, held + height + args.length + outer.depth)) return undefined;
    if (m.steps + extent.steps + extra > m.stepLimit) return undefined;
    const own = activation.defaults.slice();
    for (let x = 0; x < args.length; x++) if ((own[x] = args[x]!(locals, m)) === undefined) return undefined;

    m.steps += extent.steps + extra;
    m.height = height;
    m.enterCall(outer, left?.rest ?? extent.next, activation, {
      locals: own,
      module: func.module,
      func,
      depth,
      held,
    });
    return activation.body;
  };
}
