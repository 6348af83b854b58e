/**
 * A subtype of a structure has exactly one more field.
 *
 * WebAssembly/spec said so until a017fdf75.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Comptype_sub: (C, ct1, ct2) =>
    ct1.kind === 'struct' && ct2.kind === 'struct' && ct1.fields.length !== ct2.fields.length + 1
      ? C.no(() => 'the subtype must have exactly one more field')
      : standard.Comptype_sub(C, ct1, ct2),
});

export default amendment;
