/**
 * Sources for the grammars of types and module fields. Each is a small module, valid or not.
 *
 * @module
 */
import { print } from '../../../text/print.js';
import { generateProgram } from '../../generator/generate.js';
import { around, batch } from './batch.js';
import type { Batch } from './batch.js';

const of = (about: string, ...patterns: string[]): Batch => batch('Tmodule', about, ...patterns);

const type = '(type (struct)) (type $t (func (param i32)))';
const limits = `‹1|1 2|1 2 3||${around(64).slice(0, 2).join('|')}|0 ${around(64)[1]}›`;

/** A definition of each kind that can be imported: its keyword, and its type. */
const externals = [['tag', '(type $t)'], ['global', 'i32'], ['memory', '1'], ['table', '1 funcref'], ['func', '(type $t)']] as const; // prettier-ignore

const types: readonly Batch[] = [
  of(
    'Tfieldtype_ Tstoragetype_ Tpacktype',
    '(type $t (array ‹i8|i16|i32|(mut i8)|(mut (ref $t))|(mut)||i8 i8›))',
  ),
  of(
    'Tfield_/base Tfield_/abbrev',
    '(type (struct ‹|(field)|(field $a i8)› ‹|(field i16 (mut i32))|(field $b i8 i8)|(field $b)›))',
  ),
  of(
    'Tcomptype_ Tparam_/base Tparam_/abbrev Tresult_/base',
    '(type (func ‹|(param $a i32)|(result i32)› ‹|(param i64 f32)|(param $a i64)› ‹|(result f64 v128)›))',
  ),
  of(
    'Tsubtype_/base Tsubtype_/abbrev Tfinal',
    '(type $s (struct)) (type ‹(sub|(sub final› ‹|$s|1 $s|final› (struct)))',
  ),
  of(
    'Trectype_/base Trectype_/abbrev Ttypedef_ Ttype_',
    '(rec ‹|(type $a (array (ref $b)))› ‹|(type $b (func))›) (type (array (ref ‹0|$b›)))',
    '(rec (type (struct)) (type $f (func (param i32)))) (func (type $f) (param i32))',
  ),
  of('Tlimits Tmemtype_ Tmem_ Taddrtype/base Taddrtype/abbrev', `(memory ‹|$m i32|i64|f32› ${limits})`),
  of(
    'Ttabletype_ Ttable_/plain Ttable_/abbrev',
    `${type} (table ‹|$x i64› 1 2 ‹funcref|(ref $t)|i32› ‹|(ref.func 0)›)`,
  ),
  of('Tglobaltype_ Tglobal_', '(global ‹|$g› ‹i32|(mut i64)|(mut i8)|› ‹|i32.const 1|(global.get $g)›)'),
  of(
    'Ttagtype_ Ttag_',
    `${type} (tag ‹|$e› ‹(type $t)|(param i32)|(type $t) (param $p i32)|(type $t) (param i64)›)`,
  ),
  of(
    'Ttypeuse_/abbrev',
    '(type (sub (func))) (rec (type (func)) (type (func))) (type (func)) (type (func)) (func)',
  ),
];

const fields: readonly Batch[] = [
  of(
    'Tfunc_ Tlocal_/plain Tlocal_/abbrev',
    `${type} (func ‹(type $t)|$f (param $p i32)› ‹|(local)|(local i64 f32)› ‹|(local $v f64)› ‹local.get $v|local.get $p call $f›)`,
  ),
  of(
    'Tdata_ Tdatastring Tmemuse_/plain Tmemuse_/abbrev Toffsetexpr_/plain Toffsetexpr_/abbrev',
    '(memory 0) (memory $m 0) (data ‹|$d› ‹|(memory $m)› ‹|(offset nop nop)|(i32.const 1)› ‹|"a" "\\ff"›)',
  ),
  of(
    'Telem_/plain Ttableuse_/plain Ttableuse_/abbrev',
    '(table 0 funcref) (table $x 0 funcref) (elem ‹|$e› ‹|declare|(offset nop)|(table $x) (nop)|(table $x)› funcref)',
  ),
  of(
    'Telemlist_/plain Telemlist_/abbrev Telemexpr_/plain Telemexpr_/abbrev',
    `${type} (func $f (type $t)) (elem ‹func|func 1 $f|anyref (item) (item nop nop) (ref.func $f)|anyref 0|0|›)`,
  ),
  batch('Ttable_', 'Ttable_/plain Ttable_/abbrev', '(table 1 ‹funcref|(ref $b)› ‹|(nop)›)'),
  batch('Telem_', 'Telem_/abbrev', '(elem ‹|$e› ‹|(table 0)› (i32.const 1) ‹|2 3›)'),
  of(
    'Tstart_ Tmodule/plain',
    `${type} (func (type $t)) (func $f (type $t)) ‹(start $f)|(start 2)|(start)|(start 0) (start 0)›`,
  ),
  of(
    'Tmodule/plain Tmodule/abbrev',
    '‹|(module)|(module $m)|(module $m (memory 1) (memory 2))|(module) (module)|(module (module))|(module $m $n)|(nop)›',
  ),
  ...externals.flatMap(([kind, its]) => [
    of(
      'Timport_/plain Texterntype_',
      `${type} (import "m" ‹"n"|"\\ff"|› (${kind} ‹|$x› ${its})) (export "e" (${kind} $x))`,
    ),
    of(
      `Timport_/abbrev-${kind.replace('memory', 'mem')}`,
      `${type} (${kind} ‹|$x› (import "m" ‹"n"|›) ${its})`,
    ),
    of(
      'Texport_ Texternidx_',
      `${type} (${kind} ${its}) (${kind} $x ${its}) (export ‹"e"|› (${kind} ‹$x|5|$t›))`,
    ),
    of('$ordered', `${type} ‹|(import "m" "a" (memory 1))› (${kind} ${its}) (import "m" "b" (memory 2))`),
  ]),
  batch(
    '$ordered',
    '$ordered',
    '(import "m" "a" (memory 1)) ‹|(memory 1)|(data)|(elem func)|(start 0)|(export "e" (memory 0))|(type (func))› (import "m" "b" (memory 2))',
  ),
];

const definitions = [...externals, ['type', '(struct)'], ['data', ''], ['elem', 'func']];

const identifiers = of(
  'Idctxt_ok',
  ...definitions.map(([kind, its]) => `${type} (${kind} $x ${its}) (${kind} ‹$x|$y|› ${its})`),
  `${type} ${definitions.map(([kind, its]) => `(${kind} $x ${its})`).join(' ')}`,
  `${type} (func (param $x i32) (local ‹$x|$y› i32))`,
  '(type (func (param i32 i32))) (tag (param $x i32) (param ‹$x|$y› i32))',
  '(type (struct (field $x i8))) (type (struct (field $x i8) (field ‹$x|$y› i8)))',
);

/** No module reaches these grammars, so they are run on one field. Each source has the form that its grammar is for. */
const unreachable: readonly Batch[] = [
  ...externals.map(([kind, its]) => {
    const grammar = `Texport${kind.replace('memory', 'mem')}_`;
    return batch(
      grammar,
      `${grammar}/abbrev`,
      `(${kind} ‹|$x› (export "e") ‹|(export "f")|(export)› ${its.replace('$t', '$a')} ‹|end›)`,
    );
  }),
  batch(
    'Texportfunc_',
    'Texportfuncdots_ Timportdots',
    '(func (export "e") ‹(type $a) (local i32) nop|(import "m" "n") (type $a)›)',
  ),
  batch('Texportmem_', 'Texportmemdots_', '(memory (export "e") ‹|i64› (data "a"))'),
  batch('Texporttable_', 'Texporttabledots_', '(table (export "e") ‹|i64› funcref (elem ‹0|(ref.func 0)›))'),
  batch('Tdatamem_', 'Tdatamem_/abbrev', '(memory ‹|$x› ‹|i64› (data ‹|"a" "b"|1›))'),
  batch(
    'Telemtable_',
    'Telemtable_/abbrev',
    '(table ‹|$x› ‹|i64› funcref (elem ‹|0 $a|(ref.func 0) (item)|0 (item)›))',
  ),
];

/** A block without a type has two parses, so the parses of a module double with each. */
const isSmall = (source: string): boolean =>
  source.length < 4000 && (source.match(/\b(?:block|loop|if|try_table)\b/g) ?? []).length <= 3;

/** An export would be printed inside its definition, where `Tmodule` does not reach it. */
const generated = Array.from({ length: 12 }, (_, seed): Batch => ({
  ...of('Tmodule/plain'),
  sources: () =>
    generateProgram(seed, { size: 0.1 })
      .modules.map(({ module }) => print({ ...module, exports: [] }, { folded: seed % 2 === 1 }))
      .filter(isSmall),
}));

export const moduleBatches: readonly Batch[] = [
  ...types,
  ...fields,
  identifiers,
  ...unreachable,
  ...generated,
];
