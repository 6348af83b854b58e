/**
 * Runs a specification that is written in SpecTec: calls its defs, decides its relations and runs its grammars.
 * It knows nothing of what the specification is about.
 *
 * Each question has its own fuel, and throws {@link Undecided} if that runs out or a rule has to guess without a hint.
 *
 * @module
 */
import type { Clause, Exp, Premise, Rule, Spec } from './core.js';
import { Undecided } from './errors.js';
import { compileClause, patternsOf } from './run/clauses.js';
import type { Compiled } from './run/clauses.js';
import { Defs } from './run/defs.js';
import { compile } from './run/expressions.js';
import { Grammars } from './run/grammars.js';
import type { Parsed } from './run/grammars.js';
import type { Tokens } from './run/input.js';
import { variable } from './run/plan.js';
import { goalsOf } from './run/premises.js';
import { Relations } from './run/relations.js';
import { Fuel, Layout } from './run/runtime.js';
import type { Builtin, Derivation, Frame, Hints, Listener, Question, Runtime } from './run/runtime.js';
import type { Term } from './terms.js';

export type { Builtin, Candidates, Derivation, Hints, Listener, Question, Unknown } from './run/runtime.js';
export type { Parsed } from './run/grammars.js';
export type { Tokens } from './run/input.js';

export interface Setup {
  readonly builtins?: Readonly<Record<string, Builtin>>;
  /** A tactic needs the interpreter, so the hints may be a function of it. */
  readonly hints?: Hints | ((text: Interpreter) => Hints);
  /** Relations, defs and grammars to keep an eye on: see {@link Interpreter.touched}. */
  readonly tracked?: Iterable<string>;
}

/** Tables are emptied between questions once they have this many entries. */
const mostRemembered = 20_000;

export class Interpreter {
  readonly spec: Spec;
  /** For each question. A unit is one clause tried or one element gone through; a million take about a second. */
  fuel = 10_000_000;
  readonly #runtime: Omit<Runtime, 'hints' | 'listener'> & { hints: Hints; listener: Listener | undefined };
  readonly #defs: Defs;
  readonly #relations: Relations;
  readonly #grammars: Grammars;
  readonly #matchers = new WeakMap<
    Clause,
    { readonly names: readonly string[]; readonly compiled: Compiled }
  >();
  #busy = false;

  constructor(spec: Spec, { builtins = {}, hints = {}, tracked = [] }: Setup = {}) {
    const relations = (): Relations => this.#relations;
    this.spec = spec;
    this.#runtime = {
      spec,
      hints: {},
      fuel: new Fuel(),
      listener: undefined,
      exercised: new Set(),
      tracked: new Set(tracked),
      touched: new Set(),
      premises: [],
      get lemmas() {
        return relations().lemmas;
      },
      def: (name) => this.#defs.named(name),
      relation: (name) => this.#relations.named(name),
      canSolve: (name, known) => this.#relations.canSolve(name, known),
    };
    this.#defs = new Defs(this.#runtime, builtins);
    this.#relations = new Relations(this.#runtime);
    this.#grammars = new Grammars(this.#runtime);
    this.#runtime.hints = typeof hints === 'function' ? hints(this) : hints;
  }

  /** The names of the rules that have held, the defs that have given a result, and the grammars that have parsed. */
  get exercised(): ReadonlySet<string> {
    return this.#runtime.exercised;
  }

  /** Those of the tracked names of which a clause has been tried. Whoever asks may empty it. */
  get touched(): Set<string> {
    return this.#runtime.touched;
  }

  /** A question that a hint or a builtin asks is part of the one that is under way. */
  #ask<T>(question: () => T): T {
    if (this.#busy) return question();
    if (this.#defs.remembered + this.#relations.remembered > mostRemembered) this.forget();
    this.#busy = true;
    this.#runtime.fuel.left = this.fuel;
    try {
      return question();
    } catch (error) {
      // The host's stack, or the size of its arrays and numbers, is a kind of fuel too.
      throw error instanceof RangeError
        ? new Undecided(`out of fuel: ${error.message.toLowerCase()}`)
        : error;
    } finally {
      this.#busy = false;
    }
  }

  /** Empties the tables. Whoever changes what a view shows must do so, if a tabled relation has seen it. */
  forget(): void {
    this.#defs.forget();
    this.#relations.forget();
  }

  /** The def's result, or nothing if no clause gives one. Type arguments are left out, and a def is passed by its name. */
  call(def: string, args: readonly Term[]): Term | undefined {
    return this.#ask(() => this.#defs.named(def)([...args]));
  }

  /** Every derivation that finds the arguments which are left undefined. If none is, one derivation at most. */
  solve(
    relation: string,
    args: Question,
    options?: { readonly without?: Iterable<string> },
  ): readonly Derivation[] {
    const without = options?.without;
    return this.#ask(() =>
      this.#relations.named(relation)(args, without && (without instanceof Set ? without : new Set(without))),
    );
  }

  holds(relation: string, args: readonly Term[]): Derivation | undefined {
    return this.solve(relation, args)[0];
  }

  /** As {@link solve}, by one rule. With `lemmas`, the rule's premises of their relations must be those, in order. */
  apply(rule: string, args: Question, lemmas?: readonly Derivation[]): readonly Derivation[] {
    return this.#ask(() => this.#relations.apply(rule, args, lemmas));
  }

  /** `input` is bytes, or the code points of a text. */
  parse(grammar: string, input: ArrayLike<number>, args: readonly Term[] = [], tokens?: Tokens): Parsed {
    return this.#ask(() => this.#grammars.parse(grammar, input, args, tokens));
  }

  evaluate(exp: Exp, bindings: ReadonlyMap<string, Term> = new Map()): Term | undefined {
    const [layout, frame]: [Layout, Frame] = [new Layout(), []];
    for (const [name, value] of bindings) frame[layout.place(name)] = value;
    return this.#ask(() => compile({ runtime: this.#runtime, layout }, exp)(frame));
  }

  /** The clause's variables, if its head matches these arguments and its premises hold. */
  matches(clause: Clause, args: readonly Term[]): Map<string, Term> | undefined {
    return this.#ask(() => {
      const task = { patterns: patternsOf(clause.head), goals: () => goalsOf(clause.premises), wanted: [] };
      let matcher = this.#matchers.get(clause);
      if (matcher === undefined) {
        const names = [...compileClause(this.#runtime, clause, task).known].filter((name) =>
          clause.variables.has(name),
        );
        matcher = {
          names,
          compiled: compileClause(this.#runtime, clause, { ...task, wanted: names.map(variable) }),
        };
        this.#matchers.set(clause, matcher);
      }
      const bindings = new Map<string, Term>();
      const { names, compiled } = matcher;
      const found = compiled.run(
        args,
        (values) => (values?.forEach((value, i) => bindings.set(names[i] ?? '', value)), true),
      );
      return found ? bindings : undefined;
    });
  }

  /** The variables to which a premise gives their values, when the rule's first `inputs` arguments are known. */
  boundBy(rule: Rule, premise: Premise, inputs: number): string[] {
    const task = {
      patterns: rule.head.slice(0, inputs),
      goals: () => goalsOf(rule.premises),
      wanted: rule.head.slice(inputs),
    };
    return compileClause(this.#runtime, rule, task)
      .boundBy(premise)
      .filter((name) => rule.variables.has(name));
  }

  /** Tells the listener of all that the questions asked in `run` go through. Nothing is taken from earlier tables. */
  watch<T>(listener: Listener, run: () => T): T {
    const outer = this.#runtime.listener;
    if (!this.#busy) this.forget();
    this.#runtime.listener = listener;
    try {
      return run();
    } finally {
      this.#runtime.listener = outer;
    }
  }
}
