/**
 * The immediates of an instruction, read as its row in the instruction table directs.
 *
 * @module
 */
import { accessWidth, draftOf, finished } from '../syntax/instruction-table.js';
import type { Draft, Immediate, Row } from '../syntax/instruction-table.js';
import type { Catch, Instr, MemArg } from '../syntax/instructions.js';
import { expectLiterals, num, vector } from './constants.js';
import { Space } from './context.js';
import type { IdContext } from './context.js';
import { isIndex } from './cursor.js';
import type { Cursor } from './cursor.js';
import { readUnsigned } from './literals.js';
import { blocktype, heaptype, members, reftype, typeuse, valtype } from './types.js';

/** Whether an immediate is one of those that come first in the text format and default to 0. */
export const isOptionalIndex = ({ kind }: Immediate): boolean => kind === 'tableidx' || kind === 'memidx';

/** @grammar Tlaneidx */
function laneidx(p: Cursor, value = readUnsigned(8, p.atom ?? '')): number {
  return Number(p.literal(value, 'a lane index below 256', 'i8 constant out of range'));
}

function shuffleLanes(p: Cursor): number[] {
  expectLiterals(p, 16, 'invalid lane length');
  return Array.from({ length: 16 }, () => {
    const value = readUnsigned(8, p.token.text);
    return laneidx(p, value === 'malformed' ? 'out of range' : value);
  });
}

function keyed(p: Cursor, key: 'offset=' | 'align='): bigint | undefined {
  if (!p.atom?.startsWith(key)) return undefined;
  return p.literal(
    readUnsigned(64, p.token.text.slice(key.length)),
    `${key} with a number of at most 64 bits`,
  );
}

/**
 * @grammar Tmemarg_
 * @grammar Toffset
 * @grammar Talign_
 */
function memarg(p: Cursor, I: IdContext, row: Row): MemArg {
  // Where a lane follows, a lone number is the lane.
  const laneFollows = row.immediates.length > 1;
  const hasIndex =
    isIndex(p.token) &&
    (!laneFollows || p.at('id') || isIndex(p.ahead) || /^(?:offset|align)=/.test(p.ahead.text));
  const mem = hasIndex ? I.mem.index(p) : 0;
  const offset = keyed(p, 'offset=') ?? 0n;
  const token = p.token;
  const bytes = keyed(p, 'align=');
  if (bytes !== undefined && (bytes === 0n || (bytes & (bytes - 1n)) !== 0n))
    p.fail(`alignment must be a power of two: found ${bytes}`, token);
  const align = bytes === undefined ? 31 - Math.clz32(accessWidth(row.fixed)) : bytes.toString(2).length - 1;
  return { mem, align, offset };
}

/** @grammar Tcatch_ */
function catches(p: Cursor, I: IdContext): Catch[] {
  const list: Catch[] = [];
  for (;;) {
    const kind = p.enterAny(['catch', 'catch_ref', 'catch_all', 'catch_all_ref'] as const);
    if (kind === undefined) return list;
    if (kind === 'catch' || kind === 'catch_ref')
      list.push({ kind, tag: I.tag.index(p), label: I.labels.index(p) });
    else list.push({ kind, label: I.labels.index(p) });
    p.close();
  }
}

/** All labels but the last, which is the default. */
function labels(p: Cursor, I: IdContext): number[] {
  const list: number[] = [];
  while (isIndex(p.token) && isIndex(p.ahead)) list.push(I.labels.index(p));
  return list;
}

const noFields = new Space('field');

/** The value of one immediate. `draft` holds those before it. */
// prettier-ignore
function immediate(p: Cursor, I: IdContext, row: Row, { kind }: Immediate, draft?: Draft): unknown {
  switch (kind) {
    case 'typeidx': return I.type.index(p);
    case 'funcidx': return I.func.index(p);
    case 'globalidx': return I.global.index(p);
    case 'tableidx': return I.table.index(p);
    case 'memidx': return I.mem.index(p);
    case 'tagidx': return I.tag.index(p);
    case 'elemidx': return I.elem.index(p);
    case 'dataidx': return I.data.index(p);
    case 'localidx': return I.local.index(p);
    case 'labelidx': return I.labels.index(p);
    case 'fieldidx': return (I.fields.get(Number(draft?.typeIdx)) ?? noFields).index(p);
    case 'laneidx': return laneidx(p);
    case 'typeuse': return typeuse(p, I);
    case 'u32': return p.u32('a count');
    case 'zero': return 0;
    case 'labels': return labels(p, I);
    case 'lanes': return shuffleLanes(p);
    case 'valtypes': return p.head === 'result' ? members(p, I, 'result', valtype) : undefined;
    case 'catches': return catches(p, I);
    case 'blocktype': return blocktype(p, I);
    case 'heaptype': return heaptype(p, I);
    case 'reftype': return reftype(p, I);
    case 'memarg': return memarg(p, I, row);
    case 'cast': return { label: I.labels.index(p), source: reftype(p, I), target: reftype(p, I) };
    case 'i32': case 'i64': case 'f32': case 'f64': return num(p, kind).value;
    case 'v128': return vector(p);
  }
}

function fill(draft: Draft, { field, kind }: Immediate, value: unknown): Draft {
  if (kind === 'memarg' || kind === 'cast') Object.assign(draft, value);
  else if (value !== undefined) draft[field] = value;
  return draft;
}

/** Table and memory indices are all written or all left out. Before a segment, one index is the segment. */
function optionalIndicesWritten(p: Cursor, [first]: Row['immediates']): boolean {
  return isIndex(p.token) && ((first?.kind !== 'elemidx' && first?.kind !== 'dataidx') || isIndex(p.ahead));
}

/** How many instructions of one row are kept to be used again. */
const mostShared = 4096;

/** An instruction with one immediate at most. Equal ones are one object, where a `Map` can tell that they are. */
function shared(I: IdContext, row: Row, value: unknown): Instr {
  let known = I.instrs.get(row);
  if (known === undefined) I.instrs.set(row, (known = new Map<unknown, Instr>()));
  let instr = known.get(value);
  if (instr !== undefined) return instr;
  const [only] = row.immediates;
  instr = finished(only === undefined ? draftOf(row.fixed) : fill(draftOf(row.fixed), only, value));
  const comparable =
    (typeof value !== 'object' || value === null) && only?.kind !== 'f32' && only?.kind !== 'f64';
  if (comparable && known.size < mostShared) known.set(value, instr);
  return instr;
}

// #region instruction
/**
 * The instruction of `row`, whose mnemonic has been taken. A block comes back without its bodies.
 *
 * @grammar Tplaininstr_
 */
export function instruction(p: Cursor, I: IdContext, row: Row): Instr {
  const immediates = row.inText ?? row.immediates;
  const optional = immediates.some(isOptionalIndex);
  if (immediates.length <= 1 && !optional)
    return shared(I, row, immediates[0] && immediate(p, I, row, immediates[0]));
  const written = optional && optionalIndicesWritten(p, immediates);
  const indices = immediates.map((each) =>
    written && isOptionalIndex(each) ? immediate(p, I, row, each) : 0,
  );
  const draft = draftOf(row.fixed);
  immediates.forEach((each, i) =>
    fill(draft, each, isOptionalIndex(each) ? indices[i] : immediate(p, I, row, each, draft)),
  );
  return finished(draft);
}
// #endregion instruction
