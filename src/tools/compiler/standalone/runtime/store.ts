/**
 * The store of a standalone file. A real one would bring the whole rule book along, which is three times the rest.
 * This has the entries that allocation, growth and the JavaScript API ask for.
 *
 * @module
 */
import { UsageError } from '../../../../execution/errors.js';
import * as allocation from '../../../../execution/modules/allocation.js';
import { isRef } from '../../../../execution/runtime.js';
import type { Val } from '../../../../execution/runtime.js';
import { growMem, growTable } from '../../../../execution/state.js';
import type { Store } from '../../../../execution/store.js';
import { leastRefType } from '../../../../execution/values.js';
import { pagesize } from '../../../../proposals/custom-page-sizes/syntax.js';
import { storeLimits } from '../../../../syntax/implementation-limits.js';
import { mostPages } from '../../../../syntax/mem-fields.js';
import { size } from '../../../../syntax/types.js';
import type { Limits, MemType, TableType, ValType } from '../../../../syntax/types.js';
import { defaultOf } from '../../../../syntax/values.js';
import { valTypeMatches } from './matching.js';

function checkLimits({ min, max = min }: Limits, bound: bigint): void {
  if (min > max) throw new UsageError('size minimum must not be greater than maximum');
  if (max > bound) throw new UsageError(`size must be at most ${bound}`);
}

/** The type of a global or a tag is one that the JavaScript API can name, or one of a valid module. */
const valid = (): void => {};

const judgments = {
  Memtype_ok: (_: unknown, mt: MemType) => checkLimits(mt.limits, mostPages(mt)),
  Tabletype_ok: (_: unknown, { addr, limits }: TableType) =>
    checkLimits(limits, 2n ** BigInt(size(addr)) - 1n),
  Globaltype_ok: valid,
  Tagtype_ok: valid,
  Valtype_sub: (_: unknown, t1: ValType, t2: ValType) => valTypeMatches(t1, t2),
};

const rules = {
  // A field is known only once its module has been loaded.
  memFields: [pagesize],
  $alloctag: allocation.alloctag,
  $allocglobal: allocation.allocglobal,
  $allocmem: allocation.allocmem,
  $alloctable: allocation.alloctable,
  $allocfunc: allocation.allocfunc,
  $allocdata: allocation.allocdata,
  $allocelem: allocation.allocelem,
  $allocexport: allocation.allocexport,
  $growmem: growMem,
  $growtable: growTable,
  $default_: defaultOf,
  Val_ok: (_: unknown, val: Val, t: ValType) => valTypeMatches(isRef(val) ? leastRefType(val) : val.type, t),
};

// The tests of the JavaScript API run on it too, and so find an entry that it lacks.
export const store = {
  caps: storeLimits,
  unprobed: 0,
  nextAddress: () => 0,
  rules,
  context: { rules: judgments, book: { standardMatching: true } },
} as unknown as Store;
