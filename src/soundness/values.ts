/**
 * The typing of values as the soundness check needs it. The rules themselves belong to execution, whose
 * casts use them.
 *
 * @module
 */
import { box } from '../execution/machine/stack.js';
import type { Unboxed } from '../execution/machine/stack.js';
import { isPacked, isRef } from '../execution/runtime.js';
import type { AnyInst, FieldVal, Val } from '../execution/runtime.js';
import { showVal } from '../execution/show.js';
import type { Store } from '../execution/store.js';
import { leastRefType, sameRef, valOk } from '../execution/values.js';
import { showValType } from '../syntax/show.js';
import { isPackType, isRefType, size } from '../syntax/types.js';
import type { StorageType, ValType } from '../syntax/types.js';
import { sameBits } from '../syntax/values.js';
import type { Context } from '../validation/context.js';
import { isRepresentation } from '../validation/instructions/forms.js';

/** Whether a number is in the range of its type, as the abstract syntax demands. */
function inRange(fv: FieldVal): boolean {
  if (isPacked(fv)) return fv.value === fv.value >>> 0 && fv.value < 2 ** size(fv.type);
  return isRef(fv) || isRepresentation(fv.type, fv.value);
}

/** `s ⊢ val : t`, for a value as the machine holds it. This is asked of every operand at every step. */
export function unboxedOk(s: Store, held: Unboxed, t: ValType): boolean {
  if (s.rules.Val_ok !== valOk) return inRange(box(held)) && s.rules.Val_ok(s, box(held), t);
  if (typeof held === 'number') return t === 'i32' && (held | 0) === held;
  if (typeof held === 'bigint') return t === 'i64' && BigInt.asIntN(64, held) === held;
  return isRef(held) ? isRefType(t) && s.rules.Ref_ok(s, held, t) : held.type === t && inRange(held);
}

/** Refuses a value that is not of its type. `holder` is where it lies, such as `local 2`. */
export function illTyped(C: Context, holder: string, fv: FieldVal, zt: StorageType): never {
  const shown = inRange(fv) ? showVal(fv) : `an ${fv.type} that is out of its range`;
  return C.fail(`${holder} holds ${shown}, which is not of type ${showValType(zt)}`);
}

/** `s ⊢ fv : zt`, by the judgment for what an instance of each kind holds. */
function holds({ kind, store: s }: AnyInst, fv: FieldVal, zt: StorageType): boolean {
  if (kind === 'struct' || kind === 'array') return s.rules.Fieldval_ok(s, fv, zt);
  if (kind === 'table' || kind === 'elem') return isRef(fv) && isRefType(zt) && s.rules.Ref_ok(s, fv, zt);
  return !isPacked(fv) && !isPackType(zt) && s.rules.Val_ok(s, fv, zt);
}

/** The premise `(s ⊢ fv : zt)*`, for the values from `from` up to `to`. `holder` names the place of each. */
export function mustHold(
  C: Context,
  inst: AnyInst,
  fvs: readonly FieldVal[],
  typeAt: (i: number) => StorageType,
  holder: (i: number) => string,
  from = 0,
  to = fvs.length,
): void {
  for (let i = from; i < to; i++) {
    const [fv, zt] = [fvs[i] ?? C.fail(`${holder(i)} holds no value`), typeAt(i)];
    if (i > from && fv === fvs[i - 1] && zt === typeAt(i - 1)) continue;
    if (!inRange(fv) || !holds(inst, fv, zt)) illTyped(C, holder(i), fv, zt);
  }
}

/**
 * The type that a value has as an instruction: its most precise one, from which subsumption gives the rest.
 *
 * @rule Instr_ok2/ref `s; C ⊢ ref : ε → rt` if `s ⊢ ref : rt`. Reduction puts addresses among the
 * instructions, and only the store knows their types.
 */
export function typeOfVal(C: Context, s: Store, val: Val): ValType {
  if (!isRef(val))
    return inRange(val) ? val.type : C.by('Instr_ok2/plain', () => illTyped(C, 'the stack', val, val.type));
  const rt = leastRefType(val);
  return C.by('Instr_ok2/ref', () => (s.rules.Ref_ok(s, val, rt) ? rt : illTyped(C, 'the stack', val, rt)));
}

export function sameValue(fv1: FieldVal | undefined, fv2: FieldVal | undefined): boolean {
  if (fv1 === fv2 || fv1 === undefined || fv2 === undefined) return fv1 === fv2;
  if (isRef(fv1) || isRef(fv2)) return isRef(fv1) && isRef(fv2) && sameRef(fv1, fv2);
  if (isPacked(fv1) || isPacked(fv2)) return fv1.type === fv2.type && fv1.value === fv2.value;
  return sameBits(fv1, fv2);
}
