/**
 * Re-exports, as ESM integration drafted them for the embedding appendix.
 *
 * @module
 */
import type { Export, Import, Module } from '../../syntax/modules.js';
import type { ExternKind } from '../../syntax/types.js';

const byKind = new WeakMap<readonly Import[], ReadonlyMap<ExternKind, readonly Import[]>>();

/** A module may re-export a million imports, so they are sorted into their kinds once. */
function importsByKind(imports: readonly Import[]): ReadonlyMap<ExternKind, readonly Import[]> {
  const known = byKind.get(imports);
  if (known !== undefined) return known;
  const kinds = new Map<ExternKind, Import[]>();
  for (const each of imports) {
    const { kind } = each.type;
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)?.push(each);
  }
  byKind.set(imports, kinds);
  return kinds;
}

// #region export-import
/**
 * The import that an export refers to, or nothing where the module defines what it exports. Imports take
 * the first indices of their own kind, however the kinds are interleaved in the list.
 */
export function exportImport(module: Module, { kind, index }: Export): Import | undefined {
  return importsByKind(module.imports).get(kind)?.[index];
}
// #endregion export-import
