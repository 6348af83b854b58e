/**
 * Calls defs: the first clause that matches, and whose premises hold, gives the result.
 *
 * @module
 */
import type { Def, DefClause } from '../core.js';
import { Undecided } from '../errors.js';
import type { Term } from '../terms.js';
import { compileClause, hasOtherwise, patternsOf } from './clauses.js';
import type { Compiled } from './clauses.js';
import { goalsOf } from './premises.js';
import type { Builtin, Runtime } from './runtime.js';
import { selector } from './selection.js';
import { Table } from './table.js';

type Call = (args: Term[]) => Term | undefined;

/** A call that is put off until the stack has room for it. */
interface Postponed {
  readonly call: Call;
  readonly args: Term[];
  done?: { readonly result: Term | undefined };
}

/** The text goes through a list by recursion, and a list may be longer than the host's stack is deep. */
const stretch = 100;

export class Defs {
  readonly #runtime: Runtime;
  readonly #builtins: Readonly<Record<string, Builtin>>;
  readonly #calls = new Map<string, Call>();
  readonly #remembered = new Table<{ started: boolean; result?: Term }>();
  readonly #postponed = new Table<Postponed>();
  #depth = 0;
  #unwinding: Postponed | undefined;

  constructor(runtime: Runtime, builtins: Readonly<Record<string, Builtin>>) {
    this.#runtime = runtime;
    this.#builtins = builtins;
  }

  get remembered(): number {
    return this.#remembered.size;
  }

  forget(): void {
    this.#remembered.clear();
  }

  named(name: string): Call {
    const call = this.#calls.get(name) ?? this.#make(name);
    this.#calls.set(name, call);
    return call;
  }

  #make(name: string): Call {
    const def = this.#runtime.spec.defs.get(name);
    if (def !== undefined && def.clauses.length > 0) {
      const call = this.#withinStack(name, this.#byClauses(def));
      return this.#runtime.hints.tabled?.includes(name) ? this.#tabled(name, call) : call;
    }
    const builtin = this.#builtins[name];
    return (args) => {
      if (builtin === undefined)
        throw new Undecided(
          def ? `${name} has no clauses, and no builtin stands for it` : `there is no def ${name}`,
          name,
        );
      this.#runtime.exercised.add(name);
      return builtin(...args);
    };
  }

  #byClauses({ name, clauses }: Def): Call {
    const runtime = this.#runtime;
    const entries = clauses.map(
      (clause): { clause: DefClause; otherwise: boolean; plain?: Compiled; watched?: Compiled } => ({
        clause,
        otherwise: hasOtherwise(clause),
      }),
    );
    const compiled = (clause: DefClause): Compiled =>
      compileClause(runtime, clause, {
        patterns: patternsOf(clause.head),
        goals: () => goalsOf(clause.premises),
        wanted: [clause.result],
      });
    let select: ((args: Term[]) => readonly (typeof entries)[number][]) | undefined;
    let [result, matched, exercised]: [Term | undefined, boolean, boolean] = [undefined, false, false];
    const accept = (values: Term[] | undefined): boolean => ((result = values?.[0]), true);
    return (args) => {
      const { listener } = runtime;
      let undefinedBefore = false;
      for (const entry of (select ??= selector(entries, ({ clause }) => patternsOf(clause.head)))(args)) {
        if (undefinedBefore && entry.otherwise) break;
        matched = (
          listener ? (entry.watched ??= compiled(entry.clause)) : (entry.plain ??= compiled(entry.clause))
        ).run(args, accept);
        if (!matched) continue;
        // Clauses agree where they overlap, so another may be defined where this one is not.
        undefinedBefore = true;
        const found = result;
        if (found === undefined) continue;
        if (!exercised) exercised = runtime.exercised.add(name).size > 0;
        listener?.called?.(entry.clause, args, found);
        return found;
      }
      return undefined;
    };
  }

  /** A call that comes back to itself is undefined there. */
  #tabled(name: string, call: Call): Call {
    return (args) => {
      const entry = this.#remembered.at([name, ...args], () => ({ started: false }));
      if (entry.started) return entry.result;
      entry.started = true;
      try {
        return (entry.result = call(args));
      } catch (error) {
        entry.started = false;
        throw error;
      }
    };
  }

  /**
   * At twice `stretch` calls deep, the stack is unwound to once `stretch`. The deep call is made from there, and
   * then the calls between are made again, and find its result.
   */
  #withinStack(name: string, call: Call): Call {
    return (args) => {
      if (this.#depth === 2 * stretch) {
        const deep = this.#postponed.at([name, ...args], () => ({ call, args }));
        if (deep.done) return deep.done.result;
        throw (this.#unwinding = deep);
      }
      const depth = ++this.#depth;
      try {
        return depth === stretch ? this.#inStages({ call, args }) : call(args);
      } finally {
        this.#depth = depth - 1;
      }
    };
  }

  #inStages(first: Postponed): Term | undefined {
    try {
      for (let waiting = [first], next; (next = waiting.at(-1));)
        try {
          next.done = { result: next.call(next.args) };
          waiting.pop();
        } catch (error) {
          if (this.#unwinding === undefined || error !== this.#unwinding) throw error;
          if (waiting.length > 100_000 / stretch)
            throw new Undecided('out of fuel: the calls nest too deeply');
          waiting.push(this.#unwinding);
        }
      return first.done?.result;
    } finally {
      this.#postponed.clear();
    }
  }
}
