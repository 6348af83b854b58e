/**
 * The runtime of a standalone file that needs the standard's numerics too. The build bundles it.
 *
 * @module
 */
import { lanewise } from '../../support/lanewise.js';
import * as library from '../../support/library.js';
import type { Factory } from '../../support/linker.js';
import { loadWith } from './instantiate.js';
import type { Instantiate } from './instantiate.js';

export { Exception, Global, LinkError, Memory, RuntimeError, Table, Tag } from './scalar.js';

export const load = (outline: string, routines: readonly Factory[]): Instantiate =>
  loadWith({ ...library, lanewise }, outline, routines);
