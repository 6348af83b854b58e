/**
 * The Web API's way from a response to the bytes of a module.
 *
 * @module
 */
import { refuse } from './idl.js';

/** The body of a response that says that it is a module. */
export async function bytesOfResponse(source: unknown): Promise<Uint8Array<ArrayBuffer>> {
  const response: unknown = await source;
  if (!(response instanceof Response)) refuse('the source', 'a Response or a promise of one', response);
  const type = response.headers.get('Content-Type');
  if (type?.replace(/^[\t ]+|[\t ]+$/g, '').toLowerCase() !== 'application/wasm')
    refuse('the Content-Type of the response', 'application/wasm', type);
  if (!['basic', 'cors', 'default'].includes(response.type))
    refuse('the type of the response', 'basic, cors or default', response.type);
  if (!response.ok) refuse('the status of the response', 'from 200 to 299', response.status);
  return new Uint8Array(await response.arrayBuffer());
}
