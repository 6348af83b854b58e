/**
 * Stand-ins for imports: the least that fits each type.
 *
 * @module
 */
import { hostTrap } from '../../embedding/host.js';
import { externRef } from '../../embedding/values.js';
import type { ExternAddr, Val } from '../../execution/runtime.js';
import { isRef } from '../../execution/runtime.js';
import type { Store } from '../../execution/store.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { showValType } from '../../syntax/show.js';
import { isDefType } from '../../syntax/types.js';
import type { ExternType, ResultType, ValType } from '../../syntax/types.js';

/** Zero or null; where null is excluded, the host's reference 0 or the i31 0 if one of them fits. */
function plainValue(store: Store, t: ValType): Val | undefined {
  const others: Val[] = [externRef(0), { type: 'ref.i31', value: 0 }];
  return store.rules.$default_(t) ?? others.find((val) => store.rules.Val_ok(store, val, t));
}

/**
 * Something of this closed type, or nothing if its value cannot be made up. A function tells `log` of
 * each call and returns zeros and nulls, or traps if its results cannot be made up.
 */
export function stubFor(
  store: Store,
  xt: ExternType,
  log: (args: readonly Val[], params: ResultType) => void,
): ExternAddr | undefined {
  const { rules } = store;
  switch (xt.kind) {
    case 'mem':
      return rules.$allocmem(store, xt.type);
    case 'table': {
      const ref = plainValue(store, xt.type.element);
      return ref && isRef(ref) ? rules.$alloctable(store, xt.type, ref) : undefined;
    }
    case 'global': {
      const val = plainValue(store, xt.type.type);
      return val && rules.$allocglobal(store, xt.type, val);
    }
    case 'tag':
      return isDefType(xt.type) ? rules.$alloctag(store, xt.type) : undefined;
    case 'func': {
      const type = expandFunc(xt.type);
      if (type === undefined || !isDefType(xt.type)) return undefined;
      const values = type.results.flatMap((t) => plainValue(store, t) ?? []);
      const lacking = type.results.find((t) => plainValue(store, t) === undefined);
      return rules.$allocfunc(store, xt.type, (args) => {
        log(args, type.params);
        if (lacking === undefined) return { kind: 'returned', values };
        return hostTrap(`a stub has no value of type ${showValType(lacking)} to return`);
      });
    }
  }
}
