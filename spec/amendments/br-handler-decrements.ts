/**
 * A branch that leaves a handler has its label decremented.
 *
 * WebAssembly/spec said so until b2fb494bb.
 */
import { noRule } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  'Step_pure/br-handler': ({ label: l }, site) => {
    if (l === 0) return noRule;
    return (m) => {
      m.leave();
      return m.reduce('Step_pure/br-handler', site.derive({ op: 'br', label: l - 1 }));
    };
  },
});

export default amendment;
