/**
 * Corrections for the errata of numerics.
 *
 * @module
 */
import type { Correction } from './correction.js';

const erratum = '`$fone` and `$fnat` take the significand for the number';

export const numericsCorrections: readonly Correction[] = [
  { erratum, kind: 'def', name: '$fone', fingerprint: '5ac117f0597375a2', replace: [['NORM 1', 'NORM 0']] },
  {
    erratum,
    kind: 'def',
    name: '$fnat',
    fingerprint: '1e6c3443358f0a60',
    replace: [['NORM n 0', '$ieee_(N, n)']],
  },
  {
    erratum: '`$sx` has no clause for a reference type',
    kind: 'def',
    name: '$sx',
    fingerprint: '0c30ca2246bcb6ef',
    replace: [['consttype', 'valtype']],
  },
];
