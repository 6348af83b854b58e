/**
 * The three error classes, and the errors that stand for a run that did not return.
 *
 * @module
 */
import type { Deadlocked, Exhausted, Stuck, Trapped } from '../execution/outcomes.js';

/** A constructor like `TypeError`: it can be called with `new` or without, and can be extended. */
export interface NativeErrorConstructor {
  readonly prototype: Error;
  new (message?: string, options?: ErrorOptions): Error;
  (message?: string, options?: ErrorOptions): Error;
}

function nativeError(name: string): NativeErrorConstructor {
  function constructor(...args: unknown[]): Error {
    return Reflect.construct(Error, args, new.target ?? constructor);
  }
  const hidden = (value: unknown): PropertyDescriptor => ({ value, writable: true, configurable: true });
  const prototype: unknown = Object.create(Error.prototype, {
    constructor: hidden(constructor),
    name: hidden(name),
    message: hidden(''),
  });
  Object.setPrototypeOf(constructor, Error);
  Object.defineProperties(constructor, {
    name: { value: name },
    length: { value: 1 },
    prototype: { value: prototype, writable: false },
  });
  // TypeScript has no way to declare a function that is both called and constructed.
  return constructor as NativeErrorConstructor;
}

/** A module is malformed, invalid or past a limit. */
export const CompileError = /* @__PURE__ */ nativeError('CompileError');
/** The imports do not fit the module. */
export const LinkError = nativeError('LinkError');
/** A trap. One that vdash throws also has the trap's `code`. */
export const RuntimeError = nativeError('RuntimeError');

const uncatchable = new WeakSet<object>();

/** The error for a trap, for exhaustion or a deadlock, or for a machine that an amendment has left without a rule. */
export function errorFor(outcome: Trapped | Exhausted | Stuck | Deadlocked): Error {
  const { kind, message } = outcome;
  const error =
    kind === 'exhausted'
      ? new RangeError(message)
      : new RuntimeError(kind === 'stuck' ? `stuck: ${message}` : message);
  if (outcome.kind === 'trapped')
    Object.defineProperty(error, 'code', { value: outcome.code, writable: true, configurable: true });
  uncatchable.add(error);
  return error;
}

let overflow: Error | undefined;

/** The language does not say what a full stack throws, so the host is asked, once. */
function stackOverflow(): Error {
  const descend = (): number => descend() + 1;
  try {
    if (overflow === undefined) descend();
  } catch (error) {
    if (error instanceof Error) overflow = error;
  }
  return overflow ?? new RangeError();
}

/** Whether something that JavaScript threw passes every handler: a trap stays a trap on its way through the host. */
export function isUncatchable(thrown: unknown): boolean {
  if (!(thrown instanceof Error)) return false;
  if (uncatchable.has(thrown)) return true;
  if (!(thrown instanceof RangeError) && thrown.name !== 'InternalError') return false;
  return thrown.message === stackOverflow().message;
}
