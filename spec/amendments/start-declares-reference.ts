/**
 * The start function counts as a declared reference.
 *
 * WebAssembly/spec said so until 24a7a71a4, through this premise of Module_ok.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  $funcidx_nonfuncs(module) {
    const xs = standard.$funcidx_nonfuncs(module);
    return module.start === undefined ? xs : new Set([...xs, module.start]);
  },
});

export default amendment;
