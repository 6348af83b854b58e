/**
 * Finds derivations by trying each rule of a relation.
 *
 * @module
 */
import type { Relation, Rule } from '../core.js';
import { Undecided } from '../errors.js';
import { equal } from '../terms.js';
import type { Term } from '../terms.js';
import { compileClause, hasOtherwise } from './clauses.js';
import type { Compiled } from './clauses.js';
import { goalsOf } from './premises.js';
import type { Derivation, Question, Runtime } from './runtime.js';
import { selector } from './selection.js';
import { Table } from './table.js';

type Solve = (args: Question, without?: ReadonlySet<string>) => readonly Derivation[];

/** A rule, for one choice of the arguments that are known. */
interface Entry {
  readonly rule: Rule;
  /** For a rule with `otherwise`, the name that it shares with the rules that go before it. */
  readonly after: string | undefined;
  /** By whether someone listens, and by the relations whose premises are handed in. */
  compiled: Map<string, Compiled>;
  plain?: Compiled;
}

interface Mode {
  readonly known: readonly boolean[];
  readonly entries: readonly Entry[];
  readonly select: (args: Question) => readonly Entry[];
  solvable?: boolean;
}

interface Answer {
  derivation?: Derivation;
  refuted?: boolean;
  /** The round in which it was last asked, and whether it was taken for false meanwhile. */
  round: number;
  assumed?: boolean;
}

/** `Step_read/table.fill-zero` is of the group `Step_read/table.fill`. */
const groupOf = ({ name }: Rule): string => name.replace(/-.*/, '');

const isWhole = (args: Question): args is readonly Term[] => !args.includes(undefined);

/** How many arguments stand before the arrow, if `otherwise` makes it matter. */
function leftHandSide({ notation, rules }: Relation): number {
  const arrow = notation.findIndex((piece) => piece.kind === 'atom' && piece.atom.startsWith('~>'));
  return arrow < 0 || !rules.some(hasOtherwise)
    ? Infinity
    : notation.slice(0, arrow).filter(({ kind }) => kind === 'hole').length;
}

export class Relations {
  lemmas: readonly Derivation[] = [];
  readonly #runtime: Runtime;
  readonly #solvers = new Map<string, Solve>();
  readonly #modes = new Map<Relation, Mode[]>();
  readonly #answers = new Table<Answer>();
  readonly #hoped: Mode[] = [];
  #round = 1;
  /** The tabled questions of this round, and whether a "no" among them may be wrong. */
  #asked: Answer[] = [];
  #unsettled = false;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  get remembered(): number {
    return this.#answers.size;
  }

  forget(): void {
    this.#answers.clear();
  }

  #relation(name: string): Relation {
    const relation = this.#runtime.spec.relations.get(name);
    if (relation === undefined) throw new Undecided(`there is no relation ${name}`, name);
    return relation;
  }

  #mode(relation: Relation, args: readonly unknown[]): Mode {
    let key = 0;
    for (const arg of args) key = 2 * key + (arg === undefined ? 0 : 1);
    let modes = this.#modes.get(relation);
    if (modes === undefined) this.#modes.set(relation, (modes = []));
    return (modes[key] ??= this.#newMode(
      relation,
      args.map((arg) => arg !== undefined),
    ));
  }

  #newMode({ name, notation, rules }: Relation, known: readonly boolean[]): Mode {
    if (notation.filter(({ kind }) => kind === 'hole').length !== known.length)
      throw new Undecided(`${name} is not a relation of ${known.length} arguments`, name);
    const checking = rules.filter((rule) => this.#runtime.hints.checking?.includes(rule.name));
    const usable = [
      ...rules.filter((rule) => !checking.includes(rule)),
      ...(known.includes(false) ? [] : checking),
    ];
    const entries = usable.map((rule): Entry => ({
      rule,
      after: hasOtherwise(rule) ? groupOf(rule) : undefined,
      compiled: new Map(),
    }));
    return {
      known,
      entries,
      select: selector(entries, ({ rule }) =>
        rule.head.map((pattern, i) => (known[i] ? pattern : undefined)),
      ),
    };
  }

  #compiled(entry: Entry, { known }: Mode, handed?: readonly string[]): Compiled {
    const plain = handed === undefined && this.#runtime.listener === undefined;
    if (plain && entry.plain) return entry.plain;
    const { rule } = entry;
    const key = `${this.#runtime.listener === undefined} ${handed}`;
    const compiled =
      entry.compiled.get(key) ??
      compileClause(this.#runtime, rule, {
        patterns: rule.head.map((pattern, i) => (known[i] ? pattern : undefined)),
        goals: () => goalsOf(rule.premises, handed),
        wanted: rule.head.filter((_, i) => !known[i]),
      });
    entry.compiled.set(key, compiled);
    if (plain) entry.plain = compiled;
    return compiled;
  }

  /** A relation that is being looked into is taken to be solvable, since a rule may have it as its own premise. */
  canSolve(name: string, known: readonly boolean[]): boolean {
    if (this.#runtime.hints.tactics?.[name]) return false;
    const mode = this.#mode(
      this.#relation(name),
      known.map((is) => is || undefined),
    );
    if (mode.solvable === undefined) {
      const mark = this.#hoped.push(mode) - 1;
      mode.solvable = true;
      if (mode.entries.every((entry) => this.#compiled(entry, mode).complete)) return true;
      // What was planned meanwhile may rest on the false hope.
      for (const other of this.#hoped.splice(mark)) {
        other.solvable = undefined;
        for (const entry of other.entries) [entry.plain, entry.compiled] = [undefined, new Map()];
      }
      mode.solvable = false;
    }
    return mode.solvable;
  }

  /** Adds the rule's derivations to `found`. One is enough if nothing is asked for. */
  #try(compiled: Compiled, rule: Rule, args: Question, found: Derivation[]): boolean {
    const runtime = this.#runtime;
    const [mark, before] = [runtime.premises.length, found.length];
    try {
      return compiled.run(args, (values) => {
        if (values === undefined) return false;
        let taken = 0;
        // A value was wanted for each argument that is not given.
        const whole = args.map((arg) => arg ?? (values[taken++] as Term));
        for (let i = before; i < found.length; i++) if (equal(found[i]?.args, whole)) return false;
        const derivation = { rule, args: whole, premises: runtime.premises.slice(mark) };
        found.push(derivation);
        runtime.exercised.add(rule.name);
        runtime.listener?.derived?.(derivation);
        return values.length === 0;
      });
    } catch (error) {
      runtime.premises.length = mark;
      throw error;
    }
  }

  /** A rule that is undecided leaves the question so, unless another rule settles it. */
  #search(relation: Relation, args: Question, without?: ReadonlySet<string>): Derivation[] {
    const mode = this.#mode(relation, args);
    const found: Derivation[] = [];
    let undecided: Undecided | undefined;
    for (const entry of mode.select(args)) {
      const { rule, after } = entry;
      if (
        without?.has(rule.name) ||
        (after !== undefined && (undecided || found.some((each) => groupOf(each.rule) === after)))
      )
        continue;
      try {
        if (this.#try(this.#compiled(entry, mode), rule, args, found)) return found;
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        undecided ??= error;
      }
    }
    if (undecided !== undefined) throw undecided;
    return found;
  }

  /**
   * The least fixed point, as an inductive definition asks. A question that is met again in the same round is taken
   * for false. If one of those then turns out true, there is another round.
   */
  #decide(relation: Relation, args: readonly Term[]): readonly Derivation[] {
    const answer = this.#answers.at([relation.name, ...args], () => ({ round: 0 }));
    if (answer.derivation !== undefined) return [answer.derivation];
    if (answer.refuted || (answer.assumed = answer.round === this.#round)) return [];
    const outermost = this.#asked.length === 0;
    try {
      for (; ; this.#nextRound(), answer.assumed = false) {
        answer.round = this.#round;
        this.#asked.push(answer);
        [answer.derivation] = this.#search(relation, args);
        if (answer.derivation !== undefined) this.#unsettled ||= answer.assumed;
        if (!outermost || answer.derivation !== undefined || !this.#unsettled) break;
      }
      if (outermost && !this.#unsettled)
        for (const each of this.#asked) each.refuted = each.round !== 0 && each.derivation === undefined;
      return answer.derivation ? [answer.derivation] : [];
    } catch (error) {
      answer.round = 0;
      this.#unsettled ||= answer.assumed;
      throw error;
    } finally {
      if (outermost) this.#nextRound();
    }
  }

  #nextRound(): void {
    [this.#round, this.#asked, this.#unsettled] = [this.#round + 1, [], false];
  }

  named(name: string): Solve {
    const solve = this.#solvers.get(name) ?? this.#solver(this.#relation(name));
    this.#solvers.set(name, solve);
    return solve;
  }

  #solver(relation: Relation): Solve {
    const { name } = relation;
    const { tabled, tactics } = this.#runtime.hints;
    const [tactic, isTabled, inputs] = [tactics?.[name], tabled?.includes(name), leftHandSide(relation)];
    return (args, without) => {
      if (tactic !== undefined) {
        if (!isWhole(args)) throw new Undecided(`${name} can be decided only when all of it is known`);
        const derivation = tactic(args);
        if (derivation === undefined || (derivation.rule.relation === name && equal(derivation.args, args)))
          return derivation ? [derivation] : [];
        throw new Undecided(`the hint for ${name} derived something else`, name);
      }
      // Whether an earlier rule applies does not depend on its result.
      if (inputs < args.length && args.some((arg, i) => i >= inputs && arg !== undefined))
        return this.#search(
          relation,
          args.map((arg, i) => (i < inputs ? arg : undefined)),
          without,
        ).filter((each) => args.every((arg, i) => arg === undefined || equal(arg, each.args[i])));
      return isTabled && without === undefined && isWhole(args)
        ? this.#decide(relation, args)
        : this.#search(relation, args, without);
    };
  }

  /** The derivations that end in this rule. With `lemmas`, its premises of their relations must be those, in order. */
  apply(name: string, args: Question, lemmas?: readonly Derivation[]): readonly Derivation[] {
    const relation = this.#relation(name.replace(/\/.*/, ''));
    const mode = this.#mode(relation, args);
    const entry = mode.entries.find(({ rule }) => rule.name === name);
    if (entry === undefined) throw new Undecided(`there is no rule ${name} that can be applied here`, name);
    if (entry.after !== undefined) {
      const others = new Set(
        relation.rules.filter((rule) => groupOf(rule) !== entry.after).map((rule) => rule.name),
      );
      return this.named(relation.name)(args, others).filter(({ rule }) => rule === entry.rule);
    }
    const [found, outer]: [Derivation[], readonly Derivation[]] = [[], this.lemmas];
    this.lemmas = lemmas ?? [];
    try {
      this.#try(
        this.#compiled(
          entry,
          mode,
          lemmas?.map(({ rule }) => rule.relation),
        ),
        entry.rule,
        args,
        found,
      );
    } finally {
      this.lemmas = outer;
    }
    return found;
  }
}
