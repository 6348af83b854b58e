/**
 * Names the instruction and the rule that a shrunk program is about. Shrinking leaves little but the cause and the
 * code that prepares it or carries its result out. The generator writes such code all the time, so the instructions
 * that generated programs have least of are suspected first. A suspect is then taken out, to see if it matters.
 *
 * @module
 */
import type { Observer } from '../../execution/observer.js';
import { mnemonicOf } from '../../syntax/instruction-table.js';
import { isComputation } from '../../syntax/instructions.js';
import { generateProgram } from '../generator/generate.js';
import { instructionsIn } from '../generator/program.js';
import type { Program } from '../generator/program.js';
import { programUpTo, ruleAt, stepOf } from './examiner.js';
import type { Case, Examiner } from './examiner.js';
import { premiseDoubted, premiseRefused } from './linking.js';
import { strikeOut, takeOut } from './take-out.js';
import type { Site } from './visits.js';

export interface Blame {
  readonly instruction: string | null;
  readonly rule: string;
  /** Whether the engine agrees with the standard once the instruction is taken out. */
  readonly confirmed?: boolean;
  /** The other instructions that the mismatch needs, any of which may be the one at fault. */
  readonly suspects?: readonly string[];
  /** For a mismatch in linking, what the engine judges otherwise than the standard. */
  readonly premise?: string;
}

const mnemonicsIn = (program: Program): string[] => instructionsIn(program).map((instr) => mnemonicOf(instr));

let census: Map<string, number> | undefined;

/** What nearly every program needs to bring a value from one place to another. */
const isPlumbing = (mnemonic: string): boolean =>
  /^(\w+\.const|drop|nop|unreachable|local\.[gs]et|global\.[gs]et|block|br|return|call|ref\.(null|func))$/.test(
    mnemonic,
  );

/** What shrinking leaves of other instructions, or needs to keep a value or a count. */
const isScaffolding = (mnemonic: string): boolean =>
  /^(loop|local\.tee|ref\.i31|struct\.new|array\.new_fixed|\w+\.new_default)$/.test(mnemonic);

const rank = (mnemonic: string): number => (isPlumbing(mnemonic) ? 2 : Number(isScaffolding(mnemonic)));

function rarestFirst(mnemonics: Iterable<string>): string[] {
  if (census === undefined) {
    // These are the shrinker's own stand-ins.
    census = new Map(['drop', 'unreachable'].map((mnemonic) => [mnemonic, Number.MAX_SAFE_INTEGER]));
    for (let seed = 0; seed < 100; seed++)
      for (const each of mnemonicsIn(generateProgram(seed))) census.set(each, (census.get(each) ?? 0) + 1);
  }
  const count = (mnemonic: string): number => census?.get(mnemonic) ?? 0;
  return [...new Set(mnemonics)].sort((a, b) => rank(a) - rank(b) || count(a) - count(b));
}

/** Hears which instructions a run comes to, and by which rules. */
export class BlameObserver implements Observer {
  /** For each mnemonic, the rule that reduced it last: in a function, and in an initialiser or a segment. */
  readonly #inFunctions = new Map<string, string>();
  readonly #elsewhere = new Map<string, string>();

  readonly step: NonNullable<Observer['step']> = (rule, _, code) => {
    const { instr, origin, func } = code;
    // The call from outside, and that of the start function, are no part of the module.
    if (origin === undefined || (func === undefined && origin.op.startsWith('call'))) return;
    if (instr === origin && code.self === code)
      (func ? this.#inFunctions : this.#elsewhere).set(mnemonicOf(origin), rule);
  };

  /** The rule by which an instruction ran; by default, the rarest that did. Without any code, that was instantiation. */
  ofRun(mnemonic?: string): Blame {
    const rules = this.#inFunctions.size > 0 ? this.#inFunctions : this.#elsewhere;
    const instruction = mnemonic ?? rarestFirst(rules.keys())[0];
    return { instruction: instruction ?? null, rule: rules.get(instruction ?? '') ?? '$instantiate' };
  }
}

/** The first suspect that is not shown to be innocent. `cures` answers nothing of one that cannot be taken out. */
async function culpritAmong(
  suspects: readonly string[],
  cures: (mnemonic: string) => Promise<boolean | undefined>,
): Promise<Omit<Blame, 'rule'>> {
  for (const [i, instruction] of suspects.entries()) {
    const cured = await cures(instruction);
    if (cured === false) continue;
    const others = suspects.slice(i + 1).filter((each) => !isPlumbing(each));
    return { instruction, confirmed: cured === true, ...(others.length > 0 && { suspects: others }) };
  }
  return { instruction: null };
}

/**
 * The instructions of a run that may be at fault, the likeliest first. Shrinking has put a constant for each value
 * that the engine gets right. So a computation on constants is itself wrong, and any other only passes on what is.
 */
function suspectsAt(sites: readonly Site[]): string[] {
  const [first] = sites.filter(({ instr }) => !isPlumbing(mnemonicOf(instr)));
  if (first !== undefined && isComputation(first.instr)) return [mnemonicOf(first.instr)];
  const acting = sites.filter(({ instr }) => !isComputation(instr)).map(({ instr }) => mnemonicOf(instr));
  return rarestFirst(acting);
}

/** The blame for a shrunk case. */
export async function blameFor(least: Case, examiner: Examiner): Promise<Blame> {
  const [step, program, { kind }] = [stepOf(least), programUpTo(least), least.mismatch];
  const agrees = async (variant: Program): Promise<boolean> => {
    examiner.engine.restart?.();
    const failed = await examiner.caseOf(variant);
    return failed === undefined || (await examiner.misreading(failed)) !== undefined;
  };
  const [rule, premise] = [ruleAt(step), premiseRefused(step)];
  if (premise !== undefined && kind !== 'validity')
    return { instruction: null, rule: rule ?? 'Externtype_sub', premise };
  if (kind === 'linking' && step.kind === 'module')
    return { instruction: null, ...(await premiseDoubted(program, step, examiner.rules, agrees)) };

  const observer = new BlameObserver();
  const sites = examiner.sitesOf(program, observer);
  const isInvalid = step.kind === 'module' && step.expected.kind === 'invalid';
  const ran =
    sites.some(({ instr }) => instr.op !== 'unreachable') || (step.kind !== 'module' && step.kind !== 'call');
  if (kind === 'validity' || isInvalid || (!ran && observer.ofRun().instruction === null)) {
    const written = rarestFirst(mnemonicsIn(program)).filter((each) => !isInvalid || !isPlumbing(each));
    const blame = await culpritAmong(written, (each) => agrees(strikeOut(program, each)));
    return { ...blame, rule: (isInvalid && rule) || 'Module_ok' };
  }
  if (sites.length === 0) return observer.ofRun();

  const trapping = sites.findLast(({ visits }) => visits.at(-1)!.trapped && rule !== undefined);
  const suspects = suspectsAt(sites);
  const likeliest =
    trapping && mnemonicOf(trapping.instr) !== 'unreachable' ? [mnemonicOf(trapping.instr)] : [];
  const blame = await culpritAmong([...new Set([...likeliest, ...suspects])], async (each) => {
    const variant = takeOut(
      program,
      sites.filter(({ instr }) => mnemonicOf(instr) === each),
    );
    return variant && agrees(variant);
  });
  if (blame.instruction === null) return { ...observer.ofRun(), confirmed: false };
  return {
    ...blame,
    rule: (blame.instruction === likeliest[0] && rule) || observer.ofRun(blame.instruction).rule,
  };
}
