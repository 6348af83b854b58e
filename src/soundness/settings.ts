/**
 * Contexts with an identity. The incremental check remembers that code is well typed in a context, so it
 * needs to know at once whether it is in that context again.
 *
 * @module
 */
import type { Frame } from '../execution/machine/stack.js';
import { sameValType } from '../syntax/defined-types.js';
import type { ResultType } from '../syntax/types.js';
import type { Context, LocalType } from '../validation/context.js';
import { declaredLocals, localTypesOf } from './configurations.js';

export const sameTypes = (ts1: ResultType, ts2: ResultType): boolean =>
  ts1 === ts2 || (ts1.length === ts2.length && ts1.every((t, i) => sameValType(t, ts2[i]!)));

/** What all the settings of one function have in common. */
class Body {
  readonly context: Context;
  readonly localTypes: ResultType;
  /** The locals that may be empty: all others are set in every typing that is remembered. */
  readonly optional: readonly number[];
  /** The settings whose labels the context has at the moment, and those labels. */
  readonly path: Setting[] = [];
  readonly labels: ResultType[] = [];

  constructor(module: Context, frame: Frame, returns: ResultType | undefined) {
    const locals = localTypesOf(module, frame);
    this.localTypes = declaredLocals(module, frame);
    this.optional = locals.flatMap(({ set }, x) => (set ? [] : [x]));
    this.context = module.with({ locals, labels: this.labels, return: returns });
  }
}

/** A function and a list of labels in it. There is one object for each. */
export class Setting {
  readonly body: Body;
  readonly label: ResultType;
  /** How many labels it has. */
  readonly depth: number;
  private readonly outer: Setting | undefined;
  private readonly inner: Setting[] = [];

  private constructor(body: Body, outer: Setting | undefined, label: ResultType) {
    this.body = body;
    this.outer = outer;
    this.label = label;
    this.depth = outer === undefined ? 0 : outer.depth + 1;
  }

  /** The setting just inside a frame that has only now been made. */
  static of(module: Context, frame: Frame, returns: ResultType | undefined): Setting {
    return new Setting(new Body(module, frame, returns), undefined, []);
  }

  /** This setting with one more label. */
  within(label: ResultType): Setting {
    for (const setting of this.inner) if (sameTypes(setting.label, label)) return setting;
    const setting = new Setting(this.body, this, label);
    this.inner.push(setting);
    return setting;
  }

  /**
   * The context, good until that of another setting is asked for. Its labels are brought up to date from
   * the last one's, so the cost does not grow with the depth.
   */
  contextIn(frame: Frame): Context {
    const { context, optional, path, labels } = this.body;
    path.length = labels.length = this.depth;
    Setting.lay(this);
    if (optional.length === 0) return context;
    const locals: LocalType[] = context.locals.slice();
    for (const x of optional) locals[x] = { set: frame.locals[x] !== undefined, type: locals[x]!.type };
    return context.with({ locals });
  }

  private static lay(setting: Setting): void {
    const { path, labels } = setting.body;
    for (let at = setting; at.outer !== undefined && path[at.depth - 1] !== at; at = at.outer) {
      path[at.depth - 1] = at;
      labels[at.depth - 1] = at.label;
    }
  }
}
