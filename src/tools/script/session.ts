/**
 * The state of a running script, and what each command does to it.
 *
 * @module
 */
import { prepareInvocation } from '../../embedding/functions.js';
import { instanceExport, prepareInstantiation } from '../../embedding/instances.js';
import { Linker } from '../../embedding/linker.js';
import { moduleValidate } from '../../embedding/modules.js';
import type { Resumable, RunOutcome } from '../../embedding/resumable.js';
import { adopt } from '../../embedding/sealing.js';
import { AmendmentError } from '../../execution/errors.js';
import type { Outcome } from '../../execution/outcomes.js';
import type { ModuleInst, Val } from '../../execution/runtime.js';
import type { Store, StoreSettings } from '../../execution/store.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { VdashError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import { Bindings } from './bindings.js';
import { bytesOf, checkCustoms, readModule, spanInScript } from './modules.js';
import { checkNulls, valueOf } from './patterns.js';
import { showValue } from './show-values.js';
import { spectest } from './spectest.js';
import type {
  Action,
  Command,
  InstanceCommand,
  Meta,
  ModuleCommand,
  Subject,
  ThreadCommand,
} from './syntax.js';
import type { Turns } from './threads/scheduler.js';
import type { Result } from './verdict.js';

export interface SessionOptions {
  readonly settings?: StoreSettings;
  /** The steps that each action and each instantiation may take. */
  readonly fuel?: number;
  /** Takes the lines of `spectest`'s functions, of actions outside assertions, and of `output` without a file. */
  readonly print?: (line: string) => void;
}

/** Whether an error is the command's own. A faulty amendment, like a bug, ends the whole script. */
export const isCommandFault = (error: unknown): error is VdashError =>
  error instanceof VdashError && !(error instanceof AmendmentError);

/** Takes a run to its end, and gives way to other threads meanwhile. */
export type Driver = <Done extends { readonly kind: string }>(
  run: Resumable<Done>,
) => Turns<RunOutcome<Done>>;

/** Each thread of a script has its own, over the one store. */
export class Session {
  readonly modules = new Bindings<Module>('module');
  /** What each module was decoded from, if it was. */
  readonly binaries = new WeakMap<Module, Uint8Array | undefined>();
  readonly #instances = new Bindings<ModuleInst>('instance');
  readonly #options: SessionOptions;
  readonly #store: Store;
  readonly #linker: Linker;
  readonly #drive: Driver | undefined;

  constructor(store: Store, options: SessionOptions, drive?: Driver) {
    this.#options = options;
    this.#store = store;
    this.#drive = drive;
    this.#linker = new Linker(this.#store);
    for (const [name, extern] of spectest(this.#store, (values) => this.#print(values)))
      this.#linker.define('spectest', name, extern);
  }

  /** A module or an instance inside an assertion is given no name, and does not become the latest. */
  *perform(command: Exclude<Command, Meta | ThreadCommand>): Turns<Result> {
    switch (command.kind) {
      case 'assert_return':
      case 'assert_exception':
      case 'assert_trap':
      case 'assert_exhaustion':
      case 'assert_unlinkable':
        return yield* this.#try(command.subject);
      case 'assert_malformed':
      case 'assert_malformed_custom':
        return this.#located(command.subject, () => {
          readModule(command.subject, {
            ...this.#store.rules,
            strictCustom: command.kind === 'assert_malformed_custom',
          });
          return { kind: 'well-formed' };
        });
      case 'assert_invalid':
        return yield* this.#try({ ...command.subject, definition: true });
      case 'assert_invalid_custom':
        return this.#located(command.subject, () => {
          checkCustoms(command.subject, this.#validated(command.subject));
          return { kind: 'valid' };
        });
      case 'module':
        try {
          return yield* this.#define(command);
        } catch (error) {
          return this.#refused(command, error);
        }
      case 'instance':
        return yield* this.#name(command.name, () => this.modules.find(command.module));
      case 'register':
        this.#linker.defineInstance(command.as, this.#instances.find(command.instance));
        return { kind: 'done' };
      case 'invoke':
      case 'get': {
        const outcome = yield* this.#act(command);
        if (outcome.kind === 'returned') this.#print(outcome.values);
        return outcome;
      }
      case 'unreadable':
        if (command.binds?.module) this.modules.bind(command.binds.name);
        if (command.binds?.instance) this.#instances.bind(command.binds.name);
        return { kind: 'refused', error: command.error, span: () => command.error.span };
    }
  }

  /** Gives the latest module and instance one more name. */
  nameLatest(name: string | undefined): void {
    this.modules.bind(name, this.modules.latest);
    this.#instances.bind(name, this.#instances.latest);
  }

  /** Takes over what a name stands for in another session: a module, an instance or both. Gives the instance. */
  inherit(from: Session, name: string): ModuleInst | undefined {
    const isInstance = from.#instances.has(name);
    if (from.modules.has(name) || !isInstance) this.modules.bind(name, from.modules.find(name));
    if (isInstance) this.#instances.bind(name, from.#instances.find(name));
    return isInstance ? this.#instances.latest : undefined;
  }

  #print(values: readonly Val[]): void {
    for (const val of values) this.#options.print?.(showValue(val));
  }

  /** Finds a fault of the module in the script. */
  #refused(command: ModuleCommand, error: unknown): Result {
    if (!isCommandFault(error)) throw error;
    return { kind: 'refused', error, span: () => spanInScript(command, error, this.#store.rules) };
  }

  #located(command: ModuleCommand, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      return this.#refused(command, error);
    }
  }

  #validated(command: ModuleCommand): Module {
    const module = adopt(readModule(command, this.#store.rules));
    this.binaries.set(module, bytesOf(command));
    return moduleValidate(module, this.#store);
  }

  *#run<Done extends { readonly kind: string }>(run: Resumable<Done>): Turns<RunOutcome<Done>> {
    return this.#drive === undefined ? run.resume() : yield* this.#drive(run);
  }

  #instantiate(module: Module) {
    const { fuel } = this.#options;
    return this.#run(prepareInstantiation(this.#store, module, this.#linker.resolve(module), { fuel }));
  }

  *#define(command: ModuleCommand): Turns<Result> {
    const define = (): Module => {
      this.modules.bind(command.name);
      this.modules.bind(command.name, this.#validated(command));
      return this.modules.find(command.name);
    };
    if (!command.definition) return yield* this.#name(command.name, define);
    define();
    return { kind: 'valid' };
  }

  /** Instantiates a module under a name, which stands for nothing if any part of that fails. */
  *#name(name: InstanceCommand['name'], module: () => Module): Turns<Result> {
    this.#instances.bind(name);
    const outcome = yield* this.#instantiate(module());
    if (outcome.kind === 'instantiated') this.#instances.bind(name, outcome.instance);
    return outcome;
  }

  *#try(subject: Subject): Turns<Result> {
    if (subject.kind === 'instance') return yield* this.#instantiate(this.modules.find(subject.module));
    if (subject.kind !== 'module') return yield* this.#act(subject);
    try {
      const module = this.#validated(subject);
      return subject.definition ? { kind: 'valid' } : yield* this.#instantiate(module);
    } catch (error) {
      return this.#refused(subject, error);
    }
  }

  *#act(action: Action): Turns<Outcome> {
    const instance = this.#instances.find(action.instance);
    if (action.kind === 'get')
      return { kind: 'returned', values: [instanceExport(instance, action.export, 'global').value] };
    const func = instanceExport(instance, action.export, 'func');
    checkNulls(action.args, expandFunc(func.type)?.params ?? []);
    return yield* this.#run(
      prepareInvocation(this.#store, func, action.args.map(valueOf), { fuel: this.#options.fuel }),
    );
  }
}
