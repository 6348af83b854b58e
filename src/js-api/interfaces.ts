/**
 * The Web IDL of the JavaScript API, as TypeScript types.
 *
 * @module
 */
import type { CompileError, LinkError, RuntimeError } from './errors.js';

export type BufferSource = ArrayBufferLike | ArrayBufferView;
/** A number for the address type `i32`, and a bigint for `i64`. */
export type AddressValue = number | bigint;
export type ValueType = 'i32' | 'i64' | 'f32' | 'f64' | 'v128' | 'externref' | 'anyfunc';
export type ImportExportKind = 'function' | 'table' | 'memory' | 'global' | 'tag';
export type ExportedFunction = (...args: unknown[]) => unknown;
export type Exports = Readonly<Record<string, ExportedFunction | Table | Memory | Global | Tag>>;

export interface CompileOptions {
  /** Sets of builtin functions to import from. The one set is `js-string`. */
  readonly builtins?: Iterable<string>;
  /** A module name. Each global that is imported from it holds its own name. */
  readonly importedStringConstants?: string | null;
}

export interface Module {
  readonly [Symbol.toStringTag]: 'WebAssembly.Module';
}

export interface ModuleConstructor {
  readonly prototype: Module;
  new (bytes: BufferSource, options?: CompileOptions): Module;
  exports(module: Module): { name: string; kind: ImportExportKind }[];
  imports(module: Module): { module: string; name: string; kind: ImportExportKind }[];
  customSections(module: Module, sectionName: string): ArrayBuffer[];
}

export interface Instance {
  readonly exports: Exports;
}

export interface InstantiatedSource {
  module: Module;
  instance: Instance;
}

export interface MemoryDescriptor {
  readonly initial: AddressValue;
  readonly maximum?: AddressValue;
  readonly address?: 'i32' | 'i64';
  /** Read only where `threads` is enabled. The memory's buffer is then a `SharedArrayBuffer`. */
  readonly shared?: boolean;
}

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(delta: AddressValue): AddressValue;
  toFixedLengthBuffer(): ArrayBuffer;
  toResizableBuffer(): ArrayBuffer;
}

export interface TableDescriptor extends Omit<MemoryDescriptor, 'shared'> {
  readonly element: 'externref' | 'anyfunc';
}

export interface Table {
  readonly length: AddressValue;
  grow(delta: AddressValue, value?: unknown): AddressValue;
  get(index: AddressValue): unknown;
  set(index: AddressValue, value?: unknown): void;
}

export interface GlobalDescriptor {
  readonly value: ValueType;
  readonly mutable?: boolean;
}

export interface Global {
  value: unknown;
  valueOf(): unknown;
}

export interface TagType {
  readonly parameters: Iterable<ValueType>;
}

export interface Tag {
  readonly [Symbol.toStringTag]: 'WebAssembly.Tag';
}

export interface ExceptionOptions {
  readonly traceStack?: boolean;
}

export interface Exception {
  readonly stack: string | undefined;
  getArg(tag: Tag, index: number): unknown;
  is(tag: Tag): boolean;
}

/** The constructor of an interface. */
export interface Constructor<Args extends unknown[], Made> {
  readonly prototype: Made;
  new (...args: Args): Made;
}

/** The `WebAssembly` namespace. */
export interface Namespace {
  validate(bytes: BufferSource, options?: CompileOptions): boolean;
  compile(bytes: BufferSource, options?: CompileOptions): Promise<Module>;
  instantiate(bytes: BufferSource, imports?: object, options?: CompileOptions): Promise<InstantiatedSource>;
  instantiate(module: Module, imports?: object): Promise<Instance>;
  compileStreaming(source: Response | PromiseLike<Response>, options?: CompileOptions): Promise<Module>;
  instantiateStreaming(
    source: Response | PromiseLike<Response>,
    imports?: object,
    options?: CompileOptions,
  ): Promise<InstantiatedSource>;
  /** The tag with which WebAssembly catches what JavaScript throws. */
  readonly JSTag: Tag;
  Module: ModuleConstructor;
  Instance: Constructor<[module: Module, imports?: object], Instance>;
  Memory: Constructor<[descriptor: MemoryDescriptor], Memory>;
  Table: Constructor<[descriptor: TableDescriptor, value?: unknown], Table>;
  Global: Constructor<[descriptor: GlobalDescriptor, value?: unknown], Global>;
  Tag: Constructor<[type: TagType], Tag>;
  Exception: Constructor<[tag: Tag, payload: Iterable<unknown>, options?: ExceptionOptions], Exception>;
  CompileError: typeof CompileError;
  LinkError: typeof LinkError;
  RuntimeError: typeof RuntimeError;
}
