/**
 * Threads: memories that several threads share.
 *
 * @module
 */
import type { Proposal } from '../../execution/proposal.js';
import { defineMemField } from '../../syntax/mem-fields.js';

const shared = defineMemField({ name: 'shared', flag: 0x02, kind: 'mark' });

export const proposal: Proposal = { name: 'threads', amendment: () => ({ memFields: [shared] }) };
