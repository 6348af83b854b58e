/**
 * Names the instruction and the rule that a shrunk program is about. Shrinking leaves little but the cause and
 * the code that carries its result out. The generator writes such code all the time, so the cause is taken to be
 * the instruction that generated programs have least of.
 *
 * @module
 */
import type { Observer } from '../../execution/observer.js';
import { mnemonicOf } from '../../syntax/instruction-table.js';
import { generateProgram } from '../generator/generate.js';
import { instructionsIn } from '../generator/program.js';
import type { Program } from '../generator/program.js';

export interface Blame {
  readonly instruction: string | null;
  readonly rule: string;
}

const mnemonicsIn = (program: Program): string[] => instructionsIn(program).map((instr) => mnemonicOf(instr));

let census: Map<string, number> | undefined;

function rarest(mnemonics: Iterable<string>): string | undefined {
  if (census === undefined) {
    // These are the shrinker's own stand-ins.
    census = new Map(['drop', 'unreachable'].map((mnemonic) => [mnemonic, Number.MAX_SAFE_INTEGER]));
    for (let seed = 0; seed < 100; seed++)
      for (const each of mnemonicsIn(generateProgram(seed))) census.set(each, (census.get(each) ?? 0) + 1);
  }
  const count = (mnemonic: string): number => census?.get(mnemonic) ?? 0;
  return [...mnemonics].sort((a, b) => count(a) - count(b))[0];
}

/** Hears which instructions a run comes to, and by which rules. */
export class BlameObserver implements Observer {
  /** For each mnemonic, the rule that reduced it last: in a function, and in an initialiser or a segment. */
  readonly #inFunctions = new Map<string, string>();
  readonly #elsewhere = new Map<string, string>();
  /** For each rule, the instruction that it came from last. */
  readonly #origins = new Map<string, string>();

  readonly step: NonNullable<Observer['step']> = (rule, _, { instr, origin, func }) => {
    // The call from outside, and that of the start function, are no part of the module.
    if (origin === undefined || (func === undefined && origin.op.startsWith('call'))) return;
    this.#origins.set(rule, mnemonicOf(origin));
    if (instr === origin) (func ? this.#inFunctions : this.#elsewhere).set(mnemonicOf(origin), rule);
  };

  /** Where the rule at fault is known. */
  byRule(rule: string): Blame {
    return { instruction: this.#origins.get(rule) ?? null, rule };
  }

  /** Where something that ran gave a wrong result. Without any code, that was instantiation. */
  ofRun(): Blame {
    const rules = this.#inFunctions.size > 0 ? this.#inFunctions : this.#elsewhere;
    const instruction = rarest(rules.keys());
    return { instruction: instruction ?? null, rule: rules.get(instruction ?? '') ?? '$instantiate' };
  }
}

/** Where an engine refuses a valid module. */
export const blameText = (program: Program): Blame => ({
  instruction: rarest(mnemonicsIn(program)) ?? null,
  rule: 'Module_ok',
});
