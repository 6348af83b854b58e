/**
 * The TypeScript declarations of a standalone module. Names appear only as string literals.
 *
 * @module
 */
import type { DefType } from '../../../syntax/defined-types.js';
import type { Module } from '../../../syntax/modules.js';
import { isRefType } from '../../../syntax/types.js';
import type { ExternKind, ValType } from '../../../syntax/types.js';
import { signatureOf } from '../emit/layout.js';
import type { Layout } from '../emit/layout.js';
import { quote } from './outline.js';

const classes = `export declare class Memory {
  /** Sizes are in pages of 64 KiB. */
  constructor(limits: { initial: number | bigint; maximum?: number | bigint; address?: 'i32' | 'i64' });
  /** Growth detaches it. */
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
  grow(pages: bigint): bigint;
  toFixedLengthBuffer(): ArrayBuffer;
  toResizableBuffer(): ArrayBuffer;
}

export declare class Table<Element = unknown, Length extends number | bigint = number> {
  constructor(
    type: { element: 'anyfunc' | 'externref'; initial: number | Length; maximum?: number | Length; address?: 'i32' | 'i64' },
    value?: Element,
  );
  readonly length: Length;
  get(index: number | Length): Element;
  set(index: number | Length, value?: Element): void;
  grow(count: number, value?: Element): number;
  grow(count: Length, value?: Element): Length;
}

type ValueType = 'i32' | 'i64' | 'f32' | 'f64' | 'anyfunc' | 'externref';

export declare class Global<Value = unknown> {
  constructor(type: { value: ValueType; mutable?: boolean }, value?: Value);
  value: Value;
  valueOf(): Value;
}

export declare class Tag {
  constructor(type: { parameters: readonly ValueType[] });
  private readonly tag;
}

/** The tag with which WebAssembly catches what JavaScript throws. */
export declare const JSTag: Tag;

export declare class Exception {
  constructor(tag: Tag, payload: readonly unknown[], options?: { traceStack?: boolean });
  readonly stack: string | undefined;
  is(tag: Tag): boolean;
  getArg(tag: Tag, index: number): unknown;
}

/** The imports do not fit the module. */
export declare class LinkError extends Error {}

/** A trap. */
export declare class RuntimeError extends Error {
  /** Such as \`integer-divide-by-zero\`. */
  readonly code: string;
}
`;

/** `never` is the type of what cannot pass to or from JavaScript. */
function valueType(layout: Layout, type: ValType): string {
  if (!isRefType(type)) return type === 'i64' ? 'bigint' : type === 'v128' ? 'never' : 'number';
  const heap = typeof type.heap === 'number' ? layout.types[type.heap]! : type.heap;
  const kind = typeof heap === 'string' ? heap : heap.kind === 'def' ? heap.unrolled.comp.kind : 'any';
  if (kind === 'any' || kind === 'extern') return 'unknown';
  if (kind === 'exn' || kind === 'noexn') return 'never';
  const named: Partial<Record<typeof kind, string>> = {
    func: 'Function', struct: 'object', array: 'object', i31: 'number', eq: 'object | number',
  }; // prettier-ignore
  return `${named[kind] ?? 'never'}${type.nullable ? ' | null' : ''}`;
}

function functionType(layout: Layout, type: DefType): string {
  const { params, results } = signatureOf(layout, type);
  const values = results.map((t) => valueType(layout, t));
  const result = values.length > 1 ? `[${values.join(', ')}]` : (values[0] ?? 'void');
  return `(${params.map((t, k) => `p${k}: ${valueType(layout, t)}`).join(', ')}) => ${result}`;
}

function externType(layout: Layout, kind: ExternKind, x: number, isImport: boolean): string {
  switch (kind) {
    case 'func':
      return functionType(layout, layout.funcs[x]!.type);
    case 'mem':
      return 'Memory';
    case 'table': {
      const { addr, element } = layout.tables[x]!.type;
      const length = addr === 'i32' ? '' : isImport ? ', number | bigint' : ', bigint';
      return `Table<${valueType(layout, element)}${length}>`;
    }
    case 'tag':
      return 'Tag';
    case 'global': {
      const { mutable, type } = layout.globals[x]!.type;
      const value = valueType(layout, type);
      return isImport && !mutable ? `Global<${value}> | ${value}` : `Global<${value}>`;
    }
  }
}

/** A name that is imported more than once has to fit each time. */
function importMembers(module: Module, layout: Layout): string[] {
  const counts = new Map<ExternKind, number>();
  const modules = new Map<string, Map<string, string[]>>();
  for (const { module: from, name, type } of module.imports) {
    const x = counts.get(type.kind) ?? 0;
    counts.set(type.kind, x + 1);
    const names = modules.get(from) ?? new Map<string, string[]>();
    modules.set(from, names.set(name, [...(names.get(name) ?? []), externType(layout, type.kind, x, true)]));
  }
  const both = (types: string[]): string => (types.length > 1 ? `(${types.join(') & (')})` : types.join(''));
  return [...modules].flatMap(([from, names]) => [
    `  readonly ${quote(from)}: {`,
    ...[...names].map(([name, types]) => `    readonly ${quote(name)}: ${both(types)};`),
    '  };',
  ]);
}

export function declarations(module: Module, layout: Layout): string {
  return [
    '// Compiled from WebAssembly by vdash.\n',
    'export interface Imports {',
    ...importMembers(module, layout),
    '}\n',
    'export interface Exports {',
    ...module.exports.map(
      ({ name, kind, index }) => `  readonly ${quote(name)}: ${externType(layout, kind, index, false)};`,
    ),
    '}\n',
    '/** Makes a new instance, and runs its start function. */',
    `export declare function instantiate(imports${module.imports.length > 0 ? '' : '?'}: Imports): { readonly exports: Exports };`,
    'export default instantiate;\n',
    classes,
  ].join('\n');
}
