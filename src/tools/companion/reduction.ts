/**
 * A step as an instance of its rule: both sides of the reduction, and its premises, with this step's values put in. They are
 * read off the machine before and after the step, so they serve any rule, amended or added.
 *
 * @module
 */
import type { AdminInstr, Code } from '../../execution/machine/code.js';
import type { Machine } from '../../execution/machine/machine.js';
import { box } from '../../execution/machine/stack.js';
import type { Control, Unboxed } from '../../execution/machine/stack.js';
import type { Observer } from '../../execution/observer.js';
import type { Val } from '../../execution/runtime.js';
import { showCatch } from '../../execution/show.js';
import { expand, expandFunc } from '../../syntax/defined-types.js';
import { rowArity } from '../../syntax/instruction-table.js';
import { premisesOf } from './premises.js';
import type { Premise } from './premises.js';
import { MOST_ITEMS, showCode, showFunc, showSome } from './steps.js';
import { noteResult, operandReading, showShaped } from './vectors.js';

export interface Reduced {
  readonly rule: string;
  /** Such as `(i32.const 1) (i32.const 2) i32.add`. */
  readonly left: string;
  readonly right: string;
  readonly premises: readonly Premise[];
}

/** As much of the machine as one step can concern. */
interface Moment {
  readonly control: Control;
  readonly code: Code;
  readonly height: number;
  /** The topmost operands. */
  readonly top: readonly Unboxed[];
}

const momentOf = ({ control, code, height, operands }: Machine): Moment => ({
  control,
  code,
  height,
  top: operands.slice(Math.max(0, height - MOST_ITEMS), height),
});

const slotAt = ({ top, height }: Moment, at: number): Unboxed | undefined => top[at - height + top.length];

const valsOf = ({ top, height }: Moment, from: number, to = height): Val[] =>
  top.slice(Math.max(0, from - height + top.length), Math.max(0, to - height + top.length)).map(box);

/** How many operands the rules for an instruction have on their left. */
function taken({ code: { instr, module }, top }: Moment): number {
  const callee = top.at(-1);
  if (instr.op === 'val' || instr.op === 'trap' || instr.op === 'end' || instr.op.endsWith('call_indirect'))
    return 0;
  if (instr.op === 'array.new_fixed') return instr.count;
  if (instr.op === 'throw') return expandFunc(module.tags[instr.tag]?.type)?.params.length ?? 0;
  if (instr.op === 'call_ref' && typeof callee === 'object' && callee.type === 'ref.func')
    return 1 + (expandFunc(callee.addr.type)?.params.length ?? 0);
  const type = instr.op === 'struct.new' ? module.types[instr.typeIdx] : undefined;
  const comp = type && expand(type);
  return comp?.kind === 'struct' ? comp.fields.length : rowArity(instr)[0];
}

function showInstr(code: Code): string {
  const { instr } = code;
  if (instr.op === 'val') return showShaped(instr.val);
  const text = showCode(code);
  return 'body' in instr ? `(${text} …)` : text.includes(' ') ? `(${text})` : text;
}

function showOpening({ kind, scope, frame }: Control, isNew: boolean): string {
  const head = `(${scope.added?.name ?? kind}_${scope.branch.length}`;
  if (scope.added) return `${head}{${scope.added.show(frame.module.names) || 'ε'}}`;
  if (kind === 'handler')
    return `${head}{${showSome(scope.catches, (each) => showCatch(each, frame.module.names)) || 'ε'}}`;
  if (kind !== 'frame') return `${head}{${scope.continuation ? showInstr(scope.continuation) : 'ε'}}`;
  const locals =
    isNew && showSome(frame.locals, (slot) => (slot === undefined ? 'ε' : showShaped(box(slot))));
  return `${head}{${frame.func ? showFunc(frame.func) : ''}${locals ? `, locals ${locals}` : ''}}`;
}

/** The controls of a moment that lie inside `common`, the innermost first. */
function controlsInside({ control }: Moment, common: Control): Control[] {
  const inside: Control[] = [];
  for (let at = control; at !== common && at.outer; at = at.outer) inside.push(at);
  return inside;
}

function commonControl(a: Control, b: Control): Control {
  while (a !== b && a.outer && b.outer) [a, b] = a.depth > b.depth ? [a.outer, b] : [a, b.outer];
  return a.outer ? b : a;
}

/** Shows the instructions from `first` up to `stop`, or to the end of their sequence. */
function showCodes(first: Code, stop: Code | undefined, most: number): string[] {
  const shown: string[] = [];
  for (let code = first; code !== stop && code.instr.op !== 'end'; code = code.next) {
    if (shown.length === most) return [...shown, '…'];
    shown.push(showInstr(code));
  }
  return shown;
}

/** What the rule leaves alone: the control around it, the operands below `from`, and the instructions from `stop` on. */
interface Surroundings {
  readonly common: Control;
  readonly from: number;
  readonly stop: Code | undefined;
}

/** `reader` is the instruction that is about to take the operands, which makes this the left-hand side. */
function showSide(moment: Moment, { common, from, stop }: Surroundings, reader?: AdminInstr): string {
  const first = moment.height - (reader ? taken(moment) : 0);
  function operands(base: number, height: number): string[] {
    const vals = valsOf(moment, base, height);
    const k = height - vals.length - first;
    const shown = vals.map((val, i) =>
      showShaped(val, reader && k + i >= 0 ? operandReading(reader, k + i) : undefined),
    );
    return vals.length < height - base ? ['…', ...shown] : shown;
  }
  let [inner, code, height] = [[] as string[], moment.code, moment.height];
  for (const control of controlsInside(moment, common)) {
    const contents = [
      ...operands(control.base, height),
      ...inner,
      ...showCodes(code, undefined, reader ? 1 : 2),
    ];
    inner = [`${showOpening(control, !reader)} ${contents.join(' ') || 'ε'})`];
    [code, height] = [control.rest, control.base];
  }
  return [...operands(from, height), ...inner, ...showCodes(code, stop, reader ? 3 : 16)].join(' ') || 'ε';
}

function surroundingsOf(rule: string, before: Moment, after: Moment): Surroundings {
  const common = commonControl(before.control, after.control);
  const [left, entered] = [controlsInside(before, common).at(-1), controlsInside(after, common).at(-1)];
  if (left) return { common, from: left.base, stop: left.rest };
  // These rules drop all that is around the instruction.
  if (rule.endsWith('-instrs')) return { common, from: common.base, stop: undefined };
  const from = Math.min(before.height - taken(before), entered?.base ?? after.height);
  return { common, from: Math.max(from, common.base), stop: before.code.next };
}

/** An observer that can show the latest step. */
export class ReductionRecorder implements Observer {
  /** The latest step that reduced something to `trap`. */
  trapped: Reduced | undefined;
  #before: Moment | undefined;
  #latest: readonly [rule: string, before: Moment, after: Moment] | undefined;

  beforeStep(m: Machine): void {
    this.#before = momentOf(m);
  }

  step(rule: string, m: Machine, { instr }: Code): void {
    const [before, after] = [this.#before!, momentOf(m)];
    this.#latest = [rule, before, after];
    noteResult(instr, after.top.at(-1), slotAt(before, after.height - 1));
    if (this.hasJustTrapped) this.trapped = this.latest;
  }

  get hasJustTrapped(): boolean {
    const [, before, after] = this.#latest ?? [];
    return after?.code.instr.op === 'trap' && before?.code.instr.op !== 'trap';
  }

  /** To be asked before the next step, since the premises are about the store. */
  get latest(): Reduced | undefined {
    if (this.#latest === undefined) return undefined;
    const [rule, before, after] = this.#latest;
    const around = surroundingsOf(rule, before, after);
    const { code, control } = before;
    const operands = valsOf(before, Math.max(control.base, before.height - taken(before)));
    return {
      rule,
      left: showSide(before, around, code.instr),
      right: showSide(after, around),
      premises: premisesOf({ rule, code, control, operands, results: valsOf(after, around.from) }),
    };
  }
}
