/**
 * An immutable global may be imported as mutable.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Globaltype_sub: (C, gt1, gt2) =>
    standard.Globaltype_sub(C, { ...gt1, mutable: gt1.mutable || gt2.mutable }, gt2),
});

export default amendment;
