/**
 * Puts the pieces of an audit together: one finding for each definition at fault, with its smallest witness, and an
 * account of every rule, def and grammar.
 *
 * @module
 */
import { decode } from '../../binary/decode.js';
import { VdashError } from '../../syntax/errors.js';
import { builtins } from '../bridge/builtins.js';
import type { Standard } from '../bridge/standard.js';
import type { Program } from '../generator/program.js';
import { shrink } from '../generator/shrink.js';
import { printProgram } from '../generator/witness.js';
import { fingerprintOf } from '../spec/ledger.js';
import type { Ledger } from '../spec/ledger.js';
import { keyOf } from '../spec/spectec.js';
import type { Item } from '../spec/spectec.js';
import type { Auditor, Found, Outcome } from './auditor.js';
import type { Finding } from './check.js';
import type { Base } from './proposals.js';

export interface Reported extends Finding {
  readonly witness: Finding['witness'] & {
    /** A script in which the question arises. */
    readonly script?: string;
    /** The place in the suite at which it arose. */
    readonly where?: string;
  };
}

export interface Named {
  readonly name: string;
  readonly why: string;
}

export interface Report {
  readonly verdict: 'agrees' | 'disagrees';
  readonly findings: readonly Reported[];
  readonly checked: readonly string[];
  /** Those of `checked` that are builtins. The text's use of them was compared, but they are vdash's own on both sides. */
  readonly builtins: readonly string[];
  readonly unchecked: readonly Named[];
  /** Questions that the text could not answer. None counts as a "no". */
  readonly undecided: readonly (Named & { readonly count: number })[];
  /** The errata whose corrections were applied to the text. */
  readonly corrections: readonly string[];
  /** The definitions that are not as in the ledger. */
  readonly changed: readonly string[];
  readonly cases: number;
  readonly cutShort: number;
}

/** The definitions that the ledger does not have as they are. */
export function changedItems({ items }: Standard, ledger: Ledger): Item[] {
  const pinned = new Map(ledger.items.map((item) => [keyOf(item), item.fingerprint]));
  return items.filter((item) => pinned.get(keyOf(item)) !== fingerprintOf(item));
}

export const isRun = ({ kind }: Item): boolean => kind === 'rule' || kind === 'def' || kind === 'grammar';

interface Candidate {
  readonly found: Found;
  readonly program?: () => Program;
}

/** A case that needs no program is a better witness than one that does. */
const sizeOf = ({ found, program }: Candidate): number =>
  found.witness.input.length + (program || found.where ? 1e6 : 0) + (found.bytes?.length ?? 0);

/** How many programs are tried in shrinking one witness, and for how many findings. */
const [tries, mostShrunk] = [400, 12];

function programOf({ found: { bytes }, program }: Candidate, { formats }: Auditor): Program | undefined {
  try {
    return (
      program?.() ??
      (bytes && { hosts: [], modules: [{ name: 'm', module: decode(bytes, formats) }], calls: [] })
    );
  } catch (error) {
    if (error instanceof VdashError) return undefined;
    throw error;
  }
}

function shrunk(candidate: Candidate, auditor: () => Auditor): Reported {
  const [whole, { where }] = [programOf(candidate, auditor()), candidate.found];
  let { found } = candidate;
  const recurs = (program: Program): boolean => {
    auditor().restart([found.check]);
    const again = auditor()
      .program(program)
      .findings.find(({ names }) => names[0] === found.names[0]);
    found = again ?? found;
    return again !== undefined;
  };
  const script = whole && printProgram(recurs(whole) ? shrink(whole, recurs, { tries }) : whole);
  return { names: found.names, summary: found.summary, witness: { ...found.witness, script, where } };
}

export class Findings {
  readonly #best = new Map<string | undefined, Candidate>();
  readonly #checked = new Set<string>();
  readonly #unchecked = new Map<string, string>();
  readonly #undecided = new Map<string, Named & { count: number }>();
  /** The definitions of a proposal's base that a finding names first. */
  readonly #setAside = new Set<string | undefined>();
  readonly #base: Base | undefined;
  #cases = 0;
  #cutShort = 0;

  constructor(base?: Base) {
    this.#base = base;
  }

  get size(): number {
    return this.#best.size;
  }

  /** `program` makes again the program that the outcome is of. */
  add(outcome: Outcome, program?: () => Program): void {
    for (const found of outcome.findings) {
      if (this.#base?.isTheirs(found) === false) {
        this.#setAside.add(found.names[0]);
        continue;
      }
      const [next, before] = [{ found, program }, this.#best.get(found.names[0])];
      if (before === undefined || sizeOf(next) < sizeOf(before)) this.#best.set(found.names[0], next);
    }
    for (const name of outcome.checked) this.#checked.add(name);
    for (const { name, why } of outcome.unchecked) this.#unchecked.set(name, why);
    for (const { name, why } of outcome.undecided)
      this.#undecided.set(name, { name, why, count: (this.#undecided.get(name)?.count ?? 0) + 1 });
    this.#cases += outcome.cases;
    this.#cutShort += outcome.cutShort;
  }

  /** `auditor` is asked for only if there is a witness to shrink. `leftOut` is the work that was not done. */
  report(
    standard: Standard,
    changed: readonly Item[],
    auditor: (() => Auditor) | undefined,
    leftOut: readonly Named[] = [],
  ): Report {
    const isBuiltin = ({ name }: Item): boolean => standard.spec.defs.get(name)?.clauses.length === 0;
    const runnable = standard.items.filter(isRun);
    const differing = new Set(this.#base?.differing.map(({ name }) => name));
    const isChecked = ({ name }: Item): boolean =>
      this.#checked.has(name) && (this.#base?.own.has(name) ?? true);
    const inBase = (name: string): string | undefined => {
      if (this.#base === undefined || this.#base.own.has(name)) return undefined;
      if (this.#setAside.has(name))
        return "it is of the proposal's base, and was found to disagree with vdash";
      return `it is of the proposal's base${differing.has(name) ? ', and not as at the pinned commit' : ''}`;
    };
    const why = (item: Item): string =>
      isBuiltin(item)
        ? item.name in builtins
          ? 'a builtin that no case reached'
          : 'the text has no clauses for it'
        : (this.#unchecked.get(item.name) ?? this.#undecided.get(item.name)?.why ?? 'no case reached it');
    // A change to a syntax or a relation's notation runs no clause, so it is a suspect wherever nothing else is.
    const declarations = changed.filter((item) => !isRun(item)).map(({ name }) => name);
    const findings = [...this.#best.values()].map((candidate, i): Reported => {
      const { names, summary, witness, where } = candidate.found;
      const finding =
        auditor && i < mostShrunk
          ? shrunk(candidate, auditor)
          : { names, summary, witness: { ...witness, where } };
      return changed.some(({ name }) => names.includes(name))
        ? finding
        : { ...finding, names: [...finding.names, ...declarations] };
    });
    return {
      verdict: findings.length === 0 ? 'agrees' : 'disagrees',
      findings,
      checked: runnable.filter(isChecked).map(({ name }) => name),
      builtins: runnable.filter((item) => isChecked(item) && isBuiltin(item)).map(({ name }) => name),
      unchecked: [
        ...standard.items
          .filter((item) =>
            isRun(item) ? !isChecked(item) : differing.has(item.name) || this.#setAside.has(item.name),
          )
          .map((item) => ({ name: item.name, why: inBase(item.name) ?? why(item) })),
        ...leftOut,
      ],
      undecided: [...this.#undecided.values()],
      corrections: [...new Set(standard.applied.map(({ erratum }) => erratum))],
      changed: changed.map(({ name }) => name),
      cases: this.#cases,
      cutShort: this.#cutShort,
    };
  }
}
