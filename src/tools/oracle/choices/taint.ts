/**
 * A value is tainted if an open choice has had a part in it. Its taint says that
 * a conforming engine may hold another value than vdash does, and why.
 *
 * @module
 */
import type { OpenResult } from '../../../execution/choices/numeric.js';
import type { StaticState } from '../../../execution/machine/code.js';
import type { NumericInstr, VectorInstr } from '../../../syntax/instructions.js';
import { size } from '../../../syntax/types.js';
import type { Num, Vec } from '../../../syntax/values.js';

/** Values, lane by lane. A number counts as a single lane. */
export type ValueSet = Omit<OpenResult, 'cause'>;

export interface Taint {
  /** What was left open. With the last three vdash gave up a run that an engine may have finished. */
  readonly choice: 'nan' | 'relaxed' | 'growth' | 'race' | 'fuel' | 'exhaustion' | 'cap';
  /** The instruction that had the choice, if one did. */
  readonly origin?: StaticState;
  /** What the value may be, for as long as that is known. */
  readonly allowed?: ValueSet;
  /** The instruction at which it ceased to be known. */
  readonly leak?: StaticState;
}

export type Computation = Exclude<NumericInstr | VectorInstr, { op: 'const' | 'vconst' }>;

export interface Operand {
  readonly value: Num | Vec;
  readonly taint: Taint | undefined;
}

/** The taint of something of which nothing is known, because `site` made it from a tainted value. */
export function leaked(taint: Taint, site?: StaticState): Taint {
  if (taint.allowed === undefined) return taint;
  const { allowed: _, ...cause } = taint;
  return site === undefined ? cause : { leak: site, ...cause };
}

/** Whether byte `k` of a tainted value may differ from vdash's. */
export function isOpenByte({ allowed }: Taint, k: number): boolean {
  return allowed?.lanes[Math.floor((8 * k) / size(allowed.type))]?.kind !== 'exactly';
}
