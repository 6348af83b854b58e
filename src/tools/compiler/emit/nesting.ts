/**
 * A host's parser recurses on nested statements, so only so many blocks can become statements one inside
 * the other. This finds the rest.
 *
 * @module
 */
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockInstr, Expr } from '../../../syntax/instructions.js';
import { walk } from '../../../syntax/positions.js';

/** Enough for the `switch` of a large interpreter, and a small part of the host's stack. */
export const deepestNesting = 200;

/** The blocks with `limit` or more levels of blocks inside them. Whatever is around one of them is one too. */
export function tallBlocks(body: Expr, limit: number): Set<BlockInstr> {
  const tall = new Set<BlockInstr>();
  /** For the body and each block that is open, how many levels of blocks it has been found to contain. */
  const open = [0];
  walk(body, {
    instr: (instr) => isBlockInstr(instr) && open.push(0),
    end(block) {
      if (block === undefined) return;
      const levels = open.pop()!;
      if (levels >= limit) tall.add(block);
      open.push(Math.max(open.pop()!, levels + 1));
    },
  });
  return tall;
}
