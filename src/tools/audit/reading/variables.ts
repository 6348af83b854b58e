/**
 * Finds a variable that nothing binds, or that is bound at another dimension than it is used at.
 *
 * @module
 */
import type { Arg, DefClause, Exp, Iteration, Premise, Production, Rule, Sym } from '../../spectec/core.js';
import { writtenName } from '../../spectec/read/dimensions.js';
import { nodesOf } from '../../spectec/thresholds.js';
import { bare, isExp, partsOf } from '../../spectec/traverse.js';
import type { Finding } from '../check.js';
import { finding, quote } from './reader.js';
import type { Roles } from './reader.js';

/**
 * A variable is `given` where it is matched against an input, and `solved` where a premise may find it. It is `sought`
 * as the operand of a def or an index into a field, which makes sense only if it is used elsewhere too. Where it is
 * `needed`, it must have a value already.
 */
type Position = 'given' | 'solved' | 'sought' | 'needed';

interface Occurrence {
  readonly name: string;
  readonly position: Position;
  /** The iterations around it, innermost first. */
  readonly under: readonly Iteration[];
}

type Under = Occurrence['under'];

function positionIn(exp: Exp, part: number, outer: Position): Position {
  if (outer === 'needed') return outer;
  if (exp.kind === 'call') return 'sought';
  if (exp.kind === 'binary' && ['<', '>', '<=', '>=', '=/='].includes(exp.op)) return 'needed';
  if (exp.kind !== 'access' && exp.kind !== 'update') return outer;
  if (part === 0) return exp.operand.kind === 'var' ? 'needed' : outer;
  return outer !== 'given' && exp.operand.kind === 'access' ? 'sought' : 'solved';
}

function inExp(exp: Exp, position: Position, under: Under): Occurrence[] {
  if (exp.kind === 'var') return [{ name: writtenName(exp.name), position, under }];
  if (exp.kind === 'iterate')
    return [
      ...inExp(exp.body, position, [exp.iteration, ...under]),
      ...inCount(exp.iteration, position, under),
    ];
  return partsOf(exp).flatMap((part, i) => inExp(part, positionIn(exp, i, position), under));
}

const inCount = ({ count }: Iteration, position: Position, under: Under): Occurrence[] =>
  count ? inExp(count, position, under) : [];

function inPremise(premise: Premise, under: Under): Occurrence[] {
  if (premise.kind === 'iterate')
    return [
      ...inPremise(premise.body, [premise.iteration, ...under]),
      ...inCount(premise.iteration, 'solved', under),
    ];
  const exps = premise.kind === 'if' ? [premise.condition] : premise.kind === 'judgment' ? premise.args : [];
  return exps.flatMap((exp) => inExp(exp, 'solved', under));
}

function inSymbol(symbol: Sym, under: Under): Occurrence[] {
  const inArg = (arg: Arg): Occurrence[] =>
    isExp(arg) ? inExp(arg, 'needed', under) : arg.kind === 'grammar' ? inSymbol(arg.symbol, under) : [];
  switch (symbol.kind) {
    case 'text':
      return [];
    case 'range':
      return [symbol.low, symbol.high].flatMap(inArg);
    case 'grammar':
      return [
        ...symbol.args.flatMap(inArg),
        ...(symbol.size ? [{ name: symbol.size, position: 'given' as const, under }] : []),
      ];
    case 'bind':
      return [...inExp(symbol.pattern, 'given', under), ...inSymbol(symbol.symbol, under)];
    case 'iterate':
      return [
        ...inSymbol(symbol.body, [symbol.iteration, ...under]),
        ...inCount(symbol.iteration, 'solved', under),
      ];
    default:
      return symbol.symbols.flatMap((each) => inSymbol(each, under));
  }
}

function occurrencesIn(clause: DefClause | Rule | Production, roles: Roles): Occurrence[] {
  const reduces = 'relation' in clause && roles.reduction.includes(clause.relation);
  const head: readonly Arg[] = clause.head;
  return [
    ...head.filter(isExp).flatMap((exp, i) => inExp(exp, reduces && i > 0 ? 'needed' : 'given', [])),
    ...('symbol' in clause ? inSymbol(clause.symbol, []) : []),
    ...clause.premises.flatMap((premise) => inPremise(premise, [])),
    ...('result' in clause && clause.result ? inExp(clause.result, 'needed', []) : []),
  ];
}

const marksOf = (under: Under): string => under.map(({ kind }) => (kind === '?' ? '?' : '*')).join('');

/** What is wrong with one variable, given all its occurrences. */
function faultOf(name: string, all: readonly Occurrence[]): string | undefined {
  const given = all.filter(({ position }) => position === 'given');
  const binders = all.filter(
    ({ position }) => position !== 'needed' && (position !== 'sought' || all.length > 1),
  );
  if (binders.length === 0) return `nothing binds ${name}`;
  const used = marksOf(all.reduce((a, b) => (b.under.length < a.under.length ? b : a)).under);
  const sources = given.length > 0 ? given : binders;
  // An iteration with a count may make copies of what does not vary.
  const beyond = ({ under }: Occurrence): Under => under.slice(used.length).filter(({ count }) => !count);
  const other =
    (sources.every((each) => beyond(each).length > 0) ? sources[0] : undefined) ??
    all.find(({ under }) => !marksOf(under).startsWith(used));
  return other && `${name} stands both as ${name}${marksOf(other.under)} and as ${name}${used}`;
}

/** The iterations in a result or a premise that have variables, none of which is a list. */
function idleIn(clause: DefClause | Rule | Production): string[] {
  const parts = [clause.head, clause.premises, ('result' in clause && clause.result) || []];
  return [...nodesOf(parts)].flatMap((node) => {
    if (node.kind !== 'iterate' || node.iteration.over.length > 0 || node.iteration.count) return [];
    const names = [...nodesOf(node.body)].flatMap((each) =>
      each.kind === 'var' ? writtenName(each.name) : [],
    );
    return names.length > 0 ? `${names.join(' and ')} is iterated, but bound as one value` : [];
  });
}

/** A rule's conclusion has a variable that stands nowhere else, and its judgments speak of another of that type instead. */
function misspeltIn({ head, premises, variables }: Rule, occurrences: readonly Occurrence[]): string[] {
  const namesIn = (parts: object): string[] =>
    [...nodesOf(parts)].flatMap((each) => (each.kind === 'var' ? writtenName(each.name) : []));
  const count = (name: string): number => occurrences.filter((each) => each.name === name).length;
  const sortOf = (name: string): string => JSON.stringify(variables.get(name));
  const unused = namesIn(head).filter((name) => count(name) === 1);
  // A judgment's first operand is its context, and of three or more the last may be found by it.
  const subjects = [...nodesOf(premises)].flatMap((each) =>
    each.kind === 'judgment'
      ? each.args
          .slice(1, Math.max(2, each.args.length - 1))
          .flatMap((arg) => (bare(arg).kind === 'var' ? namesIn(arg) : []))
      : [],
  );
  return [...new Set(subjects)].flatMap((name) => {
    const other = unused.find((each) => sortOf(each) === sortOf(name));
    const isLoose = subjects.filter((each) => each === name).length === count(name);
    return other !== undefined && isLoose ? `nothing binds ${name}, and nothing uses ${other}` : [];
  });
}

/**
 * A variable that stands only once takes any value. That is a slip where it is the one element of a list in a premise,
 * which then allows no other length, and where it is a field of the record that a judgment yields.
 */
function loneIn({ head, premises }: Rule, occurrences: readonly Occurrence[]): string[] {
  function lone(exp: Exp | undefined): string[] {
    const inner = exp && bare(exp.kind === 'iterate' ? exp.body : exp);
    const name = inner?.kind === 'var' ? writtenName(inner.name) : '';
    return occurrences.filter((each) => each.name === name).length === 1 ? [name] : [];
  }
  const elements = [...nodesOf(premises)].flatMap((each) =>
    each.kind === 'list' &&
    each.parts.length === 1 &&
    !each.parts[0]?.spliced &&
    each.parts[0]?.exp.kind !== 'iterate'
      ? lone(each.parts[0]?.exp)
      : [],
  );
  const last = head.length > 2 ? head.at(-1) : undefined;
  const fields = last?.kind === 'record' ? last.fields.flatMap(([, field]) => lone(field)) : [];
  return [
    ...elements.map((name) => `${name} is bound as one value where a list stands`),
    ...fields.map((name) => `nothing binds ${name}`),
  ];
}

export function variableFaults(clause: DefClause | Rule | Production, roles: Roles): Finding[] {
  // An abbreviation holds whatever its variables stand for.
  if ('expansion' in clause && clause.expansion) return [];
  const occurrences = occurrencesIn(clause, roles).filter(
    ({ name, under }) => !under.some(({ index }) => index !== undefined && writtenName(index) === name),
  );
  const faults = [...new Set(occurrences.map(({ name }) => name))].flatMap(
    (name) =>
      faultOf(
        name,
        occurrences.filter((each) => each.name === name),
      ) ?? [],
  );
  if (faults.length === 0) faults.push(...idleIn(clause));
  if ('relation' in clause) faults.push(...misspeltIn(clause, occurrences), ...loneIn(clause, occurrences));
  const [first] = faults;
  return first === undefined
    ? []
    : [finding([clause.name], `in ${clause.name}, ${first}`, quote(clause), faults.join('; '))];
}
