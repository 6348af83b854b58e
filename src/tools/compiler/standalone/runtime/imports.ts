/**
 * Finding and checking the imports of a standalone module.
 *
 * @module
 */
import { allocglobal } from '../../../../execution/modules/allocation.js';
import { isRef } from '../../../../execution/runtime.js';
import type { AnyInst, ExternAddr, GlobalInst } from '../../../../execution/runtime.js';
import { DefType, sameDefType, sameValType } from '../../../../syntax/defined-types.js';
import type { Import } from '../../../../syntax/modules.js';
import { byIndex, substExternType } from '../../../../syntax/substitution.js';
import { isRefType } from '../../../../syntax/types.js';
import type { ExternType, GlobalType, MemType } from '../../../../syntax/types.js';
import { subtypeTest } from '../../support/heap.js';
import { fromJs, hasHeapType, hostFunction } from './boundary.js';
import { instanceOf, store } from './store.js';

export class LinkError extends Error {
  override readonly name = 'LinkError';
}

export type Imports = Readonly<Record<string, Readonly<Record<string, unknown>> | undefined>>;

const sizesFit = ({ addr, limits }: MemType, wanted: MemType): boolean =>
  addr === wanted.addr &&
  limits.min >= wanted.limits.min &&
  (wanted.limits.max === undefined || (limits.max !== undefined && limits.max <= wanted.limits.max));

/** An immutable global keeps its value, so it is enough that this has the type. */
function globalFits({ type: found, value }: GlobalInst, { mutable, type }: GlobalType): boolean {
  if (found.mutable !== mutable) return false;
  if (mutable || !isRefType(type) || !isRef(value)) return sameValType(found.type, type);
  return value.type === 'ref.null' ? type.nullable : hasHeapType(value, type.heap);
}

function fits(inst: AnyInst, xt: ExternType): inst is ExternAddr {
  switch (xt.kind) {
    case 'func':
      return inst.kind === 'func' && xt.type instanceof DefType && subtypeTest(xt.type)(inst.type);
    case 'tag':
      return inst.kind === 'tag' && xt.type instanceof DefType && sameDefType(inst.type, xt.type);
    case 'global':
      return inst.kind === 'global' && globalFits(inst, xt.type);
    case 'mem':
      return inst.kind === 'mem' && sizesFit(inst.type, xt.type);
    case 'table':
      return (
        inst.kind === 'table' &&
        sizesFit(inst.type, xt.type) &&
        sameValType(inst.type.element, xt.type.element)
      );
  }
}

/** The instance that a value stands for, or the one that is made for a plain function or constant. */
function offered(value: unknown, xt: ExternType): AnyInst | undefined {
  const inst = instanceOf(value);
  if (inst?.kind === xt.kind) return inst;
  if (xt.kind === 'func' && typeof value === 'function' && xt.type instanceof DefType)
    return hostFunction((...args) => value(...args), xt.type);
  if (xt.kind !== 'global' || xt.type.mutable) return undefined;
  const { type } = xt.type;
  if (!isRefType(type) && typeof value !== (type === 'i64' ? 'bigint' : 'number')) return undefined;
  try {
    return allocglobal(store, xt.type, fromJs(value, type));
  } catch {
    return undefined;
  }
}

const wanted = {
  func: 'a function',
  tag: 'a Tag',
  global: 'a Global',
  mem: 'a Memory',
  table: 'a Table',
} as const;

export function resolveImport(
  { module, name, type }: Import,
  types: readonly DefType[],
  imports: Imports,
): ExternAddr {
  const xt = substExternType(type, byIndex(types));
  const value = imports[module]?.[name];
  const inst = offered(value, xt);
  if (inst !== undefined && fits(inst, xt)) return inst;
  const fault = value === undefined ? 'unknown import' : 'incompatible import type for';
  throw new LinkError(
    `${fault} ${JSON.stringify(module)} ${JSON.stringify(name)}: expected ${wanted[xt.kind]} of the declared type`,
  );
}
