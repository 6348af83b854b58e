/**
 * Holds a module to the exact limits of the JavaScript API.
 *
 * @module
 */
import { transientBody } from '../binary/deferred.js';
import { Reader } from '../binary/reader.js';
import { listSections } from '../binary/sections.js';
import { defineTypes, expandFunc } from '../syntax/defined-types.js';
import { jsApiLimits as limits } from '../syntax/implementation-limits.js';
import type { Expr } from '../syntax/instructions.js';
import type { Module } from '../syntax/modules.js';
import { walk } from '../syntax/positions.js';
import { CompileError, RuntimeError } from './errors.js';

function check(what: keyof typeof limits, count: number | bigint | undefined, Refusal = CompileError): void {
  if (count !== undefined && count > limits[what])
    throw new Refusal(`too many ${what}: ${count}, and the limit of the JavaScript API is ${limits[what]}`);
}

/** What the bytes alone tell, before any time is spent on decoding them. */
export const checkSize = (bytes: Uint8Array): void => check('bytes of a module', bytes.length);

function checkBodySizes(bytes: Uint8Array): void {
  for (const { name, id, offset, size } of listSections(bytes)) {
    if (id === 0 || name !== 'code' || size <= limits['bytes of a function body']) continue;
    const r = new Reader(bytes, offset);
    for (let left = r.u32(); left > 0; left--) {
      const length = r.u32();
      check('bytes of a function body', length);
      r.skip(length);
    }
  }
}

function checkTypes({ types }: Module): void {
  check('recursion groups', types.length);
  const depths: number[] = [];
  for (const { supers, comp } of types.flat()) {
    const [above] = supers;
    depths.push(typeof above === 'number' ? (depths[above] ?? 0) + 1 : 0);
    check('supertypes in a chain', depths.at(-1));
    if (comp.kind === 'struct') check('fields of a struct', comp.fields.length);
    if (comp.kind !== 'func') continue;
    check('parameters of a function type', comp.params.length);
    check('results of a function type', comp.results.length);
  }
  check('types', depths.length);
}

function checkStorage({ imports, tables, mems, elems }: Module): void {
  const tableTypes = [...imports.flatMap(({ type }) => (type.kind === 'table' ? type : [])), ...tables];
  const memTypes = [...imports.flatMap(({ type }) => (type.kind === 'mem' ? type : [])), ...mems];
  check('tables', tableTypes.length);
  check('memories', memTypes.length);
  for (const { type } of tableTypes) check('elements of a table', type.limits.min);
  for (const { inits } of elems) check('elements in a segment', inits.length);
  // Validation has bounded the 32-bit ones.
  for (const { type } of memTypes) check('declared pages of a memory', type.limits.max ?? type.limits.min);
}

function checkCode(module: Module): void {
  const types = defineTypes(module.types);
  for (const { type, locals } of module.funcs)
    check('locals of a function', (expandFunc(types[type])?.params.length ?? 0) + locals.length);
  if (!module.types.some((group) => group.some(({ comp }) => comp.kind === 'array'))) return;
  const checkExpr = (expr: Expr): void =>
    walk(expr, {
      instr: (instr) => instr.op === 'array.new_fixed' && check('operands of array.new_fixed', instr.count),
    });
  for (const func of module.funcs) checkExpr(transientBody(func));
  for (const { init } of [...module.globals, ...module.tables]) checkExpr(init);
  for (const { inits } of module.elems) inits.forEach(checkExpr);
}

/** `module` is valid, and was decoded from `bytes`. */
export function checkLimits(module: Module, bytes: Uint8Array): void {
  check('functions', module.funcs.length);
  check('imports', module.imports.length);
  check('exports', module.exports.length);
  check('globals', module.globals.length);
  check('tags', module.tags.length);
  check('data segments', module.datas.length);
  checkTypes(module);
  checkStorage(module);
  checkCode(module);
  checkBodySizes(bytes);
}

/** The one limit that a module can pass at compile time and exceed when it is instantiated. */
export function checkRunTimeLimits({ mems }: Module): void {
  for (const { type } of mems) check('pages of a memory', type.limits.min, RuntimeError);
}
