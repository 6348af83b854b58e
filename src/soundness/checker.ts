/**
 * The soundness check, as an observer. After instantiation and after every step it asks: has the machine
 * finished or can it step (progress); does the configuration still have its type (preservation); does the
 * new store extend the old? It judges by the store's own rule book.
 *
 * @module
 */
import type { Code } from '../execution/machine/code.js';
import type { Machine } from '../execution/machine/machine.js';
import type { Observer, RuleName, StoreChange } from '../execution/observer.js';
import type { Outcome, StackEntry } from '../execution/outcomes.js';
import type { ModuleInst } from '../execution/runtime.js';
import { showAdminInstr } from '../execution/show.js';
import type { Store } from '../execution/store.js';
import type { Place } from '../syntax/positions.js';
import { InvalidError } from '../validation/errors.js';
import { ConfigurationWatch } from './incremental.js';
import type { Replacements } from './replacements.js';
import { StoreWatch } from './store-watch.js';
import { UnsoundError } from './violation.js';
import type { Violation } from './violation.js';

/** How many steps of one call are checked, unless the options say otherwise. */
const defaultMaxSteps = 1_000_000;

export interface CheckOptions {
  /** How many steps of each call are checked. The rest of a longer call runs unchecked. */
  readonly maxSteps?: number;
  /**
   * When to type everything that can be reached, trusting nothing. `calls` adds this at the end of each
   * call, and so finds writes that an amended rule did not announce. `steps` does it after each step in
   * place of the incremental check, and is slow.
   */
  readonly full?: 'calls' | 'steps';
  /** Judgments in place of the appendix's own. With these, `full` is `steps`. */
  readonly replaced?: Replacements;
  /**
   * Hears of a violation, after which that call runs on unchecked. Without it an {@link UnsoundError} is
   * thrown.
   */
  readonly onViolation?: (violation: Violation) => void;
}

/** A false premise, not yet tied to a step. */
type Finding = Pick<Violation, 'property' | 'message' | 'premiseOf'> & { readonly place?: Place | undefined };

/** One machine under check. */
interface Call {
  readonly m: Machine;
  readonly store: StoreWatch;
  readonly configuration: ConfigurationWatch;
  active: boolean;
  steps: number;
  rule: RuleName | undefined;
  code: Code | undefined;
  /** What was found in the middle of the step that is under way. */
  pending: Finding | undefined;
}

/** Runs a check, of which the store's observer hears nothing, and answers with the premise that is false. */
function attempt(s: Store, property: Finding['property'], check: () => void): Finding | undefined {
  const { proof } = s.context;
  const { heard } = proof;
  proof.heard = false;
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof InvalidError)) throw error;
    const { message, rule: premiseOf, place } = error;
    return {
      property: premiseOf.startsWith('Extend') ? 'store extension' : property,
      message,
      premiseOf,
      place,
    };
  } finally {
    proof.heard = heard;
  }
}

/** Give it to a store as its observer. One checker may serve many stores. */
export class SoundnessChecker implements Observer {
  /** The first violation, if there has been one. */
  violation: Violation | undefined = undefined;
  stepsChecked = 0;
  /** For each call that was longer than the bound, the first instruction that went unchecked. */
  readonly boundsMet: StackEntry[] = [];
  readonly maxSteps: number;
  readonly #options: CheckOptions;
  readonly #stores = new WeakMap<Store, StoreWatch>();
  readonly #calls = new WeakMap<Machine, Call>();
  #latest: Call | undefined;

  constructor(options: CheckOptions = {}) {
    this.#options = options.replaced === undefined ? options : { ...options, full: 'steps' };
    this.maxSteps = options.maxSteps ?? defaultMaxSteps;
  }

  started(m: Machine): void {
    const store = this.#watchOf(m.store);
    const configuration = new ConfigurationWatch(m, store);
    const call = {
      m,
      store,
      configuration,
      active: true,
      steps: 0,
      rule: undefined,
      code: undefined,
      pending: undefined,
    };
    this.#calls.set(m, call);
    this.#check(call);
  }

  step(rule: RuleName, m: Machine, code: Code): void {
    const call = this.#callOf(m);
    if (call?.active !== true) return;
    if (call.steps >= this.maxSteps) {
      this.boundsMet.push({ module: code.module, func: code.func, place: code.place });
      return this.#release(call);
    }
    call.steps++;
    call.rule = rule;
    call.code = code;
    this.stepsChecked++;
    this.#check(call);
  }

  stopped(m: Machine, outcome: Outcome): void {
    const call = this.#callOf(m);
    if (call?.active !== true) return;
    if (outcome.kind === 'stuck')
      call.pending ??= { property: 'progress', message: outcome.message, premiseOf: undefined };
    if (this.#options.full === 'calls' && m.purpose !== 'constant')
      call.pending ??= attempt(m.store, 'store typing', () => call.store.auditStore(m));
    if (call.pending !== undefined) this.#report(call.pending, m.store, call);
    this.#latest = undefined;
  }

  changed(change: StoreChange): void {
    const { store: s } = change.inst;
    const call = s.running && this.#callOf(s.running);
    if (this.#options.full === 'steps' || call?.active === false) return;
    const finding = attempt(s, 'store typing', () => (call?.store ?? this.#watchOf(s)).changed(change));
    if (call !== undefined) call.pending ??= finding;
    else if (finding !== undefined) this.#report(finding, s);
  }

  instantiated(module: ModuleInst): void {
    const watch = this.#watchOf(module.store);
    const finding = attempt(module.store, 'store typing', () =>
      this.#options.full === 'steps' ? watch.admit(module) : watch.instantiated(module),
    );
    if (finding === undefined) return;
    const { place } = finding;
    const func = place && module.funcs[module.importedFuncs + place.index];
    this.#report(finding, module.store, undefined, func?.module ? [{ module, func, place }] : []);
  }

  #check(call: Call): void {
    const { m, store, configuration, code } = call;
    const full = this.#options.full === 'steps';
    const finding =
      call.pending ??
      attempt(m.store, 'store typing', () => (full ? store.auditStore(m) : code && store.reduced(code))) ??
      attempt(m.store, 'preservation', () => (full ? store.auditConfiguration(m) : configuration.check()));
    if (finding !== undefined) this.#report(finding, m.store, call);
  }

  #report({ property, message, premiseOf }: Finding, s: Store, call?: Call, where: StackEntry[] = []): void {
    const { steps: step = 0, rule, code, m } = call ?? {};
    const at = property === 'progress' ? m?.code : (code ?? m?.code);
    const violation: Violation = {
      property,
      message,
      premiseOf,
      step,
      rule,
      instr: code && showAdminInstr(code.instr, code.module.names, code.func?.index),
      stack: m && at ? m.callStack(at) : where,
    };
    this.violation ??= violation;
    this.#watchOf(s).forget();
    if (call !== undefined) this.#release(call);
    if (this.#options.onViolation === undefined) throw new UnsoundError(violation);
    this.#options.onViolation(violation);
  }

  /** Lets a machine run on unchecked, and at full speed if no one else is listening. */
  #release(call: Call): void {
    call.active = false;
    if (call.m.observer === this) call.m.observer = undefined;
  }

  #callOf(m: Machine): Call | undefined {
    return this.#latest?.m === m ? this.#latest : (this.#latest = this.#calls.get(m));
  }

  #watchOf(s: Store): StoreWatch {
    let watch = this.#stores.get(s);
    if (watch === undefined) this.#stores.set(s, (watch = new StoreWatch(s, this.#options.replaced)));
    return watch;
  }
}
