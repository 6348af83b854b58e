/**
 * Corrections for the errata of numerics.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const numericsCorrections: readonly Correction[] = [];
