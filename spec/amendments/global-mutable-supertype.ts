/**
 * A mutable global may be imported at a supertype.
 */
import { match } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Globaltype_sub: (C, gt1, gt2) =>
    match([gt1.mutable, gt2.mutable])
      .with([true, true], () => C.by('Globaltype_sub/var', () => C.rules.Valtype_sub(C, gt1.type, gt2.type)))
      .otherwise(() => standard.Globaltype_sub(C, gt1, gt2)),
});

export default amendment;
