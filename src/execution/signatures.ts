/**
 * The signatures of the rule book's entries. They stand apart from the rules, so that the runtime's data and the
 * machine, which carry a book, depend on no rule. Each entry is documented where it is defined.
 *
 * @module
 */
import type { BinaryAdditions } from '../binary/reader.js';
import type { DefType } from '../syntax/defined-types.js';
import type { BlockType, Expr, InstrOf, Op, PureOp, WritingOp } from '../syntax/instructions.js';
import type { Data, Elem, Export, Func, Import, Module } from '../syntax/modules.js';
import type * as t from '../syntax/types.js';
import type { TextAdditions } from '../text/cursor.js';
import type { ValidationRules } from '../validation/signatures.js';
import type { Reducer, StaticState } from './machine/code.js';
import type { Machine } from './machine/machine.js';
import type { NumericRules } from './numerics/book.js';
import type { Instantiated, Returned } from './outcomes.js';
import type * as r from './runtime.js';
import type { Store } from './store.js';

type Relation<K> = K extends PureOp ? 'Step_pure' : K extends WritingOp ? 'Step' : 'Step_read';

/** Where the rule depends on what is around an instruction, each rule has an entry, and the instruction's selects one. */
// prettier-ignore
interface Cases {
  br: 'label-zero' | 'label-succ' | 'handler';
  return: 'frame' | 'label' | 'handler';
  return_call_ref: 'label' | 'handler' | 'frame-null' | 'frame-addr';
  throw_ref: 'null' | 'instrs' | 'label' | 'frame'
    | `handler-${'empty' | 'catch' | 'catch_ref' | 'catch_all' | 'catch_all_ref' | 'next'}`;
}
type Suffix<K> = '' | (K extends keyof Cases ? `-${Cases[K]}` : never);
type Enclosure = 'label' | 'handler' | 'frame';

/** An instruction's entry has the name that its rules share. A constant is a value, and has none. */
export type Reductions = {
  readonly [K in Exclude<Op, 'const' | 'vconst'> as `${Relation<K>}/${K}${Suffix<K>}`]: Reducer<InstrOf<K>>;
} & Readonly<Record<`Step_pure/${`${Enclosure}-vals` | 'trap' | `trap-${Enclosure | 'instrs'}`}`, Reducer>>;

/** Yields each configuration to reduce, is sent the values that it came to, and ends with `Done`. */
export type Coroutine<Done> = Generator<Machine, Done, readonly r.Val[]>;

/** What a function runs: code of the host, or the function at `index` of a module instance. */
export type FuncCode =
  r.HostCode | { readonly func: Func; readonly module: r.ModuleInst; readonly index: number };

export interface RuleBook extends ValidationRules, NumericRules, Reductions, BinaryAdditions, TextAdditions {
  readonly Step: Reducer;
  readonly $blocktype_: (z: StaticState, bt: BlockType) => t.FuncType;
  readonly $default_: (type: t.ValType) => r.Val | undefined;
  readonly Ref_ok: (s: Store, ref: r.Ref, rt: t.RefType) => boolean;
  readonly Val_ok: (s: Store, val: r.Val, type: t.ValType) => boolean;
  readonly Fieldval_ok: (s: Store, fv: r.FieldVal, zt: t.StorageType) => boolean;
  readonly Externaddr_ok: (s: Store, xa: r.ExternAddr, xt: t.ExternType) => boolean;
  readonly $growtable: (inst: r.TableInst, n: number, ref: r.Ref) => boolean;
  readonly $growmem: (inst: r.MemInst, n: number) => boolean;
  readonly $alloctag: (s: Store, type: DefType) => r.TagInst;
  readonly $allocglobal: (s: Store, type: t.GlobalType, value: r.Val) => r.GlobalInst;
  readonly $allocmem: (s: Store, type: t.MemType) => r.MemInst;
  readonly $alloctable: (s: Store, type: t.TableType, ref: r.Ref) => r.TableInst;
  readonly $allocfunc: (s: Store, type: DefType, code: FuncCode) => r.FuncInst;
  readonly $allocdata: (s: Store, bytes: Uint8Array) => r.DataInst;
  readonly $allocelem: (s: Store, type: t.RefType, refs: readonly r.Ref[]) => r.ElemInst;
  readonly $allocexport: (moduleinst: r.ModuleInst, exported: Export) => r.ExportInst;
  // prettier-ignore
  readonly $allocmodule: (
    moduleinst: r.ModuleInst, module: Module, externaddrs: readonly r.ExternAddr[], refT: readonly r.Ref[], refE: readonly (readonly r.Ref[])[],
  ) => r.ModuleInst;
  readonly $rundata_: (x: number, data: Data) => Expr;
  readonly $runelem_: (x: number, elem: Elem) => Expr;
  readonly $instantiate: (
    s: Store,
    module: Module,
    externaddrs: readonly r.ExternAddr[],
  ) => Coroutine<Instantiated>;
  readonly $invoke: (s: Store, func: r.FuncInst, vals: readonly r.Val[]) => Coroutine<Returned>;
  readonly exportImport: (module: Module, exported: Export) => Import | undefined;
}
