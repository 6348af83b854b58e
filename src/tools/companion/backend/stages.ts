/**
 * What a run consists of: instantiations and a call, or the commands of a script up to the one that is shown. Each can be
 * paused at any step, which the commands of a `Session` cannot.
 *
 * @module
 */
import { prepareInvocation } from '../../../embedding/functions.js';
import { instanceExport, prepareInstantiation } from '../../../embedding/instances.js';
import type { Linker } from '../../../embedding/linker.js';
import type { Resumable } from '../../../embedding/resumable.js';
import { UsageError } from '../../../execution/errors.js';
import type { Instantiated, Returned } from '../../../execution/outcomes.js';
import type { ModuleInst } from '../../../execution/runtime.js';
import { expandFunc } from '../../../syntax/defined-types.js';
import { exportedFuncType, readArguments } from '../../script/arguments.js';
import type { Bindings } from '../../script/bindings.js';
import { checkNulls, valueOf } from '../../script/patterns.js';
import { isScheduled, runScript } from '../../script/run.js';
import { refusals } from '../../script/syntax.js';
import type { Action, Command } from '../../script/syntax.js';
import type { Result } from '../../script/verdict.js';
import type { Call } from '../link.js';
import { subjectOf } from '../scripts.js';
import type { Outlined } from '../scripts.js';
import { replayScheduled } from './scheduled.js';
import type { Replaying } from './scheduled.js';
import { Unit } from './unit.js';
import type { Workspace } from './workspace.js';

/** What the stages of a run share. */
export interface World {
  readonly linker: Linker;
  /** The linker, or stubs around it. */
  readonly resolver: Pick<Linker, 'resolve'>;
  readonly instances: Bindings<ModuleInst>;
}

export type Run = Resumable<Returned> | Resumable<Instantiated>;

export interface Stage {
  /** What it is doing, such as `instantiating library`. */
  readonly doing: string;
  /** The module that it instantiates, if it does. */
  readonly unit?: Unit | undefined;
  /** The command of a script that it is. The stages after one go on even if it fails. */
  readonly command?: Command;
  /** The instance that it acts on. */
  subject?(world: World): ModuleInst;
  /** A run that has yet to take its first step, or the result if there is nothing to run. It may throw a refusal. */
  begin(world: World): Run | Result;
  /** Takes the place of `begin` in a script with threads. */
  replay?(how: Replaying): Result | undefined;
  instantiated?(instance: ModuleInst, world: World): void;
}

const instantiation = ({ module }: Unit, { linker, resolver }: World): Run =>
  prepareInstantiation(linker.store, module, resolver.resolve(module));

/** @throws UsageError if the call does not fit the last module. */
export function stagesOfModules(units: readonly Unit[], { name, args }: Call): Stage[] {
  const stages = units.map((unit): Stage => ({
    doing: `instantiating ${unit.origin.name}`,
    unit,
    begin: (world) => instantiation(unit, world),
    instantiated(instance, { linker, instances }) {
      linker.defineInstance(unit.origin.name, instance);
      instances.bind(undefined, instance);
    },
  }));
  const module = units.at(-1)?.module;
  if (name === null || module === undefined) return stages;
  const texts = args.map((arg) => arg.trim());
  const vals = readArguments(name, exportedFuncType(module, name).params, texts, module.names.types);
  const begin = ({ linker, instances }: World) =>
    prepareInvocation(linker.store, instanceExport(instances.find(undefined), name, 'func'), vals);
  return [...stages, { doing: `calling ${name}`, begin }];
}

function act(action: Action, { linker, instances }: World): Run | Result {
  const instance = instances.find(action.instance);
  if (action.kind === 'get')
    return { kind: 'returned', values: [instanceExport(instance, action.export, 'global').value] };
  const func = instanceExport(instance, action.export, 'func');
  checkNulls(action.args, expandFunc(func.type)?.params ?? []);
  return prepareInvocation(linker.store, func, action.args.map(valueOf));
}

/** Whether a command leaves the store and the names as they are. */
const isAside = ({ kind }: Command): boolean => refusals.some((each) => each === kind);

function stageOf(workspace: Workspace, outlined: Outlined): Omit<Stage, 'doing'> {
  const { command } = outlined;
  const subject = subjectOf(command);
  if (command.kind === 'register')
    return {
      begin: ({ linker, instances }) => (
        linker.defineInstance(command.as, instances.find(command.instance)),
        { kind: 'done' }
      ),
    };
  if (command.kind === 'unreadable')
    return {
      begin: ({ instances }) => (
        command.binds?.instance && instances.bind(command.binds.name),
        { kind: 'refused', error: command.error }
      ),
    };
  if (command.kind === 'thread' || command.kind === 'wait' || outlined.isInThread)
    return {
      begin: () => ({
        kind: 'refused',
        error: new UsageError('a thread runs only with the proposal `threads` enabled'),
      }),
    };
  if (subject === undefined)
    return {
      begin: () => ({
        kind: 'refused',
        error: new UsageError(`the page has no files for \`${command.kind}\`; \`vdash trace\` has`),
      }),
    };
  if ('subject' in command && isAside(command))
    return { begin: () => [...runScript([command], { settings: { rules: workspace.rules } })][0]!.result };
  if (subject.kind !== 'module' && subject.kind !== 'instance')
    return {
      subject: ({ instances }) => instances.find(subject.instance),
      begin: (world) => act(subject, world),
    };
  const read = workspace.moduleOf(outlined);
  const isDefinition = subject.kind === 'module' && subject.definition;
  const binds = subject === command && !isDefinition;
  return {
    unit: read instanceof Unit && !isDefinition ? read : undefined,
    begin(world) {
      if (binds) world.instances.bind(subject.name);
      if (!(read instanceof Unit) || read.error)
        throw read?.error ?? new UsageError('there is no such module');
      return isDefinition ? { kind: 'valid' } : instantiation(read, world);
    },
    instantiated: (instance, { instances }) => binds && instances.bind(subject.name, instance),
  };
}

export function stagesOfScript(workspace: Workspace, upTo: number): Stage[] {
  const commands = workspace.script?.slice(0, upTo + 1) ?? [];
  const last = commands.at(-1);
  if (last && isScheduled(workspace.commands, { settings: { rules: workspace.rules } })) {
    const replay = (how: Replaying) => replayScheduled(workspace, last, how);
    return [{ doing: 'running the script', command: last.command, begin: () => ({ kind: 'done' }), replay }];
  }
  return commands.flatMap((outlined, i) =>
    (isAside(outlined.command) || outlined.isInThread) && i < commands.length - 1
      ? []
      : { ...stageOf(workspace, outlined), doing: `running command ${i + 1}`, command: outlined.command },
  );
}
