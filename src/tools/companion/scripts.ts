/**
 * What the page and `trace` need to know of a script before it runs: that it is one, and which module each command is about.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import type { SourceMap } from '../../syntax/positions.js';
import { textSourceMap } from '../../text/parse.js';
import { parseScript } from '../script/parse.js';
import type { Command, ModuleCommand, Script, Subject } from '../script/syntax.js';
import { Schedule } from '../script/threads/schedule.js';
import type { Thread } from '../script/threads/scheduler.js';

/** A text with one of these is worth parsing to see whether it is a script. */
const mayBeScript =
  /\(\s*(assert_|invoke\b|register\b|get\s|script\b|input\b|thread\b|module\s+(\$\S+\s+)?(binary|quote|definition|instance)\b)|\(\s*module\b[^]*\(\s*module\b/;

/** The commands of a text that is more than one module in the text format, however mistaken that module is. */
export function scriptIn(text: string): Script | undefined {
  if (!mayBeScript.test(text)) return undefined;
  const script = parseScript(text);
  const isModule = (command: Command): boolean =>
    command.kind === 'module' && command.source.form === 'text' && !command.definition;
  const others = script.filter((command) =>
    command.kind === 'unreadable' ? /^\(\s*(assert_|invoke|register)/.test(command.text) : !isModule(command),
  );
  return others.length > 0 || script.filter(isModule).length > 1 ? script : undefined;
}

/** What a command runs or reads, whether or not it asserts something of that. */
export function subjectOf(command: Command): Subject | undefined {
  if ('subject' in command) return command.subject;
  const { kind } = command;
  return kind === 'module' || kind === 'instance' || kind === 'invoke' || kind === 'get'
    ? command
    : undefined;
}

export interface Outlined {
  readonly command: Command;
  /** The module that it defines, instantiates or acts on, and the command in which that is written. */
  readonly about: { readonly module: ModuleCommand; readonly written: Command } | undefined;
  readonly isInThread: boolean;
}

type Named = Map<string | undefined, Outlined['about']>;

function aboutOf(command: Command, modules: Named, instances: Named): Outlined['about'] {
  const subject = subjectOf(command);
  if (subject === undefined) return instances.get('instance' in command ? command.instance : undefined);
  if (subject.kind !== 'module' && subject.kind !== 'instance') return instances.get(subject.instance);
  const about =
    subject.kind === 'module' ? { module: subject, written: command } : modules.get(subject.module);
  if (command.kind === 'module') modules.set(command.name, about).set(undefined, about);
  if (command.kind === 'instance' || (command.kind === 'module' && !command.definition))
    instances.set(command.name, about).set(undefined, about);
  return about;
}

/** The commands in the order of the text, with those of a `(script …)` in its place, and those of a thread after it. */
export function outlineOf(
  script: Script,
  modules: Named = new Map(),
  instances: Named = new Map(),
  isInThread = false,
): Outlined[] {
  return script.flatMap((command) => {
    if (command.kind === 'script') return outlineOf(command.commands, modules, instances, isInThread);
    const own = { command, about: aboutOf(command, modules, instances), isInThread };
    return command.kind === 'thread'
      ? [own, ...outlineOf(command.commands, new Map(modules), new Map(instances), true)]
      : own;
  });
}

/** Schedule 0, which picks nothing but threads, and so knows whose turn it is. */
export class WatchedSchedule extends Schedule {
  #thread: Partial<Pick<Thread, 'site'>> = {};

  /** The command that is running, if the script has threads. */
  get command(): Command | undefined {
    return this.#thread.site?.command;
  }

  override pick<T>(threads: readonly T[]): T {
    const picked = super.pick(threads);
    this.#thread = Object(picked);
    return picked;
  }
}

/** From a place in a script's module to the script. A module inside strings is found at its command as a whole. */
export function scriptSourceMap(
  { module: { source }, written }: NonNullable<Outlined['about']>,
  rules: RuleBook,
): SourceMap {
  if (source.form !== 'text' || source.offset === undefined) return () => written.span;
  const opening = '(module ';
  const [locate, shift] = [
    textSourceMap(`${opening}${source.fields})`, rules),
    source.offset - opening.length,
  ];
  return (place) => {
    const span = locate(place);
    return span && { start: span.start + shift, end: span.end + shift };
  };
}

/** The beginning of a command, on one line. */
export function headOf({ span, kind }: Command, text: string, width: number): string {
  if (span === undefined) return kind;
  const written = text.slice(span.start, Math.min(span.end, span.start + 4 * width));
  const line = written.replace(/("(?:[^"\\]|\\.)*")|(?:\s|;;.*)+/g, (_, string?: string) => string ?? ' ');
  return line.length > width || written.length < span.end - span.start
    ? `${line.slice(0, width - 1)}…`
    : line;
}
