/**
 * Rebuilds a module with changes to its indices, value types or instruction sequences. Near misses and
 * the shrinker are both made of such changes.
 *
 * @module
 */
import { mapParts } from '../../syntax/blocks.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { BlockInstr, Expr, Instr } from '../../syntax/instructions.js';
import { importsOf } from '../../syntax/modules.js';
import type { DataMode, ElemMode, Module } from '../../syntax/modules.js';
import { isRefType } from '../../syntax/types.js';
import type {
  CompType,
  ExternKind,
  ExternType,
  HeapType,
  RefType,
  StorageType,
  TypeUse,
} from '../../syntax/types.js';
import type { Program } from './program.js';
import { editCode } from './sequences.js';

/** The index spaces of a module. */
export type Space = ExternKind | 'type' | 'elem' | 'data';

type AnySpace = Space | 'local' | 'label' | 'field';

/** `place` says what kind of place a thing stands in, such as `export` or `call_indirect table`. */
export interface Rewriter {
  index?(x: number, space: AnySpace, place: string): number;
  /** Applied after the indices inside the type. Where only a reference can stand, nothing else is taken. */
  type?(t: StorageType, place: string): StorageType;
  /** Applied after the instructions inside the sequence. */
  sequence?(instrs: Expr, place: string): Expr;
}

// prettier-ignore
const spaceOfField: Readonly<Record<string, AnySpace>> = {
  typeIdx: 'type', sourceTypeIdx: 'type', func: 'func', global: 'global', table: 'table', sourceTable: 'table',
  mem: 'mem', sourceMem: 'mem', tag: 'tag', elem: 'elem', data: 'data', local: 'local', label: 'label', field: 'field',
};

export function sizeOfSpace(module: Module, space: Space): number {
  if (space === 'type') return module.types.flat().length;
  const imported = space === 'elem' || space === 'data' ? 0 : importsOf(module, space).length;
  return imported + module[`${space}s`].length;
}

class Rewriting {
  readonly #with: Rewriter;

  constructor(rewriter: Rewriter) {
    this.#with = rewriter;
  }

  index(x: number, space: AnySpace, place: string): number {
    return this.#with.index?.(x, space, place) ?? x;
  }

  use<T extends HeapType>(ht: T, place: string): T | TypeUse {
    return typeof ht === 'number' ? this.index(ht, 'type', place) : ht;
  }

  type<T extends StorageType>(t: T, place: string): T {
    const inner = isRefType(t) ? { nullable: t.nullable, heap: this.use(t.heap, place) } : t;
    return (this.#with.type?.(inner, place) ?? inner) as T; // A rewriter gives a packed type only for a packed one.
  }

  ref(rt: RefType, place: string): RefType {
    const t = this.type<StorageType>(rt, place);
    return isRefType(t) ? t : rt;
  }

  comp(comp: CompType): CompType {
    if (comp.kind === 'func') {
      const params = comp.params.map((t) => this.type(t, 'param'));
      return { kind: 'func', params, results: comp.results.map((t) => this.type(t, 'result')) };
    }
    if (comp.kind === 'array')
      return { kind: 'array', element: { ...comp.element, type: this.type(comp.element.type, 'element') } };
    return {
      kind: 'struct',
      fields: comp.fields.map((ft) => ({ ...ft, type: this.type(ft.type, 'field') })),
    };
  }

  extern(xt: ExternType): ExternType {
    const place = `import ${xt.kind}`;
    if (xt.kind === 'mem') return xt;
    if (xt.kind === 'global') return { ...xt, type: { ...xt.type, type: this.type(xt.type.type, place) } };
    if (xt.kind === 'table')
      return { ...xt, type: { ...xt.type, element: this.ref(xt.type.element, place) } };
    return { ...xt, type: this.use(xt.type, place) };
  }

  /** Of a block, only its type. */
  instr(given: Instr): Instr {
    const { op } = given;
    let instr = given;
    for (const field in given) {
      const [space, x] = [spaceOfField[field], Reflect.get(given, field)];
      if (space && typeof x === 'number')
        instr = { ...instr, [field]: this.index(x, space, `${op} ${field}`) };
    }
    if (instr.op === 'br_table')
      return { ...instr, labels: instr.labels.map((l) => this.index(l, 'label', `${op} labels`)) };
    if (instr.op === 'ref.null')
      return { ...instr, heap: this.ref({ nullable: true, heap: instr.heap }, op).heap };
    if (instr.op === 'select' && instr.types)
      return { ...instr, types: instr.types.map((t) => this.type(t, op)) };
    if ('source' in instr) instr = { ...instr, source: this.ref(instr.source, `${op} source`) };
    if ('target' in instr) return { ...instr, target: this.ref(instr.target, `${op} target`) };
    if (!isBlockInstr(instr)) return instr;
    const bt = instr.blockType;
    const blockType =
      bt === null ? bt : typeof bt === 'number' ? this.index(bt, 'type', `${op} type`) : this.type(bt, op);
    return { ...instr, blockType };
  }

  catches(block: BlockInstr): BlockInstr {
    if (block.op !== 'try_table') return mapParts(block, (part) => this.instr(part));
    const catches = block.catches.map((c) => ({
      ...c,
      ...('tag' in c ? { tag: this.index(c.tag, 'tag', `${block.op} ${c.kind} tag`) } : {}),
      label: this.index(c.label, 'label', `${block.op} ${c.kind} label`),
    }));
    return { ...block, catches };
  }

  expr(instrs: Expr, place: string): Expr {
    return editCode(instrs, {
      instr: (instr) => this.instr(instr),
      block: (block) => this.catches(block),
      sequence: (inner, block, arm) =>
        this.#with.sequence?.(inner, block === undefined ? place : `${block.op}${arm > 0 ? ' else' : ''}`),
    });
  }

  mode<Mode extends DataMode | ElemMode>(mode: Mode): Mode {
    if (mode.kind !== 'active') return mode;
    if ('mem' in mode)
      return {
        ...mode,
        mem: this.index(mode.mem, 'mem', 'data'),
        offset: this.expr(mode.offset, 'data offset'),
      };
    const table = this.index(mode.table, 'table', 'elem table');
    return { ...mode, table, offset: this.expr(mode.offset, 'elem offset') };
  }

  module(m: Module): Module {
    return {
      ...m,
      types: m.types.map((group) =>
        group.map((st) => ({
          ...st,
          supers: st.supers.map((tu) => this.use(tu, 'supertype')),
          comp: this.comp(st.comp),
        })),
      ),
      imports: m.imports.map((each) => ({ ...each, type: this.extern(each.type) })),
      tags: m.tags.map(({ type }) => ({ type: this.index(type, 'type', 'tag') })),
      globals: m.globals.map(({ type, init }) => ({
        type: { ...type, type: this.type(type.type, 'global') },
        init: this.expr(init, 'global'),
      })),
      tables: m.tables.map(({ type, init }) => ({
        type: { ...type, element: this.ref(type.element, 'table') },
        init: this.expr(init, 'table'),
      })),
      funcs: m.funcs.map(({ type, locals, body }) => ({
        type: this.index(type, 'type', 'func'),
        locals: locals.map((t) => this.type(t, 'local')),
        body: this.expr(body, 'func'),
      })),
      datas: m.datas.map(({ bytes, mode }) => ({ bytes, mode: this.mode(mode) })),
      elems: m.elems.map(({ type, inits, mode }) => ({
        type: this.ref(type, 'elem'),
        inits: inits.map((init) => this.expr(init, 'elem')),
        mode: this.mode(mode),
      })),
      ...(m.start === undefined ? {} : { start: this.index(m.start, 'func', 'start') }),
      exports: m.exports.map((each) => ({
        ...each,
        index: this.index(each.index, each.kind, `export ${each.kind}`),
      })),
    };
  }
}

export const rewrite = (module: Module, rewriter: Rewriter): Module => new Rewriting(rewriter).module(module);

export const rewriteExpr = (instrs: Expr, rewriter: Rewriter): Expr =>
  new Rewriting(rewriter).expr(instrs, 'func');

/** The program with another module in place of its `i`th. */
export function withModule(program: Program, i: number, module: Module): Program {
  return { ...program, modules: program.modules.with(i, { name: program.modules[i]!.name, module }) };
}
