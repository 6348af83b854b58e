/**
 * Corrections for the errata of the abstract syntax.
 *
 * @module
 */
import type { Correction } from './correction.js';

const unencodable = 'The syntax has eight vector instructions that do not exist';

export const syntaxCorrections: readonly Correction[] = [
  {
    erratum: unencodable,
    kind: 'syntax',
    name: 'vloadop_',
    fingerprint: 'ad0f17beeedc0a7f',
    replace: [['$(sz * M', '$(sz < 64 /\\ sz * M']],
  },
  {
    erratum: unencodable,
    kind: 'syntax',
    name: 'vcvtop__',
    fingerprint: 'ce11f7fefb192a6e',
    replace: [
      ['half? = LOW', 'half? = LOW /\\ Jnn_1 = I32'],
      ['zero? = ZERO', 'zero? = ZERO /\\ Jnn_2 = I32'],
    ],
  },
  {
    erratum: '`$free_tagtype` has no clause for a type index',
    kind: 'def',
    name: '$free_tagtype',
    fingerprint: '1e4f397b615efb00',
    replace: [['deftype', 'typeuse']],
  },
  {
    erratum: '`$free_instr` forgets that `try_table` binds a label',
    kind: 'def',
    name: '$free_instr',
    fingerprint: '5f9a3932c349a4c8',
    replace: [['$free_list($free_instr(instr)*)', '$free_block(instr*)']],
  },
];
