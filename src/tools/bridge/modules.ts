/**
 * Modules and their parts as terms. The text's modules have no custom sections and no names.
 *
 * @module
 */
import { emptyNames } from '../../syntax/modules.js';
import type * as M from '../../syntax/modules.js';
import { term } from '../spectec/terms.js';
import { expr } from './instructions.js';
import { argsOf, caseOf, listOf, optionOf, remembered, variantOf, wrapped } from './translation.js';
import type { Translation } from './translation.js';
import { externtype, globaltype, memtype, rectype, reftype, tabletype, typeIndex, valtype } from './types.js';
import { bytes, name, u32 } from './values.js';

export const type = wrapped('TYPE', rectype);
export const tag = caseOf<M.Tag>('TAG', { type: typeIndex });
export const global = caseOf<M.Global>('GLOBAL', { type: globaltype, init: expr });
export const mem = caseOf<M.Mem>('MEMORY', { type: memtype });
export const table = caseOf<M.Table>('TABLE', { type: tabletype, init: expr });
export const local = wrapped('LOCAL', valtype);
export const func = remembered(caseOf<M.Func>('FUNC', { type: u32, locals: listOf(local), body: expr }));
export const datamode = variantOf<M.DataMode>('datamode', {
  active: { mem: u32, offset: expr },
  passive: {},
});
export const data = caseOf<M.Data>('DATA', { bytes, mode: datamode });
export const elemmode = variantOf<M.ElemMode>('elemmode', {
  active: { table: u32, offset: expr },
  passive: {},
  declare: {},
});
export const elem = caseOf<M.Elem>('ELEM', { type: reftype, inits: listOf(expr), mode: elemmode });
export const start = wrapped('START', u32);

/** The text's `import`. */
export const import_ = caseOf<M.Import>('IMPORT', { module: name, name, type: externtype });

type ExternIdx = Pick<M.Export, 'kind' | 'index'>;
const index = { index: u32 };
export const externidx = variantOf<ExternIdx>('externidx', {
  func: index,
  global: index,
  table: index,
  mem: index,
  tag: index,
});

/** The text's `export`. */
export const export_: Translation<M.Export> = {
  to: (ex) => term('EXPORT', name.to(ex.name), externidx.to(ex)),
  from(t) {
    const [nm, xx] = argsOf(t, 'EXPORT', 2);
    return { name: name.from(nm!), ...externidx.from(xx!) };
  },
};

const sections = caseOf<M.Module>('MODULE', {
  types: listOf(type),
  imports: listOf(import_),
  tags: listOf(tag),
  globals: listOf(global),
  mems: listOf(mem),
  tables: listOf(table),
  funcs: listOf(func),
  datas: listOf(data),
  elems: listOf(elem),
  start: optionOf(start),
  exports: listOf(export_),
});

export const module = remembered<M.Module>({
  to: sections.to,
  from: (t) => ({ ...sections.from(t), customs: [], names: emptyNames() }),
});
