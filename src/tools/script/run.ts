/**
 * Runs a script in a store of its own, and gives a verdict on each command. It needs nothing of Node.
 *
 * @module
 */
import { withTrueOffsets } from '../../binary/offset-sections.js';
import { storeFor } from '../../embedding/store.js';
import { printAnnotated } from '../../embedding/text.js';
import { UsageError } from '../../execution/errors.js';
import { combineObservers } from '../../execution/observer.js';
import type { Store } from '../../execution/store.js';
import { MalformedError } from '../../syntax/errors.js';
import { checkLimit } from '../../syntax/implementation-limits.js';
import { belongsTo } from '../../text/keywords.js';
import { printId, printName } from '../../text/strings.js';
import { Bindings } from './bindings.js';
import { outputFor } from './output.js';
import { parseScript } from './parse.js';
import { Session, isCommandFault } from './session.js';
import type { SessionOptions } from './session.js';
import type { Command, Meta, Script, ThreadCommand } from './syntax.js';
import { Schedule } from './threads/schedule.js';
import { Threads } from './threads/scheduler.js';
import type { Thread, Turns } from './threads/scheduler.js';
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
  /** How its threads are interleaved. Schedule 0 by default. */
  readonly schedule?: Schedule;
}

const done: Result = { kind: 'done' };

/** The commands of one thread. */
class Runner {
  readonly #store: Store;
  /** Absent where the script can start no thread. */
  readonly #threads: Threads<Verdict> | undefined;
  readonly #children = new Bindings<Thread>('thread');
  readonly #options: ScriptOptions;
  readonly #session: Session;
  readonly #scripts = new Bindings<Script>('script');
  /** The commands so far that are not meta commands. A subscript is a slice of them. */
  readonly #history: Command[] = [];

  constructor(store: Store, options: ScriptOptions, threads?: Threads<Verdict>) {
    this.#store = store;
    this.#threads = threads;
    this.#options = options;
    this.#session = new Session(store, options, threads?.drive.bind(threads));
  }

  /** `within` has the file of each script that this one is inside of. */
  *run(script: Script, file: ScriptFile, within: readonly ScriptFile[]): Turns<void, Verdict> {
    for (const command of script) {
      let result = done;
      if (this.#threads !== undefined) this.#threads.site = { command, file };
      try {
        if (command.kind === 'script' || command.kind === 'input')
          yield* this.#subscript(command, file, within);
        else if (command.kind === 'output') this.#output(command);
        else {
          this.#history.push(command);
          if (command.kind === 'module') this.#scripts.bind(command.name, [command]);
          if (command.kind === 'thread' || command.kind === 'wait')
            yield* this.#threadCommand(command, file, within);
          else result = yield* this.#session.perform(command);
        }
      } catch (error) {
        if (!isCommandFault(error)) throw error;
        result = { kind: 'refused', error };
      }
      yield { command, file, result, passed: passes(command, result, this.#options.anyMessage ?? false) };
    }
  }

  *#threadCommand(
    command: ThreadCommand & Command,
    file: ScriptFile,
    within: readonly ScriptFile[],
  ): Turns<void> {
    const [threads, { kind, name, span = { start: 0, end: 0 } }] = [this.#threads, command];
    if (!this.#store.rules.enabled?.includes('threads'))
      throw new MalformedError(`unknown command ${kind}: ${belongsTo('threads')}`, span, {
        proposal: 'threads',
      });
    if (threads === undefined)
      throw new UsageError(
        `\`${kind}\` needs the reference engine: compiled code cannot pause for another thread`,
      );
    if (command.kind === 'wait') return yield* threads.join(this.#children.find(name));
    this.#children.bind(name);
    checkLimit('scripts inside each other', within.length + 1);
    const child = new Runner(this.#store, this.#options, threads);
    const shared = command.shared.flatMap((each) => child.#session.inherit(this.#session, each) ?? []);
    const turns = child.run(command.commands, file, [...within, file]);
    this.#children.bind(name, threads.spawn(name === undefined ? 'a thread' : printId(name), turns, shared));
  }

  get #files(): ScriptFiles {
    if (this.#options.files === undefined) throw new UsageError('scripts have no files here');
    return this.#options.files;
  }

  *#subscript(
    command: Exclude<Meta, { kind: 'output' }>,
    file: ScriptFile,
    within: readonly ScriptFile[],
  ): Turns<void, Verdict> {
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

const mayStartThread = (command: Command): boolean =>
  command.kind === 'script'
    ? command.commands.some(mayStartThread)
    : ['thread', 'wait', 'input'].includes(command.kind);

/** Whether a script is run by a scheduler, which hears every step. */
export const isScheduled = (script: Script, { settings }: ScriptOptions): boolean =>
  settings?.rules?.enabled?.includes('threads') === true &&
  settings.engine === undefined &&
  script.some(mayStartThread);

/**
 * Each command runs when its verdict is asked for. One that fails does not stop those after it. The verdicts of a
 * thread's commands come as they end, and the script is over when all threads are.
 */
export function runScript(script: Script, options: ScriptOptions = {}): Generator<Verdict> {
  const { settings, file = { name: 'script' }, schedule } = options;
  // Only a scheduler makes a thread give way.
  if (!isScheduled(script, options))
    return new Runner(storeFor(settings), options).run(script, file, []) as Generator<Verdict>;
  const threads = new Threads<Verdict>(schedule ?? new Schedule());
  const store = storeFor({ ...settings, observer: combineObservers(settings?.observer, threads) });
  store.scheduler = threads;
  return threads.run(new Runner(store, options, threads).run(script, file, []));
}
