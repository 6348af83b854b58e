/**
 * Reduction of legacy exception handling. An exception in flight is `(ref.exn a) throw_ref`, as in 3.0, so either
 * kind of handler catches what the other lets through.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { AdminInstr, Reducer, Reduction } from '../../execution/machine/code.js';
import { outward } from '../../execution/machine/escapes.js';
import { lacks } from '../../execution/machine/machine.js';
import type { Machine } from '../../execution/machine/machine.js';
import { scope } from '../../execution/machine/stack.js';
import type { Control } from '../../execution/machine/stack.js';
import type { ExnRef, Val } from '../../execution/runtime.js';
import type { RuleBook } from '../../execution/signatures.js';
import { tagAt } from '../../execution/state.js';
import { Caught, Handler } from './runtime.js';
import type { Clause, Rethrow, Try } from './syntax.js';

/** The rules that only this proposal has, as entries. */
export type LegacyRules = Readonly<Record<keyof typeof own, Reducer>>;

function exnOn(m: Machine): ExnRef {
  const ref = m.peekUnboxed();
  return typeof ref === 'object' && ref.type === 'ref.exn' ? ref : lacks('an exception reference');
}

const handlerOf = ({ control: { scope } }: Machine): Handler =>
  scope.added instanceof Handler ? scope.added : lacks('the handler of a try');

/** Puts `caught_n{a} val* instr*` in the handler's place. */
function enterClause(m: Machine, clause: Clause, vals: readonly Val[]): void {
  const [handler, exn] = [handlerOf(m), exnOn(m)];
  m.keep(0);
  m.leave();
  for (const val of vals) m.push(val);
  m.enter(new Caught(handler.scope.results, exn).scope, vals.length, handler.codeOf(clause));
}

/** The control that stands just inside label `l`, or the label itself if none does. */
function insideLabel(innermost: Control, l: number): Control {
  let [inner, left] = [innermost, l];
  for (
    let at: Control | undefined = innermost;
    at?.kind === 'label' || at?.kind === 'handler';
    at = at.outer
  ) {
    if (at.kind === 'label' && left-- === 0) return inner;
    inner = at;
  }
  return lacks(`${l + 1} labels around it`);
}

const instructions = {
  /**
   * @rule Step_read/try-catch `val^m (try bt instr* catch* end) ~> (label_n{ε} (handler_n{catch*} val^m instr*))` if
   *   `blocktype(bt) = t1^m → t2^n`. The handler is inside the label, since the clauses run under that label too.
   * @rule Step_read/try-delegate `val^m (try bt instr* delegate l) ~> (label_n{ε} (handler_n{delegate l} val^m instr*))`
   *   if `blocktype(bt) = t1^m → t2^n`. Its handler has one clause, which takes every exception and passes it on.
   */
  'Step_read/try': (({ blockType, body, arms, closer }, z) => {
    const { params, results } = z.rules.$blocktype_(z, blockType);
    const [label, end] = [scope('label', results), z.end('label')];
    const [handler, instrs] = [
      new Handler(z, results, closer ? [closer] : arms),
      z.contents(body, 'handler'),
    ];
    return (m) => {
      m.enter(label, params.length, end);
      m.enter(handler.scope, params.length, instrs);
      return m.reduce(closer ? 'Step_read/try-delegate' : 'Step_read/try-catch');
    };
  }) satisfies Reducer<Try>,

  /**
   * @rule Step_read/rethrow `caught_n{a} B^l[rethrow l] ~> caught_n{a} B^l[(ref.exn a) throw_ref]`. The very same
   *   exception is thrown from where the instruction stands, so a handler in between may catch it.
   */
  'Step_read/rethrow': (({ label: l }, z) => {
    const throwRef = z.derive({ op: 'throw_ref' });
    return (m) => {
      const { added } = insideLabel(m.control, l).scope;
      m.pushUnboxed(added instanceof Caught ? added.vals[0] : lacks(`a caught exception at label ${l}`));
      return m.reduce('Step_read/rethrow', throwRef);
    };
  }) satisfies Reducer<Rethrow>,
};

const own = {
  /**
   * @rule Step_read/throw_ref-try-catch
   *   `(handler_n{(catch x instr*) catch'*} (ref.exn a) throw_ref) ~> (caught_n{a} val* instr*)` if
   *   `exns[a].tag = tagaddr[x]` and `val* = exns[a].fields`. The handler is gone, so what the clause throws is not
   *   caught by its neighbours.
   */
  'Step_read/throw_ref-try-catch': () => (m) => {
    const [{ first, z }, { addr }] = [handlerOf(m), exnOn(m)];
    if (first?.op !== 'catch' || addr.tag !== tagAt(z, first.tag)) return undefined;
    enterClause(m, first, addr.fields);
    return m.reduce('Step_read/throw_ref-try-catch');
  },

  /**
   * @rule Step_read/throw_ref-try-catch_all `(handler_n{catch_all instr*} (ref.exn a) throw_ref) ~> (caught_n{a} instr*)`.
   *   Any exception is taken. Its fields have unknown types, so the clause gets none of them.
   */
  'Step_read/throw_ref-try-catch_all': () => (m) => {
    const { first } = handlerOf(m);
    if (first?.op !== 'catch_all') return undefined;
    enterClause(m, first, []);
    return m.reduce('Step_read/throw_ref-try-catch_all');
  },

  /**
   * @rule Step_read/throw_ref-try-delegate
   *   `B^l[label_n{ε} (handler_n{delegate l} (ref.exn a) throw_ref)] ~> (ref.exn a) throw_ref`. The exception goes on as
   *   if it were thrown right inside the block of label l, past the handlers of all blocks in between. The last of those
   *   may be a `try_table`, whose handler lies outside its label and is passed too.
   */
  'Step_read/throw_ref-try-delegate':
    (_, { self }) =>
    (m) => {
      const [{ first }, exn] = [handlerOf(m), exnOn(m)];
      if (first?.op !== 'delegate') return undefined;
      const inner = insideLabel(m.control, first.label + 1);
      const target = inner.scope.added === undefined ? inner.outer : inner;
      while (m.control.outer !== target) m.leave();
      m.keep(0);
      m.leave();
      m.pushUnboxed(exn);
      return m.reduce('Step_read/throw_ref-try-delegate', self);
    },

  /**
   * @rule Step_read/throw_ref-try-next
   *   `(handler_n{catch catch'*} (ref.exn a) throw_ref) ~> (handler_n{catch'*} (ref.exn a) throw_ref)` otherwise. A
   *   clause for another tag is discarded, so clauses are tried in the order in which they are written.
   */
  'Step_read/throw_ref-try-next':
    (_, { self }) =>
    (m) => {
      const [{ rest }, end] = [handlerOf(m), m.code];
      m.leave();
      m.enter(rest.scope, 1, end);
      return m.reduce('Step_read/throw_ref-try-next', self);
    },

  /** @rule Step_read/throw_ref-caught `(caught_n{a'} (ref.exn a) throw_ref) ~> (ref.exn a) throw_ref`. A clause that throws is over, and forgets its catch. */
  'Step_read/throw_ref-caught': outward('Step_read/throw_ref-caught'),

  /** @rule Step_pure/caught-vals `(caught_n{a} val*) ~> val*`. The clause has ended, and no instruction can name its exception any more. */
  'Step_pure/caught-vals': () => (m) => {
    m.leave();
    return m.reduce('Step_pure/caught-vals');
  },

  /** @rule Step_pure/br-caught `(caught_n{a} val* (br l) instr*) ~> val* (br l)`. It is no label, so the branch does not count it off. */
  'Step_pure/br-caught': outward('Step_pure/br-caught'),

  /** @rule Step_pure/return-caught `(caught_n{a} val* return instr*) ~> val* return`. A clause may end the whole function, as any code may. */
  'Step_pure/return-caught': outward('Step_pure/return-caught'),

  /**
   * @rule Step_read/return_call_ref-caught `(caught_n{a} val* (return_call_ref yy) instr*) ~> val* (return_call_ref yy)`.
   *   The callee has labels of its own, so it could never throw this exception again.
   */
  'Step_read/return_call_ref-caught': outward('Step_read/return_call_ref-caught'),

  /** @rule Step_pure/trap-caught `(caught_n{a} trap) ~> trap`. A trap inside a clause goes on outward like any other. */
  'Step_pure/trap-caught': outward('Step_pure/trap-caught'),
} satisfies Record<string, Reducer>;

/** A book in which this proposal is enabled has its entries. */
const legacy = (rules: RuleBook): LegacyRules => rules as RuleBook & LegacyRules;

/** Selects the rule for `caught` where that is innermost, and otherwise the one for a handler. */
const orCaught =
  <I extends AdminInstr>(inHandler: Reducer<I>, name: keyof LegacyRules): Reducer<I> =>
  (instr, z) => {
    const [handler, caught] = [inHandler(instr, z), legacy(z.rules)[name](instr, z)];
    return (m) => (m.control.scope.added instanceof Caught ? caught(m) : handler(m));
  };

/** The machine takes a handler of `try` for one without clauses of 3.0, so this selects among the rules for its own. */
const orClauses =
  <I extends AdminInstr>(empty: Reducer<I>): Reducer<I> =>
  (instr, z) => {
    const [rules, none] = [legacy(z.rules), empty(instr, z)];
    const select = (op: NonNullable<Handler['first']>['op']): Reduction =>
      match(op)
        .with('catch', () => rules['Step_read/throw_ref-try-catch'](instr, z))
        .with('catch_all', () => rules['Step_read/throw_ref-try-catch_all'](instr, z))
        .with('delegate', () => rules['Step_read/throw_ref-try-delegate'](instr, z))
        .exhaustive();
    const selected = new Map<string, Reduction>();
    const next = rules['Step_read/throw_ref-try-next'](instr, z);
    return (m) => {
      const { added } = m.control.scope;
      const op = added instanceof Handler ? added.first?.op : undefined;
      if (op === undefined) return none(m);
      if (!selected.has(op)) selected.set(op, select(op));
      return selected.get(op)!(m) ?? next(m);
    };
  };

// prettier-ignore
export const reductions = (standard: RuleBook): Partial<RuleBook> => ({
  ...instructions,
  ...own,
  'Step_read/throw_ref-handler-empty': orCaught(orClauses(standard['Step_read/throw_ref-handler-empty']), 'Step_read/throw_ref-caught'),
  'Step_pure/handler-vals': orCaught(standard['Step_pure/handler-vals'], 'Step_pure/caught-vals'),
  'Step_pure/br-handler': orCaught(standard['Step_pure/br-handler'], 'Step_pure/br-caught'),
  'Step_pure/return-handler': orCaught(standard['Step_pure/return-handler'], 'Step_pure/return-caught'),
  'Step_read/return_call_ref-handler': orCaught(standard['Step_read/return_call_ref-handler'], 'Step_read/return_call_ref-caught'),
  'Step_pure/trap-handler': orCaught(standard['Step_pure/trap-handler'], 'Step_pure/trap-caught'),
});
