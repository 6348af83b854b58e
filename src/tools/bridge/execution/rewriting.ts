/**
 * Puts the right-hand side of a step of the text in the place of its redex, on the machine. The instructions keep
 * their places in the source, and labels, handlers and frames their declared types, so that every observer works as ever.
 *
 * @module
 */
import { admitCall, admitFields, admitSize } from '../../../execution/choices/resources.js';
import { activationOf } from '../../../execution/machine/activation.js';
import type { AdminInstr, Code, StaticState } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { unbox } from '../../../execution/machine/stack.js';
import type { Control, Frame, Scope, Unboxed } from '../../../execution/machine/stack.js';
import type { RuleName } from '../../../execution/observer.js';
import type { WasmFunc } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { Expr } from '../../../syntax/instructions.js';
import type { ResultType } from '../../../syntax/types.js';
import { toArray } from '../../spectec/lists.js';
import { equal } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { catchClause, expr, instr } from '../instructions.js';
import { argsOf, elementsOf, refuse, tagOf } from '../translation.js';
import { nat } from '../values.js';
import { makeDifference } from './changes.js';
import { adminTerm, enclosures } from './configurations.js';
import { asList, fieldOf } from './difference.js';
import type { Reduct } from './redexes.js';
import { moduleinstOf } from './store.js';
import { isValue, valFrom } from './values.js';

const kindsByTag = new Map<string | undefined, Scope['kind']>([
  [enclosures.label, 'label'],
  [enclosures.handler, 'handler'],
  [enclosures.frame, 'frame'],
]);

/** Any instruction but a label, a handler or a frame. */
export function adminFrom(store: Store, t: Term): AdminInstr {
  if (isValue(t)) return { op: 'val', val: valFrom(store, t) };
  return tagOf(t) === 'TRAP' ? { op: 'trap' } : instr.from(t);
}

function localFrom(store: Store, t: Term): Unboxed | undefined {
  const val = asList(t).at(0);
  return val === undefined ? val : unbox(valFrom(store, val));
}

/** The declared types, if the text's arity agrees with them. */
const ofLength = (types: ResultType, n: number): ResultType =>
  types.length === n ? types : Array<'bot'>(n).fill('bot');

/** A sequence, ready to be put on the machine: values, perhaps one enclosure, and instructions. */
interface Sequence {
  readonly values: readonly Unboxed[];
  readonly inner: { scope: Scope; frame: Frame | undefined; contents: Sequence; end: Code } | undefined;
  readonly codes: readonly Code[];
}

/** What one step is taken from. */
interface Step {
  readonly m: Machine;
  readonly rule: string;
  /** The label, handler or frame that the redex is, if it is one. */
  readonly left: Control | undefined;
  /** The function that is on top of the stack. */
  readonly callee: WasmFunc | undefined;
}

/** How many right-hand instructions of one instruction keep their selected rule. */
const kept = 16;

/** Takes the steps of one instruction. */
export class Rewriter {
  readonly #instr: AdminInstr;
  readonly #term: Term | undefined;
  readonly #z: StaticState;
  readonly #derived: { rule: string; term: Term; code: Code }[] = [];
  #block: { body: Code; params: ResultType; results: ResultType } | undefined;

  constructor(given: AdminInstr, term: Term | undefined, z: StaticState) {
    this.#instr = given;
    this.#term = term;
    this.#z = z;
  }

  /** Takes the step, unless the store refuses it. */
  take(m: Machine, { rule, redex, instrs, locals, difference }: Reduct): RuleName | undefined {
    const { store, control } = m;
    // Only the elements of a new array can be this many.
    if (instrs.length > 1000) admitSize(store, 'arrayLength', instrs.length - 1);
    if (instrs.length > 1000) admitFields(store, instrs.length);
    if (!makeDifference(store, difference)) return undefined;
    const top = m.available > 0 ? m.peekUnboxed() : undefined;
    const func = typeof top === 'object' && top.type === 'ref.func' ? top.addr : undefined;
    const left = redex.control === control ? undefined : control;
    const traps = instrs.length === 1 && tagOf(instrs.at(0)) === 'TRAP' && this.#instr.op !== 'trap';
    const step = { m, rule, left, callee: func?.module === undefined ? undefined : func };
    const sequence = this.#sequence(step, traps ? [] : toArray(instrs), redex.control.frame);

    for (const { at, elements } of locals)
      for (let i = 0; i < elements.length; i++)
        redex.control.frame.locals[at + i] = localFrom(store, elements.at(i)!);
    if (this.#instr.op === 'call_indirect' || this.#instr.op === 'return_call_indirect') m.element = top;
    if (redex.until === undefined) m.clear();
    m.height = redex.from;
    if (left !== undefined) m.leave();
    place(m, rule, sequence);
    if (!traps) return rule;
    const operand =
      typeof top !== 'object' ? top : top.type === 'f32' || top.type === 'f64' ? top.value : undefined;
    return m.trap(rule, this.#z, operand);
  }

  #sequence(step: Step, terms: readonly Term[], frame: Frame): Sequence {
    const values: Unboxed[] = [];
    let i = 0;
    for (; i < terms.length && isValue(terms[i]); i++)
      values.push(
        i > 0 && terms[i] === terms[i - 1] ? values[i - 1]! : unbox(valFrom(step.m.store, terms[i]!)),
      );
    const kind = kindsByTag.get(tagOf(terms[i]));
    const inner = kind && this.#enclosure(step, kind, terms[i++]!, frame);
    const codes: Code[] = [];
    for (; i < terms.length; i++) codes.push(this.#code(step, terms[i]!));
    return { values, inner, codes };
  }

  #code({ m, rule, left }: Step, t: Term): Code {
    const z = this.#z;
    if (isValue(t)) return z.derive(adminFrom(m.store, t));
    if (equal(t, this.#term)) return z.self;
    const loop = left?.scope.continuation;
    if (loop !== undefined && equal(t, adminTerm(m.store, loop.instr))) return loop;
    // The branch of a clause belongs to the code of its handler, which may be in another function than the throw.
    if (left?.kind === 'handler' && m.code.instr.op === 'end') return m.code.derive(adminFrom(m.store, t));
    for (const known of this.#derived) if (known.rule === rule && equal(known.term, t)) return known.code;
    const code = z.derive(adminFrom(m.store, t));
    if (this.#derived.length < kept) this.#derived.push({ rule, term: t, code });
    return code;
  }

  /** The body that a new label may hold, with its code and type: that of this block, or of the function that is called. */
  #body({ callee }: Step): { instrs: Expr; body: Code; params: ResultType; results: ResultType } | undefined {
    const [given, z] = [this.#instr, this.#z];
    if (given.op !== 'val' && given.op !== 'trap' && given.op !== 'end' && isBlockInstr(given)) {
      this.#block ??= { ...z.rules.$blocktype_(z, given.blockType), body: z.contents(given.body) };
      return {
        instrs: given.body,
        body: this.#block.body,
        params: this.#block.params,
        results: this.#block.results,
      };
    }
    if (callee === undefined) return undefined;
    const { body, params, frame } = activationOf(callee);
    return { instrs: callee.code.body, body, params, results: frame.results };
  }

  #enclosure(step: Step, kind: Scope['kind'], t: Term, outer: Frame): Sequence['inner'] {
    const { m, left, callee } = step;
    const [arity, held, inside] = argsOf(t, tagOf(t)!, 3) as [Term, Term, Term]; // It has three.
    const [n, known] = [nat.from(arity), this.#body(step)];
    const declared = left?.scope.results ?? known?.results ?? [];
    const [loop, more] = kind === 'label' ? elementsOf(held) : [];
    if (more !== undefined) refuse('continuation', held);
    const scope: Scope = {
      kind,
      results: loop === undefined ? ofLength(declared, n) : declared,
      branch: ofLength(loop === undefined ? declared : (known?.params ?? []), n),
      continuation: loop === undefined ? loop : this.#code(step, loop),
      catches: kind === 'handler' ? elementsOf(held).map(catchClause.from) : [],
    };
    const frame = kind === 'frame' ? newFrame(step, held, outer) : undefined;
    const terms = elementsOf(inside);
    const before = kind === 'label' && known !== undefined ? prefixOf(terms, known.instrs) : undefined;
    if (known !== undefined && before !== undefined)
      return { scope, frame, contents: this.#sequence(step, before, outer), end: known.body };
    const contents = this.#sequence(step, terms, frame ?? outer);
    if (left?.kind === kind && m.code.instr.op === 'end') return { scope, frame, contents, end: m.code };
    return {
      scope,
      frame,
      contents,
      end: frame?.func && callee ? activationOf(callee).end : this.#z.end(kind),
    };
  }
}

/** What stands before `body`, if the terms end with it. */
function prefixOf(terms: readonly Term[], body: Expr): readonly Term[] | undefined {
  const suffix = elementsOf(expr.to(body));
  const from = terms.length - suffix.length;
  for (let i = 0; i < suffix.length; i++) if (!equal(terms[from + i], suffix[i])) return undefined;
  return terms.slice(0, from);
}

function newFrame({ m, callee }: Step, f: Term, outer: Frame): Frame {
  const module = moduleinstOf(fieldOf(f, 'MODULE')) ?? refuse('frame', f);
  const locals = elementsOf(fieldOf(f, 'LOCALS')).map((local) => localFrom(m.store, local));
  const [depth, held] = [outer.depth + 1, outer.held + locals.length];
  admitCall(m.store, depth, held + m.height + m.control.depth);
  return { locals, module, func: callee?.module === module ? callee : undefined, depth, held };
}

function place(m: Machine, rule: string, { values, inner, codes }: Sequence): void {
  for (const value of values) m.pushUnboxed(value);
  for (let i = codes.length - 1; i >= 0; i--) m.reduce(rule, codes[i]);
  if (inner === undefined) return;
  m.enter(inner.scope, 0, inner.end, inner.frame);
  place(m, rule, inner.contents);
}
