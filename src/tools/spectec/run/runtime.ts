/**
 * What compiled clauses share: their frames, their fuel, and the ways in which they call each other.
 *
 * @module
 */
import type { Clause, DefClause, Premise, Production, Rule, Spec, Type, Variable } from '../core.js';
import { Undecided } from '../errors.js';
import type { Term } from '../terms.js';

/** The variables of one use of a clause. Which are bound at each point is known beforehand, so none is ever unbound again. */
export type Frame = (Term | undefined)[];

/** Looks for ways to go on from here, and answers true once no more are wanted. */
export type Search = (frame: Frame) => boolean;

/** An argument that is undefined is asked for. */
export type Question = readonly (Term | undefined)[];

/** Only the interpreter makes these, so each stands for a judgment that the text derives. */
export interface Derivation {
  readonly rule: Rule;
  readonly args: readonly Term[];
  /** Those of its premises that are judgments, and not iterated. */
  readonly premises: readonly Derivation[];
}

/** A def that the text declares and does not define. Type arguments are left out. */
export type Builtin = (...args: Term[]) => Term | undefined;

/** A variable that no premise can give a value. */
export interface Unknown {
  readonly clause: Clause;
  readonly name: string;
  readonly type: Type;
  /** The iterations that are left where it is needed. */
  readonly dimension: Variable['dimension'];
  isKnown(name: string): boolean;
}

/** All the values that are worth trying, given those of other variables by their names. */
export type Candidates = (known: (name: string) => Term | undefined) => readonly Term[];

/** Finds a derivation of a judgment that is wholly known, by applying rules one at a time. */
export type Tactic = (args: readonly Term[]) => Derivation | undefined;

/**
 * Help with the search. A hint proposes and the text decides, so a wrong hint can lose a derivation but never make one.
 * A "no" is as good as the claim that the candidates suffice. Where there are none, the answer is undecided.
 */
export interface Hints {
  candidates?(unknown: Unknown): Candidates | undefined;
  /** For a def without `hint(inverse)`: what its one unknown argument may be, given the others and the result. */
  readonly inverses?: Readonly<Record<string, (...args: Term[]) => readonly Term[]>>;
  /** Rules of subsumption and transitivity. They are tried last to check a conclusion, and never to find one. */
  readonly checking?: readonly string[];
  /** Rules that need never be applied twice in a row. */
  readonly idempotent?: readonly string[];
  /** Relations and defs whose answers are remembered, and which may come back to the same question. */
  readonly tabled?: readonly string[];
  /** By relation. */
  readonly tactics?: Readonly<Record<string, Tactic>>;
}

export interface Listener {
  called?(clause: DefClause, args: readonly Term[], result: Term): void;
  derived?(derivation: Derivation): void;
  /** The conclusion or left-hand side fits, and the search last stopped at this premise. */
  failed?(clause: Clause, premise: Premise, args: Question): void;
  parsed?(production: Production): void;
}

/** Defs, relations and grammars, as a compiled clause reaches them. */
export interface Runtime {
  readonly spec: Spec;
  readonly hints: Hints;
  readonly fuel: Fuel;
  readonly listener: Listener | undefined;
  readonly exercised: Set<string>;
  /** The relations, defs and grammars whose use is to be noted in `touched`. */
  readonly tracked: ReadonlySet<string>;
  readonly touched: Set<string>;
  /** The derivations of the premises that hold so far, in the rules under way. */
  readonly premises: Derivation[];
  /** What the rule under way was handed for its premises. */
  readonly lemmas: readonly Derivation[];
  def(name: string): (args: Term[]) => Term | undefined;
  relation(name: string): (args: Question, without?: ReadonlySet<string>) => readonly Derivation[];
  /** Whether each rule of the relation can find the other arguments from these. */
  canSolve(relation: string, known: readonly boolean[]): boolean;
}

/** One unit for each clause that is tried, and for each element that is gone through. */
export class Fuel {
  left = 0;

  spend(units: number): void {
    if ((this.left -= units) < 0) throw new Undecided('out of fuel');
  }
}

/** The place of each variable in a clause's frame. */
export class Layout {
  /** The names in the head that stand for defs or grammars. */
  readonly parameters = new Set<string>();
  readonly #places = new Map<string, number>();
  #made = 0;

  get size(): number {
    return this.#places.size;
  }

  place(name: string): number {
    const place = this.#places.get(name) ?? this.#places.size;
    this.#places.set(name, place);
    return place;
  }

  /** A name that the text cannot have. */
  fresh(): string {
    return `%%${this.#made++}`;
  }
}

/** The engine compares names that have served as keys by their address alone. */
export const intern = (name: string): string => Object.keys({ [name]: true })[0] ?? name;
