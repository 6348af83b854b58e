/**
 * Which sections the binary form of a module has. Both formats need it to place custom sections.
 *
 * @module
 */
import { sectionNames } from './modules.js';
import type { Custom, Module, SectionName } from './modules.js';
import { walk } from './positions.js';

/**
 * Whether a function names a data segment, which is when the binary format needs a data count.
 *
 * @def $dataidx_funcs
 */
function usesDataIndex(module: Module): boolean {
  let found = false;
  for (const func of module.funcs)
    if (!found) walk(func.body, { instr: (instr) => (found ||= 'data' in instr) });
  return found;
}

/** Whether the encoder writes the section: it leaves out those that would be empty. */
export function hasSection(module: Module, section: SectionName): boolean {
  if (section === 'start') return module.start !== undefined;
  if (section === 'datacount') return usesDataIndex(module);
  const { types, imports, funcs, tables, mems, tags, globals, exports, elems, datas } = module;
  // prettier-ignore
  const lists = {
    type: types, import: imports, func: funcs, table: tables, memory: mems, tag: tags, global: globals,
    export: exports, elem: elems, code: funcs, data: datas,
  };
  return lists[section].length > 0;
}

/** Whether no section but a custom one comes after this. */
export function followsAllSections(module: Module, { after }: Custom): boolean {
  const later = sectionNames.slice(after === null ? 0 : sectionNames.indexOf(after) + 1);
  // A data count is written only with a code section, and asking about it would walk every function.
  return !later.some((section) => section !== 'datacount' && hasSection(module, section));
}

/**
 * The custom sections in the order in which they are written, each after a section that is present.
 * The decoder and the parser both give this form, so a module survives a trip through either format.
 */
export function settleCustoms(module: Module): Custom[] {
  const settled: Custom[] = [];
  let last: SectionName | null = null;
  let unasked: SectionName[] = [];
  for (const section of [null, ...sectionNames]) {
    if (section !== null) unasked.push(section);
    const here = module.customs.filter(({ after }) => after === section);
    if (here.length === 0) continue;
    last = unasked.findLast((each) => hasSection(module, each)) ?? last;
    unasked = [];
    for (const custom of here) settled.push({ ...custom, after: last });
  }
  return settled;
}
