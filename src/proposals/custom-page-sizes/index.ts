/**
 * Custom page sizes: a memory may have pages of one byte, and so be of any size, however small.
 *
 * Execution has no new rule. `memory.size`, `$allocmem` and `$growmem` take the size of a page from the memory's type.
 *
 * @module
 */
import type { Proposal } from '../../execution/proposal.js';
import { pagesize } from './syntax.js';
import { judgments } from './validation.js';

export const proposal: Proposal = {
  name: 'custom-page-sizes',
  amendment: (standard) => ({ memFields: [pagesize], ...judgments(standard) }),
};
