/**
 * Vectors lane by lane. A vector has no shape of its own, so it is shown in that of the instruction which takes it, or else
 * of the one that made it.
 *
 * @module
 */
import type { AdminInstr } from '../../execution/machine/code.js';
import type { Unboxed } from '../../execution/machine/stack.js';
import { lanes } from '../../execution/numerics/lanes.js';
import type { FieldVal } from '../../execution/runtime.js';
import { showVal } from '../../execution/show.js';
import type { Fixed } from '../../syntax/instruction-table.js';
import { dim } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import type { V128 } from '../../syntax/values.js';
import { showFloat } from '../../text/literals.js';

export interface Reading {
  readonly shape: Shape;
  readonly unsigned: boolean;
}

const integerShapes: Readonly<Record<number, Shape>> = { 8: 'i8x16', 16: 'i16x8', 32: 'i32x4', 64: 'i64x2' };

const isShape = (from: Fixed['from']): from is Shape => from?.includes('x') === true;

function ownReading(instr: AdminInstr): Reading | undefined {
  const { shape, size, form, sx, operator = '' }: Omit<Fixed, 'op'> & { op: string } = instr;
  const own =
    shape ??
    (size && instr.op.startsWith('v') ? integerShapes[form === 'pack' ? 2 * size : size] : undefined);
  return own && { shape: own, unsigned: sx === 'u' || /_u(_|$)/.test(operator) };
}

/** How `instr` reads its operand number `k`, from 0. */
export function operandReading(instr: AdminInstr, k: number): Reading | undefined {
  const own = ownReading(instr);
  if (own === undefined || !('from' in instr) || !isShape(instr.from) || k === 2) return own;
  // Narrowing reads signed lanes, whatever it saturates to.
  return { shape: instr.from, unsigned: own.unsigned && instr.op !== 'vnarrow' };
}

const madeAs = new WeakMap<V128, Reading>();

const vectorIn = (slot: Unboxed | undefined): V128 | undefined =>
  typeof slot === 'object' && slot.type === 'v128' ? slot.value : undefined;

/** Remembers the shape of what `instr` has left on top. A bitwise operator passes on that of the operand which it replaces. */
export function noteResult(
  instr: AdminInstr,
  result: Unboxed | undefined,
  replaced: Unboxed | undefined,
): void {
  const [made, taken] = [vectorIn(result), vectorIn(replaced)];
  if (made === undefined || !instr.op.startsWith('v') || instr.op.startsWith('vstore')) return;
  const own = ownReading(instr) ?? (taken && madeAs.get(taken));
  // A comparison gives a mask, which is no float.
  const mask = own &&
    instr.op === 'vrelop' && { shape: integerShapes[128 / dim(own.shape)]!, unsigned: false };
  if (own) madeAs.set(made, mask || own);
}

/** Such as `i16x8 1 2 3 4 5 6 7 8`; nothing if no shape is known. */
export function showLanes(c: V128, reading = madeAs.get(c)): string | undefined {
  if (reading === undefined) return undefined;
  const { shape, unsigned } = reading;
  const N = 128 / dim(shape);
  const shown = lanes(shape, c).map((lane) => {
    if (shape.startsWith('f') && typeof lane !== 'bigint') return showFloat(N === 32 ? 32 : 64, lane);
    return unsigned && typeof lane !== 'object' ? BigInt.asUintN(N, BigInt(lane)) : lane;
  });
  return `${shape} ${shown.join(' ')}`;
}

/** As `showVal`, but a vector is in its shape. */
export function showShaped(val: FieldVal, reading?: Reading): string {
  const shown = val.type === 'v128' ? showLanes(val.value, reading) : undefined;
  return shown === undefined ? showVal(val) : `(v128.const ${shown})`;
}
