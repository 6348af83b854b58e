/**
 * The instructions of wide arithmetic. A number of 128 bits is two operands, the low half first.
 *
 * @module
 */
import { defineRow } from '../../syntax/instruction-table.js';
import type { Row } from '../../syntax/instruction-table.js';

export interface Wideop {
  readonly op: 'wideop';
  readonly type: 'i64';
  readonly wide: 'add128' | 'sub128';
}

export interface Extwideop {
  readonly op: 'extwideop';
  readonly type: 'i64';
  readonly wide: 'mul_wide_s' | 'mul_wide_u';
}

const row = (opcode: number, { op, ...fields }: Wideop | Extwideop): Row =>
  defineRow({
    mnemonic: `i64.${fields.wide}`,
    prefix: 0xfc,
    opcode,
    arity: [op === 'wideop' ? 4 : 2, 2],
    op,
    fields,
  });

export const rows: readonly Row[] = [
  row(19, { op: 'wideop', type: 'i64', wide: 'add128' }),
  row(20, { op: 'wideop', type: 'i64', wide: 'sub128' }),
  row(21, { op: 'extwideop', type: 'i64', wide: 'mul_wide_s' }),
  row(22, { op: 'extwideop', type: 'i64', wide: 'mul_wide_u' }),
];
