/**
 * The host module `spectest`, which every script may import from.
 *
 * @module
 */
import { nullRef } from '../../execution/runtime.js';
import type { ExternAddr, Val } from '../../execution/runtime.js';
import type { Store } from '../../execution/store.js';
import { funcAlloc } from '../../embedding/functions.js';
import { globalAlloc } from '../../embedding/globals.js';
import { memAlloc } from '../../embedding/memories.js';
import { tableAlloc } from '../../embedding/tables.js';
import { withMemField } from '../../syntax/mem-fields.js';
import { refNull } from '../../syntax/types.js';
import type { AddrType, MemType, NumType } from '../../syntax/types.js';
import { f32, f64, i32, i64 } from '../../syntax/values.js';
import type { Num } from '../../syntax/values.js';

const memory: MemType = { addr: 'i32', limits: { min: 1n, max: 2n } };

/** Its exports, allocated in `store`. The `print` functions hand their arguments to `print`. With threads it has a `shared_memory`. */
export function spectest(store: Store, print: (values: readonly Val[]) => void): Map<string, ExternAddr> {
  const global = (c: Num) =>
    [`global_${c.type}`, globalAlloc(store, { mutable: false, type: c.type }, c)] as const;
  const table = (addr: AddrType) =>
    tableAlloc(store, { addr, limits: { min: 10n, max: 20n }, element: refNull('func') }, nullRef);
  const printer = (...params: NumType[]) =>
    [['print', ...params].join('_'), funcAlloc(store, { params, results: [] }, print)] as const;
  return new Map<string, ExternAddr>([
    global(i32(666)),
    global(i64(666n)),
    global(f32(666.6)),
    global(f64(666.6)),
    ['table', table('i32')],
    ['table64', table('i64')],
    ['memory', memAlloc(store, memory)],
    ...(store.rules.memFields ?? []).flatMap((field) =>
      field.kind === 'mark'
        ? [[`${field.name}_memory`, memAlloc(store, withMemField(memory, field))] as const]
        : [],
    ),
    printer(),
    printer('i32'),
    printer('i64'),
    printer('f32'),
    printer('f64'),
    printer('i32', 'f32'),
    printer('f64', 'f64'),
  ]);
}
