/**
 * The algorithm that types instruction sequences, after the standard's appendix: one pass, with a stack
 * of operand types and a stack of open blocks. Each instruction's rule yields its principal type, and
 * {@link Sequence.apply} is the one routine that applies such a type.
 *
 * @module
 */
import { sameValType } from '../../syntax/defined-types.js';
import { admitParts } from '../../syntax/heap.js';
import { checkLimit } from '../../syntax/implementation-limits.js';
import { addedRowOf } from '../../syntax/instruction-table.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import { showResultType } from '../../syntax/show.js';
import type { ResultType, ValType } from '../../syntax/types.js';
import type { Context, InstrType, LocalType } from '../context.js';
import type { StackType } from '../observer.js';
import { showInstrGoal, showInstrsGoal } from '../subjects.js';
import { flawOf } from './forms.js';
import { arrow, none } from './typing.js';
import type { Operands, Typing } from './typing.js';

/** A block instruction whose bodies are being checked, and what to go back to afterwards. */
interface OpenBlock {
  readonly instr: Instr;
  readonly rule: string;
  readonly typing: Typing;
  /** Which body is being checked. */
  body: number;
  readonly setsBefore: number;
  readonly outer: {
    readonly instrs: Expr;
    readonly next: number;
    readonly floor: number;
    readonly unreachable: boolean;
  };
}

/** In a requirement `bot` stands for a type that the rule would have taken from the stack. */
const showRequired = (ts: ResultType, C: Context): string =>
  showResultType(ts, C.proof.names).replace(/(?<=[[ ])bot(?=[\] )])/g, '_');

/**
 * The typing of one sequence, from left to right.
 *
 * @absorbs Instrs_ok/empty `C ⊢ ε : ε → ε`. A new sequence has the stack that it was given, which is `ε → ε` under a
 *   frame.
 * @absorbs Instrs_ok/instr `C ⊢ instr : t1* →x* t2*` if `Instr_ok`. Each instruction is typed by its own rule, and that
 *   type is applied to the stack.
 * @absorbs Instrs_ok/seq `C ⊢ instr1* instr2* : t1* →(x1* x2*) t3*` if `C ⊢ instr1* : t1* →x1* t2*`,
 *   `(C.locals[x1] = init t)*` and `with_locals(C, x1*, (set t)*) ⊢ instr2* : t2* →x2* t3*`. The stack and the locals
 *   that one instruction leaves are what the next one meets. Any way to split a sequence gives the same, so it is split
 *   after each instruction.
 * @absorbs Instrs_ok/sub `C ⊢ instr* : it2` if `C ⊢ instr* : it1`, `C ⊢ it1 <: it2` and `C ⊢ it2 : ok`. Subsumption is
 *   used in two places only: an instruction's operands may be subtypes of its parameters, and what a block leaves of
 *   its results. Since each rule yields a principal type, using it anywhere else would only forget something.
 * @absorbs Instrs_ok/frame `C ⊢ instr* : t* t1* →x* t* t2*` if `C ⊢ instr* : t1* →x* t2*` and `C ⊢ t* : ok`. An
 *   instruction touches only the top of the stack, and whatever lies below stays. It is valid because valid
 *   instructions put it there.
 */
export class Sequence implements Operands {
  /** The context at this point: it has the labels of the open blocks, and knows which locals are set. */
  context: Context;
  /** The context's own list, which {@link run} lengthens and puts back: a copy would cost the depth. */
  private readonly labels: ResultType[];
  /** A copy of the context's locals, made when the first one is set. */
  private locals: LocalType[] | undefined = undefined;
  private readonly stack: ValType[];
  /** How many operands belong to the blocks around the innermost. */
  private floor = 0;
  private unreachable = false;
  /** How many operands have been framed. */
  private framed = 0;
  /** The locals that were unset at the start and are now set, in the order in which they became so. */
  private readonly sets: number[] = [];
  private position = 0;

  constructor(C: Context, params: ResultType) {
    this.context = C;
    // It is as it was by the time that anyone else can look at it.
    this.labels = C.labels as ResultType[];
    this.stack = params.slice();
  }

  peek(depth: number): ValType {
    const at = this.stack.length - 1 - depth;
    return at >= this.floor ? this.stack[at]! : 'bot';
  }

  /** How many operands the innermost block has. */
  get height(): number {
    return this.stack.length - this.floor;
  }

  get stackType(): StackType {
    return { types: this.stack.slice(this.floor), unreachable: this.unreachable };
  }

  /** Takes an instruction's operands and leaves its results. `rule` is blamed if the operands do not fit. */
  apply(typing: Typing, rule: string): void {
    this.pop(typing, rule);
    this.push(typing);
  }

  /** The premise `C ⊢ expr : ε → results` of a whole expression. */
  check(expr: Expr, results: ResultType): void {
    const { proof, return: inFunction } = this.context;
    if (proof.heard) this.announce(expr, arrow(none, results));
    this.run(expr);
    this.finish(results, 'Expr_ok', inFunction ? 'function' : 'expression');
    proof.leave(true);
    this.tell();
    proof.position = -1;
  }

  /** Types `instrs`, with all the blocks in them. */
  run(instrs: Expr): void {
    const { length } = this.labels;
    try {
      this.walk(instrs);
    } finally {
      while (this.labels.length > length) this.labels.pop();
    }
  }

  private walk(instrs: Expr): void {
    const { proof } = this.context;
    const open: OpenBlock[] = [];
    let next = 0;
    for (;;) {
      proof.position = this.position++;
      let block: OpenBlock | undefined;
      if (next < instrs.length) {
        const instr = instrs[next++]!;
        const typing = proof.heard ? this.heardTypeOf(instr) : this.typeOf(instr);
        const rule = proof.concluded;
        this.pop(typing, rule);
        if (typing.bodies === undefined) {
          this.conclude(typing);
          continue;
        }
        const outer = { instrs, next, floor: this.floor, unreachable: this.unreachable };
        block = { instr, rule, typing, body: 0, setsBefore: this.sets.length, outer };
        admitParts(1);
        open.push(block);
        this.floor = this.stack.length;
      } else {
        if (open.length === 0) return;
        block = open[open.length - 1]!;
        this.leaveBody(block);
      }

      const body = block.typing.bodies?.[block.body];
      if (body === undefined) {
        ({ instrs, next, floor: this.floor, unreachable: this.unreachable } = block.outer);
        open.pop();
        this.conclude(block.typing);
      } else {
        ({ instrs } = body);
        next = 0;
        this.labels.push(body.label);
        this.unreachable = false;
        if (proof.heard) this.announce(instrs, body);
        this.push(arrow(none, body.params));
        this.tell();
      }
    }
  }

  /** Whether the operands of the innermost block are `ts`, or subtypes of them, and no more. */
  matches(ts: ResultType): boolean {
    const { height } = this;
    if (height === ts.length && this.topIs(ts)) return true;
    return this.subsumes(arrow(none, this.top(Math.max(height, ts.length))), arrow(none, ts));
  }

  /** Checks that the innermost block leaves `results`. `what` is ending, by `rule`. */
  finish(results: ResultType, rule: string, what: string): void {
    if (!this.matches(results)) this.refuse(rule, what, results, this.height);
  }

  /** Tells the observer that the sequence `instrs` is to have the type `it`. */
  private announce(instrs: Expr, it: InstrType): void {
    const rule =
      instrs.length === 0 ? 'Instrs_ok/empty' : instrs.length === 1 ? 'Instrs_ok/instr' : 'Instrs_ok/seq';
    this.context.proof.enter('Instrs_ok', showInstrsGoal(instrs, it), rule);
  }

  /** Tells the observer what is on the stack. */
  private tell(): void {
    const { proof } = this.context;
    if (proof.observer?.stack === undefined) return;
    const { place } = proof;
    if (place !== undefined) proof.observer.stack(place, () => this.stackType);
  }

  /** The judgment `Instr_ok`: the rule for this kind of instruction is selected once for each book. */
  protected typeOf(instr: Instr): Typing {
    const C = this.context;
    const { entry, rule } = C.book.instrRule(instr.op);
    const flaw = C.proof.wellFormed || entry === 'Instr_ok' ? undefined : flawOf(instr, C.book.rows);
    return flaw === undefined ? rule(C, instr, this) : C.by(entry, () => C.fail(flaw));
  }

  /** The goal stays open until the instruction's operands and bodies have been checked too. */
  private heardTypeOf(instr: Instr): Typing {
    const { proof, book } = this.context;
    const goal = proof.enter(book.instrRule(instr.op).entry, showInstrGoal(instr));
    const typing = this.typeOf(instr);
    goal.show = showInstrGoal(instr, typing);
    return typing;
  }

  private conclude(typing: Typing): void {
    this.push(typing);
    const { proof } = this.context;
    if (proof.observer === undefined) return;
    proof.leave(true);
    this.tell();
  }

  private leaveBody(block: OpenBlock): void {
    const { instr, rule, typing } = block;
    const { results } = typing.bodies![block.body++]!;
    const noElse = instr.op === 'if' && block.body === 2 && instr.elseBody.length === 0;
    // The tests of added blocks have the wording that the reference interpreter gives to all.
    const byCount = this.height > results.length ? 'block' : 'instruction';
    this.finish(results, rule, noElse ? 'if without else' : addedRowOf(instr) ? byCount : instr.op);
    this.cut(this.floor);
    this.labels.pop();
    while (this.sets.length > block.setsBefore) this.mark(this.sets.pop()!, false);
    this.context.proof.leave(true);
  }

  private pop({ params, results }: Typing, rule: string): void {
    const count = Math.min(params.length, this.height);
    if (count < params.length || !this.topIs(params)) {
      if (!this.subsumes(arrow(params, results), arrow(this.top(params.length), results)))
        this.refuse(rule, 'instruction', params, count);
    }
    this.cut(this.stack.length - count);
    if (!this.context.book.standardValidity) this.frame();
  }

  /** The premises of `Instrs_ok/sub`. */
  private subsumes(it1: InstrType, it2: InstrType): boolean {
    const C = this.context;
    if (!C.rules.Instrtype_sub(C, it1, it2)) return false;
    C.implied('Instrtype_ok', it2);
    return true;
  }

  /** The premise of `Instrs_ok/frame`, which may be used for one operand at a time. Each is asked about once. */
  private frame(): void {
    for (const t of this.stack.slice(Math.max(this.framed, this.floor)))
      this.context.implied('Resulttype_ok', [t]);
    this.framed = this.stack.length;
  }

  private push({ results, sets, diverges }: Typing): void {
    if (diverges) {
      this.cut(this.floor);
      this.unreachable = true;
    }
    for (let i = 0; i < results.length; i++) this.stack.push(results[i]!);
    if (results.length > 1) checkLimit('operands on the stack', this.stack.length);
    if (sets === undefined) return;
    for (const x of sets) {
      if (this.context.locals[x]?.set !== false) continue;
      this.mark(x, true);
      this.sets.push(x);
    }
  }

  /** @def $with_locals */
  private mark(x: number, set: boolean): void {
    if (this.locals === undefined) {
      this.locals = this.context.locals.slice();
      this.context = this.context.with({ locals: this.locals });
    }
    this.locals[x] = { set, type: this.locals[x]!.type };
  }

  private cut(height: number): void {
    while (this.stack.length > height) this.stack.pop();
    if (this.framed > height) this.framed = height;
  }

  /** Whether the topmost operands have these very types, so that no subsumption is needed. */
  private topIs(ts: ResultType): boolean {
    if (!this.context.book.standardMatching) return ts.length === 0;
    const base = this.stack.length - ts.length;
    for (let i = 0; i < ts.length; i++) {
      const t = this.stack[base + i]!;
      if (t !== ts[i] && !sameValType(t, ts[i]!)) return false;
    }
    return true;
  }

  /**
   * The topmost `n` operands, or as many as there are. Unreachable code has as many as it likes, of type
   * `bot`.
   */
  private top(n: number): ResultType {
    const present = this.stack.slice(Math.max(this.floor, this.stack.length - n));
    return this.unreachable ? new Array<ValType>(n - present.length).fill('bot').concat(present) : present;
  }

  private refuse(rule: string, what: string, required: ResultType, count: number): never {
    const C = this.context;
    const found = showResultType(this.stack.slice(this.stack.length - count), C.proof.names);
    C.proof.rule = rule;
    return C.fail(`type mismatch: ${what} requires ${showRequired(required, C)} but stack has ${found}`);
  }
}
