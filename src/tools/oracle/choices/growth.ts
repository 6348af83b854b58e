/**
 * The taints that growth leaves. The standard lets `memory.grow` and `table.grow` fail at any time, and
 * an engine may grant what vdash's caps refuse.
 *
 * @module
 */
import type { Allowed } from '../../../execution/choices/numeric.js';
import { exactly } from '../../../execution/choices/numeric-allowed.js';
import type { StaticState } from '../../../execution/machine/code.js';
import type { MemInst, TableInst } from '../../../execution/runtime.js';
import { maximumOf, sizeOf } from './shadows.js';
import type { Shadow } from './shadows.js';
import type { Taint } from './taint.js';

/**
 * Widens the sizes that an engine may have after an attempt to grow, and gives the taint of its result.
 * The new cells need no taint of their own, as they lie beyond the least of those sizes.
 */
export function openGrowth(
  inst: MemInst | TableInst,
  shadow: Shadow,
  delta: number,
  site: StaticState,
): Taint | undefined {
  const [size, maximum] = [sizeOf(inst), maximumOf(inst)];
  const { least, most, taint } = shadow.extent ?? { least: size, most: size, taint: undefined };
  if (least + delta > maximum) return undefined;
  const cause: Taint = taint ?? { choice: 'growth', origin: site };
  if (delta > 0) shadow.extent = { least, most: Math.min(most + delta, maximum), taint: cause };
  if (taint !== undefined) return taint;
  const type = inst.type.addr;
  const alternatives = [size, -1].map((i) => exactly(type === 'i32' ? i | 0 : BigInt(i)));
  const lanes: Allowed[] = [{ kind: 'either', alternatives }];
  return { ...cause, allowed: { type, lanes, variants: [lanes] } };
}
