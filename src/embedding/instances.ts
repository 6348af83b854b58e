/**
 * The entry points for module instances.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { Instantiated } from '../execution/outcomes.js';
import type { ExternAddr, ModuleInst } from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import type { Module } from '../syntax/modules.js';
import { nearNames } from '../syntax/near-names.js';
import type { ExternKind } from '../syntax/types.js';
import { checkStore, kindNames, own } from './arguments.js';
import { Resumable, checkRunOptions } from './resumable.js';
import type { RunOptions, RunOutcome } from './resumable.js';
import { describe } from './shapes/combinators.js';
import { runnable } from './validity.js';

const externKinds: readonly unknown[] = ['tag', 'global', 'mem', 'table', 'func'];

/** Refuses anything but a tag, global, memory, table or function of this store. */
export function ownExtern(store: Store, extern: ExternAddr, what: string): ExternAddr {
  if (externKinds.includes(extern?.kind)) return own(store, extern.kind, extern, what);
  throw new UsageError(
    `${what}: expected a tag, global, memory, table or function, but found ${describe(extern)}`,
  );
}

/**
 * An instantiation that has yet to take its first step. The module is validated at once, and the imports
 * are matched when the run starts, since a memory or a table may grow until then.
 */
export function prepareInstantiation(
  store: Store,
  module: Module,
  imports: readonly ExternAddr[] = [],
  options?: RunOptions,
): Resumable<Instantiated> {
  checkStore(store);
  if (!Array.isArray(imports))
    throw new UsageError(
      "imports must be an array in the module's order; to resolve them by name, use a Linker",
    );
  const externs = Array.from(imports, (extern, i) => ownExtern(store, extern, `import ${i}`));
  return new Resumable(
    store,
    store.rules.$instantiate(store, runnable(module, store.rules), externs),
    checkRunOptions('prepareInstantiation', options),
  );
}

/**
 * Instantiates a module with one address for each import, in order. A segment or the start function may
 * trap, throw or pause like any other code. What they changed before that stays changed.
 *
 * @throws {@link InvalidError} or {@link UnlinkableError}, before anything is allocated.
 */
export function moduleInstantiate(
  store: Store,
  module: Module,
  imports: readonly ExternAddr[] = [],
  options?: RunOptions,
): RunOutcome<Instantiated> {
  return prepareInstantiation(store, module, imports, checkRunOptions('moduleInstantiate', options)).resume();
}

const byName = new WeakMap<ModuleInst, ReadonlyMap<string, ExternAddr>>();

/** What an instance exports under `name`, if anything. */
export function findExport(instance: ModuleInst, name: string): ExternAddr | undefined {
  if (!Array.isArray(instance?.exports))
    throw new UsageError(`expected a module instance, but found ${describe(instance)}`);
  let exports = byName.get(instance);
  if (exports === undefined)
    byName.set(instance, (exports = new Map(instance.exports.map((each) => [each.name, each.addr]))));
  return exports.get(name);
}

/** What an instance exports under `name`. With a `kind`, it must be of that kind, and has that type. */
export function instanceExport<K extends ExternKind = ExternKind>(
  instance: ModuleInst,
  name: string,
  kind?: K,
): Extract<ExternAddr, { readonly kind: K }> {
  const addr = findExport(instance, name);
  if (addr === undefined) {
    const near = nearNames(
      String(name),
      instance.exports.map((each) => each.name),
    );
    throw new UsageError(
      `unknown export ${describe(name)}${near.length > 0 ? `; did you mean ${near.map(describe).join(', ')}?` : ''}`,
    );
  }
  if (kind !== undefined && addr.kind !== kind)
    throw new UsageError(
      `export ${describe(name)} is a ${kindNames[addr.kind]}, not a ${kindNames[kind] ?? kind}`,
    );
  // Its kind is K, or K is every kind.
  return addr as Extract<ExternAddr, { readonly kind: K }>;
}
