/**
 * Compiling, and `WebAssembly.Module`.
 *
 * @module
 */
import { Reader } from '../binary/reader.js';
import { listSections, readCustomName } from '../binary/sections.js';
import { moduleImports, moduleValidate } from '../embedding/modules.js';
import { decodeForValidation } from '../embedding/one-pass/decode.js';
import { MalformedError, VdashError } from '../syntax/errors.js';
import type { Import, Module } from '../syntax/modules.js';
import { showExternType } from '../syntax/show.js';
import { ref } from '../syntax/types.js';
import type { ExternKind, ExternType } from '../syntax/types.js';
import { InvalidError } from '../validation/errors.js';
import type { Agent } from './agent.js';
import { findBuiltin } from './builtins.js';
import { CompileError } from './errors.js';
import {
  asInterface,
  bufferSource,
  dictionary,
  domString,
  requireArguments,
  sequence,
  usvString,
} from './idl.js';
import type { ImportExportKind, ModuleConstructor } from './interfaces.js';
import { checkLimits, checkSize } from './limits.js';
import { nameOf } from './linking.js';
import type { Supply, Wanted } from './linking.js';

export interface Options {
  readonly builtinSets: readonly string[];
  readonly stringModule: string | undefined;
}

export function compileOptions(v: unknown): Options {
  const members = dictionary('the options', v);
  const { builtins } = members;
  const builtinSets = builtins === undefined ? [] : sequence('builtins', builtins, usvString);
  const name = members['importedStringConstants'] ?? undefined;
  return { builtinSets, stringModule: name === undefined ? undefined : usvString(name) };
}

/** The internal slots of a `Module`. */
export interface Compiled {
  readonly module: Module;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly imports: readonly Wanted[];
}

const stringConstantType = { mutable: false, type: ref('extern') } as const;

function supplyFor({ store: { context: C } }: Agent, each: Import, options: Options): Supply | undefined {
  const fits = (xt: ExternType): boolean => C.rules.Externtype_sub(C, xt, each.type);
  const refuse = (what: string): never => {
    throw new CompileError(`${nameOf(each)}: ${what} does not match ${showExternType(each.type)}`);
  };
  if (each.module === options.stringModule)
    return fits({ kind: 'global', type: stringConstantType })
      ? { kind: 'string' }
      : refuse('a string constant');
  const builtin = findBuiltin(each, options.builtinSets);
  if (builtin === undefined) return undefined;
  const type =
    builtin.types.find((dt) => fits({ kind: 'func', type: dt })) ?? refuse('the type of the builtin');
  return { kind: 'builtin', code: builtin.code, type };
}

function whereIs(error: VdashError): string {
  if (error instanceof MalformedError) return ` at offset ${error.span.start}`;
  return error instanceof InvalidError && error.place ? ` in ${error.place.field}[${error.place.index}]` : '';
}

/** Decodes and validates `bytes`, which nobody else may hold. */
export function compile(agent: Agent, bytes: Uint8Array<ArrayBuffer>, options: Options): Compiled {
  const { rules, observer } = agent.store;
  checkSize(bytes);
  let module: Module;
  try {
    module = moduleValidate(decodeForValidation(bytes, rules), { rules, observer });
  } catch (error) {
    throw error instanceof VdashError ? new CompileError(error.message + whereIs(error)) : error;
  }
  checkLimits(module, bytes);
  if (new Set(options.builtinSets).size < options.builtinSets.length)
    throw new CompileError('the options name a builtin set twice');
  const imports = moduleImports(module, { rules }).map((each) => ({
    ...each,
    supply: supplyFor(agent, each, options),
  }));
  return { module, bytes, imports };
}

const kinds: Readonly<Record<ExternKind, ImportExportKind>> = {
  func: 'function',
  table: 'table',
  mem: 'memory',
  global: 'global',
  tag: 'tag',
};

/** Read from the bytes, because the decoder turns the name section into names. */
function customSections({ bytes }: Compiled, sectionName: string): ArrayBuffer[] {
  return listSections(bytes)
    .filter(({ id, name }) => id === 0 && name === sectionName)
    .map(({ offset, size }) => {
      const r = new Reader(bytes, offset);
      readCustomName(r, offset + size);
      return bytes.slice(r.position, offset + size).buffer;
    });
}

export function moduleInterface(agent: Agent): ModuleConstructor {
  const { modules } = agent;

  class Module {
    declare readonly [Symbol.toStringTag]: 'WebAssembly.Module';

    constructor(bytes: unknown, options: unknown = undefined) {
      const [copy, read] = [bufferSource(bytes), compileOptions(options)];
      modules.initialize(this, compile(agent, copy(), read));
    }

    static exports(moduleObject: unknown): ReturnType<ModuleConstructor['exports']> {
      const { module } = modules.require(moduleObject, 'the module');
      return module.exports.map(({ name, kind }) => ({ kind: kinds[kind], name }));
    }

    static imports(moduleObject: unknown): ReturnType<ModuleConstructor['imports']> {
      return modules
        .require(moduleObject, 'the module')
        .imports.filter(({ supply }) => supply === undefined)
        .map(({ module, name, type }) => ({ kind: kinds[type.kind], module, name }));
    }

    static customSections(moduleObject: unknown, sectionName: unknown): ArrayBuffer[] {
      requireArguments('customSections', arguments.length, 2);
      return customSections(modules.require(moduleObject, 'the module'), domString(sectionName));
    }
  }
  modules.prototype = Module.prototype;
  return asInterface('Module', Module);
}
