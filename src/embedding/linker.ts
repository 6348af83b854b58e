/**
 * Resolves imports by name, and says of each why it is or is not satisfied.
 *
 * @module
 */
import { UnlinkableError, UsageError } from '../execution/errors.js';
import type { LinkProblem } from '../execution/errors.js';
import { importTypes, matchImport } from '../execution/modules/imports.js';
import type { Instantiated } from '../execution/outcomes.js';
import type { ExternAddr, ModuleInst } from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import { defineTypes } from '../syntax/defined-types.js';
import type { Module } from '../syntax/modules.js';
import { nearNames } from '../syntax/near-names.js';
import type { ExternType } from '../syntax/types.js';
import { checkStore } from './arguments.js';
import { frozenType } from './freezing.js';
import { moduleInstantiate, ownExtern } from './instances.js';
import { checkRunOptions } from './resumable.js';
import type { RunOptions, RunOutcome } from './resumable.js';
import { describe } from './shapes/combinators.js';
import { typedFuncAlloc } from './typed.js';
import type { PlainType, TypedHostFunction } from './typed.js';
import { runnable } from './validity.js';

/** One import of a module, and what the linker has for it. */
export interface ImportReport {
  readonly module: string;
  readonly name: string;
  /** The closed type that the module asks for. */
  readonly expected: ExternType;
  /** What is defined under that name, if anything is. */
  readonly extern: ExternAddr | undefined;
  /** Why the import is not satisfied, if it is not. */
  readonly problem: LinkProblem | undefined;
}

/** Suggestions cost a pass over all names, so only the first few missing imports get them. */
const importsWithSuggestions = 20;

function suggest(name: string, names: Iterable<string>): string {
  const [near] = nearNames(name, names);
  return near === undefined ? '' : `; did you mean ${JSON.stringify(near)}?`;
}

/** Names for the addresses of one store. Defining a name again replaces what it stood for. */
export class Linker<Data = unknown> {
  readonly store: Store<Data>;
  readonly #modules = new Map<string, Map<string, ExternAddr>>();

  constructor(store: Store<Data>) {
    checkStore(store);
    this.store = store;
  }

  /** Offers one tag, global, memory, table or function. */
  define(module: string, name: string, extern: ExternAddr): this {
    ownExtern(this.store, extern, `${describe(module)} ${describe(name)}`);
    this.#modules.set(module, (this.#modules.get(module) ?? new Map()).set(name, extern));
    return this;
  }

  /** Offers the exports of an instance, in place of all that had that module name. */
  defineInstance(module: string, instance: ModuleInst): this {
    if (!Array.isArray(instance?.exports))
      throw new UsageError(`expected a module instance, but found ${describe(instance)}`);
    if (instance.store !== this.store)
      throw new UsageError(`${describe(module)}: this instance belongs to another store`);
    this.#modules.set(module, new Map(instance.exports.map(({ name, addr }) => [name, addr])));
    return this;
  }

  /** Offers a host function in plain values, as {@link typedFuncAlloc} makes it. */
  defineFunc<const Params extends readonly PlainType[], const Results extends readonly PlainType[]>(
    module: string,
    name: string,
    params: Params,
    results: Results,
    host: TypedHostFunction<Params, Results, Data>,
  ): this {
    return this.define(module, name, typedFuncAlloc(this.store, params, results, host));
  }

  /** What is defined under a name. */
  get(module: string, name: string): ExternAddr | undefined {
    return this.#modules.get(module)?.get(name);
  }

  #whatIsMissing(module: string, name: string, suggesting: boolean): string {
    const names = this.#modules.get(module);
    if (names === undefined)
      return `there is no such module${suggest(module, suggesting ? this.#modules.keys() : [])}`;
    return `that module has no such export${suggest(name, suggesting ? names.keys() : [])}`;
  }

  /** Looks up and matches each import of a valid module. It allocates and runs nothing. */
  check(given: Module): ImportReport[] {
    const checked = runnable(given, this.store.rules);
    const types = importTypes(checked, defineTypes(checked.types));
    let missing = 0;
    return checked.imports.map(({ module, name }, index) => {
      const [expected, extern] = [types[index]!, this.get(module, name)];
      const wanted = { index, module, name, expected };
      const problem =
        extern === undefined
          ? { ...wanted, reason: this.#whatIsMissing(module, name, missing++ < importsWithSuggestions) }
          : matchImport(this.store, wanted, extern);
      if (problem !== undefined && 'found' in problem) frozenType(problem.found);
      return { module, name, expected, extern, problem };
    });
  }

  /**
   * The addresses for a module's imports, in order.
   *
   * @throws {@link UnlinkableError} with every import that is missing or does not match.
   */
  resolve(module: Module): ExternAddr[] {
    const reports = this.check(module);
    const problems = reports.flatMap(({ problem }) => problem ?? []);
    if (problems.length > 0) throw new UnlinkableError(problems);
    return reports.flatMap(({ extern }) => extern ?? []);
  }

  /** {@link moduleInstantiate} with the imports that {@link resolve} finds. */
  instantiate(module: Module, options?: RunOptions): RunOutcome<Instantiated> {
    return moduleInstantiate(
      this.store,
      module,
      this.resolve(module),
      checkRunOptions('Linker.instantiate', options),
    );
  }
}
