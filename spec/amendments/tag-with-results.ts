/**
 * A tag may have results.
 *
 * WebAssembly/spec said so until 30a71d8c0.
 */
import { expandAs } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Tagtype_ok(C, jt) {
    C.rules.Typeuse_ok(C, jt);
    expandAs(C, jt, 'func');
  },
});

export default amendment;
