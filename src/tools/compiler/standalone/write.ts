/**
 * Writes a valid module as an ES module that imports nothing.
 *
 * @module
 */
import { defineTypes } from '../../../syntax/defined-types.js';
import type { Expr } from '../../../syntax/instructions.js';
import type { Module } from '../../../syntax/modules.js';
import type { ValType } from '../../../syntax/types.js';
import { factoryParameters, translate } from '../emit/function.js';
import { layoutOf, signatureOf } from '../emit/layout.js';
import type { Routine, Translation } from '../emit/translators.js';
import { declarations } from './declarations.js';
import { quote, writeOutline } from './outline.js';

/** The bundle of runtime/index.ts, which defines the variable `runtime`. */
export const runtimeFile = 'standalone-runtime.txt';

export interface Standalone {
  readonly code: string;
  readonly declarations: string;
}

/** The constant expressions that are too common to be worth a routine each. */
const isTrivial = ([first, second]: Expr): boolean =>
  second === undefined &&
  (first?.op === 'ref.func' || first?.op === 'ref.null' || (first?.op === 'const' && first.type === 'i32'));

/** The module with each constant expression that is not trivial added to `routines`, and called by its place there. */
function withInitialisersIn(
  routines: Routine[],
  module: Module,
  addrOf: (space: 'mems' | 'tables', x: number) => ValType,
): Module {
  function lift(body: Expr, result: ValType): Expr {
    if (isTrivial(body)) return body;
    routines.push({
      index: undefined,
      type: { kind: 'func', params: [], results: [result] },
      locals: [],
      body,
    });
    return [{ op: 'call', func: routines.length - 1 }];
  }
  return {
    ...module,
    globals: module.globals.map(({ type, init }) => ({ type, init: lift(init, type.type) })),
    tables: module.tables.map(({ type, init }) => ({ type, init: lift(init, type.element) })),
    elems: module.elems.map(({ type, inits, mode }) => ({
      type,
      inits: inits.map((init) => lift(init, type)),
      mode:
        mode.kind === 'active' ? { ...mode, offset: lift(mode.offset, addrOf('tables', mode.table)) } : mode,
    })),
    datas: module.datas.map(({ bytes, mode }) => ({
      bytes,
      mode: mode.kind === 'active' ? { ...mode, offset: lift(mode.offset, addrOf('mems', mode.mem)) } : mode,
    })),
  };
}

/** `readRuntime` gives the text of the {@link runtimeFile}. */
export function writeStandalone(
  module: Module,
  readRuntime: (file: string) => string,
  translations?: readonly Translation[],
): Standalone {
  const layout = layoutOf(module, defineTypes(module.types));
  const imported = layout.funcs.length - module.funcs.length;
  const routines = module.funcs.map(({ type, locals, body }, i): Routine => ({
    index: imported + i,
    type: signatureOf(layout, type),
    locals,
    body,
  }));
  const outline = withInitialisersIn(routines, module, (space, x) => layout[space][x]!.type.addr);
  const texts = routines.map((routine) => translate(layout, routine, undefined, undefined, translations));
  const code = [
    '// Compiled from WebAssembly by vdash.',
    readRuntime(translations?.find((each) => each.runtimeFile)?.runtimeFile ?? runtimeFile).trimEnd(),
    'const routines=[',
    ...texts.map((text) => `function(${factoryParameters}){\n${text}\n},`),
    '];',
    `export const instantiate=runtime.load(${quote(writeOutline(outline))},routines);`,
    'export const {Memory,Table,Global,Tag,JSTag,Exception,LinkError,RuntimeError}=runtime;',
    'export default instantiate;\n',
  ].join('\n');
  return { code, declarations: declarations(module, layout) };
}
