/**
 * A 64-bit memory has the bound of a 32-bit one.
 *
 * WebAssembly/spec said so until c066c64b3.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Memtype_ok: (C, { limits }) => C.rules.Limits_ok(C, limits, 2n ** 16n, 'memory'),
});

export default amendment;
