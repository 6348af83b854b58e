/**
 * Limits match whatever their minima.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Limits_sub: (C, lim1, lim2) => standard.Limits_sub(C, lim1, { ...lim2, min: 0n }),
});

export default amendment;
