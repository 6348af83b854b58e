/**
 * The runtime of a standalone file that uses no lanewise operator. The build bundles it.
 *
 * @module
 */
import * as library from '../../support/library.js';
import type { Factory } from '../../support/linker.js';
import { loadWith } from './instantiate.js';
import type { Instantiate } from './instantiate.js';

export { Exception, RuntimeError } from './boundary.js';
export { Global, Memory, Table, Tag } from './externals.js';
export { LinkError } from './imports.js';

export const load = (outline: string, routines: readonly Factory[]): Instantiate =>
  loadWith(library, outline, routines);
