/**
 * Wide arithmetic: addition, subtraction and multiplication with results of 128 bits, as pairs of `i64`.
 *
 * @module
 */
import type { Proposal } from '../../execution/proposal.js';
import { reductions } from './execution.js';
import { numerics } from './numerics.js';
import { rows } from './syntax.js';
import { typings } from './validation.js';

export const proposal: Proposal = {
  name: 'wide-arithmetic',
  amendment: () => ({ rows, ...typings, ...numerics, ...reductions }),
};
