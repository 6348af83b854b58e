/**
 * The watchdog: a process that ends the engines which vdash leaves behind. A hung engine notices nothing, and a
 * killed vdash can do nothing, but the system closes this process's input however vdash ends.
 *
 * Each line of input is a JSON list of the processes that are running now.
 *
 * @module
 */
import { createInterface } from 'node:readline';
import { killAll } from './kill.js';

let running: readonly number[] = [];
for await (const line of createInterface({ input: process.stdin }))
  if (line.endsWith(']')) running = JSON.parse(line);
running.forEach(killAll);
