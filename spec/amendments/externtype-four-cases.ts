/**
 * Externtype_sub restated as four cases by kind, none for tags, and otherwise false.
 */
import { match } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Externtype_sub: (C, xt1, xt2) =>
    match([xt1, xt2])
      .with([{ kind: 'func' }, { kind: 'func' }], ([a, b]) => C.rules.Heaptype_sub(C, a.type, b.type))
      .with([{ kind: 'table' }, { kind: 'table' }], ([a, b]) => C.rules.Tabletype_sub(C, a.type, b.type))
      .with([{ kind: 'mem' }, { kind: 'mem' }], ([a, b]) => C.rules.Memtype_sub(C, a.type, b.type))
      .with([{ kind: 'global' }, { kind: 'global' }], ([a, b]) => C.rules.Globaltype_sub(C, a.type, b.type))
      .otherwise(() => false),
});

export default amendment;
