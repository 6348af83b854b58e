/**
 * Turns a trial into a job for the driver, and compares what the driver saw with what the trial expects.
 *
 * @module
 */
import { encode } from '../../../binary/encode.js';
import { emptyModule } from '../../../syntax/modules.js';
import { pageSize } from '../../../syntax/types.js';
import { hostModule, hostName } from '../../generator/program.js';
import type { Argument, HostFunction } from '../../generator/program.js';
import { valueOf } from '../../generator/run.js';
import type { Answer } from '../../oracle/choices/patterns.js';
import { maySee, seen } from '../javascript.js';
import { kindOfMismatch } from '../trial.js';
import type { MemoryStep, Mismatch, Step, Trial } from '../trial.js';
import type { Job, TaskResult, Task } from './jobs.js';

const base64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
const spelled = (argument: Argument): string => seen(valueOf(argument));

/** A JavaScript function fits an import of any type. One that a module has imported and exported has that type only. */
function hostOf(hosts: readonly HostFunction[]): Job['host'] {
  const { types, exports } = hostModule(hosts);
  const imports = hosts.map((_, type) => ({
    module: hostName,
    name: String(type),
    type: { kind: 'func', type } as const,
  }));
  return {
    module: hostName,
    wasm: base64(encode({ ...emptyModule(), types, imports, exports })),
    returns: hosts.map(({ returns }) => returns.map((r) => (r.type === 'param' ? r.index : spelled(r)))),
  };
}

function taskOf(step: Step): Task {
  if (step.kind === 'module')
    return { op: 'module', module: step.name, wasm: base64(encode(step.module)), expect: step.expected.kind };
  if (step.kind === 'call') {
    const { module, name, args } = step.call;
    return {
      op: 'call',
      module,
      name,
      args: args.map(spelled),
      results: step.type.results.length,
      expect: step.expected.kind,
    };
  }
  const { module, name } = step;
  if (step.kind !== 'table') return { op: step.kind, module, name };
  return { op: 'table', module, name, wide: step.inst.type.addr === 'i64', size: step.elements.length };
}

export const jobOf = ({ hosts, steps }: Trial): Omit<Job, 'eager'> => ({
  ...(hosts.length > 0 && { host: hostOf(hosts) }),
  tasks: steps.map(taskOf),
});

type Difference = Pick<Mismatch, 'actual' | 'cell'>;

const zeros = Buffer.alloc(pageSize);

function memoryDifference(
  { inst: { bytes }, open }: MemoryStep,
  { size = 0, stretches = [] }: TaskResult,
): Difference | undefined {
  if (size !== bytes.length) return { actual: `${size / pageSize} pages` };
  const differs = (from: number, theirs: Buffer): Difference | undefined => {
    if (theirs.equals(bytes.subarray(from, from + theirs.length))) return undefined;
    const isOpen = (cell: number): boolean =>
      open.some(({ offset, length }) => offset <= cell && cell < offset + length);
    const k = theirs.findIndex((byte, k) => byte !== bytes[from + k] && !isOpen(from + k));
    return k < 0 ? undefined : { actual: `the byte at ${from + k} is ${theirs[k]}`, cell: from + k };
  };
  let at = 0;
  for (const [offset, text] of [...stretches, [size, ''] as const]) {
    for (; at < offset; at = Math.min(offset, at + pageSize)) {
      const difference = differs(at, zeros.subarray(0, offset - at));
      if (difference !== undefined) return difference;
    }
    const theirs = Buffer.from(text, 'base64');
    const difference = differs(offset, theirs);
    if (difference !== undefined) return difference;
    at += theirs.length;
  }
  return undefined;
}

const firstWrong = (answers: readonly Answer[], { values = [] }: TaskResult): number =>
  answers.findIndex((answer, i) => !maySee(answer, values[i]));

function difference(step: Step, result: TaskResult): Difference | undefined {
  const { end, message, values = [], size } = result;
  const expected = 'expected' in step ? step.expected.kind : 'read';
  // The standard's core does not say what a trap looks like, so any error will do.
  if (end !== expected && !(expected === 'trapped' && end === 'error'))
    return { actual: message === undefined ? [end, ...values].join(' ') : message };
  if (step.kind === 'memory') return memoryDifference(step, result);
  if (step.kind === 'table') {
    if (size !== step.elements.length) return { actual: `${size} elements` };
    const cell = firstWrong(step.elements, result);
    return cell < 0 ? undefined : { actual: `element ${cell} is ${values[cell]}`, cell };
  }
  const answers =
    step.kind === 'global' ? [step.value] : step.expected.kind === 'returned' ? step.expected.results : [];
  return firstWrong(answers, result) < 0 ? undefined : { actual: values.join(' ') };
}

/** The first mismatch among the steps that were seen; `exhausted` if the engine rightly gave up before any. */
export function firstMismatch(
  { steps }: Trial,
  results: readonly TaskResult[],
): Mismatch | 'exhausted' | undefined {
  for (const [i, step] of steps.entries()) {
    const result = results[i];
    if (result === undefined) return undefined;
    if (result.end === 'exhausted') return 'exhausted';
    const found = difference(step, result);
    if (found !== undefined) return { kind: kindOfMismatch(step, result.end), step: i, ...found };
  }
  return undefined;
}
