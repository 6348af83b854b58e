/**
 * Tells when a thread spins: it comes to a loop in the very state in which it was there before, and the store has not
 * changed since. It will then go round for ever unless another thread changes the store. This is Brent's search for a cycle.
 *
 * @module
 */
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { Frame } from '../../../execution/machine/stack.js';

/** While a frame is the innermost, the frames around it stay as they are. */
interface State {
  readonly loop: Code;
  readonly frame: Frame;
  readonly values: readonly unknown[];
}

/** A loop that keeps changing the store never gets as far as this, and so pays nothing. */
const firstLook = 2;

const valuesOf = (m: Machine): unknown[] => [...m.frame.locals, ...m.operands.slice(0, m.height)];

export class SpinWatch {
  #version = -1;
  #rounds = 0;
  #nextLook = firstLook;
  #seen: State | undefined = undefined;

  /** `m` is about to enter `loop`. `version` counts the changes to the store. */
  spins(m: Machine, { self: loop }: Code, version: number): boolean {
    if (version !== this.#version)
      [this.#version, this.#rounds, this.#nextLook, this.#seen] = [version, 0, firstLook, undefined];
    const { frame } = m;
    const seen = this.#seen;
    if (
      seen?.loop === loop &&
      seen.frame === frame &&
      frame.locals.every((local, x) => local === seen.values[x])
    ) {
      const values = valuesOf(m);
      if (values.length === seen.values.length && values.every((value, i) => value === seen.values[i]))
        return true;
    }
    if (++this.#rounds === this.#nextLook) {
      this.#seen = { loop, frame, values: valuesOf(m) };
      this.#nextLook *= 2;
    }
    return false;
  }
}
