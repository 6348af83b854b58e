/**
 * The entry points for tags and exceptions.
 *
 * @module
 */
import type { ExnInst, TagInst, Val } from '../execution/runtime.js';
import { addExn, expandAs } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import type { DefType } from '../syntax/defined-types.js';
import { checkStore, checkType, checkedVals, own, withinCaps } from './arguments.js';
import { frozenType, frozenVals } from './freezing.js';
import { functionType } from './functions.js';
import type { Signature } from './functions.js';

/** A tag that no other equals. Its type is a function type without results. */
export function tagAlloc(store: Store, type: DefType | Signature): TagInst {
  checkStore(store);
  const dt = functionType(type);
  checkType(() => store.context.rules.Tagtype_ok(store.context, dt));
  return store.rules.$alloctag(store, dt);
}

/** The defined type of a tag. */
export const tagType = (store: Store, tag: TagInst): DefType => frozenType(own(store, 'tag', tag).type);

/** An exception with one value for each of the tag's parameters. */
export function exnAlloc(store: Store, tag: TagInst, vals: readonly Val[] = []): ExnInst {
  const { params } = expandAs('func', tagType(store, tag));
  return withinCaps(() => addExn(store, tag, checkedVals(store, vals, params, 'field')));
}

/** The tag that an exception was made with. */
export const exnTag = (store: Store, exn: ExnInst): TagInst => own(store, 'exn', exn).tag;

/** The values that an exception carries. */
export const exnRead = (store: Store, exn: ExnInst): Val[] => frozenVals(own(store, 'exn', exn).fields);
