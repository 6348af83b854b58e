/**
 * The loop that applies rules when nobody listens. Where it comes often, it takes several steps as one
 * superinstruction, which changes nothing but the speed.
 *
 * @module
 */
import { ampleFuel, fuse } from '../fusion/fuse.js';
import type { Machine } from './machine.js';

/** A function that returns now and then is optimised whole, which is better than in the middle of its loop. */
const sliceLength = 10_000;

// #region loop
/** Applies rules until at least `limit` steps have been taken. Answers whether it stopped because none applied. */
function stepUntil(m: Machine, limit: number): boolean {
  const fuseUntil = Math.min(limit, m.stepLimit - ampleFuel);
  const { stepsBeforeFusing } = m.store;
  let { code, height } = m;
  try {
    for (;;) {
      height = m.height;
      if (code.fused === undefined && code.visits++ === stepsBeforeFusing) code.fused = fuse(code);
      const next =
        code.fused !== undefined && m.steps < fuseUntil ? code.fused(m.frame.locals, m) : undefined;
      if (next !== undefined) {
        code = next;
        continue;
      }
      if (m.steps >= limit && code.cost !== 0) return false;
      m.code = code.next;
      if (code.apply(m) === undefined) return true;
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
