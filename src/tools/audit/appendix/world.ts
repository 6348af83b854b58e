/**
 * A small sound store with one instance of each kind, for a case to add to or damage. It is put together by hand, so
 * that it is the same whatever an amendment does to allocation.
 *
 * @module
 */
import { amend, amendedSteps } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import type { Observer } from '../../../execution/observer.js';
import { emptyModuleInst, nullRef } from '../../../execution/runtime.js';
import type { AnyInst, ModuleInst, Ref, WasmFunc } from '../../../execution/runtime.js';
import { Store } from '../../../execution/store.js';
import { defineType, defineTypes } from '../../../syntax/defined-types.js';
import type { DefType } from '../../../syntax/defined-types.js';
import type { Func } from '../../../syntax/modules.js';
import { pageSize, refNull } from '../../../syntax/types.js';
import type { AddrType, Limits, RefType } from '../../../syntax/types.js';
import { i32 } from '../../../syntax/values.js';
import { parse } from '../../../text/parse.js';
import { emptyContext } from '../../../validation/book.js';
import type { Context } from '../../../validation/context.js';
import { addressOf } from '../../bridge/execution/addresses.js';
import type { InstOf, Kind } from '../../bridge/execution/addresses.js';

const definitions = {
  nothing: '(func)',
  take: '(sub (func (param i32)))',
  takeToo: '(sub $take (func (param i32)))',
  give: '(func (result i32))',
  giveRef: '(func (result i31ref))',
  mixed: '(func (param i32 i64) (result f32 f64))',
  carry: '(func (param anyref i32))',
  callback: '(func (param (ref null $nothing)))',
  rethrow: '(func (param i32 exnref))',
  point: '(sub (struct (field i32 (mut i8))))',
  finer: '(sub $point (struct (field i32 (mut i8) i64)))',
  link: '(struct (field anyref (mut anyref) externref exnref))',
  row: '(array anyref)',
  buffer: '(array (mut anyref))',
  bytes: '(array i8)',
};
const typeSection = Object.entries(definitions)
  .map(([name, definition]) => `(type $${name} ${definition})`)
  .join('');
const defined = defineTypes(parse(typeSection).types);

export const types = Object.fromEntries(
  Object.keys(definitions).map((name, x) => [name, defined[x]]),
  // There is one type for each definition.
) as Record<keyof typeof definitions, DefType>;

const funcs = new Map<string, Func>();

/** `(func …)`, where the types above have their names. It need not be valid. */
export const funcOf = (text: string): Func =>
  funcs.get(text) ?? funcs.set(text, parse(`${typeSection} (func ${text})`).funcs[0]!).get(text)!;

/** Types that are valid in no context, though null is a value of the first. */
export const unknown = refNull(99);
export const invalidFunc = defineType({ kind: 'func', params: [unknown], results: [] });

export const anyref = refNull('any');
export const i31: Ref = { type: 'ref.i31', value: 7 };
export const external = (ref: Ref): Ref => ({ type: 'ref.extern', ref });
export const refTo = (addr: InstOf<'struct' | 'array' | 'func' | 'exn'>): Ref =>
  // Each kind of instance has the kind of reference that is named after it.
  ({ type: `ref.${addr.kind}`, addr }) as Ref;

export const limits = (min: number, max?: number): Limits =>
  max === undefined ? { min: BigInt(min) } : { min: BigInt(min), max: BigInt(max) };

/** An instance without its place in a store. */
export type Parts<K extends Kind> =
  InstOf<K> extends infer I ? (I extends AnyInst ? Omit<I, 'kind' | 'store' | 'address'> : never) : never;

/** No case writes to a memory, so they can share their bytes. */
const zeros = new ArrayBuffer(3 * pageSize);

export const memory = (size: Limits, length: number, addr: AddrType = 'i32'): Parts<'mem'> => ({
  type: { addr, limits: size },
  bytes: new Uint8Array(zeros, 0, length),
  view: new DataView(zeros, 0, length),
  exact: false,
  watchers: new Set(),
});

export const table = (
  size: Limits,
  element: RefType,
  refs: Ref[],
  addr: AddrType = 'i32',
): Parts<'table'> => ({
  type: { addr, limits: size, element },
  refs,
});

export const closure = (
  type: DefType,
  module: ModuleInst,
  code: Func,
): Omit<WasmFunc, 'kind' | 'store' | 'address'> => ({
  type,
  module,
  code,
  index: 0,
  activation: undefined,
  entry: undefined,
});

export const hostFunction = (type: DefType): Parts<'func'> => ({ type, module: undefined, code: trapping });

function trapping(): never {
  throw new Error('the audit calls no function of the host');
}

const strictBooks = new WeakMap<RuleBook, RuleBook>();

/** vdash asks whether a type that it is handed is valid only under a book that amends the validity of types. This one seems to. */
export function strictly(rules: RuleBook): RuleBook {
  if (!strictBooks.has(rules))
    strictBooks.set(
      rules,
      amend(() => ({ Reftype_ok: (C, rt) => rules.Reftype_ok(C, rt) }), rules),
    );
  return strictBooks.get(rules)!;
}

export class World {
  readonly store: Store;
  readonly empty: Context;
  readonly instances: AnyInst[] = [];
  readonly module: ModuleInst;
  readonly one: { readonly [K in Kind]: InstOf<K> };

  constructor(rules: RuleBook, observer?: Observer) {
    this.store = new Store(rules, amendedSteps(rules), { observer }, undefined);
    this.empty = emptyContext(rules);
    this.module = emptyModuleInst(this.store);
    const tag = this.add('tag', { type: types.take });
    const one = (this.one = {
      tag,
      global: this.add('global', { type: { mutable: false, type: anyref }, value: i31 }),
      mem: this.add('mem', memory(limits(1, 2), pageSize)),
      table: this.add('table', table(limits(1, 2), anyref, [nullRef])),
      func: this.add('func', closure(types.takeToo, this.module, funcOf('(type $takeToo)'))),
      data: this.add('data', { bytes: Uint8Array.of(1, 2) }),
      elem: this.add('elem', { type: anyref, refs: [i31] }),
      struct: this.add('struct', {
        type: types.finer,
        fields: [i32(1), { type: 'i8', value: 2 }, { type: 'i64', value: 3n }],
      }),
      array: this.add('array', { type: types.row, fields: [i31] }),
      exn: this.add('exn', { tag, fields: [i32(1)] }),
    });
    // prettier-ignore
    Object.assign(this.module, {
      types: defined, tags: [tag], globals: [one.global], mems: [one.mem], tables: [one.table], funcs: [one.func],
      datas: [one.data], elems: [one.elem],
      exports: [tag, one.global, one.mem, one.table, one.func].map((addr) => ({ name: addr.kind, addr })),
    });
  }

  add<K extends Kind>(kind: K, parts: Parts<K>): InstOf<K> {
    // The parts are those of this kind, which the spread forgets.
    const inst = {
      ...(parts as object),
      kind,
      store: this.store,
      address: this.store.nextAddress(kind),
    } as InstOf<K>;
    addressOf(inst);
    this.instances.push(inst);
    return inst;
  }

  /** An address that this store does not have. In vdash that is an instance of another store. */
  dangling<K extends Kind>(kind: K): InstOf<K> {
    const { rules } = this.store;
    return { ...this.one[kind], store: new Store(rules, amendedSteps(rules), {}, undefined), address: 99 };
  }
}
