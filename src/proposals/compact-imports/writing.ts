/**
 * Writes a group of imports in the form that it was read in.
 *
 * @module
 */
import type { BinaryImportGroup } from '../../binary/modules.js';
import { writeExternType } from '../../binary/types.js';
import { Writer } from '../../binary/writer.js';
import type { Import } from '../../syntax/modules.js';
import type { TextImportGroup } from '../../text/printer/definitions.js';
import { group } from '../../text/printer/layout.js';
import { printName } from '../../text/strings.js';

/** What stands in the place of an import's kind. */
export const codes = { ownTypes: 0x7f, sharedType: 0x7e } as const;

function encodedType({ type }: Import): string {
  const w = new Writer();
  writeExternType(w, type);
  return w.finish().join();
}

/** A program may have changed the imports since they were read. */
const haveOneType = (imports: readonly Import[]): boolean => new Set(imports.map(encodedType)).size === 1;

/** A new group, whose items share their type or each have their own. */
export const importGroup = (form: keyof typeof codes): BinaryImportGroup & TextImportGroup => ({
  write(w, imports) {
    const shares = form === 'sharedType' && haveOneType(imports);
    w.name(imports[0]!.module);
    w.name('');
    w.byte(shares ? codes.sharedType : codes.ownTypes);
    if (shares) writeExternType(w, imports[0]!.type);
    w.list(imports, (_, { name, type }) => {
      w.name(name);
      if (!shares) writeExternType(w, type);
    });
  },
  print(imports, types) {
    const shares = form === 'sharedType' && haveOneType(imports) && !types.some(({ isNamed }) => isNamed);
    const items = imports.map(({ name }, i) =>
      group(`item ${printName(name)}`, shares ? [] : [types[i]!.form]),
    );
    return group(`import ${printName(imports[0]!.module)}`, shares ? [...items, types[0]!.form] : items);
  },
});
