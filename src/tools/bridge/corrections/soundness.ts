/**
 * Corrections for the errata of the appendix on soundness.
 *
 * @module
 */
import type { Correction } from './correction.js';

export const soundnessCorrections: readonly Correction[] = [
  {
    erratum: '`Instr_ok2/frame` asks for a return type that `Frame_ok` never gives',
    kind: 'rule',
    name: 'Instr_ok2/frame',
    fingerprint: '5a3662014fca5aff',
    replace: [
      ["-- if C'.RETURN = t^n", ''],
      ["C' |-", "C' ++ {RETURN (t^n)} |-"],
    ],
  },
  {
    erratum: '`Instrs_ok2/seq` cannot frame its first instruction',
    kind: 'rule',
    name: 'Instrs_ok2/seq',
    fingerprint: '6434d6e9c338be00',
    replace: [
      ['instr_1', 'instr_1*'],
      ['Instr_ok2:', 'Instrs_ok2:'],
    ],
    append: 'rule Instrs_ok2/instr: s; C |- instr : it -- Instr_ok2: s; C |- instr : it',
  },
  {
    erratum: '`Context_ok` refuses most contexts',
    kind: 'rule',
    name: 'Context_ok',
    fingerprint: 'd42dccbef406d169',
    replace: [
      ['t_1 -> t_2', 't_1* -> t_2*'],
      [/\brt\b/, 'resulttype'],
    ],
  },
  {
    erratum: '`Moduleinst_ok` lets its context have any `RECS`',
    kind: 'rule',
    name: 'Moduleinst_ok',
    fingerprint: 'e55d355f0af01081',
    replace: [['RECS subtype*,', '']],
  },
  {
    erratum: '`Funcinst_ok` has no rule for a host function',
    kind: 'rule',
    name: 'Funcinst_ok',
    fingerprint: '4d87aa65d1019794',
    append: `rule Funcinst_ok/host: s |- {TYPE dt, MODULE mm, CODE hostfunc} : dt
      -- Deftype_ok: {} |- dt : OK
      -- Expand: dt ~~ FUNC t_1* -> t_2*`,
  },
];
