#!/usr/bin/env node
/**
 * The `vdash` command.
 *
 * @module
 */
import { commands } from './command-table.js';
import { fail } from './failure.js';
import { runProgram } from './program.js';

process.on('uncaughtException', (error) => {
  fail(error, false);
  process.exit();
});

void runProgram(commands, process.argv.slice(2));
