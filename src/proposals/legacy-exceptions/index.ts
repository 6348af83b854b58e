/**
 * Legacy exception handling: the form that engines shipped before `try_table`, and that compilers still emit. A
 * clause has its code in place, where one of `try_table` branches to it, and the caught exception is no value.
 *
 * @module
 */
import type { Proposal } from '../../execution/proposal.js';
import { reductions } from './execution.js';
import { rows } from './syntax.js';
import { typings } from './validation.js';

export const proposal: Proposal = {
  name: 'legacy-exceptions',
  amendment: (standard) => ({ rows: Object.values(rows), ...typings, ...reductions(standard) }),
};
