/**
 * Values and configurations in the standard's notation. An address is written `@3`.
 *
 * @module
 */
import type { Names } from '../syntax/modules.js';
import { optionsCheck } from '../syntax/options.js';
import { showIndex } from '../syntax/show.js';
import { showNum } from '../text/literals.js';
import { printInstr } from '../text/print.js';
import { printId } from '../text/strings.js';
import { isBlockInstr } from '../syntax/instructions.js';
import type { Catch } from '../syntax/instructions.js';
import type { AdminInstr } from './machine/code.js';
import type { Configuration, FrameState, NestedInstr } from './machine/configuration.js';
import { isPacked, isRef } from './runtime.js';
import type { AnyInst, FieldVal, FuncInst, Ref } from './runtime.js';

/** The name that a function has in its module, such as `$add`, if it has one. */
export function funcName(func: FuncInst): string | undefined {
  const name = func.module?.names?.funcs.get(func.index);
  return name === undefined ? undefined : printId(name);
}

/** Such as `mem @0`. */
export const showAddress = ({ kind, address }: AnyInst): string => `${kind} @${address}`;

/** Nothing of the host's own is called to show its value, since that could do anything. */
function showHostValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return value !== null && (typeof value === 'object' || typeof value === 'function')
    ? `<${typeof value}>`
    : String(value);
}

function showRef(ref: Ref): string {
  if (ref.type === 'ref.null') return ref.type;
  if (ref.type === 'ref.i31') return `${ref.type} ${(ref.value << 1) >> 1}`;
  if (ref.type === 'ref.host') return `${ref.type} ${showHostValue(ref.value)}`;
  if (ref.type === 'ref.extern') return `${ref.type} ${showVal(ref.ref)}`;
  return `${ref.type} ${(ref.type === 'ref.func' ? funcName(ref.addr) : undefined) ?? `@${ref.addr.address}`}`;
}

/** Such as `(i32.const -1)`, `(ref.struct @0)` or `ref.null`. */
export function showVal(val: FieldVal): string {
  if (isRef(val)) return val.type === 'ref.null' ? val.type : `(${showRef(val)})`;
  return isPacked(val) ? `(${val.type}.pack ${val.value})` : `(${val.type}.const ${showNum(val)})`;
}

/** Values one after another, the topmost last. */
export const showVals = (vals: readonly FieldVal[]): string => vals.map(showVal).join(' ');

/** One instruction; of a block, only its opening. `func` is the index of its function, for the names of locals. */
export function showAdminInstr(instr: AdminInstr, names?: Names, func?: number): string {
  if (instr.op === 'val') return showVal(instr.val);
  if (instr.op === 'trap') return instr.op;
  if (instr.op === 'end') return instr.of === 'top' ? 'the end' : `the end of a ${instr.of}`;
  if ((instr.op === 'call_ref' || instr.op === 'return_call_ref') && typeof instr.typeIdx === 'object') {
    // A defined type has an index only in the module that it comes from.
    const x = instr.typeIdx.kind === 'def' ? instr.typeIdx.typeIdx : undefined;
    return `${instr.op} ${x ?? 'dt'}`;
  }
  return printInstr(instr, names, func);
}

/** Such as `(catch $error 0)`. */
export const showCatch = (clause: Catch, names?: Names): string =>
  `(${clause.kind}${'tag' in clause ? ` ${showIndex(clause.tag, names?.tags)}` : ''} ${clause.label})`;

function showFrame({ func, locals }: FrameState): string {
  const vals = locals.map((val) => (val === undefined ? 'ε' : showVal(val)));
  const name = func === undefined ? [] : [funcName(func) ?? `func ${func.index}`];
  return `{${[...name, ...(vals.length > 0 ? [`locals ${vals.join(' ')}`] : [])].join(', ')}}`;
}

export interface ConfigurationStyle {
  /** How many of the innermost labels, handlers and frames are shown. */
  readonly depth?: number;
  /** How many instructions and values are shown on either side of the place in each sequence where work goes on. */
  readonly width?: number;
}

const checkStyle = /* @__PURE__ */ optionsCheck<ConfigurationStyle>({ depth: true, width: true });

type Enclosure = Extract<NestedInstr, { readonly instrs: unknown }>;
const isEnclosure = (instr: NestedInstr): instr is Enclosure => 'instrs' in instr;

function showPlain(instr: NestedInstr, { module, func }: FrameState): string {
  if (isEnclosure(instr)) return '…';
  const text = showAdminInstr(instr, module.names, func?.index);
  if (instr.op === 'val' || instr.op === 'trap') return text;
  return isBlockInstr(instr) ? `(${text} …)` : text.includes(' ') ? `(${text})` : text;
}

function showOpening(instr: Enclosure, frame: FrameState): string {
  const head = `(${instr.op}_${instr.arity}`;
  if (instr.op === 'frame') return `${head}${showFrame(instr.frame)}`;
  if (instr.op === 'handler' && instr.added)
    return `(${instr.added.name}_${instr.arity}{${instr.added.show(frame.module.names)}}`;
  if (instr.op === 'handler')
    return `${head}{${instr.catches.map((each) => showCatch(each, frame.module.names)).join(' ')}}`;
  return `${head}{${instr.continuation.map((each) => showPlain(each, frame)).join(' ') || 'ε'}}`;
}

/** `s; f; instr*` on one line. What lies too deep or too far along is left out as `…`. */
export function showConfiguration(configuration: Configuration, style: ConfigurationStyle = {}): string {
  const { depth = 12, width = 12 } = checkStyle('showConfiguration', style);
  const levels: { instrs: readonly NestedInstr[]; frame: FrameState; around?: Enclosure }[] = [configuration];
  for (let level = levels[0]!, inner; (inner = level.instrs.find(isEnclosure));) {
    level = { instrs: inner.instrs, frame: inner.op === 'frame' ? inner.frame : level.frame, around: inner };
    levels.push(level);
  }
  const hidden = Math.max(0, levels.length - 1 - depth);
  const shown = levels.slice(hidden).reduceRight((inside, { instrs, frame, around }, i) => {
    const work = instrs.findIndex(({ op }) => op !== 'val');
    const at = work < 0 ? instrs.length : work;
    const [from, to] = [Math.max(0, at - width), at + width + 1];
    const items = instrs
      .slice(from, to)
      .map((instr) => (isEnclosure(instr) ? inside : showPlain(instr, frame)));
    const text =
      [...(from > 0 ? ['…'] : []), ...items, ...(to < instrs.length ? ['…'] : [])].join(' ') || 'ε';
    return i === 0 || around === undefined ? text : `${showOpening(around, frame)} ${text})`;
  }, '');
  return `s; ${showFrame(configuration.frame)}; ${hidden > 0 ? `… ${shown} …` : shown}`;
}
