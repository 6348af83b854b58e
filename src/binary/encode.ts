/**
 * From the abstract syntax to the binary format.
 *
 * @module
 */
import { hasNames, sectionNames } from '../syntax/modules.js';
import type { Module, SectionName } from '../syntax/modules.js';
import { hasSection } from '../syntax/sections.js';
import {
  writeCode,
  writeData,
  writeElem,
  writeExport,
  writeGlobal,
  writeImports,
  writeTable,
} from './modules.js';
import { findNameMarker, writeNames } from './names.js';
import { writeHeader, writeSection } from './sections.js';
import { writeLimits, writeRecType, writeTagType } from './types.js';
import { Writer } from './writer.js';

export { UnencodableError } from './writer.js';

const sectionWriters: Record<SectionName, (w: Writer, module: Module) => void> = {
  type: (w, { types }) => w.list(types, writeRecType),
  import: (w, { imports }) => writeImports(w, imports),
  func: (w, { funcs }) => w.list(funcs, (_, { type }) => w.u32(type)),
  table: (w, { tables }) => w.list(tables, writeTable),
  memory: (w, { mems }) => w.list(mems, (_, { type }) => writeLimits(w, type)),
  tag: (w, { tags }) => w.list(tags, (_, { type }) => writeTagType(w, type)),
  global: (w, { globals }) => w.list(globals, writeGlobal),
  export: (w, { exports }) => w.list(exports, writeExport),
  start: (w, { start }) => start !== undefined && w.u32(start),
  elem: (w, { elems }) => w.list(elems, writeElem),
  datacount: (w, { datas }) => w.u32(datas.length),
  code: (w, { funcs }) => w.list(funcs, writeCode),
  data: (w, { datas }) => w.list(datas, writeData),
};

/**
 * The binary form of a module, valid or not, with every number and abbreviation at its shortest.
 * Decoding it gives the module back.
 *
 * @throws UnencodableError if the module holds what no format can express, such as the type `bot`.
 */
export function encode(module: Module): Uint8Array<ArrayBuffer> {
  const w = new Writer();
  const marker = findNameMarker(module.customs);
  const markerIndex = marker === undefined ? -1 : module.customs.lastIndexOf(marker);
  const writeCustom = (name: string, bytes: ArrayLike<number>, holdsNames: boolean): void =>
    writeSection(w, 'custom', () => {
      w.name(name);
      if (holdsNames) writeNames(w, module.names);
      w.bytes(bytes);
    });

  writeHeader(w);
  for (const section of [null, ...sectionNames]) {
    if (section !== null && hasSection(module, section))
      writeSection(w, section, () => sectionWriters[section](w, module));
    module.customs.forEach(({ name, bytes, after }, i) => {
      if (after === section) writeCustom(name, bytes, i === markerIndex);
    });
  }
  if (marker === undefined && hasNames(module.names)) writeCustom('name', [], true);
  return w.finish();
}
