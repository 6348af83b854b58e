/**
 * Runs a script under one schedule after another, until one fails.
 *
 * @module
 */
import { runScript } from '../run.js';
import type { ScriptOptions } from '../run.js';
import type { Script } from '../syntax.js';
import type { Verdict } from '../verdict.js';
import type { Race } from './races.js';
import { Schedule } from './schedule.js';
import type { Site } from './schedule.js';

export interface Exploration {
  /** How many schedules were run. */
  readonly tried: number;
  /** The seed of the one that failed, or else of the first. */
  readonly seed: number;
  readonly failed: boolean;
  /** Its verdicts, and the lines that it printed, in order. */
  readonly told: readonly (Verdict | string)[];
  /** What ended it early, if anything did. */
  readonly thrown?: { readonly error: unknown } | undefined;
  /** How many threads it started. */
  readonly threads: number;
  /** The first data race in any of them. */
  readonly race: Race<Site | undefined> | undefined;
  /** Whether every access was looked at for races. */
  readonly racesComplete: boolean;
}

function runUnder(schedule: Schedule, script: Script, options: ScriptOptions) {
  const told: (Verdict | string)[] = [];
  let thrown: Exploration['thrown'];
  try {
    for (const verdict of runScript(script, { ...options, schedule, print: (line) => told.push(line) }))
      told.push(verdict);
  } catch (error) {
    thrown = { error };
  }
  const failed = thrown !== undefined || told.some((each) => typeof each !== 'string' && !each.passed);
  return { seed: schedule.seed, threads: schedule.threads, told, thrown, failed };
}

/** Tries `count` schedules from the seed `from` on. A script that starts no thread is run once. */
export function explore(script: Script, options: ScriptOptions, from = 0, count = 1): Exploration {
  const first = new Schedule();
  const plain = runUnder(first, script, options);
  let [shown, tried, race, racesComplete] = [plain, 0, first.races.race, first.races.complete];
  for (let seed = from; seed < from + count && plain.threads > 0 && (tried === 0 || !shown.failed); seed++) {
    const schedule = seed === 0 ? first : new Schedule(seed, first);
    const ran = seed === 0 ? plain : runUnder(schedule, script, options);
    if (tried++ === 0 || ran.failed) shown = ran;
    race ??= schedule.races.race;
    racesComplete &&= schedule.races.complete;
  }
  return { ...shown, tried, race, racesComplete };
}
