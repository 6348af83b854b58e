/**
 * Whether a module keeps to the features that a target has.
 *
 * @module
 */
import { addedRowOf, rowOf } from '../../../syntax/instruction-table.js';
import type { Row } from '../../../syntax/instruction-table.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { Expr, Instr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import { walk } from '../../../syntax/positions.js';
import { isRefType, refNull } from '../../../syntax/types.js';
import type { RefType, ValType } from '../../../syntax/types.js';
import { instructionSetFor } from '../../generator/build/instruction-set.js';
import { allFeatures } from '../../generator/options.js';
import type { Feature } from '../../generator/options.js';

let rowFeatures: Map<Row, Feature> | undefined;

/** The last feature that an instruction cannot do without. */
function featureOfRow(row: Row): Feature | undefined {
  if (rowFeatures === undefined) {
    const rowsWith = (features: readonly Feature[]): Row[] =>
      [...instructionSetFor({ features }, true).rows.values()].flat();
    rowFeatures = new Map();
    for (const feature of allFeatures) {
      const rest = new Set(rowsWith(allFeatures.filter((each) => each !== feature)));
      for (const each of rowsWith(allFeatures)) if (!rest.has(each)) rowFeatures.set(each, feature);
    }
  }
  return rowFeatures.get(row);
}

function featureOfType(t: ValType): Feature | undefined {
  if (!isRefType(t)) return t === 'v128' ? 'simd' : undefined;
  if (t.heap === 'exn' || t.heap === 'noexn') return 'exceptions';
  if (t.heap === 'func' || t.heap === 'extern') return t.nullable ? 'reference-types' : 'function-references';
  return typeof t.heap === 'number' ? 'function-references' : 'gc';
}

/** Tables and segments of functions are older than reference types. */
const featureOfElement = (t: RefType): Feature | undefined =>
  t.heap === 'func' ? undefined : featureOfType(t);

function* ofInstr(instr: Instr): Generator<Feature | undefined> {
  const row = rowOf(instr);
  if (row !== undefined && addedRowOf(instr) === undefined) yield featureOfRow(row);
  if (instr.op === 'return_call_ref') yield 'tail-calls';
  if (instr.op === 'ref.null') yield featureOfType(refNull(instr.heap));
  if (instr.op === 'select') yield* (instr.types ?? []).map(featureOfType);
  if (isBlockInstr(instr) && instr.blockType !== null)
    yield typeof instr.blockType === 'number' ? 'multi-value' : featureOfType(instr.blockType);
}

function* ofDefinitions(module: Module): Generator<Feature | false | undefined> {
  const imported = module.imports.map(({ type }) => type);
  const globals = [
    ...imported.flatMap((xt) => (xt.kind === 'global' ? xt.type : [])),
    ...module.globals.map(({ type }) => type),
  ];
  const tables = [
    ...imported.flatMap((xt) => (xt.kind === 'table' ? xt.type : [])),
    ...module.tables.map(({ type }) => type),
  ];
  const mems = [
    ...imported.flatMap((xt) => (xt.kind === 'mem' ? xt.type : [])),
    ...module.mems.map(({ type }) => type),
  ];
  for (const rectype of module.types) {
    yield rectype.length !== 1 && 'gc';
    for (const { final, supers, comp } of rectype) {
      yield (!final || supers.length > 0 || comp.kind !== 'func') && 'gc';
      if (comp.kind === 'func')
        yield* [
          comp.results.length > 1 && 'multi-value',
          ...[...comp.params, ...comp.results].map(featureOfType),
        ] as const;
    }
  }
  yield (module.tags.length > 0 || importsOf(module, 'tag').length > 0) && 'exceptions';
  yield* globals.map(({ type }) => featureOfType(type));
  yield imported.some((xt) => xt.kind === 'global' && xt.type.mutable) && 'mutable-globals';
  yield (
    module.exports.some(({ kind, index }) => kind === 'global' && globals[index]?.mutable) &&
    'mutable-globals'
  );
  yield tables.length > 1 && 'reference-types';
  yield* tables.map(({ element }) => (element.nullable ? featureOfElement(element) : featureOfType(element)));
  yield module.tables.some(({ init }) => init[0]?.op !== 'ref.null') && 'function-references';
  yield mems.length > 1 && 'multi-memory';
  yield [...mems, ...tables].some(({ addr }) => addr === 'i64') && 'memory64';
  yield [...module.datas, ...module.elems].some(({ mode }) => mode.kind !== 'active') && 'bulk-memory';
  yield* module.elems.map(({ type }) => featureOfElement(type));
  for (const { locals } of module.funcs) yield* [...new Set(locals)].map(featureOfType);
}

/** The features that a valid module uses. */
export function featuresIn(module: Module): Set<Feature> {
  const used = new Set(ofDefinitions(module));
  const visit = (instr: Instr): void => {
    for (const feature of ofInstr(instr)) used.add(feature);
  };
  const constants: Expr[] = [
    ...module.globals.map(({ init }) => init),
    ...module.tables.flatMap(({ init }) => (init[0]?.op === 'ref.null' ? [] : [init])),
    ...module.elems.flatMap(({ inits }) => inits.filter(([first]) => first?.op !== 'ref.func')),
    ...[...module.datas, ...module.elems].flatMap(({ mode }) =>
      mode.kind === 'active' ? [mode.offset] : [],
    ),
  ];
  const importedGlobals = importsOf(module, 'global').length;
  for (const instr of constants.flat()) {
    visit(instr);
    if (instr.op === 'binop') used.add('extended-const');
    if (instr.op === 'global.get' && instr.global >= importedGlobals) used.add('gc');
  }
  for (const { body } of module.funcs) walk(body, { instr: visit });
  return new Set(allFeatures.filter((feature) => used.has(feature)));
}
