/**
 * The subcommands, in the order of `vdash --help`. A command's file is loaded only when it is asked for.
 *
 * @module
 */
import type { CommandRow } from './program.js';

// prettier-ignore
export const commands: readonly CommandRow[] = [
  ['explain', 'explain a rule, a judgment or an instruction', () => import('./commands/explain.js')],
  ['spec', 'compare copies of the standard with each other or with vdash', () => import('./commands/spec.js')],
];
