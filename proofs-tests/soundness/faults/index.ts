/** Every planted fault. */
import { instructionFaults } from './instructions.js';
import { matchingFaults } from './matching.js';
import { moduleFaults } from './modules.js';

export const faults = [...matchingFaults, ...instructionFaults, ...moduleFaults];
