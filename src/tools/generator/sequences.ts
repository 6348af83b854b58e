/**
 * Measures and rebuilds code without recursion, since a real module may nest its blocks thousands deep.
 *
 * @module
 */
import { bodiesOf, mapBodies, mapParts } from '../../syntax/blocks.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { BlockInstr, Expr, Instr } from '../../syntax/instructions.js';
import { walk } from '../../syntax/positions.js';

/** The sequences inside an instruction: its arms. */
export function armsOf(instr: Instr): readonly Expr[] {
  return isBlockInstr(instr) ? bodiesOf(instr) : [];
}

export function withArm(block: BlockInstr, arm: number, instrs: Expr): BlockInstr {
  if (armsOf(block)[arm] === instrs) return block;
  return mapBodies(block, (body, k) => (k === arm ? instrs : body));
}

/** The instructions in a sequence, those inside its blocks included. */
export function weigh(instrs: Expr): number {
  let n = 0;
  for (const pending = [instrs]; pending.length > 0;) {
    const next = pending.pop()!;
    n += next.length;
    for (const instr of next) if (isBlockInstr(instr)) pending.push(...armsOf(instr));
  }
  return n;
}

/** Each answers nothing to leave a thing as it is. `around` has the positions of the enclosing blocks, innermost last. */
export interface CodeEditor {
  /** A block comes here before its arms do, and has to stay a block with those arms. */
  instr?(instr: Instr, position: number, around: readonly number[]): Instr | Expr | undefined;
  /** An arm of a block, or the whole expression, once its instructions are edited. */
  sequence?(instrs: Expr, block: BlockInstr | undefined, arm: number): Expr | undefined;
  /** A block, once its arms are edited. */
  block?(block: BlockInstr, position: number): Instr | Expr | undefined;
}

export function editCode(expr: Expr, editor: CodeEditor): Expr {
  const around: number[] = [];
  const open: { block: BlockInstr; arm: number; before: Instr[] }[] = [];
  let instrs: Instr[] = [];
  const add = (edited: Instr | Expr): void => {
    if ('op' in edited) instrs.push(edited);
    else for (const each of edited) instrs.push(each);
  };
  const endArm = (): void => {
    const level = open.at(-1)!;
    level.block = withArm(
      level.block,
      level.arm,
      editor.sequence?.(instrs, level.block, level.arm) ?? instrs,
    );
    level.arm++;
    instrs = [];
  };
  walk(expr, {
    instr(instr, position) {
      const edited = editor.instr?.(instr, position, around) ?? instr;
      if (!isBlockInstr(instr)) return add(edited);
      open.push({ block: 'op' in edited && isBlockInstr(edited) ? edited : instr, arm: 0, before: instrs });
      around.push(position);
      instrs = [];
    },
    else: endArm,
    end(ended) {
      if (ended === undefined) return;
      endArm();
      const { block, before } = open.pop()!;
      const position = around.pop()!;
      instrs = before;
      add(editor.block?.(block, position) ?? block);
    },
  });
  return editor.sequence?.(instrs, undefined, 0) ?? instrs;
}

/** The instruction with other labels. Those of a `try_table` count from outside it. */
export function relabelled(instr: Instr, moved: (label: number) => number): Instr {
  if (instr.op === 'br_table')
    return { ...instr, labels: instr.labels.map(moved), label: moved(instr.label) };
  if (instr.op === 'try_table')
    return { ...instr, catches: instr.catches.map((c) => ({ ...c, label: moved(c.label) })) };
  if (isBlockInstr(instr)) return mapParts(instr, (part) => relabelled(part, moved));
  return 'label' in instr ? { ...instr, label: moved(instr.label) } : instr;
}
