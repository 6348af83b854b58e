/**
 * The bytes of a module as a tree to browse: those that it was read from, or else those that vdash would write.
 *
 * @module
 */
import { encode } from '../../../binary/encode.js';
import type { RuleBook } from '../../../execution/book.js';
import { VdashError } from '../../../syntax/errors.js';
import { importsOf } from '../../../syntax/modules.js';
import { rangesOf } from '../bytes/modules.js';
import type { Problem } from '../protocol.js';
import type { Tree } from './tree.js';
import { Unit, attempt, problemOf } from './unit.js';
import type { Read } from './workspace.js';

export interface ByteTree extends Tree {
  readonly bytes: Uint8Array;
}

export function byteTree(read: Read, rules: RuleBook): ByteTree | Problem {
  if (read instanceof Unit) {
    const { module, origin } = read;
    const bytes = origin.bytes ?? attempt(() => encode(module));
    if (bytes instanceof VdashError) return problemOf(bytes);
    const roots = rangesOf({
      bytes,
      rules,
      names: module.names,
      importedFuncs: importsOf(module, 'func').length,
      fault: undefined,
    });
    const note = `${bytes.length.toLocaleString('en')} bytes, as ${origin.bytes ? 'they were given' : 'vdash encodes the text'}.`;
    return { bytes, roots, note, placeAt: (offset, func) => read.placeAt(offset, func) };
  }
  const { bytes } = read.origin;
  const [{ span }, { message }] = [read.error, problemOf(read.error)];
  if (bytes === undefined || span === undefined) return read.problem;
  const roots = rangesOf({ bytes, rules, names: undefined, importedFuncs: 0, fault: { message, span } });
  const where = roots.every(({ holds }) => holds) ? message : '✗ leads to where reading stopped';
  const note = `Malformed at 0x${span.start.toString(16)}, of ${bytes.length.toLocaleString('en')} bytes: ${where}.`;
  return { bytes, roots, note, placeAt: () => undefined };
}
