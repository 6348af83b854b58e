/**
 * The entry points for functions.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { Returned } from '../execution/outcomes.js';
import type { FuncInst, Val } from '../execution/runtime.js';
import { expandIn } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import { DefType, defineType, expand } from '../syntax/defined-types.js';
import { showDefType } from '../syntax/show.js';
import type { FuncType, ResultType } from '../syntax/types.js';
import { argument, checkStore, checkedVals, own } from './arguments.js';
import { frozenType } from './freezing.js';
import { hostCode } from './host.js';
import type { HostFunction } from './host.js';
import { Resumable, checkRunOptions } from './resumable.js';
import type { RunOptions, RunOutcome } from './resumable.js';
import { closed } from './shapes/types.js';

/** Stands for the function type that `(type (func …))` defines: final, and alone in its group. */
export interface Signature {
  readonly params: ResultType;
  readonly results: ResultType;
}

/** The defined function type that the embedder has given or described. */
export function functionType(type: DefType | Signature): DefType {
  if (!(type instanceof DefType)) return defineType({ kind: 'func', ...argument('type', closed.func, type) });
  if (expand(type).kind === 'func') return type;
  throw new UsageError(`expected a function type, but found ${showDefType(type)}`);
}

/** The parameters and results of a function type, by the store's book. */
function signatureIn(store: Store, dt: DefType): FuncType {
  const ct = expandIn(store, dt);
  if (ct?.kind === 'func') return ct;
  throw new UsageError(`expected a function type, but found ${showDefType(dt)}`);
}

/** A function that runs `host`. Whatever it returns is checked against the type. */
export function funcAlloc<Data>(
  store: Store<Data>,
  type: DefType | Signature,
  host: HostFunction<Data>,
): FuncInst {
  checkStore(store);
  const dt = functionType(type);
  return store.rules.$allocfunc(store, dt, hostCode(store, signatureIn(store, dt).results, host));
}

/** The defined type of a function. {@link expand} gives its parameters and results. */
export const funcType = (store: Store, func: FuncInst): DefType => frozenType(own(store, 'func', func).type);

// #region invoke
/** A call that has yet to take its first step. The arguments are checked at once. */
export function prepareInvocation(
  store: Store,
  func: FuncInst,
  args: readonly Val[] = [],
  options?: RunOptions,
): Resumable<Returned> {
  const { params } = signatureIn(store, funcType(store, func));
  return new Resumable(
    store,
    store.rules.$invoke(store, func, checkedVals(store, args, params, 'argument')),
    checkRunOptions('prepareInvocation', options),
  );
}

/** Calls a function. However the call ends, the store can be used further. */
export function funcInvoke(
  store: Store,
  func: FuncInst,
  args: readonly Val[] = [],
  options?: RunOptions,
): RunOutcome<Returned> {
  return prepareInvocation(store, func, args, checkRunOptions('funcInvoke', options)).resume();
}
// #endregion invoke
