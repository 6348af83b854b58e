/** Looks for a planted fault by the ordinary search, which is told nothing but the book. */
import { amend } from '../../../src/execution/book.js';
import type { RuleBook } from '../../../src/execution/book.js';
import { programSeed } from '../../../src/tools/generator/random.js';
import { trial as tryProgram } from '../../../src/tools/soundness/search.js';
import type { SearchOptions } from '../../../src/tools/soundness/search.js';
import { witnessOf } from '../../../src/tools/soundness/witness.js';
import type { Fault } from './fault.js';

export interface Catch {
  readonly effect: 'unsound' | 'differs';
  readonly programs: number;
  readonly script: string;
  readonly lines: number;
}

/** What the search first finds of a fault, without the cost of a witness. */
export function firstFinding({ amendment, effect }: Fault, seed: number, mostPrograms: number) {
  const options = { rules: amend(amendment), compare: effect !== 'unsound' };
  for (let programs = 0; programs < mostPrograms; programs++) {
    const { finding } = tryProgram(programSeed(seed, programs), options);
    if (finding !== undefined) return finding.kind === 'unsound' ? 'unsound' : 'differs';
  }
  return undefined;
}

/** A fault that is listed as unsound has to be caught as unsound: a difference will not do. */
export function hunt(
  { amendment, effect }: Fault,
  seed: number,
  mostPrograms: number,
  base?: RuleBook,
  steering?: Pick<SearchOptions, 'generator' | 'nearMisses'>,
): Catch | undefined {
  const options = { rules: amend(amendment, base), compare: effect !== 'unsound', ...steering };
  for (let programs = 1; programs <= mostPrograms; programs++) {
    const trial = tryProgram(programSeed(seed, programs - 1), options);
    if (trial.finding === undefined) continue;
    const { finding, script } = witnessOf(trial, options);
    const lines = script.trimEnd().split('\n').length;
    return { effect: finding.kind === 'unsound' ? 'unsound' : 'differs', programs, script, lines };
  }
  return undefined;
}
