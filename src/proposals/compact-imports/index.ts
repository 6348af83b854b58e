/**
 * Compact imports: many imports under one module name, and perhaps of one type. Only the formats change. The
 * abstract syntax has the same imports one by one, so there is nothing new to validate or to run.
 *
 * @module
 */
import type { Proposal } from '../../execution/proposal.js';
import { readCompactImports } from './binary.js';
import { compactItems } from './text.js';

export const proposal: Proposal = {
  name: 'compact-imports',
  amendment: () => ({ Bimports: readCompactImports, Timports_: compactItems }),
};
