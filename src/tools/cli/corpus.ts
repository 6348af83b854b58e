/**
 * The files of a corpus, and what each thread of `vdash fuzz` does with one.
 *
 * @module
 */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { moduleDecode, moduleExports, moduleParse } from '../../embedding/modules.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { VdashError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import type { Task } from '../campaign/task.js';
import { featuresIn } from '../fuzz/corpus/features.js';
import { programOfModule } from '../fuzz/corpus/program.js';
import { keepBytes } from '../fuzz/engines/target.js';
import { canCall, expectProgram } from '../fuzz/expect.js';
import { openBench } from '../fuzz/node/task.js';
import type { Bench, Outcome, Setup } from '../fuzz/node/task.js';
import type { ModuleStep } from '../fuzz/trial.js';
import { allFeatures } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { UsageError, withFile } from '../io/errors.js';
import { programOfScript } from '../reduce/programs.js';
import { readModule } from '../script/modules.js';
import { parseScript } from '../script/parse.js';
import type { BinarySource, TextSource } from './diagnostics.js';
import { readSource } from './input.js';
import { filesIn } from './script-files.js';

export const isScript = (path: string): boolean => /\.wast$/i.test(path);

/** Fuzzers name their cases by a hash or a number, so a file of any name counts if it begins as a binary module does. */
function isModule(path: string): boolean {
  if (/\.(wasm|wat|wast)$/i.test(path)) return true;
  try {
    if (!statSync(path).isFile()) return false;
    const [descriptor, head] = [openSync(path, 'r'), Buffer.alloc(4)];
    readSync(descriptor, head);
    closeSync(descriptor);
    return head.toString('latin1') === '\0asm';
  } catch {
    return false;
  }
}

/** A folder stands for the modules anywhere under it, in order. */
export const findModules = (paths: readonly string[]): string[] =>
  [...new Set(paths)].flatMap((path) => {
    if (path === '-' || !withFile('read', path, () => statSync(path).isDirectory())) return path;
    const files = filesIn(path, isModule);
    if (files.length === 0)
      throw new UsageError(`there is no module in ${path}`, [
        'a module is a .wasm, .wat or .wast file, or a binary module of any name',
      ]);
    return files;
  });

export interface CorpusSetup extends Setup {
  readonly files: readonly string[];
  /** Standard input, which only the main thread can read. */
  readonly stdin: TextSource | BinarySource | undefined;
  /** The campaign's own, so that a file is called alike whichever others come with it. */
  readonly seed: number;
}

const skipped = (why: string): Outcome => ({ calls: 0, conclusive: 0, found: [], lapses: [], skipped: why });

/** What `work` gives, unless the file is at fault. That costs only the file. */
function skipping<T>(work: () => T): T | Outcome {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof VdashError)) throw error;
    return skipped(
      ['malformed', 'limit'].includes(error.kind) ? `${error.kind}: ${error.message}` : error.message,
    );
  }
}

/** A program, and how many exports of its module it has no call for. */
interface Entry {
  readonly program: Program;
  readonly uncalled: number;
}

class CorpusTask implements Task<Outcome> {
  readonly #setup: CorpusSetup;
  readonly #bench: Bench;

  constructor(setup: CorpusSetup, bench: Bench) {
    this.#setup = setup;
    this.#bench = bench;
  }

  /** Why nothing can be learnt from a module, given the step that instantiates it. */
  #obstacle(step: ModuleStep | undefined): string | undefined {
    const [{ features, lacks }, { target }] = [this.#setup, this.#bench];
    if (step === undefined)
      return "its instantiation is not determined, or passes the fuzzer's limits on steps or sizes";
    const { expected, module } = step;
    if (expected.kind === 'unlinkable') return `no stub can be made for an import: ${expected.message}`;
    const validates = target !== undefined && !target.transforms && !lacks.includes('invalid-modules');
    if (expected.kind === 'invalid') return validates ? undefined : `invalid: ${expected.message}`;
    const used = features.length < allFeatures.length ? [...featuresIn(module)] : [];
    const missing = used.filter((each) => !features.includes(each));
    if (missing.length > 0) return `it uses what is left out: ${missing.join(', ')}`;
    return expected.kind !== 'instantiated' && lacks.includes('failed-instantiation')
      ? 'its instantiation fails, and that is left out'
      : undefined;
  }

  #module(module: Module): Entry | Outcome {
    const [{ seed, features, lacks }, { target, rules }] = [this.#setup, this.#bench];
    const javascript = target?.javascript ?? false;
    const program = programOfModule(module, { rules, seed, logs: features.includes('mutable-globals') });
    const { steps } = expectProgram({ ...program, calls: [] }, { javascript, lacks: [] }, () => ({ rules }));
    const step = steps.find(
      (each): each is ModuleStep => each.kind === 'module' && each.name === program.modules.at(-1)!.name,
    );
    const obstacle = this.#obstacle(step);
    if (obstacle !== undefined) return skipped(obstacle);
    const called = new Set(program.calls.map(({ name }) => name));
    const uncalled = (step?.expected.kind === 'instantiated' ? moduleExports(module, { rules }) : []).filter(
      ({ name, type }) =>
        type.kind === 'func' && !(called.has(name) && canCall(expandFunc(type.type)!, { javascript, lacks })),
    );
    return { program, uncalled: uncalled.length };
  }

  /** A script brings its own calls. One that is just a module is called like any other module. */
  #script(text: string): Entry | Outcome {
    const { rules } = this.#bench;
    const script = parseScript(text);
    for (const command of script) if (command.kind === 'unreadable') throw command.error;
    const [first, second] = script;
    if (first?.kind === 'module' && second === undefined) return this.#module(readModule(first, rules));
    const program = programOfScript(script, rules);
    return program.modules.length > 0
      ? { program, uncalled: 0 }
      : skipped('the script has no well-formed module');
  }

  #file(path: string): Entry | Outcome {
    const { rules } = this.#bench;
    const source = path === '-' ? this.#setup.stdin! : readSource(path);
    if (source.text !== undefined)
      return isScript(path) ? this.#script(source.text) : this.#module(moduleParse(source.text, { rules }));
    const module = moduleDecode(source.bytes, { rules });
    keepBytes(module, source.bytes);
    return this.#module(module);
  }

  async run(_: number, index: number): Promise<Outcome> {
    const entry = skipping(() => this.#file(this.#setup.files[index]!));
    return 'program' in entry
      ? { ...(await this.#bench.compare(entry.program)), uncalled: entry.uncalled }
      : entry;
  }

  close(): void {
    this.#bench.target?.close();
  }
}

export const makeCorpusTask = async (setup: CorpusSetup): Promise<Task<Outcome>> =>
  new CorpusTask(setup, await openBench(setup));
