/**
 * Corrections for the errata of the binary format.
 *
 * @module
 */
import type { Correction } from './correction.js';

const unsigned = '`Bi32` and `Bi64` are unsigned';

export const binaryCorrections: readonly Correction[] = [
  {
    erratum: unsigned,
    kind: 'grammar',
    name: 'Bi32',
    fingerprint: '9d50cca21120614e',
    replace: [['BuN', 'BiN']],
  },
  {
    erratum: unsigned,
    kind: 'grammar',
    name: 'Bi64',
    fingerprint: 'c3a1ef2015cb1bb2',
    replace: [['BuN', 'BiN']],
  },
  {
    erratum: '`$cont` leaves out the byte 0x80',
    kind: 'def',
    name: '$cont',
    fingerprint: 'ec47df8420050f03',
    replace: [['0x80 < b', '0x80 <= b']],
  },
  {
    erratum: '`$utf8` ends at U+10FFF',
    kind: 'def',
    name: '$utf8',
    fingerprint: '86e114ef727b8e9a',
    replace: [['U+11000', '0x110000']],
  },
  {
    erratum: '`Belem` makes one expression of all the function indices',
    kind: 'grammar',
    name: 'Belem',
    fingerprint: 'fa9000225fb066bc',
    replace: [['(REF.FUNC y)*', '([(REF.FUNC y)])*']],
  },
  {
    erratum: 'The relaxed dot product with addition is decoded with the wrong shape',
    kind: 'grammar',
    name: 'Binstr/vec-exttern-i32x4',
    fingerprint: 'b1323df79a53d687',
    replace: [['I16 X `8', 'I8 X `16']],
  },
];
