/**
 * Limits match only if both have a maximum.
 *
 * WebAssembly/spec said so until df76f273b.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Limits_sub: (C, lim1, lim2) =>
    lim1.max !== undefined && lim2.max !== undefined && standard.Limits_sub(C, lim1, lim2),
});

export default amendment;
