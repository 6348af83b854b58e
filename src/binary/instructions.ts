/**
 * The binary format of instructions and expressions, read off the instruction table.
 *
 * @module
 */
import { assembled, partsOf } from '../syntax/blocks.js';
import { admitParts } from '../syntax/heap.js';
import { moduleLimits } from '../syntax/implementation-limits.js';
import { draftOf, finished, instructionTable, rowOf } from '../syntax/instruction-table.js';
import type { Row } from '../syntax/instruction-table.js';
import type { BlockInstr, BlockType, Catch, Expr, Instr } from '../syntax/instructions.js';
import { walk } from '../syntax/positions.js';
import type { Span } from '../syntax/positions.js';
import { formats, readBlockType, readCatch } from './immediates.js';
import { proposalOfOpcode } from './proposals.js';
import { Reader, hex } from './reader.js';
import type { BinaryAdditions, Bytes } from './reader.js';
import { SharedInstrs } from './sharing.js';
import { UnencodableError } from './writer.js';
import type { Writer } from './writer.js';

const elseOpcode = 0x05;
const endOpcode = 0x0b;

/** A row of the table, with what the decoder works out from it once. */
export interface Opcode {
  readonly row: Row;
  /** The kind of block that it opens, if it opens one. */
  readonly opens: BlockInstr['op'] | undefined;
  /** The instruction itself, if it has no immediates. */
  readonly constant: Instr | undefined;
  /** How many LEB128 numbers its immediates usually are; 0 if it is not shared. */
  readonly numbers: number;
  /** The instructions met so far whose only immediate is one byte, by that byte. */
  readonly small: (Instr | undefined)[];
  readonly usesData: boolean;
}

function prepare(row: Row): Opcode {
  const counts = row.immediates.map(({ kind }) => formats[kind].numbers ?? 0);
  const numbers = counts.includes(0) ? 0 : counts.reduce((sum, n) => sum + n, 0);
  return {
    row,
    // Only the row of a block has a block type.
    opens: row.immediates[0]?.kind === 'blocktype' ? (row.fixed.op as BlockInstr['op']) : undefined,
    constant: counts.length === 0 && row.part === undefined ? finished(draftOf(row.fixed)) : undefined,
    numbers,
    small: new Array<Instr | undefined>(numbers === 1 ? 0x80 : 0).fill(undefined),
    usesData: row.immediates.some(({ kind }) => kind === 'dataidx'),
  };
}

/** The opcodes met so far: those of one byte by that byte, the others by their number and prefix. */
const shortOpcodes = new Array<Opcode | undefined>(256).fill(undefined);
const prefixedOpcodes = new Map<number, Opcode>();

/** The same for rows that a book adds. They are found only by a reader that has them. */
const addedOpcodes = new WeakMap<Row, Opcode>();

/** Finishes reading the opcode whose first byte has just been read. */
export function readOpcode(r: Reader, first: number): Opcode {
  const start = r.position - 1;
  const isPrefix = (first >= 0xfb && first <= 0xfd) || r.rows.some(({ prefix }) => prefix === first);
  const [prefix, code] = isPrefix ? [first, r.u32()] : [undefined, first];
  const known = isPrefix ? prefixedOpcodes.get(code * 256 + first) : shortOpcodes[first];
  if (known !== undefined) return known;
  const isIt = (row: Row): boolean => row.opcode === code && row.prefix === prefix;
  const added = r.rows.find(isIt);
  if (added !== undefined)
    return addedOpcodes.get(added) ?? addedOpcodes.set(added, prepare(added)).get(added)!;
  const row = instructionTable.find(isIt);
  if (row === undefined) {
    const written = prefix === undefined ? hex(code) : `${hex(prefix)} ${hex(code)}`;
    const proposal = proposalOfOpcode(prefix, code);
    return r.fail(
      `illegal opcode ${written}${proposal ? '' : ': no instruction has this code'}`,
      start,
      proposal,
    );
  }
  const opcode = prepare(row);
  if (isPrefix) prefixedOpcodes.set(code * 256 + first, opcode);
  else shortOpcodes[first] = opcode;
  return opcode;
}

// #region immediates
/**
 * The instruction of a row, whose opcode has been read. A block comes without its bodies.
 *
 * @grammar Binstr
 */
function readImmediates(r: Reader, row: Row): Instr {
  const fields = draftOf(row.fixed);
  for (const { field, kind } of row.immediates) {
    const format = formats[kind];
    if (format.spread) Object.assign(fields, format.read(r, row));
    else fields[field] = format.read(r, row);
  }
  return finished(fields);
}
// #endregion immediates

function writeInstr(w: Writer, instr: Instr): void {
  const row = rowOf(instr);
  if (row === undefined)
    throw new UnencodableError(`this form of ${instr.op}`, 'an instruction that the language has');
  if (row.prefix === undefined) w.byte(row.opcode);
  else {
    w.byte(row.prefix);
    w.u32(row.opcode);
  }
  const fields: Readonly<Record<string, unknown>> = instr;
  for (const { field, kind } of row.immediates) {
    const format = formats[kind];
    format.write(w, format.spread ? instr : fields[field]);
  }
}

/** A block whose `end` is still to come. */
interface OpenBlock {
  readonly op: BlockInstr['op'];
  readonly blockType: BlockType;
  readonly catches: readonly Catch[] | undefined;
  /** Where its instructions begin among the pending ones. */
  readonly base: number;
  /** The first body of an `if`, once its `else` is read. */
  thenBody: Expr | undefined;
  /** In an added block: its opening and its arms so far, and the bodies that have ended. */
  readonly added: { readonly heads: Instr[]; readonly bodies: Expr[] } | undefined;
  readonly outer: OpenBlock | undefined;
}

function closeBlock(
  { op, blockType, catches, thenBody, added }: OpenBlock,
  body: Expr,
  closer?: Instr,
): BlockInstr {
  if (added !== undefined) return assembled(added.heads, [...added.bodies, body], closer);
  if (op === 'try_table') return { op, blockType, catches: catches ?? [], body };
  if (op !== 'if') return { op, blockType, body };
  return { op, blockType, body: thenBody ?? body, elseBody: thenBody === undefined ? [] : body };
}

/** Reads the expressions of one input. */
export class ExprReader {
  readonly r: Reader;
  /** The first instruction in a function that names a data segment. */
  dataUse: { readonly span: Span; readonly func: number } | undefined = undefined;
  private readonly shared: SharedInstrs;
  /** The instructions of all open blocks, end to end. Each body is cut from it at its exact size. */
  private readonly pending: Instr[] = [];
  private readonly funcRefs = new Map<number, Expr>();

  constructor(r: Reader) {
    this.r = r;
    this.shared = new SharedInstrs(r.bytes.length);
  }

  /** An instruction with immediates, whose opcode begins at `start`: an object met before, if there is one. */
  private instr({ row, numbers, small }: Opcode, start: number): Instr {
    const { r } = this;
    if (numbers === 0) return readImmediates(r, row);
    const b = r.peek();
    if (b >= small.length) return this.shared.read(r, start, numbers, readImmediates, row);
    const known = small[b];
    if (known === undefined) return (small[b] = readImmediates(r, row));
    r.position++;
    return known;
  }

  /** The instruction whose opcode has been read from `start` on. A block comes without its bodies. */
  single(opcode: Opcode, start: number): Instr {
    const { r } = this;
    const instr = opcode.constant ?? this.instr(opcode, start);
    if (opcode.usesData && r.func !== undefined) this.dataUse ??= { span: r.spanFrom(start), func: r.func };
    return instr;
  }

  // #region expr
  /** @grammar Bexpr */
  expr(): Expr {
    const { r, pending } = this;
    const first = r.position;
    let open: OpenBlock | undefined;
    let top = 0;
    for (;;) {
      admitParts(1);
      const start = r.position;
      const b = r.byte();
      if (b === endOpcode) {
        if (open === undefined) break;
        const block = closeBlock(open, pending.slice(open.base, top));
        top = open.base;
        open = open.outer;
        pending[top++] = block;
      } else if (b === elseOpcode) {
        if (open?.op !== 'if' || open.thenBody !== undefined)
          return r.fail('END opcode expected: found an else (0x05) that belongs to no if', start);
        open.thenBody = pending.slice(open.base, top);
        top = open.base;
      } else {
        const opcode = shortOpcodes[b] ?? readOpcode(r, b);
        if (opcode.constant !== undefined) pending[top++] = opcode.constant;
        else if (opcode.opens !== undefined) {
          const blockType = readBlockType(r);
          const catches = opcode.opens === 'try_table' ? r.list(readCatch) : undefined;
          const { firstBody, fixed } = opcode.row;
          const added =
            firstBody === undefined ? undefined : { heads: [finished({ ...fixed, blockType })], bodies: [] };
          open = { op: opcode.opens, blockType, catches, base: top, thenBody: undefined, added, outer: open };
        } else if (opcode.row.part !== undefined) {
          const { part, mnemonic } = opcode.row;
          if (!open?.added || !part.after.includes(open.added.heads.at(-1)!.op))
            return r.fail(
              `END opcode expected: found a ${mnemonic} that follows no ${part.after.join(' or ')}`,
              start,
            );
          const [head, body] = [readImmediates(r, opcode.row), pending.slice(open.base, top)];
          top = open.base;
          if (part.role === 'closer') {
            pending[top++] = closeBlock(open, body, head);
            open = open.outer;
          } else {
            open.added.heads.push(head);
            open.added.bodies.push(body);
          }
        } else {
          pending[top++] = this.single(opcode, start);
        }
      }
    }
    r.exprs?.push({ start: first, end: r.position, abbreviated: false });
    const only = pending[0];
    return top === 1 && only?.op === 'ref.func' ? this.refFunc(only.func) : pending.slice(0, top);
  }
  // #endregion expr

  /** A function index that abbreviates the expression `ref.func x`. */
  funcRef(): Expr {
    const { r } = this;
    const start = r.position;
    const x = r.u32();
    r.exprs?.push({ start, end: r.position, abbreviated: true });
    return this.refFunc(x);
  }

  /** A segment may hold millions of these at a byte each, so those of one function are one object. */
  private refFunc(func: number): Expr {
    let expr = this.funcRefs.get(func);
    if (expr === undefined) {
      expr = Object.freeze([finished(Object.assign(draftOf({ op: 'ref.func' }), { func }))]);
      if (func < moduleLimits.functions) this.funcRefs.set(func, expr);
    }
    return expr;
  }
}

/**
 * Where each position of a well-formed expression begins, and then where the expression ends. An `else`
 * that is left out takes no bytes.
 */
export function positionOffsets(bytes: Bytes, { start, end }: Span, added: BinaryAdditions): number[] {
  const r = new Reader(bytes, start).knowing(added);
  const offsets: number[] = [];
  const awaitsElse: boolean[] = [];
  while (r.position < end) {
    const at = r.position;
    const b = r.byte();
    offsets.push(at);
    if (b === elseOpcode) awaitsElse[awaitsElse.length - 1] = false;
    else if (b !== endOpcode) {
      const { row, opens } = readOpcode(r, b);
      for (const { kind } of row.immediates) formats[kind].read(r, row);
      if (opens !== undefined) awaitsElse.push(opens === 'if');
      else if (row.part?.role === 'closer') awaitsElse.pop();
    } else if (awaitsElse.pop()) offsets.push(at);
  }
  offsets.push(end);
  return offsets;
}

export function writeExpr(w: Writer, expr: Expr): void {
  walk(expr, {
    instr: (instr) => writeInstr(w, instr),
    else(block, _, k) {
      if (block.op !== 'if') writeInstr(w, partsOf(block).arms[k - 1]!);
      else if (block.elseBody.length > 0) w.byte(elseOpcode);
    },
    end(block) {
      const closer = block && partsOf(block).closer;
      if (closer === undefined) w.byte(endOpcode);
      else writeInstr(w, closer);
    },
  });
}
