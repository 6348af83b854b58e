/**
 * Sequences of instructions, flat or folded.
 *
 * @module
 */
import { arityOf } from '../../syntax/arity.js';
import type { ArityContext } from '../../syntax/arity.js';
import { partsOf } from '../../syntax/blocks.js';
import { addedRowOf } from '../../syntax/instruction-table.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { BlockInstr, BlockType, Expr, Instr } from '../../syntax/instructions.js';
import { walk } from '../../syntax/positions.js';
import { printHint } from '../branch-hints.js';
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
    else(block, _, k) {
      if (block.op !== 'if') lines.push(word(instruction(S, partsOf(block).arms[k - 1]!), depth - 1));
      else if (block.elseBody.length > 0) lines.push(word('else', depth - 1));
    },
    end(block) {
      if (block === undefined) return;
      S.closeBlock();
      const { closer } = partsOf(block);
      lines.push(word(closer ? instruction(S, closer) : 'end', --depth));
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

function typeUsedBy(S: ModuleScope, instr: Instr): BlockType | undefined {
  if (isBlockInstr(instr)) return instr.blockType;
  if (instr.op === 'call' || instr.op === 'return_call') return S.typeOf.func[instr.func];
  if (instr.op === 'throw') return S.typeOf.tag[instr.tag];
  return instr.op.includes('call_') && 'typeIdx' in instr ? Number(instr.typeIdx) : undefined;
}

/** What the group begins with that holds a body after `k` others, unless it is an `else`. */
const bodyKeyword = (S: ModuleScope, block: BlockInstr, k: number): string =>
  k === 0 ? (addedRowOf(block)?.firstBody ?? 'then') : instruction(S, partsOf(block).arms[k - 1]!);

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
  const context: ArityContext = {
    comp: (x) => S.subtype(x)?.comp,
    typeOf: (instr) => S.signature(typeUsedBy(S, instr)),
    carried: (l = open.length) => open[open.length - 1 - l]?.carried ?? results,
  };
  walk(expr, {
    instr(instr, position) {
      const [takes, leaves] = arityOf(instr, context);
      if (!isBlockInstr(instr)) {
        const form = hinted(S, group(head(S, instr), operands(body, takes)), position);
        return body.push({ form, leaves });
      }
      // wabt reads only the condition inside an `if`.
      const parts = instr.op === 'if' ? operands(body, S.portable ? 1 : takes) : [];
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
    else: (block, _, k) => open.at(-1)?.parts.push(group(bodyKeyword(S, block, k - 1), finishBody([]))),
    end(instr) {
      const block = open.pop();
      if (block === undefined || instr === undefined) return;
      S.closeBlock();
      const last = finishBody(block.outer);
      const [{ arms, closer }, isAdded] = [partsOf(instr), addedRowOf(instr) !== undefined];
      if (instr.op === 'if' && last.length > 0) block.parts.push(group('else', last));
      if (isAdded) block.parts.push(group(bodyKeyword(S, instr, arms.length), last));
      if (closer) block.parts.push(group(instruction(S, closer)));
      const form = group(block.head, instr.op === 'if' || isAdded ? block.parts : last);
      body.push({ form: hinted(S, form, block.position), leaves: block.leaves });
    },
  });
  return finishBody([]);
}
