/**
 * The runtime of a standalone file that needs the standard's numerics too. The build bundles it.
 *
 * @module
 */
import { lanewise } from '../../support/lanewise.js';
import * as library from '../../support/library.js';
import { createRuntime } from './instantiate.js';

export const { load, Memory, Table, Global, Tag, JSTag, Exception, LinkError, RuntimeError } = createRuntime({
  ...library,
  lanewise,
});
