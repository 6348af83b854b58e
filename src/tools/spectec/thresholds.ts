/**
 * What a clause mentions: its expressions, and the numbers at which its comparisons turn.
 *
 * @module
 */
import type { Arg, Clause, Exp, Premise, Sym } from './core.js';
import type { Interpreter } from './interpreter.js';
import { isNumber } from './numbers.js';
import type { Num } from './numbers.js';
import type { Term } from './terms.js';
import { free } from './traverse.js';

/** Every expression, symbol and premise in a clause, outer ones first. Literals and types are not entered. */
export function* nodesOf(node: object): Generator<Arg | Sym | Premise> {
  if ('kind' in node) {
    // Only these have a kind, but for accesses and iterations, whose kinds no caller asks for.
    yield node as Arg | Sym | Premise;
    if (node.kind === 'literal' || node.kind === 'type') return;
  }
  for (const part of Object.values(node) as unknown[])
    if (typeof part === 'object' && part !== null) yield* nodesOf(part);
}

const comparisons: ReadonlySet<string> = new Set(['=', '=/=', '<', '>', '<=', '>=']);

/** Binds the variables that stand in a pattern as they are, whether or not the rest of it matches. */
function bindPlainly(pattern: Arg, t: Term | undefined, bindings: Map<string, Term>): void {
  if (pattern.kind === 'var' && t !== undefined) bindings.set(pattern.name, t);
  else if (pattern.kind === 'inject' || pattern.kind === 'convert') bindPlainly(pattern.operand, t, bindings);
  else if (pattern.kind === 'iterate' && pattern.iteration.over.length === 1 && t !== undefined)
    bindings.set(pattern.iteration.over[0]![0], t);
}

/** The numbers that the clause compares with, and those in its head, when it is given arguments like these. */
export function thresholds(text: Interpreter, clause: Clause, args: readonly Term[]): Num[] {
  const bindings = new Map<string, Term>();
  const patterns = clause.head.filter(({ kind }) => kind !== 'type');
  patterns.forEach((pattern, i) => bindPlainly(pattern, args[i], bindings));
  const sides: Exp[] = patterns.filter((pattern) => pattern.kind === 'literal');
  for (const part of nodesOf(clause))
    if (part.kind === 'binary' && comparisons.has(part.op)) sides.push(part.left, part.right);
  const isBound = (exp: Exp): boolean => free(exp).every((name) => bindings.has(name));
  const found = sides.filter(isBound).map((side) => text.evaluate(side, bindings));
  return [...new Set(found.filter(isNumber))];
}
