/**
 * What compiled code throws, and the outcome that each comes to where that code was entered.
 *
 * @module
 */
import { Interruption } from '../../../execution/outcomes.js';
import type { Failure, HostResult } from '../../../execution/outcomes.js';
import type { ExnRef } from '../../../execution/runtime.js';
import { trapMessage } from '../../../execution/traps.js';
import type { TrapCode } from '../../../execution/traps.js';

/** A WebAssembly exception in flight: the only thing that a `try_table` catches. */
export class Thrown {
  readonly ref: ExnRef;

  constructor(ref: ExnRef) {
    this.ref = ref;
  }
}

/** Any other early end of a run. It is no `Error`, because nobody needs the host's call stack. */
export class Ended {
  readonly outcome: Failure;

  constructor(outcome: Failure) {
    this.outcome = outcome;
  }
}

/** What a host function threw, kept apart from the errors that stand for traps. */
export class HostError {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

const trapped = (code: TrapCode, element?: bigint): Failure => ({
  kind: 'trapped',
  code,
  message: trapMessage(code, element),
  stack: [],
});

/** `element` is the table index of an indirect call. */
export function trap(code: TrapCode, element?: bigint): never {
  throw new Ended(trapped(code, element));
}

function messageOf(fail: () => unknown): string | undefined {
  try {
    fail();
  } catch (error) {
    if (error instanceof RangeError) return error.message;
  }
  return undefined;
}

/** The language fixes the class of these errors but not their wording, so the host is asked for it. */
const outOfBounds = [0, 2 ** 32, 2 ** 64].map((at) =>
  messageOf(() => new DataView(new ArrayBuffer(0)).getInt8(at)),
);

/** The language does not provide for this error at all. These are the words of V8, JavaScriptCore and SpiderMonkey. */
const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error &&
  (error.message.startsWith('Maximum call stack size') || error.message === 'too much recursion');

/** The outcome that something thrown out of compiled code stands for. Anything else is thrown on. */
export function outcomeOf(thrown: unknown): HostResult {
  if (thrown instanceof Thrown) return { kind: 'threw', exn: thrown.ref.addr };
  if (thrown instanceof Ended || thrown instanceof Interruption) return thrown.outcome;
  if (thrown instanceof RangeError && outOfBounds.includes(thrown.message))
    return trapped('memory-out-of-bounds');
  const error = thrown instanceof HostError ? thrown.error : thrown;
  if (!isStackOverflow(error)) throw error;
  return {
    kind: 'exhausted',
    resource: 'callDepth',
    message: "call stack exhausted: the host's stack is full",
  };
}
