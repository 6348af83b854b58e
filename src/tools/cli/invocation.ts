/**
 * What the commands that run a module share: loading it, linking it, and calling one of its exports.
 *
 * @module
 */
import type { Command } from 'commander';
import { basename } from 'node:path';
import { prepareInvocation } from '../../embedding/functions.js';
import { instanceExport, prepareInstantiation } from '../../embedding/instances.js';
import { Linker } from '../../embedding/linker.js';
import type { Resumable } from '../../embedding/resumable.js';
import { storeFor } from '../../embedding/store.js';
import { waiveValidation } from '../../embedding/validity.js';
import type { Outcome, StackEntry } from '../../execution/outcomes.js';
import type { ModuleInst, Val } from '../../execution/runtime.js';
import { UnsoundError } from '../../soundness/violation.js';
import type { Module } from '../../syntax/modules.js';
import type { ResultType } from '../../syntax/types.js';
import { floatSpelling } from '../../text/keywords.js';
import { isNumber } from '../../text/literals.js';
import { UsageError } from '../io/errors.js';
import { printable, stderr } from '../io/output.js';
import { exportedFuncType, listExports, readArguments } from '../script/arguments.js';
import { Stubs } from '../script/stubs.js';
import type { Check } from './check.js';
import { about } from './diagnostics.js';
import { loadForValidation, namedPath, validated } from './modules.js';
import type { ModuleFile, NamedPath } from './modules.js';
import { repeated } from './options.js';
import { addStoreOptions } from './store-options.js';
import type { CommandSettings, StoreOptions } from './store-options.js';
import { addWasiOptions, grantWasi, wasiModule } from './wasi.js';
import type { WasiOptions } from './wasi.js';

export interface InvocationOptions extends StoreOptions, WasiOptions {
  readonly invoke?: string;
  readonly link?: readonly NamedPath[];
  readonly stubImports?: boolean;
  readonly unchecked?: boolean;
}

/** Where a command of WASI begins, and where a library does. */
const [entryPoint, initialiser] = ['_start', '_initialize'];

const exportsFunction = ({ exports }: Module, name: string): boolean =>
  exports.some((each) => each.name === name && each.kind === 'func');

/** Lets `-inf` and `-0x1` be arguments, which commander would take for options. */
function allowNegativeArguments(command: Command): Command {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => {
    const { operands, unknown } = parseOptions(args);
    const dashes = unknown.includes('--') ? unknown.indexOf('--') : unknown.length;
    const options = unknown
      .slice(0, dashes)
      .filter((arg) => /^-./.test(arg) && !isNumber(floatSpelling(arg)));
    if (options.length > 0) return { operands, unknown: options };
    return { operands: [...operands, ...unknown.toSpliced(dashes, 1)], unknown: [] };
  };
  return command;
}

/** The action of the command is given the file, the arguments and {@link InvocationOptions}. */
export function addInvocationOptions(command: Command): Command {
  allowNegativeArguments(command)
    .usage('<file> [--invoke <name> [args...]] [options] [-- args...]')
    .argument('<file>', 'a module in either format, or - for standard input')
    .argument(
      '[args...]',
      'the arguments of the function, such as -1, 0xff, 1e3, nan:0x1 or null; or those of a WASI program',
    )
    .option('--invoke <name>', 'call this exported function')
    .option(
      '--link <name=file>',
      'instantiate FILE first, and offer its exports as module NAME; repeatable',
      repeated(namedPath),
    )
    .option('--stub-imports', 'fill in missing imports with dummies, and log calls to them')
    .option('--unchecked', 'skip validation, to see where an invalid module gets stuck');
  return addStoreOptions(addWasiOptions(command), 'execution');
}

/** How an invocation ended. Without a function to call, it returns nothing once the module is instantiated. */
export interface Ending {
  readonly outcome: Outcome;
  /** The types that the function declares for its results. */
  readonly results: ResultType;
  /** Where each frame stood if it did not return, innermost first. */
  readonly stack: readonly StackEntry[];
  /** The steps of all instantiations and of the call. */
  readonly steps: number;
}

export class Invocation {
  readonly main: ModuleFile;
  readonly linker: Linker;
  /** The export that is called, if one is. */
  readonly callee: string | undefined;
  readonly check: Check | undefined;
  readonly #options: InvocationOptions;
  readonly #linked: readonly (readonly [string, ModuleFile])[];
  readonly #call: { readonly args: Val[]; readonly results: ResultType } = { args: [], results: [] };
  /** The arguments of the program, if it is given WASI. */
  readonly #programArgs: readonly string[] | undefined;
  readonly #files = new Map<ModuleInst, ModuleFile>();
  #instantiating: ModuleFile;
  #steps = 0;

  /** Reads every file and argument, so that a mistake is reported before anything runs. */
  constructor(path: string, args: readonly string[], options: InvocationOptions, settings: CommandSettings) {
    const load = (from: string): ModuleFile => {
      const file = loadForValidation(from, settings.rules);
      if (options.unchecked) waiveValidation(file.module);
      return options.unchecked ? file : validated(file, { rules: settings.rules });
    };
    this.#options = options;
    this.check = settings.check;
    this.#linked = (options.link ?? []).map((each) => [each.name, load(each.path)]);
    this.main = this.#instantiating = load(path);
    this.linker = new Linker(storeFor(settings));
    const { module } = this.main;
    const usesWasi =
      this.#linked.every(([name]) => name !== wasiModule) &&
      [this.main, ...this.#linked.map(([, file]) => file)].some((file) =>
        file.module.imports.some((each) => each.module === wasiModule),
      );
    const isCommand = options.invoke === undefined && exportsFunction(module, entryPoint);
    const name = (this.callee = isCommand ? entryPoint : options.invoke);
    this.#programArgs = usesWasi ? [basename(path), ...(isCommand ? args : [])] : undefined;
    if (name !== undefined) {
      const { params, results } = exportedFuncType(module, name);
      this.#call = {
        results,
        args: readArguments(name, params, isCommand && usesWasi ? [] : args, module.names.types),
      };
    } else if (args.length > 0)
      throw new UsageError(
        'arguments need a function: name one with --invoke',
        listExports(this.main.module),
      );
  }

  /** The file of an instance. One that is not complete is of the file that is being instantiated. */
  fileOf(instance: ModuleInst): ModuleFile {
    return this.#files.get(instance) ?? this.#instantiating;
  }

  /** Instantiates the linked modules and the main one, and makes the call. They share the fuel. */
  async run(): Promise<Ending> {
    const { linker, callee } = this;
    if (this.#programArgs !== undefined) await grantWasi(linker, this.#programArgs, this.#options);
    const resolver = this.#options.stubImports
      ? new Stubs(linker, (call) => stderr.line(`stub: ${printable(call)}`))
      : linker;
    const instantiate = (file: ModuleFile) => {
      this.#instantiating = file;
      const run = about(file, () =>
        prepareInstantiation(linker.store, file.module, resolver.resolve(file.module)),
      );
      const outcome = about(file, () => this.#resume(run));
      if (outcome.kind !== 'instantiated') return this.#ending(outcome, run);
      this.#files.set(outcome.instance, file);
      return outcome;
    };
    for (const [name, file] of this.#linked) {
      const made = instantiate(file);
      if ('outcome' in made) return made;
      linker.defineInstance(name, made.instance);
    }
    const made = instantiate(this.main);
    if ('outcome' in made) return made;
    const call = (name: string, args: readonly Val[] = []): Ending => {
      const run = prepareInvocation(linker.store, instanceExport(made.instance, name, 'func'), args);
      return this.#ending(this.#resume(run), run);
    };
    // A library of WASI has to be set up before its first call.
    if (this.#programArgs && callee !== initialiser && exportsFunction(this.main.module, initialiser)) {
      const ending = call(initialiser);
      if (ending.outcome.kind !== 'returned') return ending;
    }
    return callee === undefined
      ? this.#ending({ kind: 'returned', values: [] })
      : call(callee, this.#call.args);
  }

  #resume<Done>(run: Resumable<Done>) {
    run.fuel = (this.#options.fuel ?? Infinity) - this.#steps;
    try {
      return run.resume();
    } catch (error) {
      if (!(error instanceof UnsoundError) || error.violation.stack[0] === undefined) throw error;
      const [top] = error.violation.stack;
      return about(this.fileOf(top.module), () => {
        throw Object.assign(error, { func: top.func?.index, place: top.place });
      });
    } finally {
      this.#steps += run.fuelUsed;
    }
  }

  #ending(outcome: Outcome, run?: Pick<Resumable<unknown>, 'callStack'>): Ending {
    const givenUp = ['exhausted', 'out-of-fuel', 'deadlocked'].includes(outcome.kind);
    const stack = 'stack' in outcome ? outcome.stack : ((givenUp ? run?.callStack() : undefined) ?? []);
    return { outcome, results: this.#call.results, stack, steps: this.#steps };
  }
}
