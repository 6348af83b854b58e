/**
 * A host's parser recurses on nested statements, so only so many blocks can become statements one inside
 * the other. This finds the rest.
 *
 * @module
 */
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockInstr, Expr } from '../../../syntax/instructions.js';

/** Enough for the `switch` of a large interpreter, and a small part of the host's stack. */
export const deepestNesting = 200;

interface Visit {
  readonly block: BlockInstr | undefined;
  readonly contents: Expr;
  next: number;
  /** How many levels of blocks it has been found to contain. */
  levels: number;
}

/** The blocks with `limit` or more levels of blocks inside them. Whatever is around one of them is one too. */
export function tallBlocks(body: Expr, limit: number): Set<BlockInstr> {
  const tall = new Set<BlockInstr>();
  const path: Visit[] = [{ block: undefined, contents: body, next: 0, levels: 0 }];
  for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
    const instr = visit.contents[visit.next++];
    if (instr === undefined) {
      path.pop();
      if (visit.block !== undefined && visit.levels >= limit) tall.add(visit.block);
      const outer = path.at(-1);
      if (outer !== undefined) outer.levels = Math.max(outer.levels, visit.levels + 1);
    } else if (isBlockInstr(instr)) {
      const contents = instr.op === 'if' ? instr.body.concat(instr.elseBody) : instr.body;
      path.push({ block: instr, contents, next: 0, levels: 0 });
    }
  }
  return tall;
}
