/**
 * The fields of a module, in an order and with the abbreviations that read back as the same module.
 *
 * @module
 */
import { funcIndices, hasImpliedInit } from '../../syntax/abbreviations.js';
import type { Hints } from '../../syntax/branch-hints.js';
import { importRuns } from '../../syntax/import-groups.js';
import type { Expr } from '../../syntax/instructions.js';
import type { Data, Elem, Export, Func, Import, Module, Table } from '../../syntax/modules.js';
import { followsAllSections } from '../../syntax/sections.js';
import { showMemType } from '../../syntax/show.js';
import type { ExternKind, ExternType, RecType, TypeIdx } from '../../syntax/types.js';
import { externKeywords } from '../keywords.js';
import { printBytes, printName } from '../strings.js';
import { flat, folded } from './expressions.js';
import { group, longGroup, onNewLine, phrase, word } from './layout.js';
import type { Form } from './layout.js';
import { ModuleScope, silentMarker } from './scope.js';
import type { Identifiers, SpaceName } from './scope.js';
import { fieldtype, members, signature, subtype, tabletype, valtype } from './types.js';

/** The type of an import as it is printed, and whether that gives the import a name. */
interface ImportType {
  readonly form: Form;
  readonly isNamed: boolean;
}

/** What the printer asks of a group of imports. */
export interface TextImportGroup {
  print(imports: readonly Import[], types: readonly ImportType[]): Form;
}

export type Style = 'flat' | 'folded' | 'compact';

/** The kinds of definition in the order in which they are printed. */
const definitionOrder = ['table', 'mem', 'tag', 'global', 'func'] as const;

/** A longer signature is not repeated at each use of its type, unless its parameters have names. */
const longestInlineSignature = 32;

const bytesPerLine = 32;

function stringGroup(head: string, before: Form[], bytes: Uint8Array): Form {
  function* parts(): Generator<Form> {
    yield* before;
    for (let at = 0; at < bytes.length; at += bytesPerLine)
      yield word(printBytes(bytes.subarray(at, at + bytesPerLine)));
  }
  return bytes.length > bytesPerLine ? longGroup(head, parts()) : group(head, [...parts()]);
}

/** Prints the fields of one module, once. */
export class DefinitionPrinter {
  readonly #S: ModuleScope;
  readonly #module: Module;
  readonly #style: Style;
  readonly #hints: Hints | undefined;
  /** The next index of each kind. */
  readonly #counts = { type: 0, func: 0, table: 0, mem: 0, global: 0, tag: 0 };
  /** How many exports are written inline so far. Only the first ones can be, or their order would change. */
  #inlineExports = 0;
  /** The types that are used by their signature alone, in the order of their first such use. */
  readonly #inlineTypes = new Set<TypeIdx>();

  constructor(module: Module, style: Style, hints?: Hints) {
    this.#S = new ModuleScope(module);
    this.#S.portable = style === 'compact';
    this.#module = module;
    this.#style = style;
    this.#hints = hints;
  }

  /** All fields, but of the recursive types only the first `typeCount`. */
  *fields(typeCount = Infinity): Generator<Form> {
    const [S, module] = [this.#S, this.#module];
    yield* this.#list(module.types.slice(0, typeCount), (rectype) => this.#rectype(rectype));
    yield* this.#list(importRuns<TextImportGroup>(module.imports), ({ group, imports }) =>
      group
        ? group.print(
            imports,
            imports.map(({ type }) => this.#importType(type)),
          )
        : this.#import(imports[0]!),
    );
    for (const kind of definitionOrder) yield* this.#definitions(kind);
    yield* this.#list(module.exports.slice(this.#inlineExports), (each) => this.#export(each));
    if (module.start !== undefined) yield onNewLine(group(`start ${S.index('funcs', module.start)}`));
    yield* this.#list(module.elems, (elem, x) => this.#elem(elem, x));
    yield* this.#list(module.datas, (data, x) => this.#data(data, x));
    yield* this.#list(customForms(module), (form) => form);
  }

  /**
   * After all fields are printed: how many recursive types have to be written. The parser adds the others
   * by itself, and in the same order, as it meets their signatures.
   */
  get neededTypes(): number {
    const { types, names } = this.#module;
    const firstUses = new Map(Array.from(this.#inlineTypes, (x, rank) => [x, rank]));
    let needed = types.length;
    for (let x = this.#counts.type - 1, next = Infinity; types[needed - 1]?.length === 1; x--, needed--) {
      const rank = firstUses.get(x);
      if (rank === undefined || rank > next || names.types.has(x) || this.#S.mentionedTypes.has(x)) break;
      next = rank;
    }
    return needed;
  }

  /** In the compact style, fields of one kind may share a line. */
  *#list<T>(items: readonly T[], print: (item: T, i: number) => Form, share = true): Generator<Form> {
    for (const [i, item] of items.entries()) {
      const form = print(item, i);
      yield share && i > 0 && this.#style === 'compact' ? form : onNewLine(form);
    }
  }

  /** A keyword with the name of the definition, or else with its index in a comment. */
  #head(keyword: string, space: SpaceName, x: number): string {
    return phrase(keyword, this.#S.spaces[space].binder(x) || (this.#style !== 'compact' && `(;${x};)`));
  }

  #rectype(rectype: RecType): Form {
    const types = rectype.map((st) => {
      const x = this.#counts.type++;
      return group(this.#head('type', 'types', x), [subtype(this.#S, st, x)]);
    });
    const [only] = types;
    if (only !== undefined && types.length === 1) return only;
    return group('rec', this.#style === 'compact' ? types : types.map(onNewLine));
  }

  #typeuse(x: TypeIdx, ids?: Identifiers): Form[] {
    const S = this.#S;
    const ft = S.typedefs.funcType(x);
    const short = ft !== undefined && ft.params.length + ft.results.length <= longestInlineSignature;
    const inline = ft !== undefined && (short || ids?.namesAnyBelow(ft.params.length));
    const parts = inline ? signature(S, ft, ids) : [];
    if (!short || this.#style !== 'compact' || S.typedefs.find(ft) !== x)
      return [group(`type ${S.index('types', x)}`), ...parts];
    this.#inlineTypes.add(x);
    return parts;
  }

  #externtype(xt: ExternType, x: number): Form[] {
    const S = this.#S;
    switch (xt.kind) {
      case 'func':
        return S.inFunc(x, 0, () => this.#typeuse(Number(xt.type), S.locals));
      case 'tag':
        return this.#typeuse(Number(xt.type));
      case 'global':
        return [word(fieldtype(S, xt.type))];
      case 'mem':
        return [word(showMemType(xt.type))];
      case 'table':
        return [word(tabletype(S, xt.type))];
    }
  }

  #import({ module, name, type }: Import): Form {
    const x = this.#counts[type.kind]++;
    const head = this.#head(externKeywords[type.kind], `${type.kind}s`, x);
    const [names, parts] = [`import ${printName(module)} ${printName(name)}`, this.#externtype(type, x)];
    // The reference interpreter reads both `(type x)` and a signature only where the import is written inline.
    const isInline = this.#S.portable && parts.length > 1 && !this.#inlineTypes.has(Number(type.type));
    return isInline ? group(head, [group(names), ...parts]) : group(names, [group(head, parts)]);
  }

  #importType(type: Import['type']): ImportType {
    const x = this.#counts[type.kind]++;
    const binder = this.#S.spaces[`${type.kind}s`].binder(x);
    return {
      form: group(phrase(externKeywords[type.kind], binder), this.#externtype(type, x)),
      isNamed: binder !== '',
    };
  }

  #export({ name, kind, index }: Export): Form {
    return group(`export ${printName(name)} (${externKeywords[kind]} ${this.#S.index(`${kind}s`, index)})`);
  }

  /** Takes the exports that come next, if they are of this definition. */
  #exportsOf(kind: ExternKind, x: number): Form[] {
    const forms: Form[] = [];
    for (; ; this.#inlineExports++) {
      const next = this.#module.exports[this.#inlineExports];
      if (next?.kind !== kind || next.index !== x) return forms;
      forms.push(group(`export ${printName(next.name)}`));
    }
  }

  #definitions(kind: ExternKind): Generator<Form> {
    const [S, module] = [this.#S, this.#module];
    const each = <T>(items: readonly T[], parts: (item: T, x: number) => Form[]): Generator<Form> => {
      const define = (item: T): Form => {
        const x = this.#counts[kind]++;
        const head = this.#head(externKeywords[kind], `${kind}s`, x);
        return group(head, this.#exportsOf(kind, x).concat(parts(item, x)));
      };
      return this.#list(items, define, kind !== 'func');
    };
    switch (kind) {
      case 'table':
        return each(module.tables, (table) => this.#table(table));
      case 'mem':
        return each(module.mems, ({ type }) => [word(showMemType(type))]);
      case 'tag':
        return each(module.tags, ({ type }) => this.#typeuse(type));
      case 'global':
        return each(module.globals, ({ type, init }) => [word(fieldtype(S, type)), ...folded(S, init)]);
      case 'func':
        return each(module.funcs, (func, x) => S.inFunc(x, func.locals.length, () => this.#func(func, x)));
    }
  }

  /** An empty initialiser would read back as the implied one, so `nop` stands in for it and is as invalid. */
  #table(table: Table): Form[] {
    const S = this.#S;
    const init: Expr = table.init.length === 0 ? [{ op: 'nop' }] : table.init;
    return [word(tabletype(S, table.type)), ...(hasImpliedInit(table) ? [] : folded(S, init))];
  }

  #func({ type, locals, body }: Func, x: number): Form[] {
    const [S, style] = [this.#S, this.#style];
    const { params = [], results = [] } = S.signature(type) ?? {};
    const types = locals.map((t) => valtype(S, t));
    const declared = members('local', types, S.locals, params.length);
    S.hints = this.#hints?.get(x - S.typeOf.func.length + this.#module.funcs.length);
    const instrs = style === 'flat' ? flat(S, body) : folded(S, body, results.length, style === 'folded');
    S.hints = undefined;
    if (declared[0] !== undefined && style !== 'compact') declared[0] = onNewLine(declared[0]);
    return this.#typeuse(type, S.locals).concat(declared, instrs);
  }

  /** An expression that folds into one instruction needs no keyword. */
  #wrapped(keyword: 'offset' | 'item', expr: Expr): Form {
    const forms = folded(this.#S, expr);
    return forms.length === 1 ? forms[0]! : group(keyword, forms);
  }

  #target(kind: 'table' | 'mem', x: number, offset: Expr): Form[] {
    const use = x === 0 ? [] : [group(`${externKeywords[kind]} ${this.#S.index(`${kind}s`, x)}`)];
    return [...use, this.#wrapped('offset', offset)];
  }

  #elem(elem: Elem, x: number): Form {
    const S = this.#S;
    const { type, inits, mode } = elem;
    const before = mode.kind === 'active' ? this.#target('table', mode.table, mode.offset) : [];
    if (mode.kind === 'declare') before.push(word('declare'));
    const funcs = funcIndices(elem);
    const items = funcs?.map((y) => word(S.index('funcs', y))) ?? inits.map((e) => this.#wrapped('item', e));
    return group(
      this.#head('elem', 'elems', x),
      before.concat(word(funcs ? 'func' : valtype(S, type)), items),
    );
  }

  #data({ bytes, mode }: Data, x: number): Form {
    const before = mode.kind === 'active' ? this.#target('mem', mode.mem, mode.offset) : [];
    return stringGroup(this.#head('data', 'datas', x), before, bytes);
  }
}

/** Each custom section with its placement. Those after the names are `after last`. */
function customForms(module: Module): Form[] {
  const marker = silentMarker(module);
  const names = marker && followsAllSections(module, marker) ? module.customs.lastIndexOf(marker) : Infinity;
  return module.customs.flatMap((custom, i) => {
    const { name, bytes, after } = custom;
    const placement = i > names ? 'after last' : after === null ? 'before first' : `after ${after}`;
    return custom === marker ? [] : stringGroup(`@custom ${printName(name)} (${placement})`, [], bytes);
  });
}
