/**
 * A function import matches by parameter and result variance, with no declared supertype.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Externtype_sub: (C, xt1, xt2) =>
    xt1.kind === 'func' && xt2.kind === 'func'
      ? C.by('Externtype_sub/func', () =>
          C.rules.Comptype_sub(C, C.rules.Expand_use(C, xt1.type), C.rules.Expand_use(C, xt2.type)),
        )
      : standard.Externtype_sub(C, xt1, xt2),
});

export default amendment;
