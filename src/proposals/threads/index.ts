/**
 * Threads: memories that several threads share, atomic instructions, and waiting for one another.
 *
 * No instruction starts a thread. That is the embedder's affair: a script has `thread`, and JavaScript has workers.
 *
 * @module
 */
import type { Proposal } from '../../execution/proposal.js';
import { reductions } from './execution.js';
import { numerics } from './numerics.js';
import { rows, shared } from './syntax.js';
import { judgments, typings } from './validation.js';

export const proposal: Proposal = {
  name: 'threads',
  amendment: (standard) => ({
    rows,
    memFields: [shared],
    ...judgments(standard),
    ...typings,
    ...numerics,
    ...reductions,
  }),
};
