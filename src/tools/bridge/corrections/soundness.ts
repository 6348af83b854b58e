/**
 * Corrections for the errata of the appendix on soundness.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const soundnessCorrections: readonly Correction[] = [];
