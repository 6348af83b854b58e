/**
 * Stand-ins for imports: the least that fits each type.
 *
 * @module
 */
import { withinCaps } from '../../embedding/arguments.js';
import { hostTrap } from '../../embedding/host.js';
import type { Linker } from '../../embedding/linker.js';
import { externRef } from '../../embedding/values.js';
import { UnlinkableError } from '../../execution/errors.js';
import type { ExternAddr, Val } from '../../execution/runtime.js';
import { isRef } from '../../execution/runtime.js';
import type { Store } from '../../execution/store.js';
import { expandFunc } from '../../syntax/defined-types.js';
import type { Module } from '../../syntax/modules.js';
import { showValType } from '../../syntax/show.js';
import { isDefType } from '../../syntax/types.js';
import type { ExternType, ResultType, ValType } from '../../syntax/types.js';
import { showValue } from './show-values.js';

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

/** Imports of one name share a stub where its type allows, so that linked modules see the same memory. */
export class Stubs {
  readonly #linker: Linker;
  readonly #log: (call: string) => void;
  readonly #made = new Map<string, ExternAddr>();

  constructor(linker: Linker, log: (call: string) => void) {
    this.#linker = linker;
    this.#log = log;
  }

  /** As the linker resolves imports. What it has under the right name but at a wrong type is still an error. */
  resolve(module: Module): ExternAddr[] {
    const reports = this.#linker.check(module).map((report) => {
      const { extern, problem } = report;
      if (extern !== undefined || problem === undefined) return report;
      const made = this.#stub(report.module, report.name, report.expected);
      return {
        extern: made,
        problem: made ? undefined : { ...problem, reason: 'its type has no default to make a stub of' },
      };
    });
    const problems = reports.flatMap(({ problem }) => problem ?? []);
    if (problems.length > 0) throw new UnlinkableError(problems);
    return reports.flatMap(({ extern }) => extern ?? []);
  }

  #stub(module: string, name: string, type: ExternType): ExternAddr | undefined {
    const { store } = this.#linker;
    const key = JSON.stringify([module, name]);
    const earlier = this.#made.get(key);
    if (earlier !== undefined && store.rules.Externaddr_ok(store, earlier, type)) return earlier;
    const log = (args: readonly Val[], params: ResultType) =>
      this.#log(`${module}.${name}(${args.map((val, i) => showValue(val, params[i])).join(', ')})`);
    const made = withinCaps(() => stubFor(store, type, log));
    if (made !== undefined) this.#made.set(key, made);
    return made;
  }
}
