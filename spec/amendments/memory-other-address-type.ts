/**
 * A memory may be imported at the other address type.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Memtype_sub: (C, mt1, mt2) => C.rules.Limits_sub(C, mt1.limits, mt2.limits),
});

export default amendment;
