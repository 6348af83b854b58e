/**
 * The subcommands, in the order of `vdash --help`. A command's file is loaded only when it is asked for.
 *
 * @module
 */
import type { CommandModule, CommandRow } from './program.js';

type Loading = Promise<CommandModule>;

// prettier-ignore
export const commands: readonly CommandRow[] = [
  ['run', 'call a function of a module', (): Loading => import('./commands/run.js')],
  ['validate', 'check that modules are valid', (): Loading => import('./commands/validate.js')],
  ['wast', 'run .wast scripts', (): Loading => import('./commands/wast.js')],
  ['convert', 'convert between text and binary', (): Loading => import('./commands/convert.js')],
  ['inspect', "list a module's sections, imports and exports", (): Loading => import('./commands/inspect.js')],
  ['link', 'say whether modules link, and why', (): Loading => import('./commands/link.js')],
  ['trace', 'print each step of a run, with its rule', (): Loading => import('./commands/trace.js')],
  ['compile', 'compile a module to standalone JavaScript', (): Loading => import('./commands/compile.js')],
  ['explain', 'explain a rule, a judgment or an instruction', (): Loading => import('./commands/explain.js')],
  ['companion', 'serve a page for stepping through the rules', (): Loading => import('./commands/companion.js')],
  ['oracle', 'answer requests from a differential harness, as JSON lines', (): Loading => import('./commands/oracle.js')],
  ['fuzz', 'compare an engine or an optimiser with the standard', (): Loading => import('./commands/fuzz.js')],
  ['reduce', 'shrink a module or a script for as long as it still fails', (): Loading => import('./commands/reduce.js')],
  ['merge', "merge the reports of a fuzz campaign's shards", (): Loading => import('./commands/merge.js')],
  ['generate', 'write generated programs as self-checking scripts', (): Loading => import('./commands/generate.js')],
  ['review', 'check whether a change to the rules is sound, and what it affects', (): Loading => import('./commands/review.js')],
  ['soundness', 'search for a valid program that breaks type safety', (): Loading => import('./commands/soundness.js')],
  ['spec', 'compare copies of the standard with each other or with vdash', (): Loading => import('./commands/spec.js')],
];
