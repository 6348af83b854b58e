/**
 * Near misses in dead code. After an instruction that ends a block, the stack yields whatever operands are asked of it,
 * and validators tend to have a second path for that, on which they skip checks. Each module here has one function:
 *
 *     (block (result L) (block (result R)  ENDER  OPERANDS  SUBJECT) unreachable) unreachable
 *
 * Both instructions are drawn from the rows of the table, and all that is known of them is what their typing rules say.
 * The subject has none of its operands, or only the topmost. It may branch to `L` or out of the function, and `R` takes
 * its results.
 *
 * @module
 */
import { assembled } from '../../syntax/blocks.js';
import { addedRowOf } from '../../syntax/instruction-table.js';
import type { Row } from '../../syntax/instruction-table.js';
import type { Catch, Instr } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import { isRefType } from '../../syntax/types.js';
import type { ResultType, ValType } from '../../syntax/types.js';
import { standardValidationRules } from '../../validation/book.js';
import type { Typing } from '../../validation/instructions/typing.js';
import type { Body } from './build/body.js';
import { ProgramConfig } from './build/config.js';
import { someType } from './build/definitions.js';
import { Rank } from './build/entities.js';
import type { InstructionSet } from './build/instruction-set.js';
import { contextOf, draw, draws, typeIn } from './build/instructions/added.js';
import type { Draws } from './build/instructions/added.js';
import { addedMakers, make } from './build/instructions/makers.js';
import { ModuleBuilder } from './build/module.js';
import type { MutationSpec } from './build/mutations.js';
import { finish } from './build/program.js';
import { Types } from './build/types.js';
import { makeMistyped } from './build/values.js';
import { defaultOptions } from './generate.js';
import { Random } from './random.js';

/** How often immediates are drawn before an instruction is given up. */
const attempts = 12;

/** The label of `L`, or now and then that of the function. */
const someLabel = ({ random }: Body): number => (random.chance(0.75) ? 1 : 2);

function someCatch(b: Body): Catch {
  const kind = b.random.pick(['catch', 'catch_ref', 'catch_all', 'catch_all_ref'] as const);
  const label = someLabel(b);
  return kind === 'catch' || kind === 'catch_ref' ? { kind, tag: b.m.someTag(), label } : { kind, label };
}

// prettier-ignore
const immediates: Draws = {
  ...draws,
  typeidx({ config, random, types }, { mnemonic, fixed }, t) {
    const likely = (['struct', 'array'] as const).find((kind) => mnemonic.startsWith(kind)) ?? 'func';
    const kind = !config.has('gc') ? 'func' : random.chance(0.8) ? likely : random.pick(['struct', 'array', 'func'] as const);
    if (t === undefined || kind === 'func' || (isRefType(t) && !t.nullable)) return someType(types, kind);
    const element = { mutable: random.chance(0.8), type: fixed.sx ? random.pick(['i8', 'i16'] as const) : t };
    return types.plainly(kind === 'array' ? { kind, element } : { kind, fields: [element, element] });
  },
  tableidx: (b, row, t) => (b.config.has('reference-types') ? draws.tableidx!(b, row, t) : b.m.someTable()),
  labelidx: someLabel,
  labels: (b) => b.random.list(0, 2, () => someLabel(b)),
  catches: (b) => b.random.list(0, 2, () => someCatch(b)),
  valtypes: ({ random, types }, _, t) => (random.chance(0.8) ? [t ?? types.someValue()] : random.list(0, 2, () => types.someValue())),
  reftype: ({ types }, { variant }) => ({ ...types.someRef(), nullable: variant }),
  blocktype: (b) => b.blockType(b.config.has('multi-value') ? b.types.someResults() : [], b.types.someResults()),
  cast(b, _, t) {
    const source = t !== undefined && isRefType(t) ? t : b.types.someRef();
    return { label: someLabel(b), source, target: b.random.chance(0.8) ? b.types.narrower(source) : b.types.someRef() };
  },
};

const isDrawable = (row: Row): boolean => row.immediates.every(({ kind }) => kind in immediates);
const isBlock = (row: Row): boolean => row.immediates.some(({ kind }) => kind === 'blocktype');
/** Whether a type is one that only a missing operand can give. */
export const hasBottom = (t: ValType): boolean => (isRefType(t) ? t.heap : t) === 'bot';
const topmost = (ts: ResultType, count: number): ResultType => ts.slice(Math.max(0, ts.length - count));

/** An instruction with what its rule was shown: `present` operands, all of the type `operand`. */
interface Drawn {
  readonly row: Row;
  readonly instr: Instr;
  readonly operand: ValType;
  readonly present: number;
}

interface Typed extends Drawn {
  readonly typing: Typing;
}

function drawInstr(b: Body, row: Row, t: ValType): Instr {
  const instr = draw(b, row, b.random.chance(0.8) ? t : undefined, immediates);
  return isBlock(row) ? withBodies(instr, [{ op: 'unreachable' }]) : instr;
}

const withBodies = (instr: Instr, body: Instr[]): Instr =>
  addedRowOf(instr)
    ? assembled([instr], [body])
    : Object.assign({ ...instr }, instr.op === 'if' ? { body, elseBody: body } : { body });

const typingOf = (b: Body, { instr, operand, present }: Drawn): Typing | undefined =>
  typeIn(contextOf(b, b.config.instructionSet.book ?? standardValidationRules), instr, operand, present);

/** Draws the types of `L`. Many rules want a label to end in what they work on, which is `t`. */
function drawLabel(b: Body, t: ValType): void {
  const ts = b.types.someResults();
  b.labels[1] = ts.length > 0 && b.random.chance(0.7) ? ts.with(-1, t) : ts;
}

/** An instruction that its rule accepts, and whose present operands can be made. */
function drawTyped(b: Body, row: Row, present: number, relabel: boolean): Typed | undefined {
  for (let n = 0; n < attempts; n++) {
    const operand = b.types.someValue();
    if (relabel) drawLabel(b, operand);
    const drawn = { row, instr: drawInstr(b, row, operand), operand, present };
    const typing = typingOf(b, drawn);
    if (typing && !topmost(typing.params, present).some(hasBottom)) return { ...drawn, typing };
  }
  return undefined;
}

/** A module with one function, whose labels are as its subject will see them while `write` makes its code. */
function inFunction(config: ProgramConfig, write: (b: Body) => void): ModuleBuilder {
  const m = new ModuleBuilder(new Types(config), true, make, addedMakers(config));
  const results = m.types.someResults();
  m.addFunc(m.types.signature([], results), Rank.outer, (b) => {
    b.budget = 0;
    b.labels.splice(0, 1, results, [], undefined);
    write(b);
  });
  return m;
}

const enders = new WeakMap<InstructionSet, readonly Row[]>();

/** The rows whose rule says that control does not pass on. They are found with choices of their own. */
function endersOf(instructionSet: InstructionSet): readonly Row[] {
  if (!enders.has(instructionSet)) {
    const random = new Random(0);
    const diverges = (row: Row): boolean => {
      let typed: Typed | undefined;
      for (let n = 0; n < attempts && !typed; n++) {
        const config = new ProgramConfig(random, defaultOptions, { size: 0, instructionSet });
        inFunction(config, (b) => (typed = drawTyped(b, row, 0, true)));
      }
      return typed?.typing.diverges === true;
    };
    const rows = [...instructionSet.rows.values()].flat();
    enders.set(
      instructionSet,
      rows.filter((row) => row.arity[1] === 0 && isDrawable(row) && diverges(row)),
    );
  }
  return enders.get(instructionSet)!;
}

/** Makes what follows dead. Some enders cannot be typed here, such as a tail call that finds no callee. */
function emitEnder(b: Body): void {
  const rows = endersOf(b.config.instructionSet);
  for (const row of b.random.shuffled(rows)) {
    const typed = drawTyped(b, row, Infinity, false);
    if (typed === undefined) continue;
    b.values(typed.typing.params);
    return b.emit(typed.instr);
  }
}

/** A near miss, as a change to a subject that is well typed. What it leaves out stays right. */
interface Miss {
  readonly instr?: Instr;
  /** Which of the present operands has a wrong type. */
  readonly mistyped?: number;
  readonly results?: ResultType;
}

export interface DeadCodeChange extends MutationSpec {
  /** The least number of operands that must be present. */
  readonly operands: number;
  /** Nothing, if this subject has no place for the change. `results` are types that its results match. */
  apply(b: Body, subject: Typed, results: ResultType): Miss | undefined;
}

/** Draws one immediate again, or the types of the label, until the rule refuses the instruction. */
function refusedImmediate(b: Body, subject: Typed): Miss | undefined {
  const { row, instr, operand } = subject;
  // A block's body is not dead with the code around it, so it has to yield its own results.
  if (isBlock(row) && b.random.chance(0.5)) return { instr: withBodies(instr, []) };
  const label = b.labels[1];
  for (let n = 0; n < attempts && row.immediates.length > 0; n++) {
    const other = drawInstr(b, row, b.random.chance(0.5) ? operand : b.types.someValue());
    const field = b.random.pick(Object.keys(other).filter((key) => !(key in row.fixed)));
    const relabel = /^(label|catches)/.test(field);
    const changed = relabel ? instr : Object.assign({ ...instr }, { [field]: Reflect.get(other, field) });
    b.labels[1] = relabel ? b.types.someResults() : label;
    if (typingOf(b, { ...subject, instr: changed }) === undefined) return { instr: changed };
  }
  return undefined;
}

function wrongResult({ random, types }: Body, { typing }: Typed, results: ResultType): Miss | undefined {
  if (results.length === 0) return undefined;
  const i = random.below(results.length);
  const t = typing.results[i]!;
  // A value of the bottom type matches every type, but it is still a value.
  if (t === 'bot' || random.chance(0.15)) return { results: results.slice(1) };
  return { results: results.with(i, hasBottom(t) ? types.somePlain() : types.notAbove(t)) };
}

// prettier-ignore
export const deadCodeChanges = {
  'result taken at another type in dead code': { kind: 'result', weight: 2.1, ops: 'any', operands: 0, apply: wrongResult },
  'another immediate in dead code': { kind: 'immediate', weight: 1.6, ops: 'any', operands: 0, apply: refusedImmediate },
  'operand of another type in dead code': {
    kind: 'operand', weight: 1.5, ops: 'any', operands: 1,
    apply: ({ random }, { typing: { params }, present }) =>
      params.length > 0 ? { mistyped: random.below(Math.min(present, params.length)) } : undefined,
  },
  // This one is valid, for the validator that asks too much.
  'operands left out in dead code': { kind: 'instruction', weight: 0.8, ops: 'any', operands: 0, apply: () => ({}) },
} as const satisfies Record<string, DeadCodeChange>;

/** Writes the function's code, and says whether the row had a place for the change. */
function writeFunction(b: Body, row: Row, change: DeadCodeChange): boolean {
  const { random, types } = b;
  const present = change.operands + random.pick([0, 0, 0, 0, 1, 1, 2, 3]);
  const subject = drawTyped(b, row, present, true);
  if (subject === undefined) return false;
  const results = subject.typing.results.map((t) =>
    !hasBottom(t) ? t : t === 'bot' ? types.someValue() : types.someRef(),
  );
  const miss = change.apply(b, subject, results);
  if (miss === undefined) return false;
  emitEnder(b);
  for (const [i, t] of topmost(subject.typing.params, present).entries())
    if (i === miss.mistyped) makeMistyped(b, types.notBelow(t), t);
    else b.value(t);
  b.emit(miss.instr ?? subject.instr);
  for (const ts of [miss.results ?? results, b.labels[1]!])
    b.code = [{ op: 'block', blockType: b.blockType([], ts), body: b.code }, { op: 'unreachable' }];
  return true;
}

/** The module in which this change is made to an instruction of the focus's kind, if it has a place for it. */
export function deadCodeModule(config: ProgramConfig, change: DeadCodeChange): Module | undefined {
  const row = config.random.pick(config.instructionSet.rows.get(config.focus ?? 'nop') ?? []);
  if (row === undefined || !isDrawable(row)) return undefined;
  let written = false;
  const m = inFunction(config, (b) => (written = writeFunction(b, row, change)));
  if (!written) return undefined;
  m.writePromised();
  return finish(m);
}
