/**
 * Reading the modules that a script holds.
 *
 * @module
 */
import { decode } from '../../binary/decode.js';
import { MalformedError } from '../../syntax/errors.js';
import type { VdashError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import type { Place, Span } from '../../syntax/positions.js';
import { parse, parseWithSource } from '../../text/parse.js';
import { decodeUtf8, printId } from '../../text/strings.js';
import type { ModuleCommand } from './syntax.js';

const opening = (name: string | undefined): string =>
  name === undefined ? '(module ' : `(module ${printId(name)} `;

/** `strictCustom` refuses a malformed name section, which the standard lets a decoder pass over. */
export function readModule({ name, source }: ModuleCommand, strictCustom = false): Module {
  if (source.form === 'text') return parse(`${opening(name)}${source.fields})`);
  if (source.form === 'binary') return decode(source.bytes, { strictCustom });
  const text = decodeUtf8(source.bytes);
  if (text !== undefined) return parse(text);
  throw new MalformedError('malformed UTF-8 encoding: the quoted text must be UTF-8', {
    start: 0,
    end: source.bytes.length,
  });
}

/** Where in the script a fault of this module stands, unless the module is inside strings. */
export function spanInScript(
  { name, source }: ModuleCommand,
  error: VdashError & { readonly span?: Span; readonly place?: Place },
): Span | undefined {
  if (source.form !== 'text' || source.offset === undefined) return undefined;
  const span =
    error.span ?? (error.place && parseWithSource(`${opening(name)}${source.fields})`).locate(error.place));
  const shift = source.offset - opening(name).length;
  return span && { start: span.start + shift, end: span.end + shift };
}
