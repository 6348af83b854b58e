/**
 * Corrections for the errata of the binary format.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const binaryCorrections: readonly Correction[] = [];
