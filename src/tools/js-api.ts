/**
 * The WebAssembly JavaScript API, on vdash's own engines.
 *
 * ```ts
 * import { WebAssembly } from 'vdash/js-api';
 * const { instance } = await WebAssembly.instantiate(bytes, imports);
 * ```
 *
 * @module vdash/js-api
 */
import { rulesWith } from '../embedding/enabling.js';
import { describe } from '../embedding/shapes/combinators.js';
import { storeInit } from '../embedding/store.js';
import { amend } from '../execution/book.js';
import type { Amendment } from '../execution/book.js';
import { UsageError } from '../execution/errors.js';
import type { Observer } from '../execution/observer.js';
import type { Caps } from '../execution/store.js';
import type { Namespace } from '../js-api/interfaces.js';
import { createNamespace } from '../js-api/namespace.js';
import '../proposals/all.js';
import { sharedMemories, sleeper } from '../proposals/threads/js-api.js';
import { translationsOf } from '../proposals/translations.js';
import { optionsCheck } from '../syntax/options.js';
import type { Enable } from '../syntax/proposal-names.js';
import { canGenerateCode, compiledEngine } from './compiler/engine.js';
import { hostPages } from './compiler/support/host-pages.js';

export type { NativeErrorConstructor } from '../js-api/errors.js';
export type * from '../js-api/interfaces.js';

export interface WebAssemblyOptions {
  /**
   * By default `compiled`, unless the host forbids generating code, or there is an amendment or an
   * observer, which only the reference machine takes.
   */
  readonly engine?: 'reference' | 'compiled';
  /** A change to the rules, for validation, linking and execution alike. */
  readonly amendment?: Amendment;
  /** The proposals to enable, such as `['legacy-exceptions']` or `'all'`. None by default. */
  readonly enable?: Enable;
  /** Hears each rule of validation and execution. */
  readonly observer?: Observer;
  /** Lower caps than vdash's own limits. */
  readonly caps?: Partial<Caps>;
}

const checkOptions = optionsCheck<WebAssemblyOptions>({
  engine: true,
  amendment: true,
  enable: true,
  observer: true,
  caps: true,
});

/** A `WebAssembly` namespace with a store of its own. */
export function createWebAssembly(options: WebAssemblyOptions = {}): Namespace {
  const { amendment, enable = [], observer, caps } = checkOptions('createWebAssembly', options);
  const base = rulesWith(enable);
  const plain = amendment === undefined && observer === undefined;
  const { engine = plain && canGenerateCode() ? 'compiled' : 'reference' } = options;
  if (engine !== 'reference' && engine !== 'compiled')
    throw new UsageError(`engine must be "reference" or "compiled", but is ${describe(engine)}`);
  const store = storeInit({
    engine:
      engine === 'compiled' ? compiledEngine({ translations: translationsOf(base.enabled) }) : undefined,
    rules: amendment === undefined ? base : amend(amendment, base),
    observer,
    caps,
  });
  if (!base.enabled?.includes('threads')) return createNamespace(store, hostPages);
  store.scheduler = sleeper;
  return createNamespace(store, hostPages, sharedMemories);
}

/** The namespace with the default options. It can stand in for `globalThis.WebAssembly`. */
export const WebAssembly: Namespace = createWebAssembly();
