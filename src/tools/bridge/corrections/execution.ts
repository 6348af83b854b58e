/**
 * Corrections for the errata of execution.
 *
 * @module
 */
import type { Correction } from './correction.js';

const constant = {
  erratum: 'The last step of a bulk instruction makes a constant that does not exist',
  kind: 'rule',
} as const;

/** The next address wraps. */
const wrapping = (at: string, i: string) =>
  [`CONST ${at} $(${i} + 1)`, `CONST ${at} $((${i} + 1) \\ 2^$size(${at}))`] as const;

export const executionCorrections: readonly Correction[] = [
  {
    erratum: 'A tail call takes a type index out of its module',
    kind: 'rule',
    name: 'Step_read/return_call_ref-frame-addr',
    fingerprint: '01deeafe13569ba7',
    replace: [['(CALL_REF yy)', "(CALL_REF yy')"]],
    append: "  -- if REF yy' = $inst_reftype(f.MODULE, REF yy)",
  },
  {
    ...constant,
    name: 'Step_read/memory.fill-succ',
    fingerprint: '96535e6190e9789e',
    replace: [wrapping('at', 'i')],
  },
  {
    ...constant,
    name: 'Step_read/memory.copy-le',
    fingerprint: '2dfb0d2582b1cca1',
    replace: [wrapping('at_1', 'i_1'), wrapping('at_2', 'i_2')],
  },
  {
    ...constant,
    name: 'Step_read/memory.init-succ',
    fingerprint: '03881a7804686b3a',
    replace: [wrapping('at', 'i')],
  },
  {
    erratum: '`$instantiate` allocates each global twice',
    kind: 'def',
    name: '$instantiate',
    fingerprint: 'f8b1d9f45e9201b7',
    replace: [["$allocmodule(s''',", "$allocmodule(s'''[.GLOBALS = s.GLOBALS],"]],
  },
];
