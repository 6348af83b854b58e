/**
 * `vdash trace` on a script: each command, its steps, and its verdict.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { Code } from '../../execution/machine/code.js';
import { combineObservers } from '../../execution/observer.js';
import type { Observer } from '../../execution/observer.js';
import type { ModuleInst } from '../../execution/runtime.js';
import type { SourceMap } from '../../syntax/positions.js';
import { lineIndex } from '../../text/lines.js';
import { WatchedSchedule, headOf, outlineOf, scriptSourceMap, subjectOf } from '../companion/scripts.js';
import type { Outlined } from '../companion/scripts.js';
import type { Tracer } from '../companion/tracer.js';
import { UsageError } from '../io/errors.js';
import { printJsonLine, printable, stderr, stdout } from '../io/output.js';
import { runScript } from '../script/run.js';
import type { Command, Script } from '../script/syntax.js';
import { showExpected, showResult } from '../script/verdict.js';
import type { Verdict } from '../script/verdict.js';
import { clip, formatLocation, locate } from './diagnostics.js';
import type { Location, TextSource } from './diagnostics.js';
import { setStatus } from './failure.js';
import { scriptFiles } from './script-files.js';
import type { CommandSettings } from './store-options.js';

export interface ScriptChoice {
  readonly line?: readonly number[];
  readonly invoke?: string;
  readonly fuel?: number;
  readonly json?: boolean;
}

/** The commands that the options choose. */
function chosenOf(
  outline: readonly Outlined[],
  { text }: TextSource,
  { line: lines, invoke }: ScriptChoice,
): Outlined[] {
  const lineOf = lineIndex(text);
  const isOn = ({ span }: Command, line: number): boolean =>
    span !== undefined && lineOf(span.start).line <= line && line <= lineOf(span.end).line;
  const empty = lines?.find((line) => !outline.some(({ command }) => isOn(command, line)));
  if (empty !== undefined) throw new UsageError(`the script has no command on line ${empty}`);
  const holds = ({ span: outer }: Command, { span: inner }: Command): boolean =>
    outer !== undefined && inner !== undefined && outer.start <= inner.start && inner.end <= outer.end;
  // A line chooses the innermost commands on it, and a thread stands for its commands.
  const onLines = outline.flatMap(({ command }) =>
    lines?.some((line) => isOn(command, line)) ? command : [],
  );
  const innermost = onLines.filter(
    (command) => !onLines.some((other) => other !== command && holds(command, other)),
  );
  const chosen = outline.filter(({ command }) => {
    const subject = subjectOf(command);
    const isInvoked = invoke === undefined || (subject?.kind === 'invoke' && subject.export === invoke);
    return isInvoked && (lines === undefined || innermost.some((outer) => holds(outer, command)));
  });
  if (chosen.length > 0) return chosen;
  throw new UsageError(
    `no command ${lines ? 'on those lines' : 'of the script'} invokes ${JSON.stringify(invoke)}`,
  );
}

/** Ends the run from inside, since a scheduler would go on with a thread that has been paused. */
const full = new Error('the trace is full');

export class ScriptTrace {
  readonly #file: TextSource;
  readonly #script: Script;
  readonly #settings: CommandSettings;
  readonly #options: ScriptChoice;
  readonly #outline: readonly Outlined[];
  readonly #chosen: Set<Outlined>;
  readonly #instances = new WeakMap<ModuleInst, Outlined['about']>();
  readonly #maps = new WeakMap<object, SourceMap>();
  /** How many steps each command had taken when it last gave way. */
  readonly #steps = new Map<Outlined | undefined, number>();
  #current: Outlined | undefined;

  constructor(file: TextSource, script: Script, settings: CommandSettings, options: ScriptChoice) {
    [this.#file, this.#script, this.#settings, this.#options] = [file, script, settings, options];
    this.#outline = outlineOf(script);
    this.#chosen = new Set(chosenOf(this.#outline, file, options));
  }

  /** An instance that is not complete is of the command at hand. */
  locate({ module, place, func }: Code): Location {
    const about = this.#instances.has(module) ? this.#instances.get(module) : this.#current?.about;
    if (about && !this.#maps.has(about))
      this.#maps.set(about, scriptSourceMap(about, this.#settings.rules ?? standardRules));
    const where = { place, func: func?.index, funcName: func && module.names?.funcs.get(func.index) };
    return locate(where, { ...this.#file, sourceMap: about && this.#maps.get(about) });
  }

  /** Says which command the next lines are of. */
  #begin(outlined: Outlined | undefined, tracer: Tracer): void {
    if (outlined === this.#current) return;
    const isChosen = outlined !== undefined && this.#chosen.has(outlined);
    this.#steps.set(this.#current, tracer.switchTo(this.#steps.get(outlined) ?? 0, isChosen));
    this.#current = outlined;
    if (!isChosen || this.#options.json) return;
    const { command } = outlined;
    const where = formatLocation(locate({ span: command.span }, this.#file));
    stdout.line(`${stdout.colours.bold(where)}: ${printable(headOf(command, this.#file.text, 100))}`);
  }

  #report({ command, result, passed, file }: Verdict): void {
    const [expected = null, actual] = [showExpected(command), showResult(result, command)];
    if (this.#options.json)
      return printJsonLine({
        command: command.kind,
        passed,
        expected,
        actual,
        ...locate({ span: command.span }, file),
      });
    const { green, red } = stdout.colours;
    const detail = printable(
      clip(passed || expected === null ? actual : `${actual}; expected ${expected}`, 2000),
    );
    stdout.line(`      ${passed ? green('passed') : red('failed')}: ${detail}`);
  }

  /** The next command of the script's own thread. */
  #after(index: number): Command | undefined {
    while (this.#outline[++index]?.isInThread);
    return this.#outline[index]?.command;
  }

  /** Runs up to the last command that is chosen. An earlier one is reported only if it fails. */
  run(tracer: Tracer): void {
    const { json, fuel } = this.#options;
    const schedule = new WatchedSchedule();
    const indices = new Map(this.#outline.map(({ command }, i) => [command, i]));
    const turnTo = (command: Command | undefined): void => {
      const outlined = command && this.#outline[indices.get(command) ?? -1];
      if (outlined) this.#begin(outlined, tracer);
    };
    const own: Observer = {
      instantiated: (instance) => {
        turnTo(schedule.command);
        this.#instances.set(instance, this.#current?.about);
      },
      started: (m) => {
        turnTo(schedule.command);
        if (!this.#chosen.has(this.#current!)) m.observer = this.#settings.observer;
      },
      beforeStep: () => {
        if (tracer.isFull) throw full;
        turnTo(schedule.command);
      },
    };
    const settings = { ...this.#settings, observer: combineObservers(own, tracer, this.#settings.observer) };
    const print = (line: string) => (json ? stderr : stdout).line(line);
    const counts = { passed: 0, failed: 0 };
    let left = this.#chosen.size;
    turnTo(this.#outline[0]?.command);
    try {
      for (const verdict of runScript(this.#script, {
        settings,
        fuel,
        print,
        schedule,
        file: this.#file,
        files: scriptFiles,
      })) {
        if (tracer.isFull && verdict.result.kind === 'out-of-fuel') break;
        turnTo(verdict.command);
        const index = indices.get(verdict.command);
        const isChosen = index !== undefined && this.#chosen.has(this.#current!);
        if (!isChosen && !verdict.passed && !json)
          stdout.line(`${formatLocation(locate({ span: verdict.command.span }, verdict.file))}:`);
        if (isChosen || !verdict.passed) {
          this.#report(verdict);
          counts[verdict.passed ? 'passed' : 'failed']++;
        }
        if ((isChosen && --left === 0) || tracer.isFull) break;
        // Without a scheduler, nothing else tells that the next command begins.
        if (index !== undefined && schedule.command === undefined) turnTo(this.#after(index));
      }
    } catch (error) {
      if (error !== full) throw error;
    }
    if (counts.failed > 0) setStatus('no');
    const isCut = tracer.isFull && left > 0;
    if (json)
      printJsonLine({ outcome: isCut ? 'limit' : counts.failed > 0 ? 'failed' : 'passed', ...counts });
    else if (isCut) stderr.line('note: the script goes on, but the trace stops at --limit');
    if (!json) this.#settings.check?.print();
  }
}
