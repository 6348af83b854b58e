/**
 * The parametric instructions.
 *
 * @module
 */
import type { ParametricInstr } from '../../../../syntax/instructions.js';
import { isRefType } from '../../../../syntax/types.js';
import type { ValType } from '../../../../syntax/types.js';
import { deadCode } from './maker.js';
import type { Makers } from './maker.js';

export const makers: Makers<ParametricInstr> = {
  nop: (b) => (b.emit({ op: 'nop' }), []),
  unreachable(b) {
    b.condition(b.wantsTrap() ? 1 : 0);
    b.when(() => {
      b.emit({ op: 'unreachable' });
      deadCode(b);
    });
    return [];
  },
  drop(b) {
    const kept = b.types.someValue();
    b.values([kept, b.types.someValue()]);
    b.emit({ op: 'drop' });
    return [kept];
  },
  select(b, { variant }) {
    const mutates = b.config.mutates('select of references without a type');
    const t: ValType = mutates ? b.types.someRef() : variant ? b.types.someValue() : b.types.somePlain();
    b.values([t, t]);
    b.condition(0.5);
    b.emit(variant && !(mutates && isRefType(t)) ? { op: 'select', types: [t] } : { op: 'select' });
    return [t];
  },
};
