/**
 * The bytes that a step is about to touch. Where an observer listens, a bulk instruction comes down to such steps.
 *
 * @module
 */
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { MemInst } from '../../../execution/runtime.js';
import { accessWidth, addedRowOf, rowArity } from '../../../syntax/instruction-table.js';
import type { Row } from '../../../syntax/instruction-table.js';

export interface Access {
  readonly mem: MemInst;
  readonly address: number;
  readonly width: number;
  readonly kind: NonNullable<Row['access']>;
  readonly atomic: boolean;
}

/** Nothing for a step that is no access, or that is out of bounds. */
export function accessOf(m: Machine, { instr, module }: Code): Access | undefined {
  if (!('offset' in instr)) return undefined;
  const [mem, i] = [module.mems[instr.mem], m.peekUnboxed(rowArity(instr)[0] - 1)];
  const address =
    (typeof i === 'bigint' ? Number(BigInt.asUintN(64, i)) : Number(i) >>> 0) + Number(instr.offset);
  const [width, added] = [accessWidth(instr), addedRowOf(instr)?.access];
  if (mem === undefined || address + width > mem.bytes.length) return undefined;
  return {
    mem,
    address,
    width,
    kind: added ?? (instr.op.includes('store') ? 'store' : 'load'),
    atomic: added !== undefined,
  };
}

export const reads = ({ kind }: Access): boolean => kind !== 'store' && kind !== 'notify';
