/**
 * The subcommands, in the order of `vdash --help`. A command's file is loaded only when it is asked for.
 *
 * @module
 */
import type { CommandRow } from './program.js';

// prettier-ignore
export const commands: readonly CommandRow[] = [
  ['run', 'call a function of a module', () => import('./commands/run.js')],
  ['validate', 'check that modules are valid', () => import('./commands/validate.js')],
  ['wast', 'run .wast scripts', () => import('./commands/wast.js')],
  ['convert', 'convert between text and binary', () => import('./commands/convert.js')],
  ['inspect', "list a module's sections, imports and exports", () => import('./commands/inspect.js')],
  ['link', 'say whether modules link, and why', () => import('./commands/link.js')],
  ['trace', 'print each step of a run, with its rule', () => import('./commands/trace.js')],
  ['compile', 'compile a module to standalone JavaScript', () => import('./commands/compile.js')],
  ['explain', 'explain a rule, a judgment or an instruction', () => import('./commands/explain.js')],
  ['companion', 'serve a page for stepping through the rules', () => import('./commands/companion.js')],
  ['oracle', 'answer requests from a differential harness, as JSON lines', () => import('./commands/oracle.js')],
  ['fuzz', 'compare another engine with the standard on generated programs', () => import('./commands/fuzz.js')],
  ['generate', 'write generated programs as self-checking scripts', () => import('./commands/generate.js')],
  ['review', 'judge a change to the rules', () => import('./commands/review.js')],
  ['soundness', 'search generated programs for one that goes wrong', () => import('./commands/soundness.js')],
  ['spec', 'compare copies of the standard with each other or with vdash', () => import('./commands/spec.js')],
];
