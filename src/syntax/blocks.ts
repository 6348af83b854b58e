/**
 * The bodies of a block, whether it is one of 3.0's or comes from an added row.
 *
 * An added block may have *arms* after its first body. An arm is made from a row of its own, as an instruction is,
 * and has a `body`. A *closer* stands in the place of `end`, and its immediates lie outside the block's label.
 *
 * @module
 */
import type { BlockInstr, Expr, Instr } from './instructions.js';

export type Arm = Instr & { readonly body: Expr };

/** What an added block has beside its type and its first body. */
export interface BlockParts {
  readonly arms: readonly Arm[];
  readonly closer?: Instr;
}

const noParts: BlockParts = { arms: [] };

export const partsOf = (block: BlockInstr): BlockParts =>
  // The type of instructions knows only the blocks of 3.0.
  'arms' in block ? (block as BlockInstr & BlockParts) : noParts;

/** The body after `k` others, if the block has so many. */
export function bodyAt(block: BlockInstr, k: number): Expr | undefined {
  if (k === 0) return block.body;
  if (block.op === 'if') return k === 1 ? block.elseBody : undefined;
  return partsOf(block).arms[k - 1]?.body;
}

export const bodiesOf = (block: BlockInstr): Expr[] =>
  block.op === 'if'
    ? [block.body, block.elseBody]
    : [block.body, ...partsOf(block).arms.map((arm) => arm.body)];

/** The block with each body replaced. */
export function mapBodies(block: BlockInstr, change: (body: Expr, k: number) => Expr): BlockInstr {
  const body = change(block.body, 0);
  if (block.op === 'if') return { ...block, body, elseBody: change(block.elseBody, 1) };
  const arms = partsOf(block).arms.map((arm, k) => ({ ...arm, body: change(arm.body, k + 1) }));
  return { ...block, body, ...('arms' in block && { arms }) };
}

/** An added block with the immediates of its arms and of its closer replaced. Any other stays as it is. */
export function mapParts(block: BlockInstr, change: (part: Instr) => Instr): BlockInstr {
  if (!('arms' in block)) return block;
  const { arms, closer } = partsOf(block);
  const parts = { arms: arms.map(change), ...(closer && { closer: change(closer) }) };
  return { ...block, ...parts };
}

/** An added block from its opening and its arms, each beside its body, and from its closer. */
export function assembled(heads: readonly Instr[], bodies: readonly Expr[], closer?: Instr): BlockInstr {
  const [block, ...arms] = heads.map((head, k) => ({ ...head, body: bodies[k]! }));
  const parts = { arms, ...(closer && { closer }) };
  // The first head is of a row that opens a block.
  return { ...(block as BlockInstr), ...parts };
}
