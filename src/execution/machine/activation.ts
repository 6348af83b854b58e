/**
 * Prepares a function at its first call.
 *
 * @module
 */
import { byIndex, substValType } from '../../syntax/substitution.js';
import type { WasmFunc } from '../runtime.js';
import { expandAs } from '../state.js';
import { Code, Source } from './code.js';
import type { Activation } from './code.js';
import { scope, unbox } from './stack.js';

export const activationOf = (func: WasmFunc): Activation => func.activation ?? activate(func);

function activate(func: WasmFunc): Activation {
  const { module, code, store } = func;
  const { params, results } = expandAs('func', func.type, store);
  const close = byIndex(module.types);
  const locals = code.locals.map((t) => substValType(t, close));
  const defaults = locals.map((t) => store.rules.$default_(t)).map((val) => val && unbox(val));
  const place = { field: 'funcs', index: func.index - module.importedFuncs } as const;
  const source = new Source(module, code.body, place, func);
  const body = source.sequence(code.body, 0, 'label');
  let last = body;
  while (last.next !== last) last = last.next;
  return (func.activation = {
    params,
    localTypes: [...params, ...locals],
    defaults: [...params.map(() => undefined), ...defaults],
    frame: scope('frame', results),
    label: scope('label', results),
    body,
    end: new Code({ op: 'end', of: 'frame' }, source, last.position),
  });
}
