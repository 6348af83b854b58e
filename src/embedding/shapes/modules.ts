/**
 * The shape of a module.
 *
 * @module
 */
import { sectionNames } from '../../syntax/modules.js';
import type {
  Custom,
  Data,
  DataMode,
  Elem,
  ElemMode,
  Export,
  Func,
  Global,
  Import,
  Mem,
  Module,
  Names,
  Table,
  Tag,
} from '../../syntax/modules.js';
import { byIndex, byKind, bytes, list, name, oneOf, optional, record, u32 } from './combinators.js';
import type { Shape } from './combinators.js';
import { expr } from './instructions.js';
import { inModule } from './types.js';

const nameMap = byIndex(name);
const nameMaps = byIndex(nameMap);

// prettier-ignore
const names = record<Names>({
  module: optional(name), types: nameMap, funcs: nameMap, tags: nameMap, globals: nameMap, mems: nameMap,
  tables: nameMap, datas: nameMap, elems: nameMap, locals: nameMaps, labels: nameMaps, fields: nameMaps,
});

const section = oneOf('the name of a section, or null', ...sectionNames);
const externKind = oneOf('one of tag, global, mem, table, func', 'tag', 'global', 'mem', 'table', 'func');
const dataMode = byKind<DataMode>({ active: { mem: u32, offset: expr }, passive: {} });
const elemMode = byKind<ElemMode>({ active: { table: u32, offset: expr }, passive: {}, declare: {} });

export const module: Shape<Module> = record<Module>({
  types: list(list(inModule.sub)),
  imports: list(record<Import>({ module: name, name, type: inModule.extern })),
  tags: list(record<Tag>({ type: u32 })),
  globals: list(record<Global>({ type: inModule.global, init: expr })),
  mems: list(record<Mem>({ type: inModule.mem })),
  tables: list(record<Table>({ type: inModule.table, init: expr })),
  funcs: list(record<Func>({ type: u32, locals: list(inModule.val), body: expr })),
  datas: list(record<Data>({ bytes, mode: dataMode })),
  elems: list(record<Elem>({ type: inModule.ref, inits: list(expr), mode: elemMode })),
  start: optional(u32),
  exports: list(record<Export>({ name, kind: externKind, index: u32 })),
  customs: list(record<Custom>({ name, bytes, after: (value) => (value === null ? value : section(value)) })),
  names,
});
