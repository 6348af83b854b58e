/**
 * A table's type goes unchecked.
 *
 * WebAssembly/spec said so until 06f90873e.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  Table_ok(C, { type: tt, init }) {
    const rt = C.close(tt.element);
    C.rules.Expr_ok_const(C, init, rt);
    return { ...tt, element: rt };
  },
});

export default amendment;
