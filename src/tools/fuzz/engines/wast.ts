/**
 * An engine behind a command that runs a .wast script. All that such commands share is the exit status. So the step
 * at fault is found by bisection, and how the engine ends that step by asserting each other ending in turn.
 *
 * @module
 */
import { UsageError } from '../../../execution/errors.js';
import { printScript } from '../../script/print.js';
import type { Command, Script, Subject } from '../../script/syntax.js';
import { scriptOf } from '../script.js';
import { kindOfMismatch } from '../trial.js';
import type { CheckOptions, Engine, MemoryStep, Mismatch, Step, Trial } from '../trial.js';
import { FileCommand, showHow } from './file-command.js';
import type { Run } from './file-command.js';

const simplest = '(module (func (export "f") (result i32) (i32.const 1)))';
const assertion = (result: number): string =>
  `${simplest}\n(assert_return (invoke "f") (i32.const ${result}))\n`;

/** A way for a step to end, the assertion of it, and one of those that is false. */
interface Question {
  readonly end: string;
  readonly ask: (subject: Subject) => Command | undefined;
  readonly untrue?: string;
}

const ofModule = (
  kind: 'assert_invalid' | 'assert_malformed' | 'assert_unlinkable' | 'assert_trap',
  end: string,
): Question => ({
  end,
  ask: (subject) => (subject.kind === 'module' ? { kind, subject, message: '' } : undefined),
  untrue: `(${kind} (module binary "\\00asm\\01\\00\\00\\00") "")`,
});

const questions: readonly Question[] = [
  ofModule('assert_invalid', 'invalid'),
  ofModule('assert_malformed', 'invalid'),
  ofModule('assert_unlinkable', 'unlinkable'),
  ofModule('assert_trap', 'trapped'),
  {
    end: 'trapped',
    ask: (subject) => (subject.kind === 'invoke' ? { kind: 'assert_trap', subject, message: '' } : undefined),
    untrue: `${simplest} (assert_trap (invoke "f") "")`,
  },
  {
    end: 'threw',
    ask: (subject) => (subject.kind === 'invoke' ? { kind: 'assert_exception', subject } : undefined),
    untrue: `${simplest} (assert_exception (invoke "f"))`,
  },
  { end: 'returned', ask: (subject) => (subject.kind === 'invoke' ? subject : undefined) },
  { end: 'instantiated', ask: (subject) => (subject.kind === 'module' ? subject : undefined) },
];

const upTo = (trial: Trial, length: number): Trial => ({ ...trial, steps: trial.steps.slice(0, length) });

/** The modules go in binary, which tests the engine and not its parser. Any wording of a trap will do. */
const scriptFor = (trial: Trial, binary = true, cell?: number): Script =>
  scriptOf(trial, { binary, messages: false, cell });

/** The least `n` from 1 to `most` that fails, given that `most` does. */
async function bisect(most: number, fails: (n: number) => Promise<boolean>): Promise<number> {
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (await fails(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** One line of an output: the first that speaks of a failure, with the next, or else the last. */
function gistOf(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const at = lines.findIndex((line) => /error|fail|expect|mismatch|assert|panic|trap/i.test(line));
  return (at < 0 ? lines.slice(-1) : lines.slice(at, at + 3)).join(' ').slice(0, 300);
}

export class WastEngine implements Engine {
  readonly javascript = false;
  readonly #command: FileCommand;
  readonly #name: string;
  readonly #timeout: number;
  /** How it ends on a false assertion. Some abort, and that is no crash. */
  #failing: Run['how'] | undefined = undefined;
  /** Whether it fails on the false assertion of each question. Some pass over those that they do not know. */
  readonly #heeds = new Map<Question, boolean>();

  constructor(name: string, words: readonly string[], timeout: number) {
    this.#command = new FileCommand(words, 'script.wast');
    this.#name = name;
    this.#timeout = timeout;
  }

  /** A command that passes everything would agree with anything. */
  async #calibrate(): Promise<Run['how']> {
    const refuse = (why: string): never => {
      throw new UsageError(`cannot use ${this.#name} as an engine: ${why}`);
    };
    const patience = Math.max(this.#timeout, 20_000);
    const passing = await this.#command.run(assertion(1), patience);
    if (passing.how === 'timeout') refuse('it does not end on the simplest script');
    if (passing.how !== 0) refuse(`on the simplest script it ends with ${this.#show(passing, patience)}`);
    const { how } = await this.#command.run(assertion(2), patience);
    if (how === 'timeout') refuse('it does not end on a false assertion');
    return how === 0 ? refuse('its exit status is 0 on a false assertion') : how;
  }

  #show({ how, output }: Run, timeout: number): string {
    return [showHow(how, timeout), gistOf(output)].filter(Boolean).join(': ');
  }

  #run(script: Script, timeout = this.#timeout): Promise<Run> {
    return this.#command.run(printScript(script), timeout);
  }

  /** A shell that stands between reports a signal as a status above 128, and Rust's panic is 101. */
  #breakdown({ how }: Run): 'crash' | 'hang' | undefined {
    if (how === 'timeout') return 'hang';
    const isError = how === this.#failing || (typeof how === 'number' && how <= 128 && how !== 101);
    return isError ? undefined : 'crash';
  }

  /** How the engine ends the last step, which it does not end as the trial expects. */
  async #endOf(trial: Trial, timeout: number): Promise<string | undefined> {
    const step = trial.steps.at(-1)!;
    if (step.kind !== 'module' && step.kind !== 'call') return undefined;
    const script = scriptFor(trial).filter(
      ({ kind }, i, { length }) => kind !== 'register' || i < length - 1,
    );
    const last = script.at(-1)!;
    const subject =
      'subject' in last ? last.subject : last.kind === 'module' || last.kind === 'invoke' ? last : undefined;
    // Whatever it does with an invalid module, it has not called it invalid.
    if (subject === undefined || step.expected.kind === 'invalid') return undefined;
    for (const question of questions) {
      const asked = question.ask(subject.kind === 'module' ? { ...subject, name: undefined } : subject);
      if (asked === undefined || asked.kind === last.kind) continue;
      if ((await this.#run(script.with(-1, asked), timeout)).how !== 0) continue;
      if (!this.#heeds.has(question) && question.untrue !== undefined)
        this.#heeds.set(question, (await this.#command.run(question.untrue, this.#timeout)).how !== 0);
      if (this.#heeds.get(question) !== false) return question.end;
    }
    return 'error';
  }

  async check(
    trial: Trial,
    { hurried = false, onIncident }: CheckOptions = {},
  ): Promise<Mismatch | undefined> {
    this.#failing ??= await this.#calibrate();
    if (trial.steps.length === 0) return undefined;
    const timeout = hurried ? this.#timeout / 4 : this.#timeout;
    let run = await this.#run(scriptFor(trial), timeout);
    const first = this.#breakdown(run);
    if (first !== undefined && !hurried) {
      const actual = this.#show(run, timeout);
      run = await this.#run(scriptFor(trial), timeout);
      if (this.#breakdown(run) !== first) onIncident?.({ kind: first, actual });
    }
    if (run.how === 0) return undefined;
    const length = await bisect(trial.steps.length, async (n) => {
      const shorter = await this.#run(scriptFor(upTo(trial, n)), timeout);
      if (shorter.how !== 0) run = shorter;
      return shorter.how !== 0;
    });
    const step = length - 1;
    const kind =
      this.#breakdown(run) ??
      kindOfMismatch(trial.steps[step]!, await this.#endOf(upTo(trial, length), timeout));
    return { kind, step, actual: this.#show(run, timeout), ...(run.output !== '' && { output: run.output }) };
  }

  async pinpoint(trial: Trial, mismatch: Mismatch): Promise<Mismatch> {
    const step = trial.steps[mismatch.step]!;
    if (mismatch.kind !== step.kind) return mismatch;
    const before = trial.steps
      .slice(0, mismatch.step)
      .filter(({ kind }) => kind === 'module' || kind === 'call');
    const read = (last: Step, cell?: number): Promise<Run> =>
      this.#run(scriptFor({ ...trial, steps: [...before, last] }, true, cell));
    let cells: number[] = [];
    if (step.kind === 'table')
      cells = [...step.elements.keys()].filter((i) => Math.min(i, step.elements.length - 1 - i) < 8);
    if (step.kind === 'memory') {
      const { length } = step.inst.bytes;
      const below = (end: number): MemoryStep => ({
        ...step,
        open: [
          ...step.open.filter(({ offset }) => offset < end),
          { offset: end, length: length - end, taint: { choice: 'cap' } },
        ],
      });
      // The first try reads no word, so that only a wrong size fails it.
      const words =
        (await bisect(length / 8 + 1, async (n) => (await read(below(8 * (n - 1)))).how !== 0)) - 1;
      if (words > 0) cells = Array.from({ length: 8 }, (_, i) => 8 * (words - 1) + i);
    }
    for (const cell of cells) {
      const run = await read(step, cell);
      if (run.how !== 0)
        return { ...mismatch, cell, actual: this.#show(run, this.#timeout), output: run.output };
    }
    return mismatch;
  }

  /** It does if the steps before the mismatch pass as text, and the one at fault fails as it did. */
  async readsText(trial: Trial, { step }: Mismatch): Promise<boolean> {
    const [before, whole] = [upTo(trial, step), upTo(trial, step + 1)];
    if (step > 0 && (await this.#run(scriptFor(before, false))).how !== 0) return false;
    const [text, binary] = [await this.#run(scriptFor(whole, false)), await this.#run(scriptFor(whole))];
    const gist = ({ how, output }: Run): string =>
      `${how} ${output.split('\n').slice(-3).join().replace(/\d+/g, '')}`;
    return trial.steps[step]?.kind === 'module' ? gist(text) === gist(binary) : text.how === binary.how;
  }

  close(): void {
    this.#command.close();
  }
}
