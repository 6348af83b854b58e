/**
 * Contexts with an identity. The incremental check remembers that code is well typed in a context, so it
 * needs to know at once whether it is in that context again.
 *
 * @module
 */
import type { Frame } from '../execution/machine/stack.js';
import { sameValType } from '../syntax/defined-types.js';
import type { ResultType } from '../syntax/types.js';
import type { Context, LabelType, LocalType } from '../validation/context.js';
import { declaredLocals, localTypesOf } from './configurations.js';

export const sameTypes = (ts1: ResultType, ts2: ResultType): boolean =>
  ts1 === ts2 || (ts1.length === ts2.length && ts1.every((t, i) => sameValType(t, ts2[i]!)));

/** What all the contexts of one function have in common. */
class FunctionContext {
  readonly context: Context;
  readonly localTypes: ResultType;
  /** The locals that may be empty: all others are set in every typing that is remembered. */
  readonly optional: readonly number[];
  /** The contexts whose labels the context has at the moment, and those labels. */
  readonly path: InternedContext[] = [];
  readonly labels: ResultType[] = [];

  constructor(module: Context, frame: Frame, returns: ResultType | undefined) {
    const locals = localTypesOf(module, frame);
    this.localTypes = declaredLocals(module, frame);
    this.optional = locals.flatMap(({ set }, x) => (set ? [] : [x]));
    this.context = module.with({ locals, labels: this.labels, return: returns });
  }
}

/** A function and a list of labels in it. There is one object for each. */
export class InternedContext {
  readonly body: FunctionContext;
  readonly label: LabelType;
  /** How many labels it has. */
  readonly depth: number;
  private readonly outer: InternedContext | undefined;
  private readonly inner: InternedContext[] = [];

  private constructor(body: FunctionContext, outer: InternedContext | undefined, label: ResultType) {
    this.body = body;
    this.outer = outer;
    this.label = label;
    this.depth = outer === undefined ? 0 : outer.depth + 1;
  }

  /** The context just inside a frame that has only now been made. */
  static of(module: Context, frame: Frame, returns: ResultType | undefined): InternedContext {
    return new InternedContext(new FunctionContext(module, frame, returns), undefined, []);
  }

  /** This context with one more label. */
  within(label: LabelType): InternedContext {
    for (const interned of this.inner)
      if (sameTypes(interned.label, label) && interned.label.flag === label.flag) return interned;
    const interned = new InternedContext(this.body, this, label);
    this.inner.push(interned);
    return interned;
  }

  /** This context with another type for its innermost label. */
  relabelled(label: LabelType): InternedContext {
    return (this.outer ?? this).within(label);
  }

  /**
   * The context, good until that of another context is asked for. Its labels are brought up to date from
   * the last one's, so the cost does not grow with the depth.
   */
  contextIn(frame: Frame): Context {
    const { context, optional, path, labels } = this.body;
    path.length = labels.length = this.depth;
    InternedContext.lay(this);
    if (optional.length === 0) return context;
    const locals: LocalType[] = context.locals.slice();
    for (const x of optional) locals[x] = { set: frame.locals[x] !== undefined, type: locals[x]!.type };
    return context.with({ locals });
  }

  private static lay(interned: InternedContext): void {
    const { path, labels } = interned.body;
    for (let at = interned; at.outer !== undefined && path[at.depth - 1] !== at; at = at.outer) {
      path[at.depth - 1] = at;
      labels[at.depth - 1] = at.label;
    }
  }
}
