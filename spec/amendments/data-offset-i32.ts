/**
 * A data segment's offset is i32, also for a 64-bit memory.
 *
 * WebAssembly/spec said so until 4def068d2.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  Datamode_ok(C, mode) {
    if (mode.kind !== 'active') return standard.Datamode_ok(C, mode);
    C.by('Datamode_ok/active', () => {
      C.mem(mode.mem);
      C.rules.Expr_ok_const(C, mode.offset, 'i32');
    });
  },
});

export default amendment;
