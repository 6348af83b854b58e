/**
 * The runtime of a standalone file that is compiled with threads enabled. The build bundles it.
 *
 * @module
 */
import { createRuntime } from '../../tools/compiler/standalone/runtime/instantiate.js';
import { store } from '../../tools/compiler/standalone/runtime/store.js';
import * as library from '../../tools/compiler/support/library.js';
import { sharedMemories, sleeper } from './js-api.js';
import * as support from './support.js';

store.scheduler = sleeper;

export const { load, Memory, Table, Global, Tag, JSTag, Exception, LinkError, RuntimeError } = createRuntime(
  { ...library, ...support },
  sharedMemories,
);
