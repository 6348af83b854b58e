/**
 * Runs scripts of `vdash wast` ahead of their turn. A script that touches files, or meets anything unusual, is left to
 * the main thread, so that the command does the same on any number of threads.
 *
 * @module
 */
import { statSync } from 'node:fs';
import { workAhead } from './ahead.js';
import { storeSettings } from './store-options.js';
import { runScriptFile } from './wast-file.js';
import type { Recording, ScriptEvent, WastSetup } from './wast-file.js';

/** A script that says more than this does not have it kept in memory. */
const mostEvents = 100_000;

function leave(): never {
  throw new Error('left to the main thread');
}

await workAhead<WastSetup, Recording>(async ({ paths, options }) => {
  const settings = await storeSettings(options);
  return (index) => {
    const path = paths[index]!;
    const events: ScriptEvent[] = [];
    try {
      // A pipe can be read only once.
      if (path === '-' || !statSync(path).isFile()) return undefined;
      const hear = (event: ScriptEvent) => events.push(event) > mostEvents && leave();
      const counts = runScriptFile(path, options, settings, { read: leave, write: leave }, hear);
      if (settings.check?.checker.violation !== undefined) return undefined;
      return { events, counts, checked: settings.check?.handOver() };
    } catch {
      settings.check?.handOver();
      return undefined;
    }
  };
});
