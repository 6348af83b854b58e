/**
 * Corrections for the errata of the text format.
 *
 * @module
 */
import type { Correction } from './correction.js';

/** The name of a grammar, its fingerprint, and what is replaced in it. */
type Edit = readonly [name: string, fingerprint: string, ...replace: NonNullable<Correction['replace']>];

const erratum = (heading: string, ...edits: readonly Edit[]): Correction[] =>
  edits.map(([name, fingerprint, ...replace]) => ({
    erratum: heading,
    kind: 'grammar',
    name,
    fingerprint,
    replace,
  }));

/** All the productions of a grammar. */
const productions = /=\s[^]*/;

const reservedPart = '(Tidchar | Tstring | "," | "[" | "]" | "{" | "}")';

const noFunctionType = String.raw`| "(" "type" x:Ttypeidx_(I) ")" => (x, {})
  -- if x >= |I.TYPEDEFS| \/ I.TYPEDEFS[x] = _DEF (REC st*) i /\
    (st*[i] = SUB final? typeuse* (STRUCT fieldtype*) \/ st*[i] = SUB final? typeuse* (ARRAY fieldtype'))
  | ...`;

const tableOf = (item: string): string =>
  `"(" "table" Tid? Taddrtype? Treftype_(I) "(" "elem" ${item}+ ")" ")"`;

export const textCorrections: readonly Correction[] = [
  ...erratum('`Treserved` runs on into a line comment', [
    'Treserved',
    '86b9ad2e240d62d7',
    [productions, `= ";" | (";"? ${reservedPart})+ ";"?`],
  ]),
  ...erratum(
    '`Tblockchar` cannot have `;` or `(` before a delimiter',
    [
      'Tblockchar',
      '6be54680c5241e91',
      ['c =/= ")"', 'c =/= ")" /\\ c =/= "("'],
      ['"("+', '";"* "("+'],
      ['| Tblockcomment', '| ";"* "("* Tblockcomment'],
    ],
    ['Tblockcomment', '33bf973889c8b94d', ['Tblockchar*', 'Tblockchar* ";"*']],
  ),
  ...erratum('`Tannotid` may be empty', [
    'Tannotid',
    '5eb01d80f89212ec',
    ['Tname', 'c*:Tname -- if c* =/= eps'],
  ]),
  ...erratum('`Tstringchar` leaves out U+E000 to U+E7FF', [
    'Tstringchar',
    '588448dca4b845de',
    ['0xE800', '0xE000'],
  ]),
  ...erratum(
    '`Tfloat` and `Thexfloat` require an exponent',
    ['Tfloat', '38b2fc60aa3e1220', [/$/, ' | p:Tmant => p']],
    ['Thexfloat', '05b4814f59548a00', [/$/, ' | "0x" p:Thexmant => p']],
  ),
  ...erratum(
    '`Tfrac` and `Thexfrac` divide twice',
    ['Tfrac', '629887bec1d63568', ['p/10', 'p']],
    ['Thexfrac', '347952e79ac2f3c0', ['p/16', 'p']],
  ),
  ...erratum('`Ttypeuse_` requires a final type without supertypes', [
    'Ttypeuse_/base',
    'cf260bc8f365c581',
    ['SUB FINAL', 'SUB final? typeuse*'],
  ]),
  ...erratum(
    'A type index that is only invalid has no derivation',
    ['Ttypeuse_/base', 'cf260bc8f365c581', [/\|\s*\.\.\./, noFunctionType]],
    ['Tfieldidx__', 'e6120c17b03731bd', [/$/, ' | y:Tu32 => y']],
  ),
  {
    erratum: '`Idctxt_ok` does not declare `field`',
    kind: 'rule',
    name: 'Idctxt_ok',
    fingerprint: 'd8f9838f80032f15',
    append: '-- var field : name?',
  },
  ...erratum('The relaxed dot product with addition is parsed with the wrong shape', [
    'Tplaininstr_/vec-exttern-i32x4',
    '976392ee84c184a0',
    ['I16 X `8', 'I8 X `16'],
  ]),
  ...erratum('`Tlabel_` does not count a block without a label', [
    'Tlabel_',
    '1fedf474cbde2ceb',
    ['{LABELS eps}', '{LABELS (eps)}'],
  ]),
  ...erratum('An `if` without `else` cannot use its label', [
    'Tblockinstr_/abbrev',
    '8a9206db49a84b1f',
    ['Tinstrs_(I)', "Tinstrs_(I')"],
  ]),
  ...erratum('`Tinstrs_` cannot mix flat and folded instructions', [
    'Tinstrs_/folded',
    'e5b3030e93f08613',
    [productions, '= ... | in_1*:Tinstr_(I)* in_2*:Tfoldedinstr_(I) in_3*:Tinstrs_(I) => in_1* in_2* in_3*'],
  ]),
  ...erratum('A plain `select` has two parses', [
    'Tplaininstr_/parametric',
    'de5efdc7ca13113d',
    [
      '(t*:Tresult_(I)*)? => SELECT (t*)?',
      '=> SELECT | "select" t*:Tresult_(I)+ => SELECT (t*) | "select" ("(" "result" ")")+ => SELECT (eps)',
    ],
  ]),
  ...erratum('`Talign_` takes the natural alignment for its exponent', [
    'Talign_',
    '60f1ec52d8937828',
    ['eps => N', 'eps => n -- if $(N = 2^n)'],
  ]),
  ...erratum('A table without an initialiser has two parses', [
    'Ttable_/plain',
    'dff2050d3535fc6e',
    [/\|\s*\.\.\./, '-- if e =/= eps | ...'],
  ]),
  {
    erratum: '`$ordered` allows only one import',
    kind: 'def',
    name: '$ordered',
    fingerprint: '4dfd3303daa6c3d5',
    replace: [['$importsd(decl_1*) = eps /\\', '']],
    append: '-- if $importsd(decl_2*) = eps',
  },
  ...erratum('An element segment of bare indices cannot have an identifier', [
    'Telem_/abbrev',
    '1aa3c97621c6b33f',
    ['"elem"', '"elem" Tid?'],
  ]),
  ...erratum('`Tdatamem_` multiplies by 1024 where it should divide', [
    'Tdatamem_/abbrev',
    '3bd21079aadea1f1',
    ['64*$Ki', '(64*$Ki)'],
  ]),
  ...erratum(
    '`Telemtable_` has no list of bare indices',
    [
      'Telemtable_/abbrev',
      '0048070b5d43dfae',
      ['(rt,e*):', 'e*:'],
      ['Telemlist_(I)', 'Tlist(Telemexpr_(I))'],
      [/$/, `\n| ${tableOf('Tfuncidx_(I)')} == ${tableOf('("(" "ref.func" Tfuncidx_(I) ")")')}`],
    ],
    ['Texporttabledots_', 'b9f0e7817033e493', ['Telemlist_(I)', '(Tlist(Telemexpr_(I)) | Tfuncidx_(I)+)']],
  ),
];
