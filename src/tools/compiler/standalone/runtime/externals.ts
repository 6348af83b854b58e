/**
 * Memories, tables, globals and tags as JavaScript sees them: the everyday part of the JavaScript API's
 * classes. Sizes and indices are numbers at either address type.
 *
 * @module
 */
import { allocglobal, allocmem, alloctable, alloctag } from '../../../../execution/modules/allocation.js';
import { nullRef } from '../../../../execution/runtime.js';
import type { ExternAddr, MemInst, Ref, TableInst } from '../../../../execution/runtime.js';
import { defineType } from '../../../../syntax/defined-types.js';
import { isRefType, refNull } from '../../../../syntax/types.js';
import type { AddrType, Limits, RefType, ValType } from '../../../../syntax/types.js';
import { memoryGrow, tableGrow } from '../../support/storage.js';
import { outcomeOf } from '../../support/unwinding.js';
import { fromJs, functionFor, refFromJs, toJs, valuesOf } from './boundary.js';
import { behind, objectFor, pair, store } from './store.js';

/** Runs what may trap or be exhausted outside any function, and throws what a call would. */
export function guarded<T>(action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    valuesOf(outcomeOf(thrown));
    throw thrown;
  }
}

interface Sizes {
  readonly initial: number;
  readonly maximum?: number;
  readonly address?: AddrType;
}

function count(n: number): number {
  if (Number.isSafeInteger(n) && n >= 0) return n;
  throw new TypeError(`expected a whole number that is not negative, found ${n}`);
}

function sized({ initial, maximum, address }: Sizes): { addr: AddrType; limits: Limits } {
  if (maximum !== undefined && maximum < initial)
    throw new RangeError('the maximum is below the initial size');
  const limits = {
    min: BigInt(count(initial)),
    ...(maximum !== undefined && { max: BigInt(count(maximum)) }),
  };
  return { addr: address === 'i64' ? address : 'i32', limits };
}

function typeNamed(name: string): ValType {
  if (name === 'i32' || name === 'i64' || name === 'f32' || name === 'f64') return name;
  if (name === 'anyfunc' || name === 'externref') return refNull(name === 'anyfunc' ? 'func' : 'extern');
  throw new TypeError(`there is no value type ${name}`);
}

function grown(before: number): number {
  if (before < 0) throw new RangeError('cannot grow that far');
  return before;
}

/** Glue code tells by a detached buffer that it has to make its views again. */
function handOut(mem: MemInst): MemInst {
  mem.exact = true;
  mem.watchers.add((before) => structuredClone(before, { transfer: [before] }));
  return mem;
}

export class Memory {
  constructor(sizes: Sizes) {
    pair(this, handOut(guarded(() => allocmem(store, sized(sizes)))));
  }

  get buffer(): ArrayBuffer {
    return behind('mem', this).bytes.buffer;
  }

  grow(pages: number): number {
    return grown(memoryGrow(behind('mem', this), count(pages)));
  }
}

const elementOr = (value: unknown, type: RefType): Ref =>
  value === undefined && type.nullable && type.heap !== 'extern' ? nullRef : refFromJs(value, type);

function checked({ refs }: TableInst, index: number): number {
  if (count(index) >= refs.length) throw new RangeError(`the table has no element ${index}`);
  return index;
}

export class Table {
  constructor(type: Sizes & { readonly element: string }, value?: unknown) {
    const element = typeNamed(type.element);
    if (!isRefType(element)) throw new TypeError('a table holds references');
    pair(
      this,
      guarded(() => alloctable(store, { ...sized(type), element }, elementOr(value, element))),
    );
  }

  get length(): number {
    return behind('table', this).refs.length;
  }

  get(index: number): unknown {
    const table = behind('table', this);
    return toJs(table.refs[checked(table, index)]!);
  }

  set(index: number, value: unknown): void {
    const table = behind('table', this);
    table.refs[checked(table, index)] = elementOr(value, table.type.element);
  }

  grow(n: number, value?: unknown): number {
    const table = behind('table', this);
    return grown(tableGrow(table, elementOr(value, table.type.element), count(n)));
  }
}

export class Global {
  constructor(
    { value: name, mutable = false }: { readonly value: string; readonly mutable?: boolean },
    value?: unknown,
  ) {
    const type = typeNamed(name);
    const val = isRefType(type) ? elementOr(value, type) : fromJs(value ?? (type === 'i64' ? 0n : 0), type);
    pair(this, allocglobal(store, { mutable, type }, val));
  }

  get value(): unknown {
    return toJs(behind('global', this).value);
  }

  set value(value: unknown) {
    const global = behind('global', this);
    if (!global.type.mutable) throw new TypeError('the global is immutable');
    global.value = fromJs(value, global.type.type);
  }
}

export class Tag {
  constructor({ parameters }: { readonly parameters: readonly string[] }) {
    pair(this, alloctag(store, defineType({ kind: 'func', params: parameters.map(typeNamed), results: [] })));
  }
}

const classes = { mem: Memory, table: Table, global: Global, tag: Tag };

/** The one object that stands for an export. */
export function exported(addr: ExternAddr): object {
  if (addr.kind === 'func') return functionFor(addr);
  return objectFor(addr, () => {
    if (addr.kind === 'mem') handOut(addr);
    return Object.create(classes[addr.kind].prototype);
  });
}
