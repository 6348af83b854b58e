/**
 * Shrinks code whose blocks lie deep inside each other, as a compiler writes a large `switch`. Going down one block
 * at a time would take a try for each, so this works at all depths at once.
 *
 * @module
 */
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { Expr } from '../../../syntax/instructions.js';
import { walk } from '../../../syntax/positions.js';
import { editCode, relabelled } from '../sequences.js';
import type { Signatures } from './arity.js';
import { statements } from './code.js';
import type { CodePass } from './code.js';
import { changeMost, range } from './search.js';
import type { Place, Search } from './search.js';

/** Code that is no deeper is quicker done from the outside in. */
const shallow = 24;

function depthOf(expr: Expr): number {
  let [depth, most] = [0, 0];
  walk(expr, {
    instr: (instr) => isBlockInstr(instr) && (most = Math.max(most, ++depth)),
    end: () => depth--,
  });
  return most;
}

/** Takes out statements that hold no other statement of their own depth: all but `block` and `loop`. */
function fewerStatements(expr: Expr, place: Place<Expr>, types: Signatures): Search<Expr> {
  let count = 0;
  const without = (gone: ReadonlySet<number>): Expr => {
    count = 0;
    const stays = (part: Expr, isResult: boolean): boolean =>
      isResult || part.some(({ op }) => op === 'block' || op === 'loop') || !gone.has(count++);
    return editCode(expr, {
      sequence(instrs, block) {
        const leaves = block === undefined || types.block(block.blockType).results.length > 0;
        return statements(instrs, types)
          .filter((part, i, { length }) => stays(part, leaves && i === length - 1))
          .flat();
      },
    });
  };
  without(new Set());
  return changeMost(expr, range(count), without, place);
}

/** Takes out blocks and keeps what they hold. A branch to one of them goes to the next one out. */
function fewerBlocks(expr: Expr, place: Place<Expr>): Search<Expr> {
  const blocks: number[] = [];
  walk(expr, { instr: ({ op }, position) => (op === 'block' || op === 'loop') && blocks.push(position) });
  const without = (gone: ReadonlySet<number>): Expr => {
    /** For each depth, how many of the blocks down to it stay. */
    const staying = [0];
    return editCode(expr, {
      instr(instr, position, { length }) {
        if (isBlockInstr(instr)) staying[length + 1] = staying[length]! + (gone.has(position) ? 0 : 1);
        return relabelled(instr, (label) => staying[length]! - (staying[length - label] ?? length - label));
      },
      block: (block, position) => (gone.has(position) ? block.body : undefined),
    });
  };
  return changeMost(expr, blocks, without, place);
}

export const flattenCode: CodePass = function* (given, _, place, types) {
  if (depthOf(given) <= shallow) return given;
  return yield* fewerBlocks(yield* fewerStatements(given, place, types), place);
};
