/**
 * Reduction of the instructions on locals and globals.
 *
 * @module
 */
import { lacks } from '../machine/machine.js';
import { unbox } from '../machine/stack.js';
import type { Reductions } from '../signatures.js';
import { globalAt, withGlobal } from '../state.js';

const lacksLocal = (x: number): never => lacks(`a value in local ${x}`);

export const reductions = {
  /**
   * @rule Step_read/local.get `(local.get x) ~> val` if `val = local(x)`. A local without a default holds nothing until
   *   it is set, and then no rule applies: validation has to rule that out.
   * @def $local
   */
  'Step_read/local.get':
    ({ local: x }) =>
    (m) =>
      m.result('Step_read/local.get', m.frame.locals[x] ?? lacksLocal(x)),

  /**
   * @rule Step/local.set `val (local.set x) ~> ε` with `local(x) := val`. Only the innermost frame changes; the store
   *   does not.
   * @def $with_local
   */
  'Step/local.set':
    ({ local: x }) =>
    (m) => {
      const { locals } = m.frame;
      if (x >= locals.length) lacksLocal(x);
      locals[x] = m.popUnboxed();
      return m.reduce('Step/local.set');
    },

  /** @rule Step_pure/local.tee `val (local.tee x) ~> val val (local.set x)`. The value is doubled, so that one copy is left when the other has been stored. */
  'Step_pure/local.tee': ({ local }, z) => {
    const set = z.derive({ op: 'local.set', local });
    return (m) => {
      m.pushUnboxed(m.peekUnboxed());
      return m.reduce('Step_pure/local.tee', set);
    };
  },

  /**
   * @rule Step_read/global.get `(global.get x) ~> val` if `val = global(x).value`. The value lies in the store, so
   *   every module that imports the global sees the same one.
   */
  'Step_read/global.get': ({ global: x }, z) => {
    const global = globalAt(z, x);
    return (m) => m.result('Step_read/global.get', unbox(global.value));
  },

  /**
   * @rule Step/global.set `val (global.set x) ~> ε` with `global(x).value := val`. The rule asks nothing of the
   *   global's type: validation and linking must have seen to that.
   */
  'Step/global.set': ({ global: x }, z) => {
    const global = globalAt(z, x);
    return (m) => {
      withGlobal(global, m.pop());
      return m.reduce('Step/global.set');
    };
  },
} satisfies Partial<Reductions>;
