/**
 * Corrections for the errata of execution.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const executionCorrections: readonly Correction[] = [];
