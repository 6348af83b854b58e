/**
 * Corrections for the errata of the text format.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const textCorrections: readonly Correction[] = [];
