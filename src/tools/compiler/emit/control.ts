/**
 * Blocks and jumps. A block becomes a labelled statement, and a branch `break` or `continue`. The outer
 * blocks of a function that nests too deep for that become cases of one `switch` in a loop, the
 * *dispatcher*: a branch to one sets `pc`, and `handler` says which case takes an exception.
 *
 * @module
 */
import type { BlockInstr, BlockType, Catch, Expr, Instr } from '../../../syntax/instructions.js';
import type { FuncType, ResultType } from '../../../syntax/types.js';
import { resultSlots } from '../support/convention.js';
import type { Emitter } from './emitter.js';
import { signatureOf } from './layout.js';
import { survey } from './nesting.js';
import type { Survey } from './nesting.js';
import { member, unbox } from './values.js';
import { flat, wordsFor } from './words.js';
import type { Words } from './words.js';

interface Frame {
  /** Absent for the function's body. */
  readonly block: BlockInstr | undefined;
  /** The operands below it, and the temporaries that must outlast it. */
  readonly height: number;
  readonly temps: number;
  /** The operands that it starts with; for a loop, the variables that a branch sets. */
  readonly params: readonly Words[];
  /** The variables in which it leaves its results. */
  readonly results: readonly Words[];
  /** In the dispatcher: the case of its label, and of its `else` or its catch clauses. */
  readonly cases: { readonly label: number; readonly other: number } | undefined;
  /** In the dispatcher: the case that takes an exception thrown inside it, or 0. */
  readonly handler: number;
  /** Whether it is, or is inside, a loop or a function that makes no call. */
  readonly inLeaf: boolean;
  contents: Expr;
  next: number;
  inElse: boolean;
}

const heads = { block: '', loop: 'for(;;)', try_table: 'try' } as const;

const goTo = (target: number): string => `pc=${target};continue dispatch;`;

export class Control {
  /** The function's own index, if it has one, and its type. */
  readonly self: number | undefined;
  readonly type: FuncType;
  /** Whether it makes a tail call to itself, and whether to anything else. */
  restarts = false;
  bounces = false;

  readonly #e: Emitter;
  readonly #frames: Frame[];
  readonly #survey: Survey;
  readonly #hasHandlers: boolean;
  #cases = 1;
  #reachable = true;

  constructor(e: Emitter, self: number | undefined, type: FuncType, body: Expr, deepest: number) {
    this.#e = e;
    this.self = self;
    this.type = type;
    this.#survey = survey(body, deepest);
    this.#hasHandlers = [...this.#survey.tall].some(({ op }) => op === 'try_table');
    // prettier-ignore
    this.#frames = [{
      block: undefined, height: 0, temps: 0, params: [], results: [], cases: undefined, handler: 0,
      inLeaf: this.#survey.isLeaf, contents: body, next: 0, inElse: false,
    }];
  }

  /** The next instruction that can be reached, once the blocks that end before it are closed. */
  next(): Instr | undefined {
    while (this.#frames.length > 0) {
      const frame = this.#frame(0);
      if (this.#e.height === frame.height) this.#e.temps = frame.temps;
      if (this.#reachable && frame.next < frame.contents.length) return frame.contents[frame.next++];
      this.#endSequence(frame);
    }
    return undefined;
  }

  get inLeaf(): boolean {
    return this.#frame(0).inLeaf;
  }

  /** Control does not go on after the statement that was emitted last. */
  stop(): void {
    this.#reachable = false;
  }

  /** The function's statements, inside the dispatcher if it needs one. */
  around(statements: string): string {
    if (this.#survey.tall.size === 0) return statements;
    const cases = `switch(pc){case 0:\n${statements}\n}`;
    if (!this.#hasHandlers) return `dispatch:for(var pc=0;;)${cases}`;
    const caught = `if(handler===0||!(e instanceof ${this.#e.use('Thrown')}))throw e;thrown=e;pc=handler;`;
    return `dispatch:for(var pc=0,handler=0,thrown;;)try{${cases}}catch(e){${caught}}`;
  }

  enter(block: BlockInstr): void {
    const e = this.#e;
    const test = block.op === 'if' ? e.popTest() : '';
    const type = this.#typeOf(block.blockType);
    // The contents may or may not write a local, so nothing that is pending may depend on one.
    e.settle();
    let params = e.popMany(type.params.length);
    if (block.op === 'loop') {
      const operands = params;
      params = this.#variables(type.params);
      e.assign(flat(params), flat(operands));
    }
    const results = this.#variables(type.results);
    const hasOther = block.op === 'if' || block.op === 'try_table';
    const cases = this.#survey.tall.has(block)
      ? { label: this.#cases++, other: hasOther ? this.#cases++ : 0 }
      : undefined;
    const handler = block.op === 'try_table' && cases !== undefined ? cases.other : this.#frame(0).handler;
    const name = this.#name(-1);
    // prettier-ignore
    this.#frames.push({
      block, height: e.height, temps: e.temps, params, results, cases, handler,
      inLeaf: this.inLeaf || this.#survey.leafLoops.has(block), contents: block.body, next: 0, inElse: false,
    });
    e.pushAll(params);
    if (cases === undefined) {
      const head = block.op === 'if' ? `if(${test})` : heads[block.op];
      e.emit(`${name}:${head}{`);
    } else if (block.op === 'loop') this.#place(cases.label);
    else if (block.op === 'if') e.statements.push(`if(!(${test})){`, goTo(cases.other), '}');
    else if (block.op === 'try_table') e.emit(`handler=${handler};`);
  }

  /** How many operands a branch to label `l` takes along. */
  arity(l: number): number {
    const { block, params, results } = this.#frame(l);
    return (block === undefined ? this.type.results : block.op === 'loop' ? params : results).length;
  }

  /** Emits a branch to label `l` with these operands. */
  branch(l: number, operands: readonly Words[]): void {
    const e = this.#e;
    const { block, params, results, cases } = this.#frame(l);
    if (block === undefined) return this.leave(operands);
    if (block.op === 'loop') e.assignAtOnce(flat(params), flat(operands));
    else e.assign(flat(results), flat(operands));
    if (cases !== undefined) e.emit(goTo(cases.label));
    else e.emit(`${block.op === 'loop' ? 'continue' : 'break'} ${this.#name(l)};`);
  }

  /** Emits a return with these results. */
  leave(operands: readonly Words[]): void {
    const e = this.#e;
    const words = flat(operands);
    const slots = resultSlots(this.type.results);
    for (let k = 1; k < words.length; k++) e.emit(`${e.use(slots[k]!)}[${k}]=${words[k]};`);
    e.emit(words.length === 0 ? 'return;' : `return ${words[0]};`);
  }

  #frame(l: number): Frame {
    return this.#frames[this.#frames.length - 1 - l]!;
  }

  #name(l: number): string {
    return `b${this.#frames.length - 1 - l}`;
  }

  #typeOf(bt: BlockType | FuncType): Pick<FuncType, 'params' | 'results'> {
    if (typeof bt === 'number') return signatureOf(this.#e.layout, bt);
    if (typeof bt === 'object' && bt !== null && 'params' in bt) return bt;
    return { params: [], results: bt === null ? [] : [bt] };
  }

  #variables(types: ResultType): Words[] {
    const variables: Words[] = [];
    for (const type of types) variables.push(wordsFor(type, () => this.#e.temp()));
    return variables;
  }

  /** Starts a case of the dispatcher, in the innermost frame. */
  #place(target: number): void {
    this.#e.emit(`case ${target}:${this.#hasHandlers ? `handler=${this.#frame(0).handler};` : ''}`);
  }

  #endSequence(frame: Frame): void {
    const e = this.#e;
    const { block, cases, params, results } = frame;
    if (block === undefined) {
      if (this.#reachable) this.leave(e.popMany(this.type.results.length));
      this.#frames.pop();
      return;
    }
    if (this.#reachable) e.assign(flat(results), flat(e.popMany(results.length)));
    e.truncate(frame.height);
    e.temps = frame.temps;
    this.#reachable = true;
    const hasElse =
      block.op === 'if' && (block.elseBody.length > 0 || params.length > 0 || cases !== undefined);
    if (hasElse && !frame.inElse) {
      e.emit(cases === undefined ? '}else{' : goTo(cases.label));
      if (cases !== undefined) this.#place(cases.other);
      frame.contents = block.elseBody;
      frame.next = 0;
      frame.inElse = true;
      e.pushAll(params);
    } else {
      this.#frames.pop();
      if (cases === undefined) this.#closeStatement(block);
      else this.#closeCases(block, cases);
      e.pushAll(results);
    }
  }

  #closeStatement(block: BlockInstr): void {
    const e = this.#e;
    if (block.op === 'try_table') {
      e.emit(`}catch(thrown){if(!(thrown instanceof ${e.use('Thrown')}))throw thrown;`);
      this.#catches(block.catches);
      e.emit('throw thrown;');
    }
    e.emit(block.op === 'loop' ? 'break}' : '}');
  }

  #closeCases(block: BlockInstr, cases: NonNullable<Frame['cases']>): void {
    if (block.op === 'try_table') {
      this.#e.emit(goTo(cases.label));
      this.#place(cases.other);
      this.#catches(block.catches);
      // A host's `throw` may cost as much as the function is long.
      const { handler } = this.#frame(0);
      this.#e.emit(handler === 0 ? 'throw thrown;' : goTo(handler));
    }
    if (block.op !== 'loop') this.#place(cases.label);
  }

  /** Tries the clauses on the variable `thrown`. Their labels count from outside the `try_table`. */
  #catches(catches: readonly Catch[]): void {
    const e = this.#e;
    for (const clause of catches) {
      const tagged = 'tag' in clause;
      e.emit(tagged ? `if(thrown.ref.addr.tag===${member(e, 'tags', clause.tag)}){` : '{');
      const types = tagged ? signatureOf(e.layout, e.layout.tags[clause.tag]!.type).params : [];
      const operands = types.map((type, k) => unbox(e, type, `thrown.ref.addr.fields[${k}]`));
      if (clause.kind === 'catch_ref' || clause.kind === 'catch_all_ref') operands.push(['thrown.ref']);
      this.branch(clause.label, operands);
      e.emit('}');
    }
  }
}
