/**
 * The loop that applies rules when nobody listens. All in it that is not plain is there for V8's optimiser, and
 * changes nothing but the speed.
 *
 * @module
 */
import type { RuleName } from '../observer.js';
import type { Machine } from './machine.js';

/** A function that returns now and then is optimised whole, which is better than in the middle of its loop. */
const sliceLength = 10_000;

// #region loop
/** Applies rules until `limit` steps have been taken. Answers whether it stopped because none applied. */
function stepUntil(m: Machine, limit: number): boolean {
  let { code, height } = m;
  try {
    for (;;) {
      for (; code.value !== undefined; code = code.next) m.pushUnboxed(code.value);
      height = m.height;
      if (m.steps + code.cost > limit) return false;
      m.code = code.next;
      let rule: RuleName | undefined;
      // A call is inlined only where it has always gone to the same function. So the commonest have a line each.
      const { callSite } = code;
      if (callSite === 1) rule = code.apply(m);
      else if (callSite === 2) rule = code.apply(m);
      else if (callSite === 3) rule = code.apply(m);
      else if (callSite === 4) rule = code.apply(m);
      else if (callSite === 5) rule = code.apply(m);
      else if (callSite === 6) rule = code.apply(m);
      else if (callSite === 7) rule = code.apply(m);
      else if (callSite === 8) rule = code.apply(m);
      else if (callSite === 9) rule = code.apply(m);
      else if (callSite === 10) rule = code.apply(m);
      else rule = code.apply(m);
      if (rule === undefined) return true;
      m.steps += code.cost;
      code = m.code;
    }
  } finally {
    m.code = code;
    m.height = height;
  }
}
// #endregion loop

/** Applies rules while there is fuel. Answers whether it stopped because none applied. */
export function stepUnobserved(m: Machine): boolean {
  do {
    m.moveToYoungGeneration();
    if (stepUntil(m, Math.min(m.stepLimit, m.steps + sliceLength))) return true;
  } while (m.steps < m.stepLimit);
  return false;
}
