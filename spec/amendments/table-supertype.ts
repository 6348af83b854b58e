/**
 * A table may be imported at a supertype of its element type.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Tabletype_sub: (C, tt1, tt2) =>
    tt1.addr === tt2.addr &&
    C.rules.Limits_sub(C, tt1.limits, tt2.limits) &&
    C.rules.Reftype_sub(C, tt1.element, tt2.element),
});

export default amendment;
