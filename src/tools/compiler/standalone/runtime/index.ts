/**
 * The runtime of a standalone file. The build bundles it.
 *
 * @module
 */
import * as library from '../../support/library.js';
import { createRuntime } from './instantiate.js';

export const { load, Memory, Table, Global, Tag, JSTag, Exception, LinkError, RuntimeError } =
  createRuntime(library);
