/**
 * call_indirect checks that the expected type is a subtype of the function's.
 *
 * WebAssembly/spec said so until 88463e822, in a rule that did the whole check in one step.
 */
import { tableAt, typeAt } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  'Step_pure/call_indirect': ({ table: x, typeIdx: y }, site) => {
    const [table, dt, C] = [tableAt(site, x), typeAt(site, y), site.module.store.context];
    return (m) => {
      const ref = table.refs[m.popAddr()];
      if (ref?.type !== 'ref.func' || !C.rules.Deftype_sub(C, dt, ref.addr.type))
        return m.trap('Step_pure/call_indirect', site);
      m.push(ref);
      return m.reduce('Step_pure/call_indirect', site.derive({ op: 'call_ref', typeIdx: ref.addr.type }));
    };
  },
});

export default amendment;
