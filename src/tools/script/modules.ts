/**
 * Reading the modules that a script holds.
 *
 * @module
 */
import type { HintFault } from '../../binary/code-metadata.js';
import { invalidHint } from '../../binary/custom-faults.js';
import { decode } from '../../binary/decode.js';
import type { DecodeOptions } from '../../binary/decode.js';
import { parseAnnotated } from '../../embedding/text.js';
import { MalformedError, VdashError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import type { Place, Span } from '../../syntax/positions.js';
import type { TextAdditions } from '../../text/cursor.js';
import { textSourceMap } from '../../text/parse.js';
import { decodeUtf8, printId } from '../../text/strings.js';
import type { ModuleCommand } from './syntax.js';

const opening = (name: string | undefined): string =>
  name === undefined ? '(module ' : `(module ${printId(name)} `;

/** `strictCustom` refuses a malformed name section or branch hint, which the standard lets a decoder pass over. */
export function readModule(
  { name, source }: ModuleCommand,
  added: DecodeOptions & TextAdditions = {},
): Module {
  if (source.form === 'text') return parseAnnotated(`${opening(name)}${source.fields})`, added);
  if (source.form === 'binary') return decode(source.bytes, added);
  const text = decodeUtf8(source.bytes);
  if (text !== undefined) return parseAnnotated(text, added);
  throw new MalformedError('malformed UTF-8 encoding: the quoted text must be UTF-8', {
    start: 0,
    end: source.bytes.length,
  });
}

/** A custom section or annotation of a valid module does not fit the module. */
class InvalidCustomError extends VdashError {
  override readonly name = 'InvalidCustomError';
  readonly kind = 'invalid-custom';
  readonly place: Place | undefined;

  constructor({ message, place }: HintFault) {
    super(message);
    this.place = place;
  }
}

/** The bytes that a command's module is decoded from, if it is. */
export const bytesOf = ({ source }: ModuleCommand): Uint8Array | undefined =>
  source.form === 'binary' ? source.bytes : undefined;

/** Refuses a command's module if it has a branch hint that is on no branch. */
export function checkCustoms(command: ModuleCommand, module: Module): void {
  const fault = invalidHint(module, bytesOf(command));
  if (fault !== undefined) throw new InvalidCustomError(fault);
}

/** Where in the script a fault of this module stands, unless the module is inside strings. */
export function spanInScript(
  { name, source }: ModuleCommand,
  error: VdashError & { readonly span?: Span; readonly place?: Place },
  added?: TextAdditions,
): Span | undefined {
  if (source.form !== 'text' || source.offset === undefined) return undefined;
  const span =
    error.span ?? (error.place && textSourceMap(`${opening(name)}${source.fields})`, added)(error.place));
  const shift = source.offset - opening(name).length;
  return span && { start: span.start + shift, end: span.end + shift };
}
