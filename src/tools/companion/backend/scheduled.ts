/**
 * A command of a script that has threads. The scheduler cannot be paused from outside, but it always interleaves in the same
 * way, so the script is run from its start for each step that is asked for.
 *
 * @module
 */
import type { Observer } from '../../../execution/observer.js';
import type { ModuleInst } from '../../../execution/runtime.js';
import type { StoreSettings } from '../../../execution/store.js';
import { runScript } from '../../script/run.js';
import type { Result } from '../../script/verdict.js';
import { WatchedSchedule } from '../scripts.js';
import type { Outlined } from '../scripts.js';
import { Unit } from './unit.js';
import type { Workspace } from './workspace.js';

/** The steps that one command may take. */
const FUEL = 200_000;

export interface Replaying {
  /** Their observer hears only the command that is shown. */
  readonly settings: StoreSettings;
  /** Asked before each of its steps. */
  isFarEnough(): boolean;
  made(instance: ModuleInst, unit: Unit): void;
}

const farEnough = new Error('the command has come far enough');

/** The result of the command, unless it has come far enough before that. */
export function replayScheduled(
  workspace: Workspace,
  shown: Outlined,
  { settings, isFarEnough, made }: Replaying,
): Result | undefined {
  const schedule = new WatchedSchedule();
  const watcher = (): Observer | undefined =>
    schedule.command === shown.command ? settings.observer : undefined;
  function note(instance: ModuleInst): void {
    const outlined = workspace.script?.find(({ command }) => command === schedule.command);
    const read = outlined && workspace.moduleOf(outlined);
    if (read instanceof Unit) made(instance, read);
  }
  const observer: Observer = {
    started(m) {
      if (m.purpose !== 'invocation') note(m.frame.module);
      watcher()?.started?.(m);
    },
    instantiated: note,
    beforeStep(m, code) {
      if (watcher() && isFarEnough()) throw farEnough;
      watcher()?.beforeStep?.(m, code);
    },
    changed: (change) => watcher()?.changed?.(change),
    step: (rule, m, code) => watcher()?.step?.(rule, m, code),
  };
  try {
    for (const { command, result } of runScript(workspace.commands, {
      settings: { ...settings, observer },
      schedule,
      fuel: FUEL,
    }))
      if (command === shown.command) return result;
    return { kind: 'done' };
  } catch (error) {
    if (error === farEnough) return undefined;
    throw error;
  }
}
