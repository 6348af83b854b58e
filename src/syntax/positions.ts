/**
 * Places in a module, independent of any source text or bytes.
 *
 * The *positions* of an expression number it as it is written flat, from 0: every instruction, every
 * `end`, the `else` of every `if`, even an empty one, and every arm of an added block. The last is the `end` of the expression.
 *
 * @module
 */
import { bodyAt } from './blocks.js';
import { admitParts } from './heap.js';
import { isBlockInstr } from './instructions.js';
import type { BlockInstr, Expr, Instr } from './instructions.js';

/** A list of a module, or its start function. */
export type ModuleField =
  | 'types' | 'imports' | 'tags' | 'globals' | 'mems' | 'tables' | 'funcs' | 'datas' | 'elems' | 'start' | 'exports'; // prettier-ignore

/** A definition in a module, or an instruction in one. */
export interface Place {
  readonly field: ModuleField;
  /** Its place in that list, so imports are not counted. For `types` it is the type index. */
  readonly index: number;
  /** Which initialiser of an element segment; absent for its offset. */
  readonly item?: number;
  /** The position in the definition's expression; absent for the definition as a whole. */
  readonly position?: number;
}

/** A range of a source: bytes of a binary, UTF-16 units of a text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Leads from a module back to the source that it was read from or printed to. */
export type SourceMap = (place: Place) => Span | undefined;

export interface Visitor {
  /** An instruction; for a block, its opening. */
  instr?(instr: Instr, position: number): void;
  /** The start of a further body, after `k` others. */
  else?(block: BlockInstr, position: number, k: number): void;
  /** The end of a block, or of the whole expression. */
  end?(block: BlockInstr | undefined, position: number): void;
}

/** Visits every position of an expression in order, without recursion. */
export function walk(expr: Expr, visitor: Visitor): void {
  interface Level {
    readonly block: BlockInstr | undefined;
    instrs: Expr;
    next: number;
    bodies: number;
  }
  const outer: Level[] = [];
  let level: Level | undefined = { block: undefined, instrs: expr, next: 0, bodies: 1 };
  for (let position = 0; level !== undefined; position++) {
    const instr: Instr | undefined = level.instrs[level.next++];
    if (instr !== undefined) {
      admitParts(1);
      visitor.instr?.(instr, position);
      if (!isBlockInstr(instr)) continue;
      outer.push(level);
      level = { block: instr, instrs: instr.body, next: 0, bodies: 1 };
      continue;
    }
    const further: Expr | undefined = level.block && bodyAt(level.block, level.bodies);
    if (further !== undefined) {
      visitor.else?.(level.block!, position, level.bodies);
      level.bodies++;
      level.instrs = further;
      level.next = 0;
    } else {
      visitor.end?.(level.block, position);
      level = outer.pop();
    }
  }
}
