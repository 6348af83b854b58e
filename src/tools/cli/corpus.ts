/**
 * The files of a corpus, and what each thread of `vdash fuzz` does with one.
 *
 * @module
 */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { moduleDecode, moduleExports, moduleParse } from '../../embedding/modules.js';
import type { RuleBook } from '../../execution/book.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { LimitError, VdashError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import type { Task } from '../campaign/task.js';
import { featuresIn } from '../fuzz/corpus/features.js';
import { programOfModule } from '../fuzz/corpus/program.js';
import { keepBytes } from '../fuzz/engines/target.js';
import { canCall, expectProgram } from '../fuzz/expect.js';
import { openBench } from '../fuzz/node/task.js';
import type { Outcome, Setup } from '../fuzz/node/task.js';
import { allFeatures } from '../generator/options.js';
import { UsageError, withFile } from '../io/errors.js';
import type { BinarySource, TextSource } from './diagnostics.js';
import { readSource } from './input.js';
import { filesIn } from './script-files.js';

/** Fuzzers name their cases by a hash or a number, so a file of any name counts if it begins as a binary module does. */
function isModule(path: string): boolean {
  if (/\.(wasm|wat)$/i.test(path)) return true;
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
        'a module is a .wasm or .wat file, or a binary module of any name',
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

function moduleIn(source: TextSource | BinarySource, rules: RuleBook): Module {
  if (source.text !== undefined) return moduleParse(source.text, { rules });
  const module = moduleDecode(source.bytes, { rules });
  keepBytes(module, source.bytes);
  return module;
}

const skipped = (why: string): Outcome => ({ calls: 0, conclusive: 0, found: [], lapses: [], skipped: why });

export async function makeCorpusTask(setup: CorpusSetup): Promise<Task<Outcome>> {
  const { files, stdin, seed, features, lacks } = setup;
  const { rules, target, compare } = await openBench(setup);
  const profile = { javascript: target?.javascript ?? false, lacks };

  async function run(module: Module): Promise<Outcome> {
    const program = programOfModule(module, { rules, seed, logs: features.includes('mutable-globals') });
    const { name, module: subject } = program.modules.at(-1)!;
    const step = expectProgram({ ...program, calls: [] }, { ...profile, lacks: [] }, () => ({
      rules,
    })).steps.find((each) => each.kind === 'module' && each.name === name);
    if (step?.kind !== 'module')
      return skipped("its instantiation is not determined, or passes the fuzzer's limits on steps or sizes");
    const { expected } = step;
    if (expected.kind === 'unlinkable')
      return skipped(`no stub can be made for an import: ${expected.message}`);
    if (expected.kind === 'invalid')
      return target === undefined || target.transforms || lacks.includes('invalid-modules')
        ? skipped(`invalid: ${expected.message}`)
        : compare(program);
    const missing =
      features.length === allFeatures.length
        ? []
        : [...featuresIn(subject)].filter((each) => !features.includes(each));
    if (missing.length > 0) return skipped(`it uses what is left out: ${missing.join(', ')}`);
    if (expected.kind !== 'instantiated')
      return lacks.includes('failed-instantiation')
        ? skipped('its instantiation fails, and that is left out')
        : compare(program);
    const called = new Set(program.calls.map((call) => call.name));
    const uncalled = moduleExports(subject, { rules }).filter(
      ({ name, type }) =>
        type.kind === 'func' && !(called.has(name) && canCall(expandFunc(type.type)!, profile)),
    );
    return { ...(await compare(program)), uncalled: uncalled.length };
  }

  return {
    run(_, index) {
      const path = files[index]!;
      let module: Module;
      try {
        module = moduleIn(path === '-' ? stdin! : readSource(path), rules);
      } catch (error) {
        if (!(error instanceof VdashError)) throw error;
        return skipped(
          ['malformed', 'limit'].includes(error.kind) ? `${error.kind}: ${error.message}` : error.message,
        );
      }
      return run(module).catch((error) => {
        if (error instanceof LimitError) return skipped(`limit: ${error.message}`);
        throw error;
      });
    },
    close: () => target?.close(),
  };
}
