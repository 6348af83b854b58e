/**
 * The text format of instruction sequences, flat and folded. Nesting is kept on a list, not on the call stack.
 *
 * @module
 */
import { assembled } from '../syntax/blocks.js';
import { addedRowOf } from '../syntax/instruction-table.js';
import type { Row } from '../syntax/instruction-table.js';
import type { BlockInstr, Expr, Instr } from '../syntax/instructions.js';
import type { Span } from '../syntax/positions.js';
import { anonymous, binder } from './annotations.js';
import type { Binder } from './annotations.js';
import { Labels } from './context.js';
import type { IdContext } from './context.js';
import { isIndex } from './cursor.js';
import type { Cursor } from './cursor.js';
import { instruction } from './immediates.js';
import { rowsByMnemonic } from './keywords.js';
import type { Token } from './lexer.js';

const rowNamed = (p: Cursor, word = ''): Row | undefined =>
  rowsByMnemonic.get(word) ?? p.rows.find(({ mnemonic }) => mnemonic === word);

/** A folded instruction whose operands are being read. It follows them in the sequence. */
interface Operands {
  readonly kind: 'operands';
  readonly instr: Instr;
  readonly mnemonic: Token;
  readonly label: Binder;
}

/** A block whose body is being read. */
interface Block {
  readonly kind: 'flat' | 'folded';
  readonly instr: BlockInstr;
  readonly label: Binder;
  /** The sequence that the block belongs to. */
  readonly outer: Instr[];
  /** For an `if` that has reached its `else`, the instructions before it. */
  thenBody: Expr | undefined;
  /** In an added block: its opening and its arms so far, and the bodies that have ended. */
  readonly added: { readonly heads: Instr[]; readonly bodies: Expr[] } | undefined;
}

/**
 * @grammar Tinstr_
 * @grammar Tinstrs_
 */
class SequenceReader {
  readonly #p: Cursor;
  readonly #I: IdContext;
  readonly #spans: Span[] | undefined;
  readonly #open: (Operands | Block)[] = [];
  #instrs: Instr[] = [];

  constructor(p: Cursor, I: IdContext, spans: Span[] | undefined) {
    this.#p = p;
    this.#I = I;
    this.#spans = spans;
  }

  /** Reads up to a closing parenthesis, which it leaves; or, if `single`, one folded instruction. */
  read(single: boolean): Expr {
    const p = this.#p;
    let last: Token;
    do {
      const innermost = this.#open.at(-1);
      last = p.token;
      if (innermost?.kind === 'operands' && innermost.instr.op === 'if')
        this.#condition(innermost, innermost.instr);
      else if (!p.at('close')) this.#instr(innermost);
      else if (innermost === undefined) break;
      else last = this.#closeFolded(innermost);
    } while (!single || this.#open.length > 0);
    this.#spans?.push(last);
    return this.#instrs;
  }

  #instr(innermost: Operands | Block | undefined): void {
    const p = this.#p;
    const folded = p.at('open');
    const row = rowNamed(p, folded ? p.head : p.atom);
    if (row === undefined || row.part !== undefined) return this.#delimiter(innermost);
    if (folded) p.take();
    const mnemonic = p.take();
    const isBlock = row.immediates[0]?.kind === 'blocktype';
    const label = isBlock ? binder(p) : anonymous;
    const instr = instruction(p, this.#I, row);
    if (folded && row.firstBody !== undefined && !p.enter(row.firstBody))
      p.unexpected(`(${row.firstBody} ...)`);
    // Only the row of a block has a block type.
    if (isBlock && !(folded && instr.op === 'if'))
      this.#openBlock(folded ? 'folded' : 'flat', instr as BlockInstr, mnemonic, label);
    else if (folded) this.#open.push({ kind: 'operands', instr, mnemonic, label });
    else this.#emit(instr, mnemonic);
  }

  #emit(instr: Instr, mnemonic: Token): void {
    this.#instrs.push(instr);
    this.#spans?.push(mnemonic);
  }

  /**
   * The `else` or `end` of a flat block, either of which may repeat its label.
   *
   * @grammar Tblockinstr_
   */
  #delimiter(block: Operands | Block | undefined): void {
    const p = this.#p;
    const keyword = p.token;
    if (block?.kind !== 'flat') return p.unexpected('an instruction or `)`');
    const part = partAfter(p, block, p.atom);
    if (part !== undefined) return this.#part(block, part);
    if (p.accept('end')) this.#closeBlock(block, keyword);
    else if (awaitsElse(block) && p.accept('else')) this.#openElse(block, keyword);
    else p.unexpected('an instruction or `end`');
    this.#repeatedLabel(block);
  }

  /** An arm or the closer of an added block, from its keyword on. A flat one may repeat the block's label. */
  #part(block: Block, row: Row): void {
    const p = this.#p;
    const keyword = p.take();
    if (block.kind === 'flat' && p.at('id') && (row.immediates.length === 0 || isIndex(p.ahead)))
      this.#repeatedLabel(block);
    if (row.part?.role === 'closer') return this.#closeBlock(block, keyword, row);
    block.added?.heads.push(instruction(p, this.#I, row));
    block.added?.bodies.push(this.#instrs);
    this.#spans?.push(keyword);
    this.#instrs = [];
  }

  #repeatedLabel(block: Block): void {
    const p = this.#p;
    const [repeated, { id }] = [p.id(), block.label];
    if (repeated !== undefined && repeated.text !== id?.text)
      p.fail(`mismatching label: expected ${id ? p.show(id) : 'none'}, found ${p.show(repeated)}`, repeated);
  }

  /** What stands in a folded `if` before its body. The label is not in scope there. */
  #condition({ mnemonic, label }: Operands, instr: BlockInstr): void {
    const p = this.#p;
    if (p.enter('then')) {
      this.#open.pop();
      this.#openBlock('folded', instr, mnemonic, label);
    } else if (rowNamed(p, p.head)) this.#instr(undefined);
    else p.unexpected('a folded instruction or (then ...)');
  }

  // #region folded
  /**
   * Takes a closing parenthesis, and gives the last one taken.
   *
   * @grammar Tfoldedinstr_
   */
  #closeFolded(innermost: Operands | Block): Token {
    const p = this.#p;
    if (innermost.kind === 'flat') p.unexpected('an instruction or `end`');
    let close = p.take();
    if (innermost.kind === 'operands') {
      this.#open.pop();
      this.#emit(innermost.instr, innermost.mnemonic);
    } else if (innermost.added !== undefined) {
      const part = partAfter(p, innermost, p.head);
      if (part === undefined) this.#closeBlock(innermost, (close = p.close()));
      else {
        p.take();
        this.#part(innermost, part);
        if (part.part?.role === 'closer') close = (p.close(), p.close());
      }
    } else if (awaitsElse(innermost) && p.head === 'else') {
      p.take();
      this.#openElse(innermost, p.take());
    } else {
      if (innermost.instr.op === 'if') close = p.close();
      this.#closeBlock(innermost, close);
    }
    return close;
  }
  // #endregion folded

  #openBlock(kind: Block['kind'], instr: BlockInstr, mnemonic: Token, label: Binder): void {
    this.#spans?.push(mnemonic);
    this.#I.labels.open(label);
    const added = addedRowOf(instr) && { heads: [instr], bodies: [] };
    this.#open.push({ kind, instr, label, outer: this.#instrs, thenBody: undefined, added });
    this.#instrs = [];
  }

  #openElse(block: Block, keyword: Token): void {
    this.#spans?.push(keyword);
    block.thenBody = this.#instrs;
    this.#instrs = [];
  }

  #closeBlock(block: Block, end: Token, closerRow?: Row): void {
    if (awaitsElse(block)) this.#openElse(block, end);
    const { instr, thenBody, added, outer } = block;
    const last = this.#instrs;
    this.#open.pop();
    this.#I.labels.close();
    this.#instrs = outer;
    const closer = closerRow && instruction(this.#p, this.#I, closerRow);
    this.#emit(
      added ? assembled(added.heads, [...added.bodies, last], closer) : withBodies(instr, thenBody, last),
      end,
    );
  }
}

function withBodies(instr: BlockInstr, thenBody: Expr | undefined, last: Expr): BlockInstr {
  const { blockType } = instr;
  if (instr.op === 'if') return { op: 'if', blockType, body: thenBody ?? [], elseBody: last };
  if (instr.op === 'try_table') return { op: 'try_table', blockType, catches: instr.catches, body: last };
  return { op: instr.op, blockType, body: last };
}

/** The row of `word`, if that is an arm or a closer that may come next in the block. */
function partAfter(p: Cursor, { added }: Block, word: string | undefined): Row | undefined {
  const row = added && rowNamed(p, word);
  return row?.part?.after.includes(added!.heads.at(-1)!.op) ? row : undefined;
}

const awaitsElse = (block: Block): boolean => block.instr.op === 'if' && block.thenBody === undefined;

/**
 * The instructions up to a closing parenthesis, or with `single` one folded instruction. `spans` gets
 * the place of each position.
 *
 * @grammar Texpr_
 */
export function expr(p: Cursor, I: IdContext, spans: Span[] | undefined, single = false): Expr {
  I.labels = new Labels();
  return new SequenceReader(p, I, spans).read(single);
}
