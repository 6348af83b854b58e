/**
 * A tool that turns one module into another, such as an optimiser. Each module of a trial goes through it, and vdash
 * runs what comes out. Whatever that run does is something that the output may do, so the input must allow it.
 *
 * @module
 */
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { moduleDecode, moduleParse, moduleValidate } from '../../../embedding/modules.js';
import type { RuleBook } from '../../../execution/book.js';
import { VdashError } from '../../../syntax/errors.js';
import { moduleLimits } from '../../../syntax/implementation-limits.js';
import type { Module } from '../../../syntax/modules.js';
import { UsageError } from '../../io/errors.js';
import { isStubs } from '../corpus/stubs.js';
import type { CheckOptions, Mismatch, Trial } from '../trial.js';
import { Child, showEnding, within } from './child.js';
import { Breakdown, flood, floodBytes } from './conversation.js';
import { Rerun } from './rerun.js';
import { Judge, exactly } from './results.js';
import type { StepResult } from './results.js';
import { bytesOf } from './target.js';
import type { Remark, Target } from './target.js';

/** The module that came out, or why there is none. */
type Output = Module | StepResult<never> | Breakdown;

/** By custom these mean that a program has reported an error. Any other failure is a crash. */
const errorStatuses: readonly unknown[] = [1, 2];

/** Shrinking changes one module of a program at a time, so the outputs for the others are kept. */
const outputsKept = 16;

/** The end of what it printed, where the error is, and any line before that which says that it is one. */
function gistOf(output: string): string {
  const lines = output.split('\n').filter((line) => /\S/.test(line));
  const telling = lines.find((line) => /error|exception|assert|panic|fatal/i.test(line));
  return [...new Set([telling, lines.at(-1)])].join(' ').trim().slice(0, 400);
}

export class ToolTarget implements Target {
  readonly javascript = false;
  readonly transforms = true;
  readonly explains = true;
  readonly remarks: Remark[] = [];
  readonly #words: readonly string[];
  readonly #timeout: number;
  readonly #rules: RuleBook;
  readonly #outputs = new Map<string, Output>();
  #folder: string | undefined = undefined;
  #child: Child | undefined = undefined;
  #closed = false;

  private constructor(words: readonly string[], timeout: number, rules: RuleBook) {
    this.#words = words;
    this.#timeout = timeout;
    this.#rules = rules;
  }

  /** A command that is mistyped fails on every module, so it is tried on the simplest. */
  static async open(
    name: string,
    words: readonly string[],
    timeout: number,
    rules: RuleBook,
  ): Promise<ToolTarget> {
    const refuse = (why: string, ...notes: string[]): never => {
      throw new UsageError(`cannot use ${name} as a tool: ${why}`, notes);
    };
    for (const place of ['{in}', '{out}'])
      if (!words.some((word) => word.includes(place)))
        refuse(
          `the command has no ${place}`,
          "it names the two files like this: 'tool:wasm-opt -O3 {in} -o {out}'",
        );
    const tool = new ToolTarget(words, timeout, rules);
    try {
      const simplest = bytesOf(moduleParse('(func (export "f") (result i32) (i32.const 1))'));
      const output = await tool.#run(simplest, Math.max(timeout, 20_000));
      if ('end' in output && output.end !== 'invalid') refuse(`on the simplest module, ${output.message}`);
    } catch (error) {
      tool.close();
      throw error;
    }
    return tool;
  }

  #read(path: string): Output {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return { end: 'error', message: 'it ends with exit status 0 but writes no {out}' };
    if (stats.size > moduleLimits['bytes of a file'])
      return { end: 'invalid', message: `its output has ${stats.size} bytes` };
    const [bytes, options] = [readFileSync(path), { rules: this.#rules }];
    try {
      const isText = /^\s*[(;]/.test(bytes.toString('latin1', 0, 512));
      return moduleValidate(
        isText ? moduleParse(bytes.toString(), options) : moduleDecode(bytes, options),
        options,
      );
    } catch (error) {
      if (!(error instanceof VdashError)) throw error;
      if (error.kind === 'limit') return { end: 'exhausted', message: error.message };
      return { end: 'invalid', message: `its output is ${error.kind}: ${error.message}` };
    }
  }

  async #run(input: Buffer, timeout: number): Promise<Output> {
    // A check that was under way when the tool was closed has nobody to answer.
    if (this.#closed) return new Promise(() => {});
    const folder = (this.#folder = mkdtempSync(join(tmpdir(), 'vdash-fuzz-')));
    const paths: Record<string, string> = {
      '{in}': join(folder, 'in.wasm'),
      '{out}': join(folder, 'out.wasm'),
    };
    try {
      writeFileSync(paths['{in}']!, input);
      const words = this.#words.map((word) => word.replace(/\{(in|out)\}/g, (place) => paths[place]!));
      const child = (this.#child = new Child(words, ['stdout', 'stderr']));
      child.process.stdin.end();
      const flooded = new Promise<Breakdown>((resolve) => {
        let room = floodBytes + 100 * input.length;
        for (const stream of [child.process.stdout, child.process.stderr])
          stream.on('data', (text: string) => (room -= text.length) < 0 && resolve(flood));
      });
      const ending = await within(timeout, Promise.race([child.ended, flooded]));
      if (ending === undefined) return new Breakdown('hang', `no answer in ${timeout / 1000} s`);
      if (ending instanceof Breakdown) return ending;
      if (ending.how === 0) return this.#read(paths['{out}']!);
      const message = `it ends with ${showEnding({ ...ending, output: gistOf(ending.output.replaceAll(join(folder, '/'), '')) })}`;
      return errorStatuses.includes(ending.how)
        ? { end: 'refused', message }
        : new Breakdown('crash', message);
    } finally {
      this.#tidy();
    }
  }

  async #outputFor(module: Module, { hurried = false, onIncident }: CheckOptions): Promise<Output> {
    const input = bytesOf(module);
    const key = createHash('sha256').update(input).digest('hex');
    let output =
      this.#outputs.get(key) ?? (await this.#run(input, hurried ? this.#timeout / 4 : this.#timeout));
    const first = output;
    if (first instanceof Breakdown && !hurried) {
      output = await this.#run(input, this.#timeout);
      if (!(output instanceof Breakdown) || output.kind !== first.kind) onIncident?.(first);
    }
    this.#outputs.delete(key);
    if (!(output instanceof Breakdown)) this.#outputs.set(key, output);
    if (this.#outputs.size > outputsKept) this.#outputs.delete(this.#outputs.keys().next().value!);
    return output;
  }

  async check(trial: Trial, options: CheckOptions = {}): Promise<Mismatch | undefined> {
    const judge = new Judge(trial);
    const rerun = new Rerun(trial.hosts, this.#rules);
    for (let step = judge.next; step !== undefined; step = judge.next) {
      let output: Output | undefined;
      if (step.kind === 'module') {
        const { kind } = step.expected;
        // A tool need not validate, and may drop the import that does not link.
        if (kind === 'invalid' || kind === 'unlinkable') output = { end: kind };
        else output = isStubs(step.module) ? step.module : await this.#outputFor(step.module, options);
      }
      if (output instanceof Breakdown) return judge.brokenBy(output);
      const result =
        output !== undefined && 'end' in output
          ? output
          : rerun.step(output && step.kind === 'module' ? { ...step, module: output } : step);
      if (result instanceof Breakdown) return judge.brokenBy(result);
      judge.hear(result, exactly);
    }
    if (options.onIncident) this.remarks.push(...judge.remarks);
    if (judge.exhausted !== undefined) options.onIncident?.({ kind: 'exhausted', actual: judge.exhausted });
    return judge.mismatch;
  }

  readsText(): Promise<boolean> {
    return Promise.resolve(true);
  }

  #tidy(): void {
    this.#child?.kill();
    if (this.#folder !== undefined) rmSync(this.#folder, { recursive: true, force: true });
    this.#child = this.#folder = undefined;
  }

  close(): void {
    this.#closed = true;
    this.#tidy();
  }
}
