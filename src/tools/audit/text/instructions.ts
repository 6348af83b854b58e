/**
 * Sources for the grammars of instructions: each mnemonic that either side knows, with immediates of every form, and
 * blocks and folded instructions.
 *
 * @module
 */
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { ImmediateKind, Row } from '../../../syntax/instruction-table.js';
import type { Grammar, Sym } from '../../spectec/core.js';
import { batch } from './batch.js';
import type { Batch } from './batch.js';

const lanes = (n: number, lane: (i: number) => number | string = (i) => i + 1): string =>
  Array.from({ length: n }, (_, i) => lane(i)).join(' ');

const vectors = ['i8x16', 'i16x8', 'i32x4', 'i64x2', 'f32x4', 'f64x2'].flatMap((shape) => {
  const [bits = 0, n = 0] = shape.slice(1).split('x').map(Number);
  const large = (less: bigint): string => lanes(n, (i) => (i === 0 ? `${2n ** BigInt(bits) - less}` : -i));
  return [lanes(n), lanes(n - 1), lanes(n + 1), large(1n), large(0n)].map((each) => `${shape} ${each}`);
});

/** Patterns for the immediates that are not indices. */
const immediates: Partial<Record<ImmediateKind, string>> = {
  laneidx: '‹1|255|256›',
  typeuse: '‹(type $a)|(type 4)|(param i32) (result i64)|(type $a) (param $p i32) (result i64)›',
  u32: '‹7|4294967295|4294967296›',
  labels: '‹|3 4›',
  lanes: `‹${lanes(16)}|${lanes(15)}|${lanes(17)}|255 ${lanes(15)}|256 ${lanes(15)}›`,
  heaptype: '‹any|$b|3›',
  reftype: '‹anyref|(ref $b)›',
  memarg: '‹|$a|2 offset=3 align=32|offset=5›',
  cast: '5 anyref (ref $b)',
  i32: '‹1|-1|4294967295|4294967296›',
  i64: '‹1|-1|4294967296|18446744073709551616›',
  f32: '‹-1e-1|1e39›',
  f64: '‹-1e-1|1e39›',
  v128: `‹${vectors.join('|')}›`,
  valtypes: '‹|(result i32)|(result i32 i64) (result f32)|(result)›',
};

function patternsFor({ mnemonic, immediates: own }: Row): string[] {
  const optional = own.filter(({ kind }) => kind === 'tableidx' || kind === 'memidx');
  const others = own.filter((each) => !optional.includes(each));
  const written = (some: typeof own): string =>
    [mnemonic, ...some.map(({ kind }, i) => immediates[kind] ?? `‹${6 + i}|${i === 0 ? '$b' : '$a'}›`)].join(
      ' ',
    );
  return [written([...optional, ...others]), written(others), `${mnemonic}‹| 1›`];
}

const keywordOf = (symbol: Sym | undefined): string | undefined =>
  symbol?.kind === 'sequence'
    ? keywordOf(symbol.symbols[0])
    : symbol?.kind === 'text'
      ? symbol.text
      : undefined;

/** A batch for each mnemonic of these rows or productions, which is about the fragments that have it. */
export function plainBatches(productions: Grammar['productions'], table = instructionTable): Batch[] {
  const plain = table.filter((row) => row.immediates[0]?.kind !== 'blocktype');
  const mnemonics = [
    ...plain.map(({ mnemonic }) => mnemonic),
    ...productions.flatMap(({ symbol }) => keywordOf(symbol) ?? []),
  ];
  return [...new Set(mnemonics)].map((mnemonic) => {
    const about = productions.filter(({ symbol }) => keywordOf(symbol) === mnemonic).map(({ name }) => name);
    const rows = plain.filter((row) => row.mnemonic === mnemonic);
    return batch(
      'Texpr_',
      about.join(' ') || 'Tplaininstr_',
      `${mnemonic}‹| 1›`,
      ...rows.flatMap(patternsFor),
    );
  });
}

const of = (about: string, ...patterns: string[]): Batch => batch('Texpr_', about, ...patterns);

const abstract = 'any|eq|i31|struct|array|none|func|nofunc|exn|noexn|extern|noextern';
const shorthands = 'any|eq|i31|struct|array|null|func|nullfunc|exn|nullexn|extern|nullextern|none';
const clauses =
  '‹(catch $b $l)|(catch_ref 1 2)|(catch_all $l)|(catch_all_ref 3) (catch_all 4)|(catch $l)|(catch_all $a $l)›';

export const instructionBatches: readonly Batch[] = [
  of('Tabsheaptype Theaptype_', `ref.null ‹${abstract}|$a|$none|7|bot|null›`),
  of('Treftype_/abbrev', `ref.test ‹${shorthands}›ref`),
  of('Treftype_/base Tnull', 'ref.test (ref ‹|null|null null› ‹|eq|$b›)'),
  of('Tvaltype_ Tnumtype Tvectype', 'select (result ‹i32|i64|f32|f64|v128|i8|funcref|(ref 0)|$x i32›)'),
  of(
    'Tidx_',
    '‹call|local.get|struct.get $b|struct.get 0|struct.get $a› ‹4294967295|4294967296|-1|$a|$"a"|$none›',
  ),
  of(
    'Talign_',
    'i32.load 0 ‹|align=0|align=1|align=3|align=0x10|align=9223372036854775808|align=18446744073709551616|align= 4›',
  ),
  of(
    'Toffset Tmemarg_',
    'i32.load8_u 0 offset=‹0|0x10|18446744073709551615|18446744073709551616|-1| 1› align=1',
    'i32.load 0 align=1 offset=1',
  ),
  of(
    'Tlabel_ Tlabelidx_',
    'block $l block ‹|$l|$m› br ‹$l|$m› end br $l end',
    'block $l end br $l',
    'block $l block $m block $l br $m end end end',
  ),
  of(
    'Tblockinstr_/plain',
    '‹block|loop|try_table› ‹|$l› ‹|(result i32)› nop ‹|br $l› end ‹|$l|$m›',
    'if ‹|$l› nop ‹|br $l› else ‹|$l|$m› drop ‹|br $l› end ‹|$l|$m›',
    '‹block|block else end|end|if else else end›',
  ),
  of('Tblockinstr_/abbrev', 'if ‹|$l› ‹|(result i32)› ‹nop|br $l› end ‹|$l|$m›'),
  of(
    'Tcatch_',
    `block $l block $n try_table $m ${clauses} br $l end end end`,
    'try_table $l (catch_all $l) end',
  ),
  of(
    'Tblocktype_ Tresult_/abbrev',
    'block ‹(result)|(result) (result i32) (result)|(result i32 i64)|(result i32) (result i64)|(param) (result f32 f32)› end',
  ),
  of(
    'Ttypeuse_/base Ttypeuse_/abbrev Tblocktype_',
    'block ‹(type $a)|› ‹(param i32)|(param $p i32)|(param i64)|(param) (param i32)› (result i64) end',
    'block (type ‹$open|$b|5›) (param f32) end',
    'block (result i64) (param i32) end',
  ),
  of('Ttypeuse_/base', 'call_indirect 0 (type ‹$a|$open|$b|5|$none›)'),
  of('Tfieldidx__', 'struct.get ‹0|1|5› ‹0|$a›'),
  of('Tinstrs_/folded Tinstrs_/unfolded', '', '‹nop|(nop)› ‹drop|(drop)› ‹|return|(return)›'),
  of(
    'Tfoldedinstr_/plain',
    '(i32.add ‹|(i32.const 1)|(i32.const 1) (i32.eqz (i32.const 2))|i32.const 1›)',
    '‹()|((nop))|(br 0 1)|(end)›',
  ),
  of(
    'Tfoldedinstr_/block',
    '(‹block|loop|try_table› ‹|$l› ‹|(result i32)› ‹|nop|(br $l)|end|end block›)',
    'block $l (try_table $m (catch_all ‹$l|$m›) br $l) end',
    '(if ‹|$l› ‹|(nop) (drop)|(br $l)|nop› (then ‹nop|br $l›) ‹|(else drop)›)',
    '(if ‹|(else)|(then) (then)|(result i32) (then) (else)›)',
  ),
];
