/**
 * What the compiler needs to know of the module around a function: the types in its index spaces.
 *
 * @module
 */
import { expandAs } from '../../../execution/state.js';
import type { DefType } from '../../../syntax/defined-types.js';
import type { Module } from '../../../syntax/modules.js';
import type { FuncType, GlobalType, MemType, TableType, TypeUse } from '../../../syntax/types.js';

type Space<Type> = readonly { readonly type: Type }[];

/** A module instance is one. The module is valid, so each index in its code is in range. */
export interface Layout {
  readonly types: readonly DefType[];
  readonly funcs: Space<DefType>;
  readonly tags: Space<DefType>;
  readonly globals: Space<GlobalType>;
  readonly mems: Space<MemType>;
  readonly tables: Space<TableType>;
}

function resolve(types: readonly DefType[], tu: TypeUse): DefType {
  if (typeof tu === 'object' && tu.kind === 'rec') throw new Error('only a valid module can be compiled');
  return typeof tu === 'number' ? types[tu]! : tu;
}

/** The function type that a valid module names by `tu`. */
export const signatureOf = ({ types }: Layout, tu: TypeUse): FuncType => expandAs('func', resolve(types, tu));

/** The layout of a module that has no instance. */
export function layoutOf(module: Module, types: readonly DefType[]): Layout {
  const imports = module.imports.map(({ type }) => type);
  const resolved = ({ type }: { readonly type: TypeUse }): { type: DefType } => ({
    type: resolve(types, type),
  });
  return {
    types,
    funcs: [...imports.filter((xt) => xt.kind === 'func'), ...module.funcs].map(resolved),
    tags: [...imports.filter((xt) => xt.kind === 'tag'), ...module.tags].map(resolved),
    globals: [...imports.filter((xt) => xt.kind === 'global'), ...module.globals],
    mems: [...imports.filter((xt) => xt.kind === 'mem'), ...module.mems],
    tables: [...imports.filter((xt) => xt.kind === 'table'), ...module.tables],
  };
}
