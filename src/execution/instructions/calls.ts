/**
 * Reduction of calls and returns. Every call reduces to `call_ref`, the one rule that makes a frame.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import { refNull } from '../../syntax/types.js';
import { admitCall } from '../choices/resources.js';
import { activationOf } from '../machine/activation.js';
import type { Reducer } from '../machine/code.js';
import { byInnermost, outward } from '../machine/escapes.js';
import { callHost, isInterpreted } from '../machine/host.js';
import { lacks } from '../machine/machine.js';
import type { FuncRef } from '../runtime.js';
import type { Reductions } from '../signatures.js';
import { expandAs, funcAt } from '../state.js';

/** `(table.get x) (ref.cast (ref null y)) (op y)`, the right-hand side of both indirect calls. */
const indirectly =
  (
    rule: string,
    op: 'call_ref' | 'return_call_ref',
  ): Reducer<InstrOf<'call_indirect' | 'return_call_indirect'>> =>
  ({ table, typeIdx }, z) => {
    const instrs = [
      z.derive({ op: 'table.get', table }),
      z.derive({ op: 'ref.cast', target: refNull(typeIdx) }),
      z.derive({ op, typeIdx }),
    ];
    return (m) => {
      m.element = m.operands[m.height - 1];
      return m.reduceTo(rule, z, instrs);
    };
  };

export const reductions = {
  /**
   * @rule Step_read/call `(call x) ~> (ref.func a) (call_ref funcs[a].type)` if `a = module.funcs[x]`. A direct call is
   *   a call through a reference that is known in advance.
   */
  'Step_read/call': ({ func: x }, z) => {
    const ref: FuncRef = { type: 'ref.func', addr: funcAt(z, x) };
    const callRef = z.derive({ op: 'call_ref', typeIdx: ref.addr.type });
    return (m) => {
      m.pushUnboxed(ref);
      return m.reduce('Step_read/call', callRef);
    };
  },

  /**
   * @rule Step_read/call_ref-null `ref.null (call_ref yy) ~> trap`. The operand's type is nullable, and null names no
   *   function.
   * @rule Step_read/call_ref-func `val^n (ref.func a) (call_ref yy) ~> (frame_m{f} (label_m{ε} instr*))` if
   *   `fi = funcs[a]`, `fi.type ≈ func t1^n → t2^m`, `fi.code = func x (local t)* instr*` and
   *   `f = {locals val^n default(t)*, module fi.module}`. The new frame holds the arguments and the default of each
   *   local, and the label lets a branch leave the body.
   */
  'Step_read/call_ref': (_, z) => {
    const { store } = z.module;
    return (m) => {
      const ref = m.popRef();
      if (ref.type === 'ref.null') return m.trap('Step_read/call_ref-null', z);
      const func = ref.type === 'ref.func' ? ref.addr : lacks('a function reference');
      if (!isInterpreted(func)) return callHost(m, z, func);
      const { params, defaults, frame, label, body, end } = activationOf(func);
      if (m.available < params.length) lacks(`${params.length} arguments`);
      const depth = m.frame.depth + 1;
      const held = m.frame.held + defaults.length;
      admitCall(store, depth, held + m.height + m.control.depth);
      const locals = defaults.slice();
      for (let x = params.length - 1; x >= 0; x--) locals[x] = m.popUnboxed();
      m.enter(frame, 0, end, { locals, module: func.module, func, depth, held });
      m.enter(label, 0, body);
      return m.reduce('Step_read/call_ref-func');
    };
  },

  /**
   * @rule Step_read/return_call `(return_call x) ~> (ref.func a) (return_call_ref funcs[a].type)` if
   *   `a = module.funcs[x]`. A direct tail call is one through a reference that is known in advance.
   */
  'Step_read/return_call': ({ func: x }, z) => {
    const ref: FuncRef = { type: 'ref.func', addr: funcAt(z, x) };
    const returnCallRef = z.derive({ op: 'return_call_ref', typeIdx: ref.addr.type });
    return (m) => {
      m.pushUnboxed(ref);
      return m.reduce('Step_read/return_call', returnCallRef);
    };
  },

  /** Selects among the rules for `return_call_ref`, which unwinds the caller before it calls. */
  'Step_read/return_call_ref': (instr, z) => {
    const { rules } = z;
    const ofNull = rules['Step_read/return_call_ref-frame-null'](instr, z);
    const ofAddr = rules['Step_read/return_call_ref-frame-addr'](instr, z);
    return byInnermost(
      rules['Step_read/return_call_ref-label'](instr, z),
      rules['Step_read/return_call_ref-handler'](instr, z),
      (m) => {
        const ref = m.peekUnboxed();
        return typeof ref === 'object' && ref.type === 'ref.null' ? ofNull(m) : ofAddr(m);
      },
    );
  },

  /**
   * @rule Step_read/return_call_ref-label
   *   `(label_k{instr'*} val* (return_call_ref yy) instr*) ~> val* (return_call_ref yy)`. A tail call leaves each label
   *   on its way to the frame.
   */
  'Step_read/return_call_ref-label': outward('Step_read/return_call_ref-label'),

  /**
   * @rule Step_read/return_call_ref-handler
   *   `(handler_k{catch*} val* (return_call_ref yy) instr*) ~> val* (return_call_ref yy)`. A tail call leaves the
   *   caller's handlers too, so they do not catch what the callee throws.
   */
  'Step_read/return_call_ref-handler': outward('Step_read/return_call_ref-handler'),

  /**
   * @rule Step_read/return_call_ref-frame-null `(frame_k{f} val* ref.null (return_call_ref yy) instr*) ~> trap`. Null
   *   names no function, and the trap takes the frame's place.
   */
  'Step_read/return_call_ref-frame-null': (_, z) => (m) => {
    m.keep(0);
    m.leave();
    return m.trap('Step_read/return_call_ref-frame-null', z);
  },

  /**
   * @rule Step_read/return_call_ref-frame-addr
   *   `(frame_k{f} val'* val^n (ref.func a) (return_call_ref yy) instr*) ~> val^n (ref.func a) (call_ref yy')` if
   *   `funcs[a].type ≈ func t1^n → t2^m` and `ref yy' = inst(f.module, ref yy)`. The caller's frame is gone before the
   *   callee's is made, so tail calls take no stack.
   */
  'Step_read/return_call_ref-frame-addr': ({ typeIdx }, z) => {
    // The call happens in the frame outside, whose module has other indices: see spec/errata.md.
    const closed = typeof typeIdx === 'number' ? (z.module.types[typeIdx] ?? typeIdx) : typeIdx;
    const callRef = z.derive({ op: 'call_ref', typeIdx: closed });
    return (m) => {
      const ref = m.peekUnboxed();
      const func =
        typeof ref === 'object' && ref.type === 'ref.func' ? ref.addr : lacks('a function reference');
      m.keep(expandAs('func', func.type, m.store).params.length + 1);
      m.leave();
      return m.reduce('Step_read/return_call_ref-frame-addr', callRef);
    };
  },

  /**
   * @rule Step_pure/call_indirect `(call_indirect x yy) ~> (table.get x) (ref.cast (ref null yy)) (call_ref yy)`. The
   *   three ways in which it can trap belong to these three: an index out of bounds, a function that is no subtype of
   *   y, and null.
   */
  'Step_pure/call_indirect': indirectly('Step_pure/call_indirect', 'call_ref'),

  /**
   * @rule Step_pure/return_call_indirect
   *   `(return_call_indirect x yy) ~> (table.get x) (ref.cast (ref null yy)) (return_call_ref yy)`. The callee is
   *   fetched and checked while the caller's frame, and so its table, is still there.
   */
  'Step_pure/return_call_indirect': indirectly('Step_pure/return_call_indirect', 'return_call_ref'),

  /** @rule Step_pure/frame-vals `(frame_n{f} val^n) ~> val^n`. A call whose body has become exactly its n results gives way to them. */
  'Step_pure/frame-vals': () => (m) => {
    const n = m.control.scope.branch.length;
    if (m.available !== n) lacks(`exactly ${n} results`);
    m.leave();
    return m.reduce('Step_pure/frame-vals');
  },

  /** Selects among the rules for `return`. */
  'Step_pure/return': (instr, z) =>
    byInnermost(
      z.rules['Step_pure/return-label'](instr, z),
      z.rules['Step_pure/return-handler'](instr, z),
      z.rules['Step_pure/return-frame'](instr, z),
    ),

  /**
   * @rule Step_pure/return-frame `(frame_n{f} val'* val^n return instr*) ~> val^n`. The return has reached its frame, keeps
   * the top n values as the results and drops the rest.
   */
  'Step_pure/return-frame': () => (m) => {
    m.keep(m.control.scope.branch.length);
    m.leave();
    return m.reduce('Step_pure/return-frame');
  },

  /**
   * @rule Step_pure/return-label `(label_n{instr'*} val* return instr*) ~> val* return`. A return leaves each label on
   *   its way to the frame, taking all values along.
   */
  'Step_pure/return-label': outward('Step_pure/return-label'),

  /**
   * @rule Step_pure/return-handler `(handler_n{catch*} val* return instr*) ~> val* return`. A return is not an
   *   exception, so it passes through a handler.
   */
  'Step_pure/return-handler': outward('Step_pure/return-handler'),
} satisfies Partial<Reductions>;
