/**
 * What the incremental check remembers. Code never changes, so "this code, given that stack, leaves those
 * results" stays true once it is shown, and by subsumption it also holds of every stack that matches.
 *
 * @module
 */
import type { Code } from '../execution/machine/code.js';
import type { Frame, Scope } from '../execution/machine/stack.js';
import type { Store } from '../execution/store.js';
import type { Expr, Instr } from '../syntax/instructions.js';
import type { ResultType } from '../syntax/types.js';
import type { Body, Typing } from '../validation/instructions/typing.js';
import { AdminSequence } from './instructions.js';
import { sameTypes } from './interned-contexts.js';
import type { InternedContext } from './interned-contexts.js';

// #region lemma
/** In the context `interned`, with the locals `needs` set, something has the type `params → results`. */
export interface Lemma {
  readonly interned: InternedContext;
  readonly needs: readonly number[];
  readonly params: ResultType;
  readonly results: ResultType;
}
// #endregion lemma

/**
 * Lemmas by what they are about: code up to the end of its sequence, the body of a block, or the premises
 * of a scope. One is noted when work on it begins, so after a failure none can be trusted.
 */
export type Lemmas = WeakMap<Code | Expr | Scope, Lemma>;

/** A lemma keeps a copy of the stack, so none is kept for a taller one. Such code is typed anew each time. */
const tallest = 64;

const noLocals: readonly number[] = [];

/** A sequence that skips what is known, and notes what it finds. */
export class LearningSequence extends AdminSequence {
  private readonly lemmas: Lemmas;
  private readonly interned: InternedContext;
  /** The context inside each block that has been opened, by how many labels it adds. */
  private readonly nested: InternedContext[];
  private needed = noLocals;

  constructor(s: Store, lemmas: Lemmas, interned: InternedContext, frame: Frame, params: ResultType) {
    super(s, interned.contextIn(frame), params);
    this.lemmas = lemmas;
    this.interned = interned;
    this.nested = [interned];
  }

  /** The locals that may be empty and are set at this point. */
  get needs(): readonly number[] {
    const { optional } = this.interned.body;
    if (optional.length === 0) return noLocals;
    const set = optional.filter((x) => this.context.locals[x]?.set);
    const same = set.length === this.needed.length && set.every((x, i) => x === this.needed[i]);
    return same ? this.needed : (this.needed = set);
  }

  /** Whether `code` is known to take the stack at this point to `results`. */
  isKnown(code: Code, results: ResultType): boolean {
    const lemma = this.lemmas.get(code);
    return lemma?.results === results && this.applies(lemma, this.interned) && this.matches(lemma.params);
  }

  /**
   * Notes that `code` takes the stack at this point to `results`. Unreachable code is never run, and needs no
   * note.
   */
  note(code: Code, results: ResultType): void {
    if (this.height > tallest) return;
    const { types, unreachable } = this.stackType;
    const params = code.instr.op === 'end' ? results : types;
    if (!unreachable) this.lemmas.set(code, { interned: this.interned, needs: this.needs, params, results });
  }

  protected override typeOf(instr: Instr): Typing {
    const typing = super.typeOf(instr);
    if (typing.bodies === undefined) return typing;
    const interned = this.here();
    const bodies = typing.bodies.filter((body) => !this.learn(body, interned.within(body.label)));
    return { ...typing, bodies };
  }

  /**
   * The context of the innermost open block. A block is typed in the context around it before it is opened.
   */
  private here(): InternedContext {
    const { labels } = this.context;
    const added = labels.length - this.interned.depth;
    if (added > 0) this.nested[added] = this.nested[added - 1]!.within(labels.at(-1)!);
    return this.nested[added]!;
  }

  /** Notes the type of a body, and answers whether it was known already. */
  private learn({ instrs, params, results }: Body, interned: InternedContext): boolean {
    const lemma = this.lemmas.get(instrs);
    if (
      lemma &&
      this.applies(lemma, interned) &&
      sameTypes(lemma.params, params) &&
      sameTypes(lemma.results, results)
    )
      return true;
    this.lemmas.set(instrs, { interned, needs: this.needs, params, results });
    return false;
  }

  private applies(lemma: Lemma, interned: InternedContext): boolean {
    return lemma.interned === interned && lemma.needs.every((x) => this.context.locals[x]?.set);
  }
}
