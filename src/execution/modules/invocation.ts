/**
 * Invocation: the configuration that calls a function from outside.
 *
 * @module
 */
import { Source } from '../machine/code.js';
import { Machine } from '../machine/machine.js';
import { undefinedFor } from '../outcomes.js';
import type { Returned } from '../outcomes.js';
import { emptyModuleInst } from '../runtime.js';
import type { FuncInst, Val } from '../runtime.js';
import type { Coroutine } from '../signatures.js';
import { expandIn } from '../state.js';
import type { Store } from '../store.js';

/**
 * `s; {}; val* (ref.func a) (call_ref dt)`. That the arguments have the parameters' types is the
 * caller's to see to: the embedding checks it.
 *
 * @def $invoke
 */
export function* invoke(s: Store, func: FuncInst, vals: readonly Val[]): Coroutine<Returned> {
  const ct = expandIn(s, func.type);
  const { results } =
    ct?.kind === 'func' ? ct : undefinedFor('a function without a function type cannot be invoked');
  const nothing = emptyModuleInst(s);
  const instrs = [{ op: 'call_ref', typeIdx: func.type }] as const;
  const m = new Machine(
    'invocation',
    nothing,
    new Source(nothing, instrs).sequence(instrs, 0, 'top'),
    results,
  );
  for (const val of vals) m.push(val);
  m.push({ type: 'ref.func', addr: func });
  return { kind: 'returned', values: yield m };
}
