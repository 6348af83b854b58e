/**
 * Allocation, instantiation and invocation, taken from the text.
 *
 * @module
 */
import { Code, Source } from '../../../execution/machine/code.js';
import { Machine } from '../../../execution/machine/machine.js';
import { importTypes, requireImports } from '../../../execution/modules/imports.js';
import { undefinedFor } from '../../../execution/outcomes.js';
import { emptyModuleInst } from '../../../execution/runtime.js';
import type { ExportInst, ModuleInst, Val } from '../../../execution/runtime.js';
import type { RuleBook } from '../../../execution/signatures.js';
import type { Store } from '../../../execution/store.js';
import { defineTypes, expandFunc } from '../../../syntax/defined-types.js';
import type { Module } from '../../../syntax/modules.js';
import type { Place } from '../../../syntax/positions.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, term } from '../../spectec/terms.js';
import type { Struct, Term } from '../../spectec/terms.js';
import { expr } from '../instructions.js';
import * as syntax from '../modules.js';
import { argsOf, elementsOf, refuse } from '../translation.js';
import { deftype, globaltype, memtype, reftype, tabletype } from '../types.js';
import { bytes, name, nat } from '../values.js';
import { addressOf, registryOf } from './addresses.js';
import type { InstOf, Kind } from './addresses.js';
import { makeDifference } from './changes.js';
import type { CodeOf } from './changes.js';
import { differenceOf, fieldOf } from './difference.js';
import { adminFrom } from './rewriting.js';
import { hostfunc, moduleinstTerm, storeTerm } from './store.js';
import { externaddrFrom, externaddrTerm, isValue, valFrom, valueTerm } from './values.js';

/** The result of a def that has one for all that the book's entry is ever given. */
export const resultOf = (text: Interpreter, def: string, args: readonly Term[]): Term =>
  text.call(def, args) ?? undefinedFor(`the text's ${def} has no result for these arguments`);

const instanceAt = <K extends Kind>(store: Store, kind: K, a: Term): InstOf<K> =>
  registryOf(store).find(kind, nat.from(a)) ?? refuse(`${kind}addr`, a);

/** `(s', a) = $alloc…(s, args)` */
function allocate<K extends Kind>(
  text: Interpreter,
  store: Store,
  kind: K,
  args: Term[],
  codeOf?: CodeOf,
): InstOf<K> {
  const s = storeTerm(store);
  const [after, a] = argsOf(resultOf(text, `$alloc${kind}`, [s, ...args]), '', 2);
  makeDifference(store, differenceOf(store, s, after), codeOf);
  return instanceAt(store, kind, a!);
}

const exportinstFrom = (store: Store, xi: Term): ExportInst => ({
  name: name.from(fieldOf(xi, 'NAME')),
  addr: externaddrFrom(store, fieldOf(xi, 'ADDR')),
});

/** Allocates what the text has allocated for a module, and fills in `instance` from the text's `moduleinst`. */
function complete(
  instance: ModuleInst,
  module: Module,
  moduleinst: Term,
  before: Struct,
  after: Term,
): ModuleInst {
  const { store } = instance;
  const list = (field: string): readonly Term[] => elementsOf(fieldOf(moduleinst, field));
  instance.types = list('TYPES').map(deftype.from);
  instance.importTypes = importTypes(module, instance.types);
  instance.importedFuncs = list('FUNCS').length - module.funcs.length;
  const indices = new Map(list('FUNCS').map((a, index) => [a, index]));
  const { writes, allocations } = differenceOf(store, before, after);
  // vdash's own instantiation has allocated the functions and the globals before it asks for the rest.
  const fresh = allocations.filter(({ kind, address }) => address >= store.count(kind));
  makeDifference(store, { writes, allocations: fresh }, ({ address, inst }) => {
    const index = equal(fieldOf(inst, 'MODULE'), moduleinst) ? indices.get(address) : undefined;
    return {
      func: syntax.func.from(fieldOf(inst, 'CODE')),
      module: instance,
      index: index ?? refuse('funcinst', inst),
    };
  });
  const all = <K extends Kind>(kind: K, field: string) => list(field).map((a) => instanceAt(store, kind, a));
  return Object.assign(instance, {
    tags: all('tag', 'TAGS'),
    globals: all('global', 'GLOBALS'),
    mems: all('mem', 'MEMS'),
    tables: all('table', 'TABLES'),
    funcs: all('func', 'FUNCS'),
    datas: all('data', 'DATAS'),
    elems: all('elem', 'ELEMS'),
    exports: list('EXPORTS').map((xi) => exportinstFrom(store, xi)),
  });
}

/** `s; f; instr*`, taken apart. */
export function partsOf(config: Term): { s: Term; f: Term; instrs: readonly Term[] } {
  const [z, instrs] = argsOf(config, ';', 2);
  const [s, f] = argsOf(z!, ';', 2);
  return { s: s!, f: f!, instrs: elementsOf(instrs!) };
}

/** The code that runs a module's segments and its start. Each segment ends with its drop, which gives it its place. */
function startUp(instance: ModuleInst, terms: readonly Term[]): Code {
  const instrs = expr.from(terms);
  let code = new Source(instance, []).sequence([], 0, 'top');
  for (let end = instrs.length, from = end - 1; end > 0; from--) {
    if (from > 0 && !instrs[from - 1]!.op.endsWith('.drop')) continue;
    const [part, last] = [instrs.slice(from, end), instrs[end - 1]!];
    const place: Place =
      last.op === 'elem.drop'
        ? { field: 'elems', index: last.elem }
        : last.op === 'data.drop'
          ? { field: 'datas', index: last.data }
          : { field: 'start', index: 0 };
    [code, end] = [new Source(instance, part, place).sequence(part, 0, code), from];
  }
  return code;
}

export function moduleEntries(text: Interpreter): Partial<RuleBook> {
  return {
    $alloctag: (s, type) => allocate(text, s, 'tag', [deftype.to(type)]),
    $allocglobal: (s, type, val) => allocate(text, s, 'global', [globaltype.to(type), valueTerm(s, val)]),
    $allocmem: (s, type) => allocate(text, s, 'mem', [memtype.to(type)]),
    $alloctable: (s, type, ref) => allocate(text, s, 'table', [tabletype.to(type), valueTerm(s, ref)]),
    $allocfunc(s, type, code) {
      const [funccode, module] =
        typeof code === 'function'
          ? [hostfunc, emptyModuleInst(s)]
          : [syntax.func.to(code.func), code.module];
      return allocate(text, s, 'func', [deftype.to(type), funccode, moduleinstTerm(module)], () => code);
    },
    $allocdata: (s, contents) => allocate(text, s, 'data', [term('OK'), bytes.to(contents)]),
    $allocelem: (s, type, refs) =>
      allocate(text, s, 'elem', [reftype.to(type), refs.map((ref) => valueTerm(s, ref))]),
    $allocexport: (instance, exported) =>
      exportinstFrom(
        instance.store,
        resultOf(text, '$allocexport', [moduleinstTerm({ ...instance }), syntax.export_.to(exported)]),
      ),

    $allocmodule(instance, module, externaddrs, refT, refE) {
      const { store } = instance;
      const globals = instance.globals.slice(instance.globals.length - module.globals.length);
      for (const own of [...instance.funcs, ...globals]) addressOf(own);
      const s = storeTerm(store, {
        func: store.count('func') - module.funcs.length,
        global: store.count('global') - globals.length,
      });
      const values = (vals: readonly Val[]) => vals.map((val) => valueTerm(store, val));
      const given = [values(globals.map(({ value }) => value)), values(refT), refE.map(values)];
      const result = resultOf(text, '$allocmodule', [
        s,
        syntax.module.to(module),
        externaddrs.map(externaddrTerm),
        ...given,
      ]);
      const [after, moduleinst] = argsOf(result, '', 2);
      return complete(instance, module, moduleinst!, s, after!);
    },

    $rundata_: (x, data) => expr.from(resultOf(text, '$rundata_', [x, syntax.data.to(data)])),
    $runelem_: (x, elem) => expr.from(resultOf(text, '$runelem_', [x, syntax.elem.to(elem)])),

    // The text evaluates the initialisers within the def, so their steps are not the machine's.
    *$instantiate(store, module, externaddrs) {
      const before = storeTerm(store);
      const config = text.call('$instantiate', [
        before,
        syntax.module.to(module),
        externaddrs.map(externaddrTerm),
      ]);
      // If the text has no result, this finds the imports to blame.
      if (config === undefined) requireImports(store, module, defineTypes(module.types), externaddrs);
      const { s, f, instrs } = partsOf(
        config ?? undefinedFor("the text's $instantiate has no result for this module"),
      );
      const instance = complete(
        emptyModuleInst(store, module.names),
        module,
        fieldOf(f, 'MODULE'),
        before,
        s,
      );
      store.observer?.instantiated?.(instance);
      yield new Machine('instantiation', instance, startUp(instance, instrs), []);
      return { kind: 'instantiated', instance };
    },

    *$invoke(store, func, vals) {
      const before = storeTerm(store);
      const args = vals.map((val) => valueTerm(store, val));
      const { s, f, instrs } = partsOf(resultOf(text, '$invoke', [before, addressOf(func), args]));
      makeDifference(store, differenceOf(store, before, s));
      const nothing = emptyModuleInst(store);
      if (!equal(fieldOf(f, 'MODULE'), moduleinstTerm(nothing))) refuse('frame of an invocation', f);
      const source = new Source(nothing, []);
      const first = Math.max(
        0,
        instrs.findIndex((t) => !isValue(t)),
      );
      const code = instrs
        .slice(first)
        .reduceRight<Code>(
          (next, t) => new Code(adminFrom(store, t), source, 0, undefined, next),
          source.sequence([], 1, 'top'),
        );
      const m = new Machine('invocation', nothing, code, expandFunc(func.type)?.results ?? []);
      for (const t of instrs.slice(0, first)) m.push(valFrom(store, t));
      return { kind: 'returned', values: yield m };
    },
  };
}
