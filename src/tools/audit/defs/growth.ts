/**
 * The counterparts of the defs that grow a table or a memory, up to the bounds of their types and past them.
 *
 * @module
 */
import { amendedSteps } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { allocmem, alloctable } from '../../../execution/modules/allocation.js';
import { nullRef } from '../../../execution/runtime.js';
import type { MemInst, TableInst } from '../../../execution/runtime.js';
import { Store } from '../../../execution/store.js';
import { pageSize, refNull } from '../../../syntax/types.js';
import type { MemType } from '../../../syntax/types.js';
import { refFrom } from '../../bridge/execution/values.js';
import { instanceTerm } from '../../bridge/execution/store.js';
import { refuse } from '../../bridge/translation.js';
import { memtype, tabletype } from '../../bridge/types.js';
import { nat } from '../../bridge/values.js';
import { isList } from '../../spectec/lists.js';
import { Struct, equal, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import type { Counterpart, Counterparts } from './counterpart.js';

/** Past this many pages or elements nothing is allocated, and only whether the type allows the growth is compared. */
const cap = 4;
const allowed = term('ALLOWED');

const types: readonly MemType[] = (['i32', 'i64'] as const).flatMap((addr) =>
  [{ min: 0n }, { min: 1n }, { min: 1n, max: 2n }].map((limits) => ({ addr, limits })),
);

interface Growing<I> {
  readonly field: 'BYTES' | 'REFS';
  readonly unit: number;
  /** The most that a type with 32-bit addresses allows. */
  readonly bound: number;
  readonly typeTerm: (type: MemType) => Term;
  readonly make: (store: Store, type: Term) => I;
  readonly grow: (inst: I, n: number, more: readonly Term[]) => boolean;
  readonly more: readonly Term[];
}

function growing<I extends MemInst | TableInst>(
  rules: RuleBook,
  { field, unit, bound, typeTerm, make, grow, more }: Growing<I>,
): Counterpart {
  const storeWith = (choice?: () => void): Store =>
    new Store(
      rules,
      amendedSteps(rules),
      { caps: { memoryPages: cap, tableSize: cap }, observer: { choice } },
      undefined,
    );
  const fieldOf = (t: Term | undefined, name: string): Term =>
    (t instanceof Struct ? t.fields[name] : undefined) ?? refuse('instance', t);
  return {
    vdash([given, n, ...rest]) {
      let asked = false;
      const inst = make(
        storeWith(() => (asked = true)),
        fieldOf(given, 'TYPE'),
      );
      if (!equal(instanceTerm(inst), given)) refuse('new instance', given);
      return grow(inst, nat.from(n!), rest) ? instanceTerm(inst) : asked ? allowed : undefined;
    },
    normal(result) {
      const contents = result instanceof Struct ? result.fields[field] : undefined;
      return isList(contents) && contents.length > cap * unit ? allowed : result;
    },
    cases: () =>
      types.flatMap((type) =>
        [0, 1, 2, bound - 1, bound, bound + 1].map((n) => [
          instanceTerm(make(storeWith(), typeTerm(type))),
          n,
          ...more,
        ]),
      ),
  };
}

export const growthCounterparts = (rules: RuleBook): Counterparts => [
  [
    '$growmem',
    growing<MemInst>(rules, {
      field: 'BYTES',
      unit: pageSize,
      bound: 2 ** 16,
      typeTerm: memtype.to,
      make: (store, type) => allocmem(store, memtype.from(type)),
      grow: (inst, n) => rules.$growmem(inst, n),
      more: [],
    }),
  ],
  [
    '$growtable',
    growing<TableInst>(rules, {
      field: 'REFS',
      unit: 1,
      bound: 2 ** 32 - 1,
      typeTerm: (type) => tabletype.to({ ...type, element: refNull('i31') }),
      make: (store, type) => alloctable(store, tabletype.from(type), nullRef),
      grow: (inst, n, [ref]) => rules.$growtable(inst, n, refFrom(inst.store, ref!)),
      more: [term('REF.I31_NUM', 7)],
    }),
  ],
];
