/**
 * Runs a script in a store of its own, and gives a verdict on each command. It needs nothing of Node.
 *
 * @module
 */
import { withTrueOffsets } from '../../binary/offset-sections.js';
import { printAnnotated } from '../../embedding/text.js';
import { UsageError } from '../../execution/errors.js';
import { checkLimit } from '../../syntax/implementation-limits.js';
import { printName } from '../../text/strings.js';
import { Bindings } from './bindings.js';
import { outputFor } from './output.js';
import { parseScript } from './parse.js';
import { Session, isCommandFault } from './session.js';
import type { SessionOptions } from './session.js';
import type { Command, Meta, Script } from './syntax.js';
import { passes } from './verdict.js';
import type { Result, ScriptFile, Verdict } from './verdict.js';

/** How `input` and `output` reach files. Each throws a `VdashError` where it cannot. */
export interface ScriptFiles {
  /** `from` is the name of the script that asks. */
  read(
    path: string,
    from: string,
  ): { name: string; text: string } | { name: string; text?: never; bytes: Uint8Array };
  write(path: string, data: string | Uint8Array): void;
}

export interface ScriptOptions extends SessionOptions {
  /** An assertion of failure asks only for the kind of failure, whatever its message. */
  readonly anyMessage?: boolean;
  /** Without them, a command that names a file fails. */
  readonly files?: ScriptFiles;
  /** What the verdicts call the script. */
  readonly file?: ScriptFile;
}

const done: Result = { kind: 'done' };

class Runner {
  readonly #options: ScriptOptions;
  readonly #session: Session;
  readonly #scripts = new Bindings<Script>('script');
  /** The commands so far that are not meta commands. A subscript is a slice of them. */
  readonly #history: Command[] = [];

  constructor(options: ScriptOptions) {
    this.#options = options;
    this.#session = new Session(options);
  }

  /** `within` has the file of each script that this one is inside of. */
  *run(script: Script, file: ScriptFile, within: readonly ScriptFile[]): Generator<Verdict> {
    for (const command of script) {
      let result = done;
      try {
        if (command.kind === 'script' || command.kind === 'input')
          yield* this.#subscript(command, file, within);
        else if (command.kind === 'output') this.#output(command);
        else {
          this.#history.push(command);
          if (command.kind === 'module') this.#scripts.bind(command.name, [command]);
          result = this.#session.perform(command);
        }
      } catch (error) {
        if (!isCommandFault(error)) throw error;
        result = { kind: 'refused', error };
      }
      yield { command, file, result, passed: passes(command, result, this.#options.anyMessage ?? false) };
    }
  }

  get #files(): ScriptFiles {
    if (this.#options.files === undefined) throw new UsageError('scripts have no files here');
    return this.#options.files;
  }

  *#subscript(
    command: Exclude<Meta, { kind: 'output' }>,
    file: ScriptFile,
    within: readonly ScriptFile[],
  ): Generator<Verdict> {
    const outer = [...within, file];
    checkLimit('scripts inside each other', outer.length);
    const start = this.#history.length;
    if (command.kind === 'script') yield* this.run(command.commands, file, outer);
    else {
      const read = this.#files.read(command.path, file.name);
      if (outer.some(({ name }) => name === read.name)) throw new UsageError(`${read.name} is its own input`);
      const script: Script =
        read.text === undefined
          ? [{ kind: 'module', source: { form: 'binary', bytes: read.bytes } }]
          : parseScript(read.text);
      yield* this.run(script, read, outer);
      if (this.#history.slice(start).some(({ kind }) => kind === 'module'))
        this.#session.nameLatest(command.name);
    }
    this.#scripts.bind(command.name, this.#history.slice(start));
  }

  #output({ name, path }: Extract<Meta, { kind: 'output' }>): void {
    const module = () => {
      const found = this.#session.modules.find(name);
      const bytes = this.#session.binaries.get(found);
      if (bytes === undefined) return found;
      const fit = withTrueOffsets(found, bytes);
      for (const section of fit.dropped)
        this.#options.print?.(
          `;; warning: the section ${printName(section)} is dropped, as its offsets would be false`,
        );
      return fit.module;
    };
    if (path !== undefined)
      this.#files.write(
        path,
        outputFor(path, module, () => this.#scripts.find(name)),
      );
    else for (const line of printAnnotated(module()).trimEnd().split('\n')) this.#options.print?.(line);
  }
}

/** Each command runs when its verdict is asked for. One that fails does not stop those after it. */
export const runScript = (script: Script, options: ScriptOptions = {}): Generator<Verdict> =>
  new Runner(options).run(script, options.file ?? { name: 'script' }, []);
