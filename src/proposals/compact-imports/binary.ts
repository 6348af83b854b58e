/**
 * The binary format of compact imports. Both forms begin like an import with an empty name, and go on with a byte
 * that is no kind of import, so a decoder of 3.0 refuses them.
 *
 * @module
 */
import type { Reader } from '../../binary/reader.js';
import { readExternType } from '../../binary/types.js';
import { inGroup } from '../../syntax/import-groups.js';
import type { Import } from '../../syntax/modules.js';
import { codes, importGroup } from './writing.js';

/**
 * @grammar Bimports
 * @grammar Bimportitem
 */
export function readCompactImports(r: Reader, module: string): Import[] | undefined {
  const start = r.position;
  if (r.name() === '') {
    if (r.accept(codes.ownTypes)) {
      const group = importGroup('ownTypes');
      return r.list(() => inGroup({ module, name: r.name(), type: readExternType(r) }, group), 'imports');
    }
    if (r.accept(codes.sharedType)) {
      const [group, type] = [importGroup('sharedType'), readExternType(r)];
      return r.list(() => inGroup({ module, name: r.name(), type }, group), 'imports');
    }
  }
  r.position = start;
  return undefined;
}
