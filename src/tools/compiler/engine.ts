/**
 * The compiled engine: each function becomes JavaScript at its first call.
 *
 * @module
 */
import { DeferredFunc, transientBody } from '../../binary/deferred.js';
import { UsageError } from '../../execution/errors.js';
import type { WasmFunc } from '../../execution/runtime.js';
import { expandAs } from '../../execution/state.js';
import type { Engine } from '../../execution/store.js';
import type { Func } from '../../syntax/modules.js';
import { factoryParameters, translate } from './emit/function.js';
import type { Translation } from './emit/translators.js';
import type { Lengths } from './split/parts.js';
import { enter } from './support/calls.js';
import * as library from './support/library.js';
import { linker } from './support/linker.js';
import type { Factory } from './support/linker.js';

export interface CompilerOptions {
  /** Is given the JavaScript of each function, before that is run. */
  readonly onCompile?: (func: WasmFunc, source: string) => void;
  /** How many levels of blocks become nested statements. The results do not depend on it. */
  readonly deepestNesting?: number;
  /** Which functions are cut into parts, and how long those are. Nor do the results depend on this. */
  readonly lengths?: Lengths;
  /** Those of the proposals that are enabled. */
  readonly translations?: readonly Translation[];
}

/** Whether the host lets a program make functions from text. A content security policy may forbid it. */
export function canGenerateCode(): boolean {
  try {
    return new Function('return true')() === true;
  } catch {
    return false;
  }
}

/** An engine for a store whose modules have been validated. */
export function compiledEngine({
  onCompile,
  deepestNesting,
  lengths,
  translations,
}: CompilerOptions = {}): Engine {
  if (!canGenerateCode())
    throw new UsageError(
      'the compiled engine needs to generate code, which this host forbids; use the reference engine',
    );
  /** The instances of a large binary share their code. Any other function may be part of several modules. */
  const factories = new WeakMap<Func, Factory>();
  function compile(func: WasmFunc): Factory {
    const { index, code, module } = func;
    const routine = {
      index,
      type: expandAs('func', func.type),
      locals: code.locals,
      body: transientBody(code),
    };
    const text = translate(module, routine, deepestNesting, lengths, translations);
    onCompile?.(func, `(function(${factoryParameters}){\n${text}\n})\n`);
    // `translate` writes the body of a factory.
    const factory = new Function(factoryParameters, text) as Factory;
    if (code instanceof DeferredFunc) factories.set(code, factory);
    return factory;
  }
  const rt = (translations ?? []).reduce((all, { support }) => ({ ...all, ...support }), library);
  const entryOf = linker(rt, (func) => factories.get(func.code) ?? compile(func));
  return { call: (func, args) => enter(() => entryOf(func, func.module), func.type, args) };
}
