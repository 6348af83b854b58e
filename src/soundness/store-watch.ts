/**
 * `Store_ok` and `Extend_store`, change by change. Extension keeps every type, so an instance that has
 * not changed is still valid, and of one that has only the part that differs needs typing again.
 *
 * @module
 */
import { standardRules } from '../execution/book.js';
import type { Code } from '../execution/machine/code.js';
import type { Machine } from '../execution/machine/machine.js';
import type { StoreChange } from '../execution/observer.js';
import type {
  AnyInst,
  DataInst,
  ElemInst,
  GlobalInst,
  MemInst,
  ModuleInst,
  TableInst,
  WasmFunc,
} from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import { emptyContext } from '../validation/book.js';
import type { Context } from '../validation/context.js';
import { configOk, holdings } from './configurations.js';
import { InstanceContext, contextOk, moduleinstOk } from './contexts.js';
import { extendField, extendInstance, extendStore, snapshot } from './extension.js';
import type { Snapshot } from './extension.js';
import type { TypingCache } from './incremental.js';
import { contentsOk, instanceOk, meminstOk, tableinstOk } from './instances.js';
import type { InternedContext } from './interned-contexts.js';
import type { Lemmas } from './lemmas.js';
import { obey } from './replacements.js';
import type { Replacements } from './replacements.js';
import { addressesOf, notImmediatelyCyclic, reachable, referent, storeOk } from './stores.js';

/** The instances that change other than field by field. */
type Watched = GlobalInst | MemInst | TableInst | ElemInst | DataInst;

const isWatched = (inst: AnyInst): inst is Watched => 'value' in inst || 'refs' in inst || 'bytes' in inst;

/** Whether an instance is as it was, but perhaps for single bytes or elements. */
function looksTheSame(old: Snapshot<Watched>, now: Watched): boolean {
  if ('type' in old && 'type' in now && old.type !== now.type) return false;
  if (now.kind === 'global') return 'value' in old && old.value === now.value;
  if ('bytes' in now) return 'bytes' in old && old.bytes === now.bytes;
  return 'refs' in old && old.refs === now.refs && old.length === now.refs.length;
}

/** What is known of one store. */
export class StoreWatch implements TypingCache {
  readonly empty: Context;
  lemmas: Lemmas = new WeakMap();
  contexts = new WeakMap<WasmFunc, InternedContext>();
  readonly #complete = new WeakMap<ModuleInst, Context>();
  readonly #partial = new WeakMap<ModuleInst, InstanceContext>();
  readonly #snapshots = new WeakMap<Watched, Snapshot<Watched>>();
  /** Every instance as the last full check saw it. */
  #audited = new Map<AnyInst, Snapshot>();
  readonly #replaced: Replacements;

  constructor(store: Store, replaced: Replacements = {}) {
    this.#replaced = replaced;
    this.empty = emptyContext(store.rules);
    // The standard's rules reduce instructions that the language has only to others that it has.
    this.empty.proof.wellFormed = store.rules === standardRules;
  }

  /** Initialisers run in an instance that is not complete, and see what it has so far. */
  contextOf(module: ModuleInst): Context {
    const complete = this.#complete.get(module);
    if (complete !== undefined) return complete;
    let partial = this.#partial.get(module);
    if (partial === undefined) this.#partial.set(module, (partial = new InstanceContext(this.empty, module)));
    return partial.catchUp();
  }

  /** Drops what may have been noted on the way to a failure. */
  forget(): void {
    this.lemmas = new WeakMap();
    this.contexts = new WeakMap();
    this.#audited = new Map();
  }

  /** Types a module instance, and what could not be typed without it: the bodies of its functions. */
  instantiated(module: ModuleInst): void {
    const C = moduleinstOk(this.empty, module);
    this.#complete.set(module, C);
    for (const inst of addressesOf(module)) {
      if (isWatched(inst)) this.#review(inst);
      else if (inst.kind === 'func' && inst.module === module) instanceOk(this.empty, inst, () => C);
    }
  }

  changed(change: StoreChange): void {
    const C = this.empty;
    switch (change.kind) {
      case 'allocated':
        instanceOk(C, change.inst, (module) => this.#complete.get(module));
        notImmediatelyCyclic(C, change.inst);
        if (isWatched(change.inst)) this.#snapshots.set(change.inst, snapshot(change.inst));
        return;
      case 'field':
        extendField(C, change.inst, change.index, change.before);
        return contentsOk(C, change.inst, change.index, change.index + 1);
      case 'table':
        return contentsOk(C, change.inst, change.index, change.index + 1);
      default:
        return this.#review(change.inst);
    }
  }

  /** Looks at what an instruction names, in case an amended rule has changed it and told no one. */
  reduced({ instr, module }: Code): void {
    if ('global' in instr) this.#review(module.globals[instr.global]);
    if ('mem' in instr) this.#review(module.mems[instr.mem]);
    if ('table' in instr) this.#review(module.tables[instr.table]);
    if ('elem' in instr) this.#review(module.elems[instr.elem]);
    if ('data' in instr) this.#review(module.datas[instr.data]);
  }

  #review(inst: Watched | undefined): void {
    if (inst === undefined) return;
    const old = this.#snapshots.get(inst);
    if (old !== undefined && looksTheSame(old, inst)) return;
    const C = this.empty;
    this.#snapshots.set(inst, snapshot(inst));
    if (old === undefined) return instanceOk(C, inst, () => undefined);
    extendInstance(C, old, inst);
    if (inst.kind === 'mem') meminstOk(C, inst);
    else if (inst.kind === 'table')
      tableinstOk(C, inst, 'refs' in old && old.refs === inst.refs ? old.length : 0);
    else if (inst.kind !== 'data') contentsOk(C, inst);
  }

  /**
   * Types everything that the machine can reach or that an earlier such check saw, and holds it against
   * what it was then. It uses nothing that the other methods have found.
   */
  auditStore(m: Machine): void {
    const { vals, modules } = holdings(m);
    const insts = reachable([
      ...this.#audited.keys(),
      ...vals.flatMap((val) => referent(val) ?? []),
      ...[...modules].flatMap(addressesOf),
    ]);
    const old = this.#audited;
    this.#audited = new Map([...insts].map((inst) => [inst, snapshot(inst)]));
    extendStore(this.empty, old, this.#replaced);
    const contexts = new Map<ModuleInst, Context>();
    const contextOf = (module: ModuleInst): Context | undefined => {
      if (this.#complete.has(module) && !contexts.has(module)) {
        contexts.set(module, this.#auditModule(module));
        contextOk(contexts.get(module)!);
      }
      return contexts.get(module);
    };
    storeOk(this.empty, insts, contextOf, this.#replaced);
  }

  #auditModule(module: ModuleInst): Context {
    const other = this.#replaced.Moduleinst_ok;
    if (other === undefined) return moduleinstOk(this.empty, module);
    obey(this.empty, 'Moduleinst_ok', 'a module instance', other(module));
    return new InstanceContext(this.empty, module).catchUp();
  }

  /** Types the whole configuration but for the store, likewise. */
  auditConfiguration(m: Machine): void {
    const other = this.#replaced.Config_ok;
    if (other === undefined) configOk(m, (module) => new InstanceContext(this.empty, module).catchUp());
    else obey(this.empty, 'Config_ok', 'the configuration', other(m));
  }

  /** Takes note of a module instance for the full check, which types it when it comes to it. */
  admit(module: ModuleInst): void {
    this.#complete.set(module, this.#auditModule(module));
  }
}
