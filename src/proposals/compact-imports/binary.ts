/**
 * The binary format of compact imports. Both forms begin like an import with an empty name, and go on with a byte
 * that is no kind of import, so a decoder of 3.0 refuses them.
 *
 * @module
 */
import type { Reader } from '../../binary/reader.js';
import { readExternType } from '../../binary/types.js';
import type { Import } from '../../syntax/modules.js';

const [ownTypes, sharedType] = [0x7f, 0x7e];

/**
 * @grammar Bimports
 * @grammar Bimportitem
 */
export function readCompactImports(r: Reader, module: string): Import[] | undefined {
  const start = r.position;
  if (r.name() === '') {
    if (r.accept(ownTypes))
      return r.list(() => ({ module, name: r.name(), type: readExternType(r) }), 'imports');
    if (r.accept(sharedType)) {
      const type = readExternType(r);
      return r.list(() => ({ module, name: r.name(), type }), 'imports');
    }
  }
  r.position = start;
  return undefined;
}
