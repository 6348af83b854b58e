/**
 * Which definitions use which.
 *
 * @module
 */
import type { Clause, DefClause, Exp, Premise, Production, Spec, Sym } from './core.js';
import { isExp, symbolsWithin, within } from './traverse.js';

const defsIn = (exp: Exp): string[] =>
  within(exp).flatMap((each) =>
    each.kind === 'call'
      ? [each.name, ...each.args.flatMap((arg) => (arg.kind === 'def' ? arg.name : []))]
      : [],
  );

function namesInPremise(premise: Premise): string[] {
  if (premise.kind === 'iterate')
    return [
      ...namesInPremise(premise.body),
      ...(premise.iteration.count ? defsIn(premise.iteration.count) : []),
    ];
  return premise.kind === 'if'
    ? defsIn(premise.condition)
    : premise.kind === 'judgment'
      ? [premise.relation, ...premise.args.flatMap(defsIn)]
      : [];
}

const namesInSymbol = (symbol: Sym): string[] =>
  symbolsWithin(symbol).flatMap((each) =>
    each.kind === 'grammar' ? [each.name, ...each.args.filter(isExp).flatMap(defsIn)] : [],
  );

/** The defs, relations and grammars that a clause names. */
const namesIn = ({ head, premises, result, symbol }: Clause & Partial<DefClause & Production>): string[] => [
  ...[...head.filter(isExp), ...(result ? [result] : [])].flatMap(defsIn),
  ...premises.flatMap(namesInPremise),
  ...(symbol ? namesInSymbol(symbol) : []),
];

/** For each def, relation and grammar, the names of the rules, defs and fragments of grammars that use it. */
export function usersIn({ defs, relations, grammars }: Spec): Map<string, Set<string>> {
  const clauses = [
    ...[...defs.values()].flatMap((def) => def.clauses),
    ...[...relations.values()].flatMap(({ rules }) => rules),
    ...[...grammars.values()].flatMap(({ productions }) => productions),
  ];
  const users = new Map<string, Set<string>>();
  for (const clause of clauses)
    for (const used of namesIn(clause))
      users.set(used, (users.get(used) ?? new Set<string>()).add(clause.name));
  return users;
}
