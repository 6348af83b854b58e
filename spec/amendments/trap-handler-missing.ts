/**
 * No rule lets a trap leave a handler.
 *
 * WebAssembly/spec said so until 1c9a04e7b.
 */
import { noRule } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  'Step_pure/trap-handler': () => noRule,
});

export default amendment;
