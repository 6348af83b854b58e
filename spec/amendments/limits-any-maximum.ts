/**
 * Limits match whatever their maxima.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Limits_sub: (C, lim1, lim2) => standard.Limits_sub(C, { min: lim1.min }, { min: lim2.min }),
});

export default amendment;
