/**
 * Compares how a target ended each step with what the trial expects.
 *
 * @module
 */
import { isRef } from '../../../execution/runtime.js';
import type { Val } from '../../../execution/runtime.js';
import { showVal } from '../../../execution/show.js';
import type { TrapCode } from '../../../execution/traps.js';
import { pageSizeOf } from '../../../syntax/mem-fields.js';
import { pageSize } from '../../../syntax/types.js';
import type { Num, Vec } from '../../../syntax/values.js';
import { allowedPattern } from '../../oracle/choices/patterns.js';
import type { Answer } from '../../oracle/choices/patterns.js';
import { matches } from '../../script/patterns.js';
import { kindOfMismatch } from '../trial.js';
import type { MemoryStep, Mismatch, Step, Trial } from '../trial.js';
import type { Breakdown } from './conversation.js';
import type { TaskResult } from './jobs.js';
import type { Remark } from './target.js';

/** How a step ended. After `refused`, the target's state is no longer the trial's, unless it was only asked to show it. */
export interface StepResult<Value> {
  readonly end: TaskResult['end'] | 'refused';
  readonly message?: string | undefined;
  /** Of a trap. */
  readonly code?: string | undefined;
  readonly values?: readonly Value[];
  /** Elements of a table, or bytes of a memory. */
  readonly size?: number;
  /** Offsets in a memory, each with the bytes there. All the others are zero. */
  readonly stretches?: readonly (readonly [number, Buffer])[] | undefined;
}

/** How a target's values are compared and shown. */
export interface Sight<Value> {
  allows(answer: Answer, value: Value): boolean;
  show(value: Value): string;
}

/** A number or a vector to the bit, or a reference in words. */
export type Seen = Num | Vec | string;

/** All that some targets can say of a reference. */
export const notNull = 'not null';

export function see(val: Val): Seen {
  if (!isRef(val)) return val;
  if (val.type === 'ref.extern') return see(val.ref);
  if (val.type === 'ref.host') return `extern ${String(val.value)}`;
  return val.type === 'ref.i31' ? `i31 ${(val.value << 1) >> 1}` : val.type.slice('ref.'.length);
}

export const exactly: Sight<Seen> = {
  allows(answer, value) {
    const pattern = allowedPattern(answer);
    if (pattern === undefined) return true;
    if (typeof value !== 'string') return matches(pattern, value);
    return value === notNull
      ? isRef(answer.val) && answer.val.type !== 'ref.null'
      : value === see(answer.val);
  },
  show: (value) => (typeof value === 'string' ? value : showVal(value)),
};

type Difference = Pick<Mismatch, 'actual' | 'cell'>;

const zeros = Buffer.alloc(pageSize);

function memoryDifference(
  { inst: { bytes, type }, open }: MemoryStep,
  { size = 0, stretches = [] }: StepResult<unknown>,
): Difference | undefined {
  if (size !== bytes.length) return { actual: `${size / pageSizeOf(type)} pages` };
  const differs = (from: number, theirs: Buffer): Difference | undefined => {
    if (theirs.equals(bytes.subarray(from, from + theirs.length))) return undefined;
    const isOpen = (cell: number): boolean =>
      open.some(({ offset, length }) => offset <= cell && cell < offset + length);
    for (let k = 0; k < theirs.length; k++)
      if (theirs[k] !== bytes[from + k] && !isOpen(from + k))
        return { actual: `the byte at ${from + k} is ${theirs[k]}`, cell: from + k };
    return undefined;
  };
  let at = 0;
  for (const [offset, theirs] of [...stretches, [size, Buffer.alloc(0)] as const]) {
    for (; at < offset; at = Math.min(offset, at + pageSize)) {
      const difference = differs(at, zeros.subarray(0, offset - at));
      if (difference !== undefined) return difference;
    }
    const difference = differs(offset, theirs);
    if (difference !== undefined) return difference;
    at += theirs.length;
  }
  return undefined;
}

function difference<Value>(
  step: Step,
  result: StepResult<Value>,
  sight: Sight<Value>,
): Difference | undefined {
  const { end, message, values = [], size } = result;
  const shown = (): string[] => values.map(sight.show);
  const firstWrong = (answers: readonly Answer[]): number =>
    answers.findIndex((answer, i) => i >= values.length || !sight.allows(answer, values[i]!));
  const expected = 'expected' in step ? step.expected.kind : 'read';
  // The standard's core does not say what a trap looks like, so any error will do.
  if (end !== expected && !(expected === 'trapped' && end === 'error'))
    return { actual: message ?? [end, ...shown()].join(' ') };
  if (step.kind === 'memory') return memoryDifference(step, result);
  if (step.kind === 'table') {
    if (size !== step.elements.length) return { actual: `${size} elements` };
    const cell = firstWrong(step.elements);
    return cell < 0 ? undefined : { actual: `element ${cell} is ${shown()[cell] ?? 'missing'}`, cell };
  }
  const answers =
    step.kind === 'global' ? [step.value] : step.expected.kind === 'returned' ? step.expected.results : [];
  if (firstWrong(answers) < 0 && values.length === answers.length) return undefined;
  return { actual: shown().join(' ') || 'no value' };
}

/** An engine need not tell apart all that the codes do. */
const isCodeFor = (code: string, ours: TrapCode): boolean =>
  code === ours ||
  code === 'other' ||
  (code === 'null-reference' && ours.startsWith('null-')) ||
  (code === 'table-out-of-bounds' && ours === 'undefined-element');

/** Hears how the steps of a trial end, in order, up to the first after which nothing can be compared. */
export class Judge {
  readonly trial: Trial;
  readonly remarks: Remark[] = [];
  mismatch: Mismatch | undefined = undefined;
  /** What the target said, if it rightly gave up. */
  exhausted: string | undefined = undefined;
  #heard = 0;
  #over = false;

  constructor(trial: Trial) {
    this.trial = trial;
  }

  /** The step to hear of next, if any. */
  get next(): Step | undefined {
    return this.#over ? undefined : this.trial.steps[this.#heard];
  }

  hear<Value>(result: StepResult<Value>, sight: Sight<Value>): void {
    const { next: step } = this;
    if (step === undefined) return;
    const { end, message = '', code } = result;
    const expected = 'expected' in step ? step.expected : undefined;
    if (end === 'exhausted') this.exhausted = message;
    else if (end === 'refused') this.remarks.push({ kind: 'refused', actual: message });
    else {
      const found = difference(step, result, sight);
      this.mismatch = found && { kind: kindOfMismatch(step, end), step: this.#heard, ...found };
      if (expected?.kind === 'trapped' && code !== undefined && !isCodeFor(code, expected.code))
        this.remarks.push({ kind: 'trapCode', actual: `${code} for ${expected.code}` });
    }
    this.#over =
      this.mismatch !== undefined || end === 'exhausted' || (end === 'refused' && expected !== undefined);
    this.#heard++;
  }

  /** The mismatch of a target that broke down before it told of the next step. */
  brokenBy({ kind, actual }: Breakdown): Mismatch | undefined {
    const { length } = this.trial.steps;
    return length === 0 ? undefined : { kind, actual, step: Math.min(this.#heard, length - 1) };
  }
}
