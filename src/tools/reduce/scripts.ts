/**
 * A script as something to reduce. Each command of a candidate comes to what it came to in the original, when vdash
 * runs them. So a script that passed still passes, and says only what the standard says.
 *
 * @module
 */
import { encode } from '../../binary/encode.js';
import type { RuleBook } from '../../execution/book.js';
import { orRefusal } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import { print } from '../../text/print.js';
import type { Call, NamedModule, Program } from '../generator/program.js';
import { reducing } from '../generator/shrink/passes.js';
import { fewer } from '../generator/shrink/search.js';
import { readModule } from '../script/modules.js';
import { textSource } from '../script/parse.js';
import { patternOf } from '../script/patterns.js';
import { printScript } from '../script/print.js';
import { runScript } from '../script/run.js';
import type { Action, Command, ModuleCommand, Script } from '../script/syntax.js';
import type { Verdict } from '../script/verdict.js';
import { through } from './reduction.js';
import type { Subject } from './reduction.js';

function moduleIn(command: Command): ModuleCommand | undefined {
  const subject = 'subject' in command ? command.subject : command;
  return subject.kind === 'module' ? subject : undefined;
}

export function actionIn(command: Command): Action | undefined {
  const subject = 'subject' in command ? command.subject : command;
  return subject.kind === 'invoke' || subject.kind === 'get' ? subject : undefined;
}

function withSubject(command: Command, change: object): Command {
  // The change is to fields that the subject has.
  return (
    'subject' in command
      ? { ...command, subject: { ...command.subject, ...change } }
      : { ...command, ...change }
  ) as Command;
}

/** The modules of a script that can be read, each named by its place, and the module that each action is on. */
export function modulesOf(
  script: Script,
  rules: RuleBook,
): { modules: NamedModule[]; targets: Map<number, string> } {
  const modules: NamedModule[] = [];
  const targets = new Map<number, string>();
  const [defined, instances] = [
    new Map<unknown, string | undefined>(),
    new Map<unknown, string | undefined>(),
  ];
  for (const [i, command] of script.entries()) {
    const [held, action] = [moduleIn(command), actionIn(command)];
    const module = held && orRefusal(() => readModule(held, rules));
    if (module !== undefined && !(module instanceof Error)) modules.push({ name: String(i), module });
    if (command.kind === 'module') defined.set(command.name, String(i)).set(undefined, String(i));
    if (command.kind === 'instance' || (command.kind === 'module' && !command.definition)) {
      const made = defined.get(command.kind === 'instance' ? command.module : undefined);
      instances.set(command.name, made).set(undefined, made);
    }
    const target = action ?? (command.kind === 'register' ? command : undefined);
    const instance = target && instances.get(target.instance);
    if (instance !== undefined) targets.set(i, instance);
  }
  return { modules, targets };
}

/** A call stands for the action at a place. The shrinker looks only at how many arguments it has. */
type PlacedCall = Call & { readonly place: number };

/** A script's modules and actions as a program, and the way back from what the shrinker makes of that. */
function asProgram(script: Script, rules: RuleBook): [Program, (program: Program) => Script] {
  const { modules, targets } = modulesOf(script, rules);
  const calls = script.flatMap((command, place): PlacedCall | [] => {
    const [action, module] = [actionIn(command), targets.get(place)];
    if (action?.kind !== 'invoke' || module === undefined) return [];
    return { place, module, name: action.export, args: action.args.map((_, id) => ({ type: 'extern', id })) };
  });
  const [read, called] = [
    new Map(modules.map(({ name, module }) => [name, module])),
    new Set(calls.map(({ place }) => place)),
  ];
  const sourceOf = (module: Module, { source }: ModuleCommand): ModuleCommand['source'] =>
    source.form === 'binary'
      ? { form: 'binary', bytes: encode(module) }
      : textSource(print(module, { compact: true }));
  const back = (program: Program): Script => {
    // The shrinker keeps the fields of a call.
    const left = new Map((program.calls as readonly PlacedCall[]).map((call) => [call.place, call]));
    const shrunk = new Map(program.modules.map(({ name, module }) => [name, module]));
    return script.flatMap((command, i) => {
      const [held, action, module] = [moduleIn(command), actionIn(command), shrunk.get(String(i))];
      if (held !== undefined && module !== read.get(String(i)))
        return module === undefined ? [] : withSubject(command, { source: sourceOf(module, held) });
      if (action?.kind !== 'invoke' || !called.has(i)) return command;
      return left.has(i)
        ? withSubject(command, { args: action.args.slice(0, left.get(i)!.args.length) })
        : [];
    });
  };
  return [{ hosts: [], modules, calls }, back];
}

/** Far more than the official tests need, and little enough that a candidate that never ends costs a second. */
const fuel = 10_000_000;

const endOf = ({ result, passed }: Verdict): string =>
  passed ? 'passed' : result.kind === 'refused' ? result.error.kind : result.kind;

/** The verdict on each command, and whether the standard has left a result open so far. */
function* verdicts(script: Script, rules: RuleBook): Generator<[Verdict, boolean]> {
  let isOpen = false;
  const observer = { choice: ({ kind }: { kind: string }) => void (isOpen ||= kind === 'result') };
  const own = new Set(script);
  for (const verdict of runScript(script, { settings: { rules, observer }, fuel }))
    if (own.has(verdict.command)) yield [verdict, isOpen];
}

export interface ScriptSubject extends Subject<Script> {
  /** The commands of the original that fail on vdash. */
  readonly failing: readonly Command[];
}

export function scriptSubject(original: Script, rules: RuleBook): ScriptSubject {
  const ends = new Map(
    Array.from(verdicts(original, rules), ([verdict]) => [verdict.command.span, endOf(verdict)]),
  );

  /** A smaller module may return something else. Its assertion follows it, where only that result is right. */
  function admitted(script: Script): Script | undefined {
    const commands: Command[] = [];
    for (const [verdict, isOpen] of verdicts(script, rules)) {
      const { command, result } = verdict;
      const wanted = ends.get(command.span);
      if (endOf(verdict) === wanted) commands.push(command);
      else if (
        wanted === 'passed' &&
        command.kind === 'assert_return' &&
        result.kind === 'returned' &&
        !isOpen
      )
        commands.push({
          ...command,
          results: result.values.map((val, i) => patternOf(val, command.results[i])),
        });
      else return undefined;
    }
    return commands;
  }

  return {
    original,
    failing: original.filter(({ span }) => ends.get(span) !== 'passed'),
    *search(from) {
      for (let script = from, size = Infinity; printScript(script).length < size;) {
        size = printScript(script).length;
        const [program, back] = asProgram(yield* fewer(script, admitted), rules);
        script = back(yield* through(reducing(program), (each) => admitted(back(each))));
      }
    },
    bytesOf: (script) => new TextEncoder().encode(printScript(script)),
  };
}
