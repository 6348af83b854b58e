/**
 * Corrections for the errata of the text format.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const textCorrections: readonly Correction[] = [
  {
    erratum: 'The relaxed dot product with addition is parsed with the wrong shape',
    kind: 'grammar',
    name: 'Tplaininstr_/vec-exttern-i32x4',
    fingerprint: '976392ee84c184a0',
    replace: [['I16 X `8', 'I8 X `16']],
  },
];
