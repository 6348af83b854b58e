/**
 * Sequences of instructions, flat or folded.
 *
 * @module
 */
import { isBlockInstr } from '../../syntax/instructions.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import { walk } from '../../syntax/positions.js';
import { printHint } from '../branch-hints.js';
import { arityOf, arityOfType } from './arity.js';
import { instruction } from './instructions.js';
import { annotated, group, onNewLine, word } from './layout.js';
import type { Form } from './layout.js';
import { binderOf } from './scope.js';
import type { ModuleScope } from './scope.js';

/** Spells an instruction, and then enters it if it is a block: its own label is not in scope in its head. */
function head(S: ModuleScope, instr: Instr): string {
  if (!isBlockInstr(instr)) return instruction(S, instr);
  const text = instruction(S, instr, binderOf(S.nextLabel));
  S.openBlock();
  return text;
}

function hinted(S: ModuleScope, form: Form, position: number): Form {
  const likely = S.hints?.get(position);
  return likely === undefined ? form : annotated(form, printHint(likely));
}

/** One instruction to a line, as the binary format orders them. */
export function flat(S: ModuleScope, expr: Expr): Form[] {
  const lines: Form[] = [];
  let depth = 0;
  walk(expr, {
    instr: (instr, position) =>
      lines.push(hinted(S, word(head(S, instr), isBlockInstr(instr) ? depth++ : depth), position)),
    else: (block) => block.op === 'if' && block.elseBody.length > 0 && lines.push(word('else', depth - 1)),
    end(block) {
      if (block === undefined) return;
      S.closeBlock();
      lines.push(word('end', --depth));
    },
  });
  return lines;
}

/** The folded instructions of one body so far, with how many values each leaves. */
type Body = { readonly form: Form; readonly leaves: number }[];

// #region operands
/** Removes the instructions at the end of a body that give up to `count` operands. */
function operands(body: Body, count: number): Form[] {
  let first = body.length;
  for (let left = count; first > 0; first--) {
    const { leaves } = body[first - 1]!;
    if (leaves < 1 || leaves > left) break;
    left -= leaves;
  }
  return body.splice(first).map(({ form }) => form);
}
// #endregion operands

interface OpenBlock {
  readonly head: string;
  readonly position: number;
  /** The condition of an `if`, and then its first body. */
  readonly parts: Form[];
  readonly leaves: number;
  /** How many values a branch to it takes along. */
  readonly carried: number;
  readonly outer: Body;
}

/**
 * Operands inside the instruction that takes them. `results` is how many values the expression gives;
 * with `lines`, each member of a body begins a line.
 */
export function folded(S: ModuleScope, expr: Expr, results = 1, lines = false): Form[] {
  const open: OpenBlock[] = [];
  let body: Body = [];
  const finishBody = (next: Body): Form[] => {
    const forms = body.map(({ form }) => (lines ? onNewLine(form) : form));
    body = next;
    return forms;
  };
  const carried = (l: number): number => open[open.length - 1 - l]?.carried ?? results;
  walk(expr, {
    instr(instr, position) {
      if (!isBlockInstr(instr)) {
        const [takes, leaves] = arityOf(S, instr, carried, results);
        const form = hinted(S, group(head(S, instr), operands(body, takes)), position);
        return body.push({ form, leaves });
      }
      const [takes, leaves] = arityOfType(S, instr.blockType);
      const parts = instr.op === 'if' ? operands(body, takes + 1) : [];
      open.push({
        head: head(S, instr),
        position,
        parts,
        leaves,
        carried: instr.op === 'loop' ? takes : leaves,
        outer: body,
      });
      return (body = []);
    },
    else: () => open.at(-1)?.parts.push(group('then', finishBody([]))),
    end(instr) {
      const block = open.pop();
      if (block === undefined) return;
      S.closeBlock();
      const last = finishBody(block.outer);
      if (instr?.op === 'if' && last.length > 0) block.parts.push(group('else', last));
      const form = group(block.head, instr?.op === 'if' ? block.parts : last);
      body.push({ form: hinted(S, form, block.position), leaves: block.leaves });
    },
  });
  return finishBody([]);
}
