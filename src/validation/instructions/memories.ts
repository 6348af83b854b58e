/**
 * Typing of memory instructions. `at` is the memory's address type.
 *
 * @module
 */
import { accessWidth } from '../../syntax/instruction-table.js';
import type { MemoryAccess } from '../../syntax/instruction-table.js';
import type { MemArg } from '../../syntax/instructions.js';
import { minat } from '../../syntax/types.js';
import type { AddrType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { arrow, none } from './typing.js';
import { mustBeLane } from './vector.js';

const offsetBounds = { i32: 2n ** 32n, i64: 2n ** 64n } as const;

/**
 * @rule Memarg_ok `⊢ {align n, offset m} : at → N` if `2^n ≤ N/8` and `m < 2^|at|`. Alignment is a hint, and
 * more than the width of the access would say nothing; the offset must itself be an address.
 */
export const memargOk = (C: Context, { align: n, offset: m }: MemArg, at: AddrType, N: number): void =>
  C.by('Memarg_ok', () => {
    if (n > 4 || 1 << n > N / 8)
      C.fail(`alignment must not be larger than natural: it is ${2 ** n} bytes, and the access has ${N / 8}`);
    if (m >= offsetBounds[at]) C.fail(`offset out of range: ${m} is not an ${at} address`);
  });

/** The premises of every load and store. Answers with the memory's address type. */
function address(C: Context, access: MemoryAccess): AddrType {
  const { addr: at } = C.mem(access.mem);
  C.rules.Memarg_ok(C, access, at, 8 * accessWidth(access));
  return at;
}

const vloadRules = {
  val: 'Instr_ok/vload-val',
  pack: 'Instr_ok/vload-pack',
  splat: 'Instr_ok/vload-splat',
  zero: 'Instr_ok/vload-zero',
} as const;

export const typings = {
  /**
   * @rule Instr_ok/memory.size `C ⊢ memory.size x : ε → at` if `C.mems[x] = at lim page`. The count of pages is
   * as wide as an address.
   */
  'Instr_ok/memory.size': (C, { mem: x }) => arrow(none, [C.mem(x).addr]),

  /**
   * @rule Instr_ok/memory.grow `C ⊢ memory.grow x : at → at` if `C.mems[x] = at lim page`. Failure is a result
   * like any other, so the limits play no part here.
   */
  'Instr_ok/memory.grow': (C, { mem: x }) => arrow([C.mem(x).addr], [C.mem(x).addr]),

  /**
   * @rule Instr_ok/memory.fill `C ⊢ memory.fill x : at i32 at → ε` if `C.mems[x] = at lim page`. The start and
   * the count are as wide as addresses; the byte travels as an `i32`.
   */
  'Instr_ok/memory.fill': (C, { mem: x }) => arrow([C.mem(x).addr, 'i32', C.mem(x).addr], none),

  /**
   * @rule Instr_ok/memory.copy `C ⊢ memory.copy x1 x2 : at1 at2 min(at1, at2) → ε` if
   * `C.mems[x1] = at1 lim1 page` and `C.mems[x2] = at2 lim2 page`. The count must fit both memories, so it has
   * the narrower type.
   */
  'Instr_ok/memory.copy': (C, { mem: x1, sourceMem: x2 }) => {
    const [at1, at2] = [C.mem(x1).addr, C.mem(x2).addr];
    return arrow([at1, at2, minat(at1, at2)], none);
  },

  /**
   * @rule Instr_ok/memory.init `C ⊢ memory.init x y : at i32 i32 → ε` if `C.mems[x] = at lim page` and
   *   `C.datas[y] = ok`. A segment is indexed by `i32`, however wide the memory's addresses are.
   */
  'Instr_ok/memory.init': (C, { mem: x, data: y }) => {
    const { addr: at } = C.mem(x);
    C.data(y);
    return arrow([at, 'i32', 'i32'], none);
  },

  /**
   * @rule Instr_ok/data.drop `C ⊢ data.drop x : ε → ε` if `C.datas[x] = ok`. A dropped segment is merely empty, so
   *   validation need not track which are.
   */
  'Instr_ok/data.drop': (C, { data: x }) => {
    C.data(x);
    return arrow(none, none);
  },

  /**
   * @rule Instr_ok/load-val `C ⊢ nt.load x memarg : at → nt` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → |nt|`. Any bytes are a number of any type, so memory needs no types of its own.
   * @rule Instr_ok/load-pack `C ⊢ iN.loadK_sx x memarg : at → iN` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → K`. Alignment goes by the bits that are read, not by the result.
   */
  'Instr_ok/load': (C, instr) => {
    C.applying(instr.size === undefined ? 'Instr_ok/load-val' : 'Instr_ok/load-pack');
    return arrow([address(C, instr)], [instr.type]);
  },

  /**
   * @rule Instr_ok/store-val `C ⊢ nt.store x memarg : at nt → ε` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → |nt|`. Only numbers can be stored, so no reference is ever exposed as bytes.
   * @rule Instr_ok/store-pack `C ⊢ iN.storeK x memarg : at iN → ε` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → K`. Alignment goes by the bits that are written, not by the operand.
   */
  'Instr_ok/store': (C, instr) => {
    C.applying(instr.size === undefined ? 'Instr_ok/store-val' : 'Instr_ok/store-pack');
    return arrow([address(C, instr), instr.type], none);
  },

  /**
   * @rule Instr_ok/vload-val `C ⊢ v128.load x memarg : at → v128` if `C.mems[x] = at lim page` and
   *   `⊢ memarg : at → |v128|`. A whole vector is read, so the alignment may be up to 16 bytes.
   * @rule Instr_ok/vload-pack `C ⊢ v128.loadNxM_sx x memarg : at → v128` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → N·M`. Half a vector is read and each lane widened, so the alignment is that of the half.
   * @rule Instr_ok/vload-splat `C ⊢ v128.loadN_splat x memarg : at → v128` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → N`. One lane is read and repeated, so the alignment is that of a lane.
   * @rule Instr_ok/vload-zero `C ⊢ v128.loadN_zero x memarg : at → v128` if `C.mems[x] = at lim page` and
   * `⊢ memarg : at → N`. One lane is read and the rest cleared, so the alignment is that of a lane.
   */
  'Instr_ok/vload': (C, instr) => {
    C.applying(vloadRules[instr.form ?? 'val']);
    return arrow([address(C, instr)], ['v128']);
  },

  /**
   * @rule Instr_ok/vload_lane `C ⊢ v128.loadN_lane x memarg i : at v128 → v128` if `C.mems[x] = at lim page`,
   * `⊢ memarg : at → N` and `i < 128/N`. The lane is an immediate, so its bound is checked here and never at
   * run time.
   */
  'Instr_ok/vload_lane': (C, instr) => {
    const at = address(C, instr);
    mustBeLane(C, instr.lane, 128 / instr.size);
    return arrow([at, 'v128'], ['v128']);
  },

  /**
   * @rule Instr_ok/vstore `C ⊢ v128.store x memarg : at v128 → ε` if `C.mems[x] = at lim page` and
   *   `⊢ memarg : at → |v128|`. A whole vector is written, so the alignment may be up to 16 bytes.
   */
  'Instr_ok/vstore': (C, instr) => arrow([address(C, instr), 'v128'], none),

  /**
   * @rule Instr_ok/vstore_lane `C ⊢ v128.storeN_lane x memarg i : at v128 → ε` if `C.mems[x] = at lim page`,
   * `⊢ memarg : at → N` and `i < 128/N`. One lane is written, which must be among those that the vector has.
   */
  'Instr_ok/vstore_lane': (C, instr) => {
    const at = address(C, instr);
    mustBeLane(C, instr.lane, 128 / instr.size);
    return arrow([at, 'v128'], none);
  },
} satisfies Partial<InstrRules>;
