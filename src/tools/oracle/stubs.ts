/**
 * The stubs of one instantiation: zeros and nulls, unless the request scripts what they give.
 *
 * @module
 */
import { hostTrap } from '../../embedding/host.js';
import { isRef } from '../../execution/runtime.js';
import type { ExternAddr, Val } from '../../execution/runtime.js';
import type { Store } from '../../execution/store.js';
import { expandFunc } from '../../syntax/defined-types.js';
import type { Import } from '../../syntax/modules.js';
import { showResultType } from '../../syntax/show.js';
import { isDefType } from '../../syntax/types.js';
import type { ResultType } from '../../syntax/types.js';
import { stubFor } from '../script/stubs.js';
import { Refusal } from './protocol.js';
import type { Argument, StubScript } from './protocol.js';
import type { ArgumentReader } from './references.js';
import type { Instance } from './session.js';

type Name = Pick<Import, 'module' | 'name'>;
type Log = (wanted: Import, args: readonly Val[], params: ResultType) => void;

/** What a stub gives. A global or a table has one entry, with one value. */
interface Script {
  readonly entries: readonly (readonly Val[] | 'trap')[];
  /** A module may import one name twice, and then both share this count. */
  calls: number;
}

const keyOf = ({ module, name }: Name): string => `${JSON.stringify(module)} ${JSON.stringify(name)}`;

/** The types of the values that a script must give for this import, and the field that it must give them in. */
function wanted({ type: xt }: Import): [field: 'results' | 'value', types: ResultType] | undefined {
  if (xt.kind === 'func') return ['results', expandFunc(xt.type)?.results ?? []];
  if (xt.kind === 'global') return ['value', [xt.type.type]];
  return xt.kind === 'table' ? ['value', [xt.type.element]] : undefined;
}

export class Stubs {
  readonly #store: Store;
  readonly #log: Log;
  readonly #scripts = new Map<string, Script>();

  constructor(store: Store, log: Log) {
    this.#store = store;
    this.#log = log;
  }

  /** Takes the scripts for a module with these closed imports, or refuses them. It changes nothing in the store. */
  script(
    scripts: readonly StubScript[],
    imports: readonly Import[],
    instances: ReadonlyMap<string, Instance>,
    reader: ArgumentReader,
  ): void {
    const byName = new Map<string, Import[]>();
    for (const each of imports) {
      const key = keyOf(each);
      if (byName.get(key)?.push(each) === undefined) byName.set(key, [each]);
    }
    for (const script of scripts) {
      const key = keyOf(script);
      const refuse = (why: string, code: Refusal['code'] = 'bad-request'): never => {
        throw new Refusal(code, `the stub for ${key}: ${why}`);
      };
      if (this.#scripts.has(key)) refuse('it is scripted twice');
      if (instances.get(script.module)?.module.exports.some(({ name }) => name === script.name))
        refuse('the instance of that name supplies this import');
      const { results, value } = script;
      if (Boolean(results) === Boolean(value)) refuse('give either "results" or "value"');
      const given: (Argument[] | 'trap')[] = results ?? (value ? [[value]] : []);
      const entries = given.map((entry) =>
        entry === 'trap' ? entry : entry.map((each) => reader.read(each)),
      );
      for (const each of byName.get(key) ?? refuse('the module has no such import')) {
        const [field, types] = wanted(each) ?? refuse('only a function, a global or a table can be scripted');
        if (!script[field]) refuse(`a ${each.type.kind} takes "${field}"`);
        const wrong = entries.findIndex((entry) => entry !== 'trap' && !this.#fit(entry, types));
        if (wrong >= 0)
          refuse(
            `${results ? `results.${wrong}` : 'value'} does not fit ${showResultType(types)}`,
            'bad-arguments',
          );
      }
      this.#scripts.set(key, { entries, calls: 0 });
    }
  }

  #fit(vals: readonly Val[], types: ResultType): boolean {
    const store = this.#store;
    return vals.length === types.length && vals.every((val, i) => store.rules.Val_ok(store, val, types[i]!));
  }

  /** Nothing, if no script gives a value and none can be made up. */
  stubFor(imported: Import): ExternAddr | undefined {
    const [store, { type: xt }] = [this.#store, imported];
    const log = (args: readonly Val[], params: ResultType): void => this.#log(imported, args, params);
    const script = this.#scripts.size > 0 ? this.#scripts.get(keyOf(imported)) : undefined;
    if (script === undefined) return stubFor(store, xt, log);
    const { entries } = script;
    if (xt.kind === 'func' && isDefType(xt.type)) {
      const params = expandFunc(xt.type)?.params ?? [];
      return store.rules.$allocfunc(store, xt.type, (args) => {
        log(args, params);
        const entry = entries[Math.min(script.calls++, entries.length - 1)]!;
        return entry === 'trap' ? hostTrap() : { kind: 'returned', values: entry };
      });
    }
    const val = entries[0]?.[0];
    if (typeof val !== 'object') return undefined;
    if (xt.kind === 'global') return store.rules.$allocglobal(store, xt.type, val);
    return xt.kind === 'table' && isRef(val) ? store.rules.$alloctable(store, xt.type, val) : undefined;
  }
}
