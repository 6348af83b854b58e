/**
 * Translation of the reference instructions. A reference is the machine's own tagged object.
 *
 * @module
 */
import type { ReferenceInstr } from '../../../syntax/instructions.js';
import type { RefType } from '../../../syntax/types.js';
import { inhabitants } from '../support/heap.js';
import type { Emitter } from './emitter.js';
import type { Translators } from './translators.js';
import { isNull, popNonNull, trapIf } from './values.js';

/** A test of whether the reference in the variable `ref` has a type. */
export function hasType(e: Emitter, ref: string, { nullable, heap }: RefType): string {
  if (typeof heap === 'object') throw new Error('an instruction names a type that is not in its module');
  const tests =
    typeof heap === 'string'
      ? inhabitants[heap].map((tag) => `${ref}.type==="${tag}"`)
      : [
          `${ref}.addr!==undefined&&${e.bind(`below${heap}`, `rt.subtypeTest(inst.types[${heap}])`)}(${ref}.addr.type)`,
        ];
  return [...(nullable ? [isNull(ref)] : []), ...tests].join('||') || 'false';
}

export const translators: Translators<ReferenceInstr> = {
  'ref.null': (e) => e.push(e.use('nullRef')),
  'ref.func': (e, { func }) => e.push(e.bind(`ref${func}`, `{type:"ref.func",addr:inst.funcs[${func}]}`)),
  'ref.is_null': (e) => e.pushTest(isNull(e.pop())),
  'ref.as_non_null': (e) => e.push(popNonNull(e, 'null-reference')),
  'ref.eq': (e) => e.pushTest(e.call('sameRef', e.pop(), e.pop())),
  'ref.test': (e, { target }) => e.pushTest(hasType(e, e.popAtom(), target)),
  'ref.cast'(e, { target }) {
    const ref = e.popAtom();
    trapIf(e, `!(${hasType(e, ref, target)})`, 'cast-failure');
    e.push(ref);
  },
  'ref.i31': (e) => e.push(`({type:"ref.i31",value:${e.pop()}&2147483647})`),
  'i31.get': (e, { sx }) =>
    e.push(`(${popNonNull(e, 'null-i31-reference')}.value${sx === 's' ? '<<1>>1' : ''})`),
  'extern.convert_any'(e) {
    const ref = e.popAtom();
    e.push(`(${isNull(ref)}?${ref}:{type:"ref.extern",ref:${ref}})`);
  },
  'any.convert_extern'(e) {
    const ref = e.popAtom();
    e.push(`(${isNull(ref)}?${ref}:${ref}.ref)`);
  },
};
