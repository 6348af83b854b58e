/**
 * Corrections for the errata of validation.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const validationCorrections: readonly Correction[] = [];
