/**
 * One instruction as the text format writes it, read off its row in the instruction table.
 *
 * @module
 */
import { accessWidth, rowOf } from '../../syntax/instruction-table.js';
import type { Immediate, MemoryAccess } from '../../syntax/instruction-table.js';
import type { BlockType, Catch, Instr, InstrOf } from '../../syntax/instructions.js';
import type { ValType } from '../../syntax/types.js';
import { isOptionalIndex } from '../immediates.js';
import { showNum, showV128 } from '../literals.js';
import { phrase } from './layout.js';
import type { Scope, SpaceName } from './scope.js';
import { heaptype, valtype } from './types.js';

const spaces: Partial<Record<Immediate['kind'], SpaceName>> = {
  funcidx: 'funcs', globalidx: 'globals', tableidx: 'tables', memidx: 'mems', tagidx: 'tags',
  elemidx: 'elems', dataidx: 'datas',
}; // prettier-ignore

/** An immediate that is a single number: an index, a count or a lane. */
function numeral(S: Scope, instr: Instr, kind: Immediate['kind'], n: number): string {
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

/** One immediate. Its kind says which of these fields the instruction has, and of what type its own is. */
// prettier-ignore
function immediate(S: Scope, instr: Instr, { field, kind }: Immediate): string {
  const value = Reflect.get(instr, field) as never;
  switch (kind) {
    case 'i32': case 'i64': case 'f32': case 'f64': return showNum({ type: kind, value });
    case 'v128': return showV128(value);
    case 'valtypes': return results(S, value);
    case 'blocktype': case 'typeuse': return blocktype(S, value);
    case 'typeidx': case 'heaptype': return heaptype(S, value);
    case 'reftype': return valtype(S, value);
    case 'catches': return (value as Catch[]).map((c) => clause(S, c)).join(' ');
    case 'labels': return (value as number[]).map((l) => S.label(l)).join(' ');
    case 'lanes': return (value as number[]).join(' ');
    case 'zero': return '';
    case 'cast': return cast(S, instr as InstrOf<'br_on_cast'>);
    case 'memarg': return memarg(S, instr as MemoryAccess);
    default: return numeral(S, instr, kind, value);
  }
}

const cast = (S: Scope, { label, source, target }: InstrOf<'br_on_cast'>): string =>
  phrase(S.label(label), valtype(S, source), valtype(S, target));

const memarg = (S: Scope, access: MemoryAccess): string =>
  phrase(
    access.mem !== 0 && S.index('mems', access.mem),
    access.offset !== 0n && `offset=${access.offset}`,
    2 ** access.align !== accessWidth(access) && `align=${1n << BigInt(access.align)}`,
  );

/** Table and memory indices come first, and are left out if all are 0. */
function immediatesOf(S: Scope, instr: Instr, immediates: readonly Immediate[]): string {
  const optional = immediates.filter(isOptionalIndex);
  // wabt does not take table 0 for granted in these.
  const isNeeded = S.portable === true && /^table\.(get|set|size|grow|fill)$/.test(instr.op);
  const written = isNeeded || optional.some(({ field }) => Reflect.get(instr, field) !== 0) ? optional : [];
  const ordered =
    optional.length === 0 ? immediates : [...written, ...immediates.filter((each) => !isOptionalIndex(each))];
  return phrase(...ordered.map((each) => immediate(S, instr, each)));
}

/** The mnemonic and the immediates. `binder` names the label of a block, whose bodies are left out. */
export function instruction(S: Scope, instr: Instr, binder = ''): string {
  const row = rowOf(instr);
  if (row === undefined) return instr.op;
  if (row.immediates.length === 0) return row.mnemonic;
  const head = binder === '' ? row.mnemonic : `${row.mnemonic} ${binder}`;
  const rest = immediatesOf(S, instr, row.inText ?? row.immediates);
  return rest === '' ? head : `${head} ${rest}`;
}
