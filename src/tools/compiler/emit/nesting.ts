/**
 * What has to be known of a function's blocks before they are translated.
 *
 * @module
 */
import type { BlockInstr, Expr } from '../../../syntax/instructions.js';

/**
 * A host's parser recurses on nested statements, so only so many blocks can become statements one inside the other.
 * This is enough for the `switch` of a large interpreter, and a small part of the host's stack.
 */
export const deepestNesting = 200;

export interface Survey {
  /** The blocks with too many levels of blocks inside them. Whatever is around one of them is one too. */
  readonly tall: ReadonlySet<BlockInstr>;
  /** The loops that make no call, and whether the whole function makes none. */
  readonly leafLoops: ReadonlySet<BlockInstr>;
  readonly isLeaf: boolean;
}

/** The body, or a block that is open, with what it has been found to contain so far. */
interface Level {
  readonly block: BlockInstr | undefined;
  instrs: Expr;
  next: number;
  inElse: boolean;
  levels: number;
  calls: boolean;
}

const levelOf = (block: BlockInstr | undefined, instrs: Expr): Level => ({
  block, instrs, next: 0, inElse: false, levels: 0, calls: false,
}); // prettier-ignore

/** Goes on to the next block in the level, if there is one. */
function nextBlock(level: Level): BlockInstr | undefined {
  for (const { instrs } = level; level.next < instrs.length;) {
    const instr = instrs[level.next++]!;
    const { op } = instr;
    if (op === 'block' || op === 'loop' || op === 'if' || op === 'try_table') return instr;
    if (op === 'call' || op === 'call_indirect' || op === 'call_ref') level.calls = true;
  }
  return undefined;
}

/** A block is tall if it has `limit` or more levels inside it. */
export function survey(body: Expr, limit: number): Survey {
  const [tall, leafLoops] = [new Set<BlockInstr>(), new Set<BlockInstr>()];
  const open = [levelOf(undefined, body)];
  for (;;) {
    const level = open[open.length - 1]!;
    const inner = nextBlock(level);
    const { block } = level;
    if (inner !== undefined) open.push(levelOf(inner, inner.body));
    else if (block === undefined) return { tall, leafLoops, isLeaf: !level.calls };
    else if (block.op === 'if' && !level.inElse) {
      level.instrs = block.elseBody;
      level.next = 0;
      level.inElse = true;
    } else {
      open.pop();
      const outer = open[open.length - 1]!;
      if (level.levels >= limit) tall.add(block);
      if (block.op === 'loop' && !level.calls) leafLoops.add(block);
      outer.levels = Math.max(outer.levels, level.levels + 1);
      outer.calls ||= level.calls;
    }
  }
}
