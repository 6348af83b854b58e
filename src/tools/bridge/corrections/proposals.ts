/**
 * Corrections for the errata of the proposals' texts.
 *
 * @module
 */
import type { Correction } from './correction.js';

const unreached = 'No module reaches `Timports_`';
const yieldsOne = ['(import*, idctxt)', '(import, idctxt)'] as const;
const compact2 = {
  kind: 'grammar',
  name: 'Timports_/abbrev-compact2',
  fingerprint: '1f7b742e472b309b',
} as const;

export const proposalCorrections: readonly Correction[] = [
  {
    erratum: 'The opcodes of wide arithmetic are hexadecimal, and written as decimal',
    kind: 'grammar',
    name: 'Binstr/num-wide',
    fingerprint: 'e8c4b9c109c35b07',
    replace: [13, 14, 15, 16].map((n) => [`${n}:Bu32`, `0x${n}:Bu32`]),
  },
  {
    erratum: '`$free_instr` has no clauses for wide arithmetic',
    kind: 'syntax',
    name: 'instr/num',
    fingerprint: 'feff719ad7818e8d',
    append: ['WIDEOP', 'EXTWIDEOP']
      .map((op) => `def $free_instr(${op} numtype ${op.toLowerCase()}) = $free_numtype(numtype)`)
      .join('\n'),
  },
  {
    erratum: unreached,
    kind: 'grammar',
    name: 'Tdecl_',
    fingerprint: '34ec2b9f5c361655',
    beside: 'Timports_/abbrev-compact1',
    replace: [['Timport_', 'Timports_']],
  },
  {
    erratum: unreached,
    kind: 'grammar',
    name: 'Timports_/abbrev-compact1',
    fingerprint: '317aea566aec1c89',
    replace: [yieldsOne, [/\|\s*\.\.\./, '| Timport_(I) | ...']],
  },
  { erratum: unreached, ...compact2, replace: [yieldsOne] },
  {
    erratum: 'A type that several imports share may have an identifier',
    ...compact2,
    replace: [[/(?<=\*\s*)Texterntype_/, "(xt,I'):Texterntype_"]],
    append: "-- if $concatopt_(name, I'.TAGS ++ I'.GLOBALS ++ I'.MEMS ++ I'.TABLES ++ I'.FUNCS) = eps",
  },
];
