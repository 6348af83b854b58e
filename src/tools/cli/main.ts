#!/usr/bin/env node
/**
 * The `vdash` command.
 *
 * @module
 */
import { watchHeap } from '../../syntax/heap.js';
import { commands } from './command-table.js';
import { fail } from './failure.js';
import { heapLacksRoomForModule } from './heap.js';
import { runProgram } from './program.js';

process.on('uncaughtException', (error) => {
  fail(error, false);
  process.exit();
});

watchHeap(heapLacksRoomForModule);

void runProgram(commands, process.argv.slice(2));
