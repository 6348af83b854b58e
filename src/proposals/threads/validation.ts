/**
 * Validity and matching of shared memory types, and typing of the atomic instructions. `at` is the memory's address
 * type. The instructions are valid on any memory, shared or not, so that one compiled library serves both.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { AddrType } from '../../syntax/types.js';
import type { Context } from '../../validation/context.js';
import { arrow, none } from '../../validation/instructions/typing.js';
import type { Typing } from '../../validation/instructions/typing.js';
import type { ValidationRules } from '../../validation/signatures.js';
import { isShared, widthOf } from './syntax.js';
import type { Atomic } from './syntax.js';

const sharing = (is: boolean): string => (is ? 'shared' : 'unshared');

export const judgments = (
  standard: ValidationRules,
): Pick<ValidationRules, 'Memtype_ok' | 'Memtype_sub'> => ({
  /**
   * @rule Memtype_ok/shared `C ⊢ at [n .. m?] page shared : ok` if `m? ≠ ε` and `C ⊢ at [n .. m?] page : ok`. Other
   *   threads use the memory while it grows, so it cannot move, and an engine has to know how much room to reserve.
   */
  Memtype_ok: (C, mt) =>
    match(isShared(mt))
      .with(false, () => standard.Memtype_ok(C, mt))
      .with(true, () =>
        C.by('Memtype_ok/shared', () => {
          standard.Memtype_ok(C, mt);
          if (mt.limits.max === undefined) C.fail('shared memory must have maximum');
        }),
      )
      .exhaustive(),

  /**
   * @rule Memtype_sub/shared `C ⊢ mt1 share1 <: mt2 share2` if `share1 = share2` and `C ⊢ mt1 <: mt2`. Code for an
   *   unshared memory may assume that no one else writes it, and code for a shared one that it never moves.
   */
  Memtype_sub: (C, mt1, mt2) =>
    match([isShared(mt1), isShared(mt2)])
      .with([false, false], () => standard.Memtype_sub(C, mt1, mt2))
      .otherwise(([share1, share2]) =>
        C.by('Memtype_sub/shared', () =>
          share1 === share2
            ? standard.Memtype_sub(C, mt1, mt2)
            : C.no(() => `the import is ${sharing(share2)}, the export is ${sharing(share1)}`),
        ),
      ),
});

/**
 * The premises of every atomic access. Answers with the memory's address type.
 *
 * @rule Memarg_ok/atomic `⊢ {align n, offset m} : at → N atomic` if `2^n = N/8` and `⊢ {align n, offset m} : at → N`.
 *   A misaligned atomic access traps, so here the alignment is no hint and has only one true value.
 */
function address(C: Context, instr: Atomic): AddrType {
  const [{ addr: at }, width] = [C.mem(instr.mem), widthOf(instr)];
  C.by('Memarg_ok/atomic', () => {
    if (2 ** instr.align !== width)
      C.fail(
        `atomic alignment must be natural: it is ${2 ** instr.align} bytes, and the access has ${width}`,
      );
    C.rules.Memarg_ok(C, instr, at, 8 * width);
  });
  return at;
}

export const typings = {
  /**
   * @rule Instr_ok/atomic.load `C ⊢ nt.atomic.loadN_u x memarg : at → nt` if `C.mems[x] = at lim page share` and
   *   `⊢ memarg : at → N atomic`. A narrow value is always extended with zeros, so there is no sign to name.
   */
  'Instr_ok/atomic.load': (C: Context, instr: Atomic): Typing => arrow([address(C, instr)], [instr.type]),

  /**
   * @rule Instr_ok/atomic.store `C ⊢ nt.atomic.storeN x memarg : at nt → ε` if `C.mems[x] = at lim page share` and
   *   `⊢ memarg : at → N atomic`. It has the type of a plain store, and differs only in what other threads may see.
   */
  'Instr_ok/atomic.store': (C: Context, instr: Atomic): Typing =>
    arrow([address(C, instr), instr.type], none),

  /**
   * @rule Instr_ok/atomic.rmw `C ⊢ nt.atomic.rmwN.atop_u x memarg : at nt → nt` if `C.mems[x] = at lim page share` and
   *   `⊢ memarg : at → N atomic`. The result is the old value, which a separate load could not be sure of.
   */
  'Instr_ok/atomic.rmw': (C: Context, instr: Atomic): Typing =>
    arrow([address(C, instr), instr.type], [instr.type]),

  /**
   * @rule Instr_ok/atomic.cmpxchg `C ⊢ nt.atomic.rmwN.cmpxchg_u x memarg : at nt nt → nt` if
   *   `C.mems[x] = at lim page share` and `⊢ memarg : at → N atomic`. The expected value comes before its replacement,
   *   and the old value tells whether they were exchanged.
   */
  'Instr_ok/atomic.cmpxchg': (C: Context, instr: Atomic): Typing =>
    arrow([address(C, instr), instr.type, instr.type], [instr.type]),

  /**
   * @rule Instr_ok/memory.atomic.wait `C ⊢ memory.atomic.waitN x memarg : at iN i64 → i32` if
   *   `C.mems[x] = at lim page share` and `⊢ memarg : at → N atomic`. The last operand is a timeout in nanoseconds, and
   *   the result says why the wait ended.
   */
  'Instr_ok/memory.atomic.wait': (C: Context, instr: Atomic): Typing =>
    arrow([address(C, instr), instr.type, 'i64'], ['i32']),

  /**
   * @rule Instr_ok/memory.atomic.notify `C ⊢ memory.atomic.notify x memarg : at i32 → i32` if
   *   `C.mems[x] = at lim page share` and `⊢ memarg : at → 32 atomic`. Both `i32` count threads, whatever the address type.
   */
  'Instr_ok/memory.atomic.notify': (C: Context, instr: Atomic): Typing =>
    arrow([address(C, instr), 'i32'], ['i32']),

  /** @rule Instr_ok/atomic.fence `C ⊢ atomic.fence : ε → ε`. It orders the accesses to all memories, and so needs none. */
  'Instr_ok/atomic.fence': (): Typing => arrow(none, none),
};
