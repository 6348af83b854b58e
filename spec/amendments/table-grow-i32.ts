/**
 * The result of table.grow is i32, also for a 64-bit table.
 *
 * WebAssembly/spec said so until da9ea8967.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = (standard) => ({
  'Instr_ok/table.grow': (C, instr, operands) => ({
    ...standard['Instr_ok/table.grow'](C, instr, operands),
    results: ['i32'],
  }),
});

export default amendment;
