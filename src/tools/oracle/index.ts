/**
 * `vdash/oracle`: what the standard allows a module to do, for a differential harness.
 *
 * ```ts
 * const oracle = new Oracle();
 * oracle.request({ op: 'instantiate', wat: '(module (func (export "f") (result f32) (f32.sqrt (f32.const -1))))' });
 * oracle.request({ op: 'invoke', export: 'f' }); // results: [{ type: 'f32', value: 'nan:canonical' }]
 * ```
 *
 * @module
 */
export { allows } from './allows.js';
export type { Heaps, Observed } from './allows.js';
export { Oracle } from './oracle.js';
export type { OracleOptions } from './oracle.js';
export { jsonSchema, trapCodes, version as protocolVersion } from './protocol.js';
export type {
  Argument,
  Cause,
  ExternType,
  HeapObject,
  Reply,
  Request,
  Settings,
  StubCall,
  StubScript,
  Value,
} from './protocol.js';
