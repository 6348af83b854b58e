/**
 * The instructions of legacy exception handling. Their rows give both formats.
 *
 * @module
 */
import { defineRow } from '../../syntax/instruction-table.js';
import type { BlockType, Expr } from '../../syntax/instructions.js';

export type Clause =
  | { readonly op: 'catch'; readonly tag: number; readonly body: Expr }
  | { readonly op: 'catch_all'; readonly body: Expr };

/** Its label is counted from outside the `try`. */
export interface Delegate {
  readonly op: 'delegate';
  readonly label: number;
}

/** A `try` has clauses, of which only the last may be `catch_all`, or else it ends in `delegate`. */
export interface Try {
  readonly op: 'try';
  readonly blockType: BlockType;
  readonly body: Expr;
  readonly arms: readonly Clause[];
  readonly closer?: Delegate;
}

export interface Rethrow {
  readonly op: 'rethrow';
  readonly label: number;
}

const arity = [0, 0] as const;
const clause = { role: 'arm', after: ['try', 'catch'] } as const;

// prettier-ignore
export const rows = {
  try: defineRow({ mnemonic: 'try', opcode: 0x06, arity, immediates: ['blockType'], firstBody: 'do' }),
  catch: defineRow({ mnemonic: 'catch', opcode: 0x07, arity, immediates: ['tag'], part: clause }),
  rethrow: defineRow({ mnemonic: 'rethrow', opcode: 0x09, arity, immediates: ['label'], diverges: true }),
  delegate: defineRow({ mnemonic: 'delegate', opcode: 0x18, arity, immediates: ['label'], part: { role: 'closer', after: ['try'] } }),
  catch_all: defineRow({ mnemonic: 'catch_all', opcode: 0x19, arity, part: clause }),
};
