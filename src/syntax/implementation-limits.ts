/**
 * All of vdash's own limits. Each count is at or above that of the JavaScript API.
 *
 * @module
 */
import { LimitError } from './errors.js';
import type { Span } from './positions.js';

/** What a module may declare. Past one of these it is refused when it is read or validated. */
export const moduleLimits = {
  /** That the command line reads. A text is also bounded by the longest string, of about half as many. */
  'bytes of a file': 2 ** 30,
  types: 1_000_000,
  imports: 1_000_000,
  functions: 1_000_000,
  tables: 1_000_000,
  memories: 1_000_000,
  globals: 1_000_000,
  tags: 1_000_000,
  exports: 1_000_000,
  'element segments': 10_000_000,
  'data segments': 1_000_000,
  'elements in a segment': 10_000_000,
  'parameters of a function type': 10_000,
  'results of a function type': 10_000,
  'fields of a struct': 100_000,
  'supertypes in a chain': 255,
  'locals of a function': 50_000,
  /** A few bytes declare 50,000 locals, so their sum needs a bound of its own. */
  'locals of all functions': 25_000_000,
  'operands of array.new_fixed': 100_000,
  /** A call of two bytes can push thousands. */
  'operands on the stack': 10_000_000,
  /** By `script` and `input` commands. A file that names itself ends here. */
  'scripts inside each other': 100,
} as const;

/** What a store may allocate, unless it is given lower caps. Past one of these a run is exhausted. */
export const storeLimits = {
  /** Pages of one memory: 4 GiB, the largest typed array of Node 20. */
  memoryPages: 65_536,
  /** Elements of one table. */
  tableSize: 10_000_000,
  /** Elements of one array. */
  arrayLength: 10_000_000,
  /** Frames on the call stack. */
  callDepth: 100_000,
  /** Operands, locals and labels on the stack, over all frames. */
  stackSize: 5_000_000,
  /** Runs nested in host calls, each of which takes JavaScript stack. */
  hostDepth: 200,
} as const;

/** The exact limits of the JavaScript API, which `vdash/js-api` holds a module to as well. */
export const jsApiLimits = {
  'bytes of a module': 2 ** 30,
  types: 1_000_000,
  'recursion groups': 1_000_000,
  imports: 1_000_000,
  functions: 1_000_000,
  tables: 100_000,
  memories: 100,
  globals: 1_000_000,
  tags: 1_000_000,
  exports: 1_000_000,
  'data segments': 100_000,
  'elements in a segment': 10_000_000,
  'elements of a table': 10_000_000,
  'declared pages of a memory': 2 ** 37 - 1,
  'pages of a memory': 262_144,
  'parameters of a function type': 1_000,
  'results of a function type': 1_000,
  'fields of a struct': 10_000,
  'supertypes in a chain': 63,
  'bytes of a function body': 7_654_321,
  /** Its parameters among them. */
  'locals of a function': 50_000,
  'operands of array.new_fixed': 10_000,
} as const;

/** Refuses a count that is past its limit. */
export function checkLimit(what: keyof typeof moduleLimits, count: number, span?: Span): void {
  const limit = moduleLimits[what];
  if (count > limit) throw new LimitError(`too many ${what}: ${count}, and the limit is ${limit}`, span);
}
