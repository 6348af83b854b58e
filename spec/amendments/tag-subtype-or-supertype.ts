/**
 * A tag may be imported at a subtype or a supertype.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Tagtype_sub: (C, jt1, jt2) => C.rules.Heaptype_sub(C, jt1, jt2) || C.rules.Heaptype_sub(C, jt2, jt1),
});

export default amendment;
