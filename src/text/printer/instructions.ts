/**
 * One instruction as the text format writes it, read off its row in the instruction table.
 *
 * @module
 */
import { accessWidth, rowOf } from '../../syntax/instruction-table.js';
import type { Immediate } from '../../syntax/instruction-table.js';
import type { BlockType, Catch, Instr } from '../../syntax/instructions.js';
import type { ValType } from '../../syntax/types.js';
import { isOptionalIndex } from '../immediates.js';
import { showNum, showV128 } from '../literals.js';
import { phrase } from './layout.js';
import type { Scope, SpaceName } from './scope.js';
import { heaptype, valtype } from './types.js';

const spaces: Partial<Record<Immediate['kind'], SpaceName>> = {
  typeidx: 'types', funcidx: 'funcs', globalidx: 'globals', tableidx: 'tables', memidx: 'mems', tagidx: 'tags',
  elemidx: 'elems', dataidx: 'datas',
}; // prettier-ignore

/** An immediate that is a single number: an index, a count or a lane. */
function numeral(S: Scope, instr: Instr, { kind }: Immediate, n: number): string {
  if (kind === 'localidx') return S.local(n);
  if (kind === 'labelidx') return S.label(n);
  if (kind === 'fieldidx' && 'field' in instr) return S.field(instr.typeIdx, n);
  const space = spaces[kind];
  return space === undefined ? String(n) : S.index(space, n);
}

const results = (S: Scope, ts: readonly ValType[]): string =>
  `(${['result', ...ts.map((t) => valtype(S, t))].join(' ')})`;

function blocktype(S: Scope, bt: BlockType): string {
  if (bt === null) return '';
  return typeof bt === 'number' ? `(type ${S.index('types', bt)})` : results(S, [bt]);
}

const clause = (S: Scope, c: Catch): string =>
  `(${phrase(c.kind, 'tag' in c && S.index('tags', c.tag), S.label(c.label))})`;

/** Table and memory indices come first, and are left out if all are 0. */
function numerals(S: Scope, instr: Instr, immediates: readonly Immediate[]): string {
  const fields: Readonly<Record<string, unknown>> = instr;
  const spell = (each: Immediate): string => numeral(S, instr, each, Number(fields[each.field]));
  if (!immediates.some(isOptionalIndex)) return immediates.map(spell).join(' ');
  const optional = immediates.filter(isOptionalIndex);
  const written = optional.some(({ field }) => fields[field] !== 0) ? optional : [];
  return [...written, ...immediates.filter((each) => !isOptionalIndex(each))].map(spell).join(' ');
}

function immediatesOf(S: Scope, instr: Instr, immediates: readonly Immediate[]): string {
  switch (instr.op) {
    case 'const':
      return showNum(instr);
    case 'vconst':
      return showV128(instr.value);
    case 'select':
      return results(S, instr.types ?? []);
    case 'block':
    case 'loop':
    case 'if':
      return blocktype(S, instr.blockType);
    case 'try_table':
      return phrase(blocktype(S, instr.blockType), instr.catches.map((c) => clause(S, c)).join(' '));
    case 'br_table':
      return [...instr.labels, instr.label].map((l) => S.label(l)).join(' ');
    case 'br_on_cast':
    case 'br_on_cast_fail':
      return phrase(S.label(instr.label), valtype(S, instr.source), valtype(S, instr.target));
    case 'call_ref':
    case 'return_call_ref':
      return heaptype(S, instr.typeIdx);
    case 'call_indirect':
    case 'return_call_indirect':
      return phrase(instr.table !== 0 && S.index('tables', instr.table), blocktype(S, instr.typeIdx));
    case 'ref.null':
      return heaptype(S, instr.heap);
    case 'ref.test':
    case 'ref.cast':
      return valtype(S, instr.target);
    case 'vshuffle':
      return instr.lanes.join(' ');
    case 'load':
    case 'store':
    case 'vload':
    case 'vstore':
    case 'vload_lane':
    case 'vstore_lane':
      return phrase(
        instr.mem !== 0 && S.index('mems', instr.mem),
        instr.offset !== 0n && `offset=${instr.offset}`,
        2 ** instr.align !== accessWidth(instr) && `align=${1n << BigInt(instr.align)}`,
        'lane' in instr && String(instr.lane),
      );
    default:
      return numerals(S, instr, immediates);
  }
}

/** The mnemonic and the immediates. `binder` names the label of a block, whose bodies are left out. */
export function instruction(S: Scope, instr: Instr, binder = ''): string {
  const row = rowOf(instr);
  if (row === undefined) return instr.op;
  if (row.immediates.length === 0) return row.mnemonic;
  const head = binder === '' ? row.mnemonic : `${row.mnemonic} ${binder}`;
  const rest = immediatesOf(S, instr, row.immediates);
  return rest === '' ? head : `${head} ${rest}`;
}
