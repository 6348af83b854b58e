/**
 * Compiles one clause for the arguments that will be known.
 *
 * @module
 */
import type { Arg, Clause, Exp, Premise } from '../core.js';
import { Undecided } from '../errors.js';
import { writtenName } from '../read/dimensions.js';
import type { Term } from '../terms.js';
import { isExp } from '../traverse.js';
import { equation } from './equations.js';
import { compileAll } from './expressions.js';
import { effort, plan, variable } from './plan.js';
import type { Goal } from './plan.js';
import { Layout } from './runtime.js';
import type { Frame, Question, Runtime, Search } from './runtime.js';

/** A pattern for each argument that is passed at run time. A def or a grammar is matched as a variable. */
export const patternsOf = (head: readonly Arg[]): Exp[] =>
  head.flatMap((arg) =>
    isExp(arg)
      ? [arg]
      : arg.kind === 'def'
        ? [variable(arg.name)]
        : arg.kind === 'grammar' && arg.symbol.kind === 'grammar'
          ? [variable(arg.symbol.name)]
          : [],
  );

export const hasOtherwise = ({ premises }: Clause): boolean =>
  premises.some(({ kind }) => kind === 'otherwise');

/** Takes the values of what was wanted, or nothing if one is undefined, and answers whether that is enough. */
export type Accept = (values: Term[] | undefined) => boolean;

export interface Compiled {
  /** Whether every variable can be found. If not, a run that comes that far is undecided. */
  readonly complete: boolean;
  readonly known: ReadonlySet<string>;
  boundBy(premise: Premise): string[];
  /** Gives each solution to `accept`, and answers true if that wanted no more. */
  run(args: Question, accept: Accept): boolean;
}

export interface Task {
  /** A pattern for each argument, or nothing for one that is not given. */
  readonly patterns: readonly (Exp | undefined)[];
  goals(layout: Layout): readonly Goal[];
  readonly wanted: readonly Exp[];
}

export function compileClause(runtime: Runtime, clause: Clause, task: Task): Compiled {
  const layout = new Layout();
  for (const pattern of patternsOf(clause.head.filter((arg) => !isExp(arg))))
    if (pattern.kind === 'var') layout.parameters.add(pattern.name);
  const [given, goals] = [new Set<string>(), new Array<Goal>()];
  // The arguments come first in the frame, where a pattern that is a variable finds its value as it stands.
  for (const pattern of task.patterns) {
    const direct = pattern?.kind === 'var' && !given.has(pattern.name);
    const name = direct ? pattern.name : layout.fresh();
    layout.place(name);
    if (pattern !== undefined) given.add(name);
    if (pattern !== undefined && !direct) goals.push(equation(pattern, variable(name)));
  }
  const reached = layout.place(layout.fresh());
  const note = (premise: Premise, next: Search): Search => {
    const index = clause.premises.indexOf(premise);
    return index < 0 ? next : (frame) => ((frame[reached] = index), next(frame));
  };
  const planning = {
    runtime,
    layout,
    clause,
    known: given,
    effort: effort.anything,
    note: runtime.listener && note,
  };
  const { known, stuckOn, risky, boundBy, build } = plan(
    planning,
    [...goals, ...task.goals(layout)],
    task.wanted,
  );

  let accept: Accept = () => true;
  let solved = false;
  const whole = clause.name.replace(/\/.*/, '');
  const tracked = runtime.tracked.has(whole);
  let search: Search | undefined;
  function finish(): Search {
    const values = compileAll(planning, task.wanted);
    if (stuckOn === undefined) return (frame) => ((solved = true), accept(values(frame)));
    const names = [...new Set(stuckOn.map(writtenName))].filter((name) => clause.variables.has(name));
    return () => {
      throw new Undecided(
        `${clause.name} has to guess ${names.join(', ') || 'a value'}, and no hint proposes one`,
        clause.name,
      );
    };
  }

  function run(args: Question, accepting: Accept): boolean {
    search ??= build(finish());
    runtime.fuel.spend(1);
    if (tracked) runtime.touched.add(whole);
    const frame: Frame = new Array(layout.size);
    for (let i = 0; i < args.length; i++) frame[i] = args[i];
    // The clause may be under way already, further up.
    const outerAccept = accept;
    const outerSolved = solved;
    accept = accepting;
    solved = false;
    try {
      const enough = search(frame);
      const premise =
        solved || frame[reached] === undefined ? undefined : clause.premises[Number(frame[reached])];
      if (premise !== undefined) runtime.listener?.failed?.(clause, premise, args);
      return enough;
    } catch (error) {
      if (error instanceof Undecided) error.definition ??= clause.name;
      throw error;
    } finally {
      accept = outerAccept;
      solved = outerSolved;
    }
  }
  return { complete: stuckOn === undefined && !risky, known, boundBy, run };
}
