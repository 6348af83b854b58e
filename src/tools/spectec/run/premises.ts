/**
 * Premises as goals: conditions, and judgments of other rules.
 *
 * @module
 */
import type { Exp, Premise } from '../core.js';
import { equal } from '../terms.js';
import { free } from '../traverse.js';
import { affordable, equation, receive, test } from './equations.js';
import { asList, compile, compileAll } from './expressions.js';
import { tryEach } from './guesses.js';
import { canEvaluate, effort, subplan, variable } from './plan.js';
import type { Goal, Move, Planning } from './plan.js';
import type { Derivation, Frame, Question, Search } from './runtime.js';
import { forEach } from './sequences.js';

/** Either list of goals. A variable that only one of them binds must not be needed afterwards. */
export function either(
  p: Planning,
  alternatives: readonly (readonly Goal[])[],
  needed: ReadonlySet<string>,
): Move | undefined {
  const plans = alternatives.flatMap((goals) => subplan(p, goals) ?? []);
  const binds = [...needed].filter(
    (name) => !p.known.has(name) && plans.some(({ known }) => known.has(name)),
  );
  if (
    plans.length < alternatives.length ||
    !plans.every(({ known }) => binds.every((name) => known.has(name)))
  )
    return undefined;
  return {
    binds,
    branches: true,
    build(next) {
      const searches = plans.map((each) => each.build(next));
      return (frame) => searches.some((search) => search(frame));
    },
  };
}

function conditions(exp: Exp): Goal[] {
  if (exp.kind === 'binary' && exp.op === '/\\') return [...conditions(exp.left), ...conditions(exp.right)];
  if (exp.kind === 'binary' && exp.op === '=') return [equation(exp.left, exp.right)];
  const names = free(exp);
  function move(this: Goal, p: Planning): Move | undefined {
    if (affordable(p, exp))
      return test(() => {
        const value = compile(p, exp);
        return (frame) => value(frame) === true;
      });
    if (exp.kind !== 'binary' || p.effort < effort.enumerate) return undefined;
    if (exp.op === '\\/')
      return either(p, [conditions(exp.left), conditions(exp.right)], p.neededElsewhere(this));
    if (exp.op !== '<-' || !canEvaluate(p, exp.right)) return undefined;
    const member = p.layout.fresh();
    const members = (): ((frame: Frame) => ReturnType<typeof asList>) => {
      const list = compile(p, exp.right);
      return (frame) => asList(list(frame));
    };
    return { ...tryEach(p, member, members), goals: [equation(exp.left, variable(member))] };
  }
  return [{ names, exps: [exp], move }];
}

/** Goes on from each derivation, with the arguments that were asked for matched against it. */
function fromDerivations(
  p: Planning,
  args: readonly Exp[],
  asked: readonly number[],
  source: () => (frame: Frame) => readonly Derivation[],
): Move {
  const received = receive(
    p,
    args.filter((_, i) => asked.includes(i)),
  );
  const build = (next: Search): Search => {
    const [derive, places, { premises }] = [
      source(),
      received.binds.map((name) => p.layout.place(name)),
      p.runtime,
    ];
    return (frame) => {
      const derivations = derive(frame);
      return derivations.some((derivation, n) => {
        for (let k = 0; k < n; k++) if (equal(derivations[k]?.args, derivation.args)) return false;
        places.forEach((place, k) => (frame[place] = derivation.args[asked[k] ?? 0]));
        premises.push(derivation);
        const enough = next(frame);
        premises.pop();
        return enough;
      });
    };
  };
  return { ...received, branches: asked.length > 0, build };
}

function judgment(relation: string, args: readonly Exp[], lemma: number | undefined): Goal {
  function move(p: Planning): Move | undefined {
    const { runtime, clause } = p;
    if (lemma !== undefined)
      return fromDerivations(
        p,
        args,
        [...args.keys()],
        () => () => runtime.lemmas.slice(lemma, lemma + 1).filter(({ rule }) => rule.relation === relation),
      );
    if (p.effort < effort.call) return undefined;
    const known = args.map((arg) => canEvaluate(p, arg));
    if (
      known.includes(false) &&
      !(p.effort >= effort.anything ? known.includes(true) : runtime.canSolve(relation, known))
    )
      return undefined;
    return fromDerivations(
      p,
      args,
      [...args.keys()].filter((i) => !known[i]),
      () => {
        const [solve, given] = [
          runtime.relation(relation),
          compileAll(
            p,
            args.filter((_, i) => known[i]),
          ),
        ];
        const without = runtime.hints.idempotent?.includes(clause.name) ? new Set([clause.name]) : undefined;
        return (frame) => {
          const terms = given(frame);
          if (terms === undefined) return [];
          let taken = 0;
          const question: Question =
            terms.length === known.length ? terms : known.map((is) => (is ? terms[taken++] : undefined));
          return solve(question, without);
        };
      },
    );
  }
  return { names: args.flatMap(free), exps: args, move };
}

/** Premises of the relations in `handed` are not searched for. They are matched against the lemmas, in order. */
export function goalsOf(premises: readonly Premise[], handed: readonly string[] = []): Goal[] {
  let lemmas = 0;
  function goals(premise: Premise): Goal[] {
    switch (premise.kind) {
      case 'if':
        return conditions(premise.condition);
      case 'judgment':
        return [
          judgment(premise.relation, premise.args, handed.includes(premise.relation) ? lemmas++ : undefined),
        ];
      case 'iterate':
        return [forEach(goalsOf([premise.body]), premise.iteration)];
      case 'otherwise':
        // Whoever chooses among the clauses sees to this.
        return [];
    }
  }
  return premises.flatMap((premise) => goals(premise).map((goal) => ({ ...goal, premise })));
}
