/**
 * An engine behind a command that runs a .wast script. All that such commands share is the exit status, so the
 * step at fault is found by running shorter and shorter scripts.
 *
 * @module
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '../../../execution/errors.js';
import { printScript } from '../../script/print.js';
import { scriptOf } from '../script.js';
import { kindOfMismatch } from '../trial.js';
import type { CheckOptions, Engine, Incident, Mismatch, Trial } from '../trial.js';
import { Child, showEnding, within } from './child.js';
import type { Ending } from './child.js';

const assertion = (result: number): string =>
  `(module (func (export "f") (result i32) (i32.const 1)))\n(assert_return (invoke "f") (i32.const ${result}))\n`;

const upTo = (trial: Trial, length: number): Trial => ({ ...trial, steps: trial.steps.slice(0, length) });

const describe = (ending: Ending | undefined, timeout: number): string =>
  ending === undefined ? `no answer in ${timeout / 1000} s` : showEnding(ending);

export class WastEngine implements Engine {
  readonly javascript = false;
  readonly #words: readonly string[];
  readonly #name: string;
  readonly #timeout: number;
  /** How it ends on a false assertion. Some abort, and that is no crash. */
  #failing: Ending['how'] | undefined = undefined;
  /** Ends the run that is under way, and removes its script. */
  #tidy = (): void => {};
  #closed = false;

  constructor(name: string, words: readonly string[], timeout: number) {
    this.#words = words;
    this.#name = name;
    this.#timeout = timeout;
  }

  /** Nothing, if it does not end in time. */
  async #run(text: string, timeout: number): Promise<Ending | undefined> {
    // A check that was under way when the engine was closed has nobody to answer.
    if (this.#closed) return new Promise(() => {});
    const folder = mkdtempSync(join(tmpdir(), 'vdash-fuzz-'));
    let child: Child | undefined;
    this.#tidy = () => {
      child?.kill();
      rmSync(folder, { recursive: true, force: true });
    };
    try {
      const path = join(folder, 'script.wast');
      writeFileSync(path, text);
      child = new Child([...this.#words, path], ['stdout', 'stderr']);
      child.process.stdin.end();
      const ending = await within(timeout, child.ended);
      return (
        ending && {
          ...ending,
          output: ending.output.replaceAll(path, 'script.wast').split('\n').slice(-3).join(' '),
        }
      );
    } finally {
      this.#tidy();
    }
  }

  /** A command that passes everything would agree with anything. */
  async #calibrate(): Promise<Ending['how']> {
    const refuse = (why: string): never => {
      throw new UsageError(`cannot use ${this.#name} as an engine: ${why}`);
    };
    const patience = Math.max(this.#timeout, 20_000);
    const passing =
      (await this.#run(assertion(1), patience)) ?? refuse('it does not end on the simplest script');
    if (passing.how !== 0) refuse(`on the simplest script it ends with ${showEnding(passing)}`);
    const { how } =
      (await this.#run(assertion(2), patience)) ?? refuse('it does not end on a false assertion');
    return how === 0 ? refuse('its exit status is 0 on a false assertion') : how;
  }

  /** The modules go in binary, which tests the engine and not its parser. Any wording of a trap will do. */
  #try(trial: Trial, timeout: number, binary = true): Promise<Ending | undefined> {
    return this.#run(printScript(scriptOf(trial, { binary, messages: false })), timeout);
  }

  #breakdown(ending: Ending | undefined, timeout: number): (Incident & Pick<Mismatch, 'kind'>) | undefined {
    if (ending !== undefined && (typeof ending.how === 'number' || ending.how === this.#failing))
      return undefined;
    return { kind: ending === undefined ? 'hang' : 'crash', actual: describe(ending, timeout) };
  }

  async check(
    trial: Trial,
    { hurried = false, onIncident }: CheckOptions = {},
  ): Promise<Mismatch | undefined> {
    this.#failing ??= await this.#calibrate();
    if (trial.steps.length === 0) return undefined;
    const timeout = hurried ? this.#timeout / 4 : this.#timeout;
    let ending = await this.#try(trial, timeout);
    const first = this.#breakdown(ending, timeout);
    if (first !== undefined && !hurried) {
      ending = await this.#try(trial, timeout);
      if (this.#breakdown(ending, timeout)?.kind !== first.kind) onIncident?.(first);
    }
    if (ending?.how === 0) return undefined;
    let [passes, fails] = [0, trial.steps.length];
    while (fails - passes > 1) {
      const middle = (passes + fails) >> 1;
      const shorter = await this.#try(upTo(trial, middle), timeout);
      if (shorter?.how === 0) passes = middle;
      else [fails, ending] = [middle, shorter];
    }
    const step = passes;
    const kind = this.#breakdown(ending, timeout)?.kind ?? kindOfMismatch(trial.steps[step]!);
    return { kind, step, actual: describe(ending, timeout) };
  }

  /** It does if the steps before the mismatch pass as text, and the one at fault fails as it did. */
  async readsText(trial: Trial, { step }: Mismatch): Promise<boolean> {
    const [before, whole] = [upTo(trial, step), upTo(trial, step + 1)];
    if (step > 0 && (await this.#try(before, this.#timeout, false))?.how !== 0) return false;
    const [text, binary] = [
      await this.#try(whole, this.#timeout, false),
      await this.#try(whole, this.#timeout),
    ];
    const gist = (ending?: Ending): string => `${ending?.how} ${ending?.output.replace(/\d+/g, '')}`;
    return trial.steps[step]?.kind === 'module' ? gist(text) === gist(binary) : text?.how === binary?.how;
  }

  close(): void {
    this.#closed = true;
    this.#tidy();
  }
}
