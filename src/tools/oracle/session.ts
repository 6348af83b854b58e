/**
 * A store whose runs are bounded and whose open choices are followed. The protocol and the fuzzer both stand on it.
 *
 * @module
 */
import { prepareInvocation } from '../../embedding/functions.js';
import { prepareInstantiation } from '../../embedding/instances.js';
import { Linker } from '../../embedding/linker.js';
import { moduleImports } from '../../embedding/modules.js';
import type { Resumable } from '../../embedding/resumable.js';
import { storeInit } from '../../embedding/store.js';
import { exhaust } from '../../execution/choices/resources.js';
import { UnlinkableError } from '../../execution/errors.js';
import type { LinkProblem } from '../../execution/errors.js';
import type { Machine } from '../../execution/machine/machine.js';
import { combineObservers } from '../../execution/observer.js';
import type { StoreChange } from '../../execution/observer.js';
import { Interruption } from '../../execution/outcomes.js';
import type {
  Deadlocked,
  Exhausted,
  Instantiated,
  OutOfFuel,
  Returned,
  Threw,
  Trapped,
} from '../../execution/outcomes.js';
import type { ExternAddr, FuncInst, ModuleInst } from '../../execution/runtime.js';
import type { Store, StoreSettings } from '../../execution/store.js';
import type { Import, Module } from '../../syntax/modules.js';
import { pageSize } from '../../syntax/types.js';
import type { Answer } from './choices/patterns.js';
import type { Footprint } from './choices/races.js';
import { LinkGroup, sizeOf } from './choices/shadows.js';
import type { Taint } from './choices/taint.js';
import { Tracker } from './choices/tracker.js';
import type { GrowthPolicy, Profile } from './choices/tracker.js';

export interface Instance {
  readonly module: ModuleInst;
  readonly group: LinkGroup;
}

/** Where a module's imports come from: the instance with the import's module name, or else `otherwise`. */
export interface Providers {
  readonly instances: ReadonlyMap<string, Instance>;
  readonly otherwise?: (wanted: Import) => ExternAddr | undefined;
  /** The groups whose functions and objects `otherwise` hands in. */
  readonly groups?: readonly LinkGroup[];
}

export interface Unlinkable {
  readonly kind: 'unlinkable';
  readonly error: UnlinkableError;
}

export interface Ran<Done> {
  readonly outcome: Done | Trapped | Threw | Exhausted | OutOfFuel | Deadlocked;
  /** Why an engine may end the run in another way, if it may. */
  readonly taint: Taint | undefined;
  readonly fuelUsed: number;
  readonly group: LinkGroup;
}

/** Whether a run was given up for the size of one thing, and not for want of stack or heap. */
export const isCap = ({ resource }: Exhausted): boolean =>
  resource === 'memoryPages' || resource === 'tableSize' || resource === 'arrayLength';

/** One step can allocate a whole array, so fuel alone bounds neither a run's time nor its memory. */
class Meter extends Tracker {
  fields = Infinity;
  pages = Infinity;
  /** Set while the run is one of several threads. */
  footprint: Footprint | undefined = undefined;

  started(m: Machine): void {
    m.observer = combineObservers(m.observer, this.footprint);
  }

  override changed(change: StoreChange): void {
    super.changed(change);
    this.footprint?.changed(change);
    const { inst } = change;
    if (change.kind !== 'allocated') return;
    if (inst.kind === 'mem') this.pages -= inst.bytes.length / pageSize;
    else if (inst.kind === 'table' || inst.kind === 'array')
      this.fields -= inst.kind === 'table' ? sizeOf(inst) : inst.fields.length;
    else return;
    if (this.fields < 0 || this.pages < 0)
      exhaust(
        inst.store,
        'heap',
        'heap exhausted: the run has allocated more than its fuel and caps allow for',
      );
  }
}

export class Session {
  readonly store: Store;
  readonly tracker: Meter;

  constructor(growth: GrowthPolicy, settings: Omit<StoreSettings, 'engine'> = {}, profile: Profile = 'full') {
    this.tracker = new Meter(growth, profile);
    this.store = storeInit({ ...settings, observer: combineObservers(this.tracker, settings.observer) });
  }

  /** Links and instantiates a valid module. */
  instantiate(module: Module, providers: Providers, fuel: number): Ran<Instantiated | Unlinkable> {
    const { store } = this;
    const imports = moduleImports(module, store);
    const group = LinkGroup.join([
      ...imports.flatMap((wanted) => providers.instances.get(wanted.module)?.group ?? []),
      ...(providers.groups ?? []),
    ]);
    this.#begin(group, fuel);
    try {
      return this.#run(
        prepareInstantiation(store, module, this.#link(module, imports, providers), { fuel }),
        group,
      );
    } catch (thrown) {
      if (thrown instanceof UnlinkableError)
        return this.#ended({ kind: 'unlinkable', error: thrown }, 0, group);
      if (thrown instanceof Interruption && thrown.outcome.kind === 'exhausted')
        return this.#ended<never>(thrown.outcome, 0, group);
      throw thrown;
    }
  }

  /**
   * Calls a function of an instance. The taints of its results are then in `tracker.results`. The arguments may
   * refer into `others`, which links them to the instance.
   */
  invoke(
    { group }: Instance,
    func: FuncInst,
    args: readonly Answer[],
    fuel: number,
    others: readonly LinkGroup[] = [],
  ): Ran<Returned> {
    const run = prepareInvocation(
      this.store,
      func,
      args.map(({ val }) => val),
      { fuel },
    );
    if (others.length > 0) LinkGroup.join([group, ...others]);
    this.#begin(group, fuel, args);
    return this.#run(run, group);
  }

  #begin(group: LinkGroup, fuel: number, args: readonly Answer[] = []): void {
    const { tracker, store } = this;
    tracker.begin(
      group,
      args.map(({ taint }) => taint),
    );
    tracker.fields = fuel + 4 * Math.max(store.caps.arrayLength, store.caps.tableSize);
    tracker.pages = 1024 + 4 * store.caps.memoryPages;
  }

  #link(module: Module, imports: readonly Import[], { instances, otherwise }: Providers): ExternAddr[] {
    const linker = new Linker(this.store);
    for (const name of new Set(imports.map((wanted) => wanted.module))) {
      const provider = instances.get(name);
      if (provider !== undefined) linker.defineInstance(name, provider.module);
    }
    const externs: ExternAddr[] = [];
    const problems: LinkProblem[] = [];
    for (const [i, { extern, problem }] of linker.check(module).entries()) {
      const taint = extern && this.#sizeTaint(imports[i]!, extern);
      if (taint !== undefined) this.tracker.diverge(taint);
      const given =
        extern === undefined ? otherwise?.(imports[i]!) : problem === undefined ? extern : undefined;
      if (given !== undefined) externs.push(given);
      else if (problem !== undefined) problems.push(problem);
    }
    if (problems.length > 0) throw new UnlinkableError(problems);
    return externs;
  }

  /** The taint on whether a memory or a table is as large as an import asks. */
  #sizeTaint({ type }: Import, extern: ExternAddr): Taint | undefined {
    const extent = this.tracker.shadow(extern)?.extent;
    if (extent === undefined || (type.kind !== 'mem' && type.kind !== 'table')) return undefined;
    const { min } = type.type.limits;
    return extent.least < min && min <= extent.most ? extent.taint : undefined;
  }

  #run<Done extends Instantiated | Returned>(run: Resumable<Done>, group: LinkGroup): Ran<Done> {
    const outcome = run.resume();
    if (outcome.kind === 'stuck' || outcome.kind === 'halted' || outcome.kind === 'suspended')
      throw new Error(
        `a valid module's run ended as ${outcome.kind}${'message' in outcome ? `: ${outcome.message}` : ''}`,
      );
    return this.#ended<Done>(outcome, run.fuelUsed, group);
  }

  /** Where vdash gives up, an engine may go on. */
  #ended<Done extends { readonly kind: 'instantiated' | 'returned' | 'unlinkable' }>(
    outcome: Ran<Done>['outcome'],
    fuelUsed: number,
    group: LinkGroup,
  ): Ran<Done> {
    if (outcome.kind === 'out-of-fuel') this.tracker.diverge({ choice: 'fuel' });
    if (outcome.kind === 'exhausted') this.tracker.diverge({ choice: isCap(outcome) ? 'cap' : 'exhaustion' });
    return { outcome, taint: this.tracker.diverged, fuelUsed, group };
  }
}
