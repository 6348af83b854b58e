/**
 * Why a premise is there: the smallest program that goes wrong, or is newly accepted, without it.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import { isRefusal } from '../generator/observations.js';
import type { Program } from '../generator/program.js';
import { programSeed } from '../generator/random.js';
import { observeProgram, runProgram } from '../generator/run.js';
import { printProgram } from '../generator/witness.js';
import { parseScript } from '../script/parse.js';
import { runScript } from '../script/run.js';
import { showFinding } from '../soundness/findings.js';
import type { Finding } from '../soundness/findings.js';
import { candidateOf, examineCandidate } from '../soundness/search.js';
import { witnessFor } from '../soundness/witness.js';
import { lastResorts, samples } from './samples.js';
import { ByTrigger, hearTriggers } from './triggers.js';

export interface Explained {
  readonly verdict: 'unsound' | 'differs';
  /** What happens without the premise. */
  readonly summary: string;
  /** A script that passes by the standard, and fails without the premise. */
  readonly witness: string;
}

/** How many programs are generated, and how many of those and of the samples are tried for one premise. */
const [generated, mostTried, mostSamples] = [4000, 30, 1200];

const fuel = 3000;

/** A difference is a witness as it stands. A program that goes wrong is a better one, so a few more are tried. */
const triedAfterDifference = 25;

function triggersOf(program: Program): Set<string> {
  const triggers = new Set<string>();
  let left = program.modules.length + program.calls.length;
  for (const seen of observeProgram(program, { observer: hearTriggers(triggers), fuel }))
    if (--left === 0 || isRefusal(seen)) break;
  return triggers;
}

/** Weakened rules can bring vdash into states that it does not provide for. Such a program is no witness. */
function unlessItBreaks<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** Shrinking can leave a type that the text format cannot say, or a call that never ends. */
const passes = (script: string): boolean =>
  [...runScript(parseScript(script), { fuel: 100_000 })].every(({ passed }) => passed);

export class Corpus {
  readonly #samples = new ByTrigger<Program>();
  readonly #generated = new ByTrigger<Program>();
  readonly #lastResorts = lastResorts();

  constructor(seed: number) {
    for (const program of samples()) this.#samples.add(program, triggersOf(program));
    for (let i = 0; i < generated; i++) {
      const { program } = candidateOf(programSeed(seed, i), { nearMisses: 0.97 });
      this.#generated.add(program, triggersOf(program));
    }
  }

  /** Nothing, if no program shows a difference by `deadline`. */
  witness(
    entries: readonly string[],
    judgment: string | undefined,
    rules: RuleBook,
    deadline: number,
  ): Explained | undefined {
    const written = this.#samples.for(entries, judgment).slice(0, mostSamples);
    return this.#among(written, this.#generated.for(entries, judgment).slice(0, mostTried), rules, deadline);
  }

  /** The same, among the few programs that are tried whatever they trigger. */
  lastResort(rules: RuleBook, deadline: number): Explained | undefined {
    return this.#among(this.#lastResorts, [], rules, deadline);
  }

  #among(
    written: readonly Program[],
    others: readonly Program[],
    rules: RuleBook,
    deadline: number,
  ): Explained | undefined {
    const found: [Program, Finding][] = [];
    function tryAll(programs: readonly Program[], patience: number): void {
      for (const program of programs) {
        if (
          found.at(-1)?.[1].kind === 'unsound' ||
          Date.now() > deadline ||
          (found.length > 0 && patience-- <= 0)
        )
          return;
        const finding = unlessItBreaks(
          () => examineCandidate({ program, change: 'any' }, { rules, compare: true }).finding,
        );
        if (
          finding !== undefined &&
          finding.kind !== 'newly refused' &&
          (found.length === 0 || finding.kind === 'unsound')
        )
          found.push([program, finding]);
      }
    }
    tryAll(written, 0);
    // A sample that runs is small and shows its result. One that is only accepted has not had the chance to go wrong.
    if (found[0]?.[1].kind !== 'another result') tryAll(others, triedAfterDifference);
    for (const [program] of found.reverse()) {
      const shrunk = unlessItBreaks(() => witnessFor(program, { rules, compare: true }));
      if (shrunk === undefined) continue;
      const unsound = shrunk.finding.kind === 'unsound';
      const witness = unsound
        ? printProgram(
            shrunk.program,
            runProgram(shrunk.program).filter((seen) => 'ending' in seen),
          )
        : shrunk.script;
      if (!passes(witness)) continue;
      return {
        verdict: unsound ? 'unsound' : 'differs',
        summary: showFinding(shrunk.finding).replace('the amendment', 'the weaker rule'),
        witness,
      };
    }
    return undefined;
  }
}
