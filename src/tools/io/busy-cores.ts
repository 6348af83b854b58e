/**
 * V8 optimises code and collects garbage on further threads, as if those came free. When a command has a thread on
 * every core they do not, and each of its threads has the same code optimised anew.
 *
 * @module
 */
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Those of Node 20. Later versions have a cheaper optimiser for such code, and lack the first flag. */
const flags = [
  '--interrupt-budget=500000',
  '--max-inlined-bytecode-size-cumulative=200',
  '--no-parallel-scavenge',
];

/** Has V8 optimise later and less, if so many threads leave it no core of its own. */
export function adaptToBusyCores(threads: number): void {
  if (threads < availableParallelism() || !process.versions.v8.startsWith('11.')) return;
  for (const flag of flags) setFlagsFromString(flag);
}
