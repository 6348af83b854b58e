/**
 * Reduction of exceptions. One in flight is `(ref.exn a) throw_ref`, which sheds what is around it
 * until a clause of a handler takes it.
 *
 * @module
 */
import type { Catch } from '../../syntax/instructions.js';
import type { Reduction, StaticState } from '../machine/code.js';
import { byInnermost, outward } from '../machine/escapes.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { scope } from '../machine/stack.js';
import type { RuleName } from '../observer.js';
import type { ExnRef } from '../runtime.js';
import type { Reductions } from '../signatures.js';
import { addExn, expandAs, tagAt } from '../state.js';

function peekExn(m: Machine): ExnRef {
  const ref = m.peekUnboxed();
  return typeof ref === 'object' && ref.type === 'ref.exn' ? ref : lacks('an exception reference');
}

/** If the handler's first clause takes the exception, puts what it passes and its branch in the handler's place. */
function caught(m: Machine, rule: RuleName, passes: { fields: boolean; ref: boolean }): RuleName | undefined {
  const exn = peekExn(m);
  const clause = m.control.scope.catches[0] ?? lacks('a clause');
  // The branch belongs to the code of the handler, which may be in another function than the throw.
  const handler: StaticState = m.code;
  if ('tag' in clause && exn.addr.tag !== tagAt(handler, clause.tag)) return undefined;
  m.keep(0);
  m.leave();
  if (passes.fields) for (const val of exn.addr.fields) m.push(val);
  if (passes.ref) m.pushUnboxed(exn);
  return m.reduce(rule, handler.derive({ op: 'br', label: clause.label }));
}

export const reductions = {
  /**
   * @rule Step/throw `val^n (throw x) ~> (ref.exn a) throw_ref` if `tag(x).type ≈ func t^n → ε`, `a = |exns|` and
   *   `exn = {tag tagaddr[x], fields val^n}`, with `exns := exns exn`. The values and the tag's address become a new
   *   exception a in the store, and from here on it is thrown like any other.
   */
  'Step/throw': ({ tag: x }, z) => {
    const tag = tagAt(z, x);
    const { params, results } = expandAs('func', tag.type, tag.store);
    if (results.length > 0) lacks('a tag without results');
    const throwRef = z.derive({ op: 'throw_ref' });
    return (m) => {
      m.pushUnboxed({ type: 'ref.exn', addr: addExn(m.store, tag, m.popVals(params.length)) });
      return m.reduce('Step/throw', throwRef);
    };
  },

  /** Selects among the rules for `throw_ref`. In a handler, they look at its first clause. */
  'Step_read/throw_ref': (instr, z) => {
    const { rules } = z;
    const ofNull = rules['Step_read/throw_ref-null'](instr, z);
    const amid = rules['Step_read/throw_ref-instrs'](instr, z);
    const empty = rules['Step_read/throw_ref-handler-empty'](instr, z);
    const next = rules['Step_read/throw_ref-handler-next'](instr, z);
    const clauses: Record<Catch['kind'], Reduction> = {
      catch: rules['Step_read/throw_ref-handler-catch'](instr, z),
      catch_ref: rules['Step_read/throw_ref-handler-catch_ref'](instr, z),
      catch_all: rules['Step_read/throw_ref-handler-catch_all'](instr, z),
      catch_all_ref: rules['Step_read/throw_ref-handler-catch_all_ref'](instr, z),
    };
    const alone = byInnermost(
      rules['Step_read/throw_ref-label'](instr, z),
      (m) => {
        const [first] = m.control.scope.catches;
        return first === undefined ? empty(m) : (clauses[first.kind](m) ?? next(m));
      },
      rules['Step_read/throw_ref-frame'](instr, z),
    );
    return (m) => {
      const ref = m.peekUnboxed();
      if (typeof ref === 'object' && ref.type === 'ref.null') return ofNull(m);
      peekExn(m);
      return m.available === 1 && m.code.instr.op === 'end' ? alone(m) : amid(m);
    };
  },

  /** @rule Step_read/throw_ref-null `ref.null throw_ref ~> trap`. The operand's type is nullable, and null is no exception. */
  'Step_read/throw_ref-null': (_, z) => (m) => {
    m.popRef();
    return m.trap('Step_read/throw_ref-null', z);
  },

  /**
   * @rule Step_read/throw_ref-instrs `val* (ref.exn a) throw_ref instr* ~> (ref.exn a) throw_ref` if
   *   `val* ≠ ε or instr* ≠ ε`. The exception abandons the operands below it and the instructions after it.
   */
  'Step_read/throw_ref-instrs':
    (_, { self }) =>
    (m) => {
      const exn = peekExn(m);
      m.clear();
      m.pushUnboxed(exn);
      return m.reduce('Step_read/throw_ref-instrs', self);
    },

  /**
   * @rule Step_read/throw_ref-label `(label_n{instr*} (ref.exn a) throw_ref) ~> (ref.exn a) throw_ref`. A label catches
   *   nothing, so the exception leaves it.
   */
  'Step_read/throw_ref-label': outward('Step_read/throw_ref-label'),

  /**
   * @rule Step_read/throw_ref-frame `(frame_n{f} (ref.exn a) throw_ref) ~> (ref.exn a) throw_ref`. An exception that a
   *   function does not catch ends the call and goes on in the caller.
   */
  'Step_read/throw_ref-frame': outward('Step_read/throw_ref-frame'),

  /**
   * @rule Step_read/throw_ref-handler-empty `(handler_n{ε} (ref.exn a) throw_ref) ~> (ref.exn a) throw_ref`. No clause
   *   is left to try, so the exception leaves the handler.
   */
  'Step_read/throw_ref-handler-empty': outward('Step_read/throw_ref-handler-empty'),

  /**
   * @rule Step_read/throw_ref-handler-catch `(handler_n{(catch x l) catch'*} (ref.exn a) throw_ref) ~> val* (br l)` if
   *   `exns[a].tag = tagaddr[x]` and `val* = exns[a].fields`. Tags are compared by address, so two tags of the same
   *   type do not catch each other.
   */
  'Step_read/throw_ref-handler-catch': () => (m) =>
    caught(m, 'Step_read/throw_ref-handler-catch', { fields: true, ref: false }),

  /**
   * @rule Step_read/throw_ref-handler-catch_ref
   *   `(handler_n{(catch_ref x l) catch'*} (ref.exn a) throw_ref) ~> val* (ref.exn a) (br l)` if
   *   `exns[a].tag = tagaddr[x]` and `val* = exns[a].fields`. The label gets the exception after its fields, so that it
   *   can be thrown again.
   */
  'Step_read/throw_ref-handler-catch_ref': () => (m) =>
    caught(m, 'Step_read/throw_ref-handler-catch_ref', { fields: true, ref: true }),

  /**
   * @rule Step_read/throw_ref-handler-catch_all `(handler_n{(catch_all l) catch'*} (ref.exn a) throw_ref) ~> (br l)`.
   *   Any exception is taken. Its fields have unknown types, so the label gets nothing.
   */
  'Step_read/throw_ref-handler-catch_all': () => (m) =>
    caught(m, 'Step_read/throw_ref-handler-catch_all', { fields: false, ref: false }),

  /**
   * @rule Step_read/throw_ref-handler-catch_all_ref
   *   `(handler_n{(catch_all_ref l) catch'*} (ref.exn a) throw_ref) ~> (ref.exn a) (br l)`. Any exception is taken, and
   *   the label gets a reference to it.
   */
  'Step_read/throw_ref-handler-catch_all_ref': () => (m) =>
    caught(m, 'Step_read/throw_ref-handler-catch_all_ref', { fields: false, ref: true }),

  /**
   * @rule Step_read/throw_ref-handler-next
   *   `(handler_n{catch catch'*} (ref.exn a) throw_ref) ~> (handler_n{catch'*} (ref.exn a) throw_ref)` otherwise. A
   *   clause for another tag is discarded, so clauses are tried in the order in which they are written.
   */
  'Step_read/throw_ref-handler-next':
    (_, { self }) =>
    (m) => {
      const { results, catches } = m.control.scope;
      const end = m.code;
      m.leave();
      m.enter(scope('handler', results, catches.slice(1)), 1, end);
      return m.reduce('Step_read/throw_ref-handler-next', self);
    },

  /**
   * @rule Step_read/try_table `val^m (try_table bt catch* instr*) ~> (handler_n{catch*} (label_n{ε} val^m instr*))` if
   *   `blocktype(bt) = t1^m → t2^n`. It is a block inside a handler, so the clauses' labels are counted from outside
   *   the block.
   */
  'Step_read/try_table': ({ blockType, catches, body }, z) => {
    const { params, results } = z.rules.$blocktype_(z, blockType);
    const [handler, end] = [scope('handler', results, catches), z.end('handler')];
    const [label, instrs] = [scope('label', results), z.contents(body)];
    return (m) => {
      m.enter(handler, params.length, end);
      m.enter(label, params.length, instrs);
      return m.reduce('Step_read/try_table');
    };
  },

  /** @rule Step_pure/handler-vals `(handler_n{catch*} val*) ~> val*`. The contents have ended without an exception, so the handler is no longer needed. */
  'Step_pure/handler-vals': () => (m) => {
    m.leave();
    return m.reduce('Step_pure/handler-vals');
  },
} satisfies Partial<Reductions>;
