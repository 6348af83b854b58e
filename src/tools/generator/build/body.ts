/**
 * The code of one function or constant expression, under construction. There are three ways to add to it:
 * a *value* of a wanted type, a *statement* built around a wanted instruction, and a *use* of the value
 * on top of the stack, which relies on all that its type promises and folds it into a checksum.
 *
 * @module
 */
import type { BlockType, Catch, Instr, Op } from '../../../syntax/instructions.js';
import type { AddrType, FuncType, ResultType, ValType } from '../../../syntax/types.js';
import { i32, i64 } from '../../../syntax/values.js';
import type { Random } from '../random.js';
import type { ProgramConfig } from './config.js';
import { Rank } from './entities.js';
import type { ModuleBuilder } from './module.js';
import { otherAddr } from './types.js';
import type { Types } from './types.js';
import { useValue } from './uses.js';
import { makeMistyped, makeValue } from './values.js';

/** What a branch to a label carries; nothing, where no branch but the one that it was made for may go. */
type Label = ResultType | undefined;

export class Body {
  readonly m: ModuleBuilder;
  readonly config: ProgramConfig;
  readonly random: Random;
  readonly types: Types;
  /** Absent in a constant expression. */
  readonly type: FuncType | undefined;
  /** The innermost sequence that is open. */
  code: Instr[] = [];
  readonly locals: ValType[];
  /** The locals that are certainly set here, and that any code may read and write. */
  readonly live: number[];
  /** Outermost first. */
  readonly labels: Label[];
  rank: Rank;
  /** How many more operands may be more than a constant or a variable. */
  budget = 1;
  /** How many statements enclose this place. */
  nesting = 0;
  /** Whether the next instruction that can trap is to be given operands that make it. */
  trapNext = false;
  /** In a constant expression: whether the module's own globals are out of reach. */
  importsOnly = false;
  readonly #scratch = new Map<ValType, number>();

  constructor(m: ModuleBuilder, type?: FuncType, rank: Rank = Rank.leaf) {
    this.m = m;
    this.config = m.config;
    this.random = m.random;
    this.types = m.types;
    this.type = type;
    this.rank = rank;
    this.locals = [...(type?.params ?? [])];
    this.live = this.locals.map((_, x) => x);
    this.labels = [undefined];
  }

  emit(instr: Instr): void {
    this.code.push(instr);
  }

  declaredLocals(): ValType[] {
    return this.locals.slice(this.type?.params.length);
  }

  addLocal(t: ValType): number {
    return this.locals.push(t) - 1;
  }

  /** Moves the top of the stack to a new local that no other code writes. */
  hold(t: ValType): number {
    const local = this.addLocal(t);
    this.emit({ op: 'local.set', local });
    return local;
  }

  get(local: number): void {
    this.emit({ op: 'local.get', local });
  }

  /** A local for a number that is read again before any other code is made. */
  scratch(t: ValType): number {
    if (!this.#scratch.has(t)) this.#scratch.set(t, this.addLocal(t));
    return this.#scratch.get(t)!;
  }

  /** Whether to go for a trap here. Ask before making the operands. */
  wantsTrap(): boolean {
    const { trapNext } = this;
    this.trapNext = false;
    return trapNext || (this.config.size >= 0.5 && this.random.chance(0.003));
  }

  /** The constant `n`. Unless `operand` is false, it is a place for a mutation. */
  integer(at: AddrType, n: number | bigint, operand = true): void {
    const type = operand && this.config.mutates('operand of another type') ? otherAddr(at) : at;
    this.emit({ op: 'const', ...(type === 'i32' ? i32(Number(n)) : i64(BigInt(n))) });
  }

  /** Code that leaves one value of type `t`. */
  value(t: ValType): void {
    if (this.config.mutates('operand of another type')) makeMistyped(this, this.types.notBelow(t), t);
    else makeValue(this, t);
  }

  values(ts: ResultType): void {
    for (const t of ts) this.value(t);
  }

  /** An i32 that is not zero with about this probability, or a computed one. */
  condition(p: number): void {
    if (p === 0.5 && this.random.chance(0.4)) this.value('i32');
    else this.integer('i32', this.random.chance(p) ? this.random.pick([1, 1, -1, 2, 1 << 31]) : 0);
  }

  /** Consumes a value of type `t`, following references this many deep. */
  use(t: ValType, depth = 1): void {
    useValue(this, t, depth);
  }

  /** Consumes values of these types: each is used, or kept for later code, or both. */
  consume(given: ResultType): void {
    const mutates =
      given.length > 0 && this.nesting === 1 && this.config.mutates('result taken at another type', 0.8);
    const i = mutates ? this.random.below(given.length) : -1;
    const ts = mutates ? given.with(i, this.types.notAbove(given[i]!)) : given;
    for (const t of ts.toReversed()) {
      const keeps = this.config.size >= 0.5 && this.random.chance(0.3);
      if (keeps) this.live.push(this.hold(t));
      else this.use(t);
    }
  }

  /** Code around one instruction of this kind that leaves the stack as it was. */
  statement(op: Op = this.config.someOp()): void {
    const { config, random, budget } = this;
    const row = random.pick(config.instructionSet.rows.get(op) ?? config.instructionSet.rows.get('nop')!);
    this.nesting++;
    this.budget = config.size < 0.5 || this.nesting > 2 ? 0 : random.below(4);
    if (config.instructionSet.weight(op) > 1) this.trapNext ||= random.chance(0.2);
    const results = this.m.make(this, row);
    this.trapNext = false;
    this.consume(results);
    this.budget = budget;
    this.nesting--;
  }

  /** A few statements inside another, fewer the deeper it is. */
  filler(): void {
    if (this.config.size >= 0.5 && this.nesting < 4 && this.random.chance(0.6 / this.nesting))
      this.statement();
  }

  /** Statements, and then the function's results. */
  wholeFunction(statements: number): void {
    const { params, results } = this.type!;
    for (const [x, t] of params.entries()) {
      if (!this.random.chance(0.6)) continue;
      this.get(x);
      this.use(t, this.config.size < 0.5 ? 1 : 0);
    }
    for (let n = statements; n > 0; n--) this.statement();
    this.budget = statements > 0 ? 2 : 0;
    this.values(results);
  }

  blockType(params: ResultType, results: ResultType): BlockType {
    const short = params.length === 0 && results.length <= 1;
    if (short && !(this.config.has('multi-value') && this.random.chance(0.05))) return results[0] ?? null;
    return this.types.signature(params, results);
  }

  /** The sequence that `write` makes under one more label, whose place among the labels it is given. */
  nested(label: Label, write: (place: number) => void): Instr[] {
    const [outer, live] = [this.code, this.live.length];
    const inner: Instr[] = (this.code = []);
    write(this.labels.push(label) - 1);
    this.labels.pop();
    this.live.length = live;
    this.code = outer;
    return inner;
  }

  /** The index by which the label at this place is known here. */
  label(place: number): number {
    return this.labels.length - 1 - place;
  }

  block(results: ResultType, write: (place: number) => void, params: ResultType = []): void {
    this.emit({ op: 'block', blockType: this.blockType(params, results), body: this.nested(results, write) });
  }

  /** An `if` without parameters or results, whose condition is on the stack. */
  when(then: () => void, otherwise?: () => void): void {
    const [body, elseBody] = [this.nested([], then), otherwise ? this.nested([], otherwise) : []];
    this.emit({ op: 'if', blockType: null, body, elseBody });
  }

  tryTable(catches: readonly Catch[], write: () => void): void {
    this.emit({ op: 'try_table', blockType: null, catches, body: this.nested([], write) });
  }

  /** Runs `write`, which makes calls and leaves these types, so that the program still ends. See {@link Rank}. */
  calling(write: () => ResultType): ResultType {
    if (this.rank !== Rank.leaf) return write();
    const global = this.m.register('fuel');
    this.emit({ op: 'global.get', global });
    this.when(() => {
      this.emit({ op: 'global.get', global });
      this.integer('i32', 1, false);
      this.emit({ op: 'binop', type: 'i32', operator: 'sub' });
      this.emit({ op: 'global.set', global });
      this.rank = Rank.outer;
      this.consume(write());
      this.rank = Rank.leaf;
    });
    return [];
  }

  /** Calls a new function that `write` makes, and that no other code calls. */
  callHelper(results: ResultType, write: (callee: Body) => void): void {
    const func = this.m.addFunc(this.types.signature([], results), Rank.outer, (callee) => {
      callee.rank = this.rank;
      callee.nesting = this.nesting + 1;
      callee.budget = Math.min(this.budget, 1);
      callee.trapNext = this.trapNext;
      this.trapNext = false;
      write(callee);
    });
    this.emit({ op: 'call', func });
  }
}
