/**
 * A function import must have exactly the declared type.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Externtype_sub: (C, xt1, xt2) =>
    xt1.kind === 'func' && xt2.kind === 'func'
      ? C.by(
          'Externtype_sub/func',
          () => C.rules.Heaptype_sub(C, xt1.type, xt2.type) && C.rules.Heaptype_sub(C, xt2.type, xt1.type),
        )
      : standard.Externtype_sub(C, xt1, xt2),
});

export default amendment;
