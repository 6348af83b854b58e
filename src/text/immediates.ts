/**
 * The immediates of an instruction, read as its row in the instruction table directs.
 *
 * @module
 */
import { accessWidth } from '../syntax/instruction-table.js';
import type { Immediate, Row } from '../syntax/instruction-table.js';
import type { Catch, Instr } from '../syntax/instructions.js';
import { expectLiterals, num, vector } from './constants.js';
import { Space } from './context.js';
import type { IdContext } from './context.js';
import { isIndex } from './cursor.js';
import type { Cursor } from './cursor.js';
import { readUnsigned } from './literals.js';
import { blocktype, heaptype, members, reftype, typeuse, valtype } from './types.js';

/** An instruction while its fields are filled in. */
type Draft = Record<string, unknown>;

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
function memarg(p: Cursor, I: IdContext, row: Row, instr: Draft): void {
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
  instr.mem = mem;
  instr.align = (bytes ?? accessWidth(row.fixed)).toString(2).length - 1;
  instr.offset = offset;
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

// prettier-ignore
function immediate(p: Cursor, I: IdContext, row: Row, { field, kind }: Immediate, instr: Draft): unknown {
  switch (kind) {
    case 'typeidx': return (instr[field] = I.type.index(p));
    case 'funcidx': return (instr[field] = I.func.index(p));
    case 'globalidx': return (instr[field] = I.global.index(p));
    case 'tableidx': return (instr[field] = I.table.index(p));
    case 'memidx': return (instr[field] = I.mem.index(p));
    case 'tagidx': return (instr[field] = I.tag.index(p));
    case 'elemidx': return (instr[field] = I.elem.index(p));
    case 'dataidx': return (instr[field] = I.data.index(p));
    case 'localidx': return (instr[field] = I.local.index(p));
    case 'labelidx': return (instr[field] = I.labels.index(p));
    case 'fieldidx': return (instr[field] = (I.fields.get(Number(instr.typeIdx)) ?? noFields).index(p));
    case 'laneidx': return (instr[field] = laneidx(p));
    case 'typeuse': return (instr[field] = typeuse(p, I));
    case 'u32': return (instr[field] = p.u32('a count'));
    case 'labels': return (instr[field] = labels(p, I));
    case 'lanes': return (instr[field] = shuffleLanes(p));
    case 'valtypes': return p.head === 'result' && (instr[field] = members(p, I, 'result', valtype));
    case 'catches': return (instr[field] = catches(p, I));
    case 'blocktype': return (instr[field] = blocktype(p, I));
    case 'heaptype': return (instr[field] = heaptype(p, I));
    case 'reftype': return (instr[field] = reftype(p, I));
    case 'memarg': return memarg(p, I, row, instr);
    case 'cast': return Object.assign(instr, { label: I.labels.index(p), source: reftype(p, I), target: reftype(p, I) });
    case 'i32': case 'i64': case 'f32': case 'f64': return (instr[field] = num(p, kind).value);
    case 'v128': return (instr[field] = vector(p));
  }
}

/**
 * The instruction of `row`, whose mnemonic has been taken. A block comes back without its bodies.
 *
 * @grammar Tplaininstr_
 */
export function instruction(p: Cursor, I: IdContext, row: Row): Instr {
  const { fixed, immediates } = row;
  // The table pairs each constructor with the fields that its type has.
  if (immediates.length === 0) return fixed as Instr;
  const instr: Draft = { ...fixed };
  if (immediates.some(isOptionalIndex)) {
    const indexFollows = immediates[0]?.kind === 'elemidx' || immediates[0]?.kind === 'dataidx';
    const written = isIndex(indexFollows ? p.ahead : p.token) && isIndex(p.token);
    for (const each of immediates.filter(isOptionalIndex))
      if (written) immediate(p, I, row, each, instr);
      else instr[each.field] = 0;
  }
  for (const each of immediates) if (!isOptionalIndex(each)) immediate(p, I, row, each, instr);
  // As above.
  return instr as Instr;
}
