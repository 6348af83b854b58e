/**
 * The entry points for globals.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { GlobalInst, Val } from '../execution/runtime.js';
import { withGlobal } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import type { GlobalType } from '../syntax/types.js';
import { argument, checkStore, checkType, checkedVal, own } from './arguments.js';
import { frozenType, frozenVal } from './freezing.js';
import { closed } from './shapes/types.js';

/** A global that holds `val`. */
export function globalAlloc(store: Store, type: GlobalType, val: Val): GlobalInst {
  checkStore(store);
  const gt = argument('type', closed.global, type);
  checkType(() => store.context.rules.Globaltype_ok(store.context, gt));
  return store.rules.$allocglobal(store, gt, checkedVal(store, val, gt.type, 'the initial value'));
}

/** The type of a global. */
export const globalType = (store: Store, global: GlobalInst): GlobalType =>
  frozenType(own(store, 'global', global).type);

/** The value that a global holds. */
export const globalRead = (store: Store, global: GlobalInst): Val =>
  frozenVal(own(store, 'global', global).value);

// #region write
/** Replaces the value of a global, which must be mutable. */
export function globalWrite(store: Store, global: GlobalInst, val: Val): void {
  const { mutable, type } = own(store, 'global', global).type;
  if (!mutable) throw new UsageError('immutable global: it cannot be written');
  withGlobal(global, checkedVal(store, val, type, 'the value'));
}
// #endregion write
