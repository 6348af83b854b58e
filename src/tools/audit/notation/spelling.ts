/**
 * How vdash's notation spells what the standard's text has. A constructor or a def that is not listed here is spelt
 * as its name in lower case. No spelling leaves out an operand, so none can hide a difference.
 *
 * @module
 */

/** `$0` is the first operand. */
const each = (names: string, spelling: string): [string, string][] =>
  names.split(' ').map((name) => [name, spelling]);

/** By tag. */
export const constructors: ReadonlyMap<string, string> = new Map([
  ...each('CONST VCONST', '$0.const $1'),
  ...each('UNOP BINOP TESTOP RELOP VVUNOP VVBINOP VVTERNOP VVTESTOP WIDEOP EXTWIDEOP', '$0.$1'),
  ...each('VUNOP VBINOP VTERNOP VTESTOP VRELOP VSHIFTOP VSWIZZLOP', '$0.$1'),
  ...each('CVTOP VCVTOP VEXTUNOP VEXTBINOP VEXTTERNOP', '$0.$2_$1'),
  ...each('LOAD VLOAD', '$0.load$1 $2 $3'),
  ...Object.entries({
    STORE: '$0.store$1 $2 $3',
    VSTORE: '$0.store $1 $2',
    VLOAD_LANE: '$0.load$1_lane $2 $3 $4',
    VSTORE_LANE: '$0.store$1_lane $2 $3 $4',
    SHAPE: '$0×$1_$2',
    SPLAT: '$0_splat',
    ZERO: '$0_zero',
    X: '$0×$1',
    PACK: '$0.pack $1',
    VBITMASK: '$0.bitmask',
    VSHUFFLE: '$0.shuffle $1',
    VSPLAT: '$0.splat',
    VNARROW: '$0.narrow_$1_$2',
    VEXTRACT_LANE: '$0.extract_lane $1 $2',
    VREPLACE_LANE: '$0.replace_lane $1',
    OK: 'ok($0)',
    _DEF: '$0.$1',
  }),
]);

/** The defs that change the state are assignments. The state is their first operand, and is not shown. */
export const effects: ReadonlyMap<string, string> = new Map(
  Object.entries({
    $with_local: 'local($1) := $2',
    $with_global: 'global($1).value := $2',
    $with_table: 'table($1).refs[$2] := $3',
    $with_tableinst: 'table($1) := $2',
    $with_mem: 'mem($1).bytes[$2 : $3] := $4',
    $with_meminst: 'mem($1) := $2',
    $with_elem: 'elem($1).refs := $2',
    $with_data: 'data($1).bytes := $2',
    $with_struct: 'structs[$1].fields[$2] := $3',
    $with_array: 'arrays[$1].fields[$2] := $3',
    $add_structinst: 'structs := structs $1',
    $add_arrayinst: 'arrays := arrays $1',
    $add_exninst: 'exns := exns $1',
  }),
);

/** By name. Types that are passed to a def do not count as operands. */
export const defs: ReadonlyMap<string, string> = new Map([
  ...each('$size $vsize $zsize $psize $jsize $jsizenn', '|$0|'),
  ...each('$clos_deftype $clos_tagtype $clos_externtype $clos_moduletype', 'clos($0, $1)'),
  ...each('$unrolldt', 'unroll($0)'),
  ...each('$unpackshape $lunpack $cunpack', 'unpack($0)'),
  ...each('$lpacknum_ $packfield_', 'pack($0, $1)'),
  ...each('$nbytes_ $ibytes_ $vbytes_ $zbytes_', 'bytes($0, $1)'),
  ...each('$unop_ $testop_ $vvunop_ $vunop_', '$0.$1($2)'),
  ...each('$binop_ $relop_ $vvbinop_ $vbinop_ $vrelop_ $vshiftop_ $vswizzlop_ $extwideop__', '$0.$1($2, $3)'),
  ...each('$vvternop_ $vternop_', '$0.$1($2, $3, $4)'),
  ...each('$cvtop__ $vcvtop__ $vextunop__', '$1.$2_$0($3)'),
  ...Object.entries({
    $wideop__: '$0.$1($2, $3, $4, $5)',
    $vextbinop__: '$1.$2_$0($3, $4)',
    $vextternop__: '$1.$2_$0($3, $4, $5)',
    $vnarrowop__: '$1.narrow_$0_$2($3, $4)',
    $vbitmaskop_: '$0.bitmask($1)',
    $vshufflop_: '$0.shuffle($1, $2, $3)',
    $extend__: 'extend_$2($0, $1, $3)',
    $unrollht_: 'unroll($0, $1)',
    $unpackfield_: 'unpack_$1($0, $2)',
    $cunpacknum_: 'unpack($0, $1)',
    $const: '$0.const $1',
    $rolldt: 'roll($0, $1)',
    $minat: 'min($0, $1)',
    $diffrt: '$0 \\ $1',
    $setminus_: '$0 \\ $1',
    $as_deftype: '$0',
    $is_packtype: 'packed($0)',
    $inst_reftype: 'inst($0, $1)',
    $moduleinst: 'module($0)',
    $funcinst: 'funcs($0)',
    $structinst: 'structs($0)',
    $arrayinst: 'arrays($0)',
    $exninst: 'exns($0)',
    $growtable: 'grow($0, $1, $2)',
    $growmem: 'grow($0, $1)',
    $disjoint_: 'distinct($0)',
    $concatopt_: 'present($0)',
    $inv_lanes_: 'vector($0, $1)',
    $inv_signed_: 'unsigned($0, $1)',
    $NotImmutReachable: 'unreachable($0, $1, $2)',
    $funcidx_nonfuncs: 'funcidx($0)',
    $tagsxt: 'tags($0)',
    $globalsxt: 'globals($0)',
    $memsxt: 'mems($0)',
    $tablesxt: 'tables($0)',
    $funcsxt: 'funcs($0)',
  }),
]);

/** Operators, and the atoms that are not words. */
export const signs: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '|-': '⊢', '->': '→', '~~': '≈', '>>': '≫', '~': '¬', '=/=': '≠', '<=': '≤', '>=': '≥', '<-': '∈',
    '*': '·', '\\': 'mod', '/\\': 'and', '\\/': 'or', '==>': 'implies', '<=>': 'iff',
  }), // prettier-ignore
);

/** Metavariables that the text calls otherwise. */
export const metavariables: ReadonlyMap<string, readonly string[]> = new Map([
  ['iN', ['Inn', 'Jnn']],
  ['lt', ['Lnn']],
  ['xi', ['exportinst']],
  ['mode', ['datamode', 'elemmode']],
]);

/** What may be left unsaid. Both sides are cut down so before they are compared; `%` marks a variable of the text. */
export const abbreviations: readonly (readonly [RegExp, string])[] = [
  // A bare operand is a vector if it is called c, an array if a, and an i32 if i, j or n.
  [/\(v128\.const (%?c\d?)\)/g, '($1)'],
  [/\bref\.array (?=%?a\d?\b)/g, ''],
  [/\(i32\.const (?=%?[ijn]\d?\b)/g, '('],
  [/\bclos\(%?C, /g, 'clos('],
  [/ memarg0\b/g, ''],
  [/∅/g, 'ε'],
];
