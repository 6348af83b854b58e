/**
 * Functions whose bodies stay in the binary format until someone asks for them. A tree takes many times the memory of
 * its bytes, and most functions of a large module are never called.
 *
 * @module
 */
import type { Expr } from '../syntax/instructions.js';
import type { Func } from '../syntax/modules.js';
import type { Span } from '../syntax/positions.js';
import type { ValType } from '../syntax/types.js';
import type { ExprReader } from './instructions.js';

/** Where a body stands, and the reader of its module. Nothing has looked at those bytes. */
export interface UnreadBody extends Span {
  readonly code: ExprReader;
  readonly func: number | undefined;
}

/** Passes over the body that comes next. */
export function skipBody(code: ExprReader, end: number): UnreadBody {
  const { r } = code;
  return { code, func: r.func, start: r.skip(Math.max(0, end - r.position)), end };
}

/** The tree of a body. Nothing keeps it. */
export function readBody({ code, func, start, end }: UnreadBody): Expr {
  const { r } = code;
  r.position = start;
  r.func = func;
  const body = code.expr();
  return r.position === end
    ? body
    : r.fail('section size mismatch: the body does not fill its function', start);
}

export class DeferredFunc implements Func {
  readonly type: number;
  readonly locals: readonly ValType[];
  declare readonly body: Expr;
  readonly #unread: UnreadBody;
  #body: Expr | undefined;

  /** An own property, so that a copy of the function has it too. */
  static readonly #property = {
    enumerable: true,
    get(this: DeferredFunc): Expr {
      return (this.#body ??= readBody(this.#unread));
    },
  };

  constructor(type: number, locals: readonly ValType[], unread: UnreadBody) {
    this.type = type;
    this.locals = locals;
    this.#unread = unread;
    Object.defineProperty(this, 'body', DeferredFunc.#property);
  }

  get unread(): UnreadBody {
    return this.#unread;
  }
}

/** A function's body for one use. Unlike `func.body`, it does not make a deferred function keep its tree. */
export const transientBody = (func: Func): Expr =>
  func instanceof DeferredFunc ? readBody(func.unread) : func.body;
