/**
 * Values for a variable that no premise determines: the positions of a list that it indexes, all the values of its
 * type if those are few, or a hint's candidates.
 *
 * @module
 */
import type { Exp, Spec, Type } from '../core.js';
import type { List } from '../lists.js';
import { view } from '../lists.js';
import { writtenName } from '../read/dimensions.js';
import { term } from '../terms.js';
import type { Term } from '../terms.js';
import { free, within } from '../traverse.js';
import { asList, compile, uninjected } from './expressions.js';
import type { Compiling } from './expressions.js';
import type { Move, Planning } from './plan.js';
import { intern } from './runtime.js';
import type { Frame } from './runtime.js';

/** Gives the variable each of these values in turn. */
export function tryEach(
  c: Compiling,
  name: string,
  candidates: () => (frame: Frame) => List<Term> | undefined,
): Move {
  return {
    binds: [name],
    branches: true,
    build(next) {
      const [place, valuesIn, { fuel }] = [c.layout.place(name), candidates(), c.runtime];
      return (frame) => {
        const values = valuesIn(frame) ?? [];
        for (let i = 0; i < values.length; i++) {
          fuel.spend(1);
          frame[place] = values.at(i);
          if (next(frame)) return true;
        }
        return false;
      };
    },
  };
}

/** The values of a type that consists of atoms. */
function fewValues(spec: Spec, type: Type, depth = 0): Term[] | undefined {
  if (type.kind === 'bool') return [false, true];
  const body =
    type.kind === 'named' && type.args.length === 0
      ? spec.syntaxes.get(type.name)?.instances[0]?.body
      : undefined;
  if (body?.kind === 'alias' && body.condition === undefined && depth < 20)
    return fewValues(spec, body.type, depth + 1);
  const plain =
    body?.kind === 'variant' &&
    body.cases.every(({ notation }) => notation.every(({ kind }) => kind === 'atom'));
  return plain ? body.cases.map(({ tag }) => term(intern(tag))) : undefined;
}

function position(p: Planning, name: string, exps: readonly Exp[]): Move | undefined {
  for (const exp of exps.flatMap(within)) {
    if (exp.kind !== 'access' || exp.access.kind !== 'index') continue;
    const index = uninjected(exp.access.index);
    if (index.kind !== 'var' || index.name !== name || !free(exp.operand).every((each) => p.known.has(each)))
      continue;
    return tryEach(p, name, () => {
      const list = compile(p, exp.operand);
      return (frame) => view({ at: (i) => i }, asList(list(frame))?.length ?? 0);
    });
  }
  return undefined;
}

export function guess(p: Planning, names: readonly string[], exps: readonly Exp[]): Move | undefined {
  const { clause, layout, runtime } = p;
  const known = new Set(p.known);
  const unknowns = names.flatMap((own) => {
    const name = writtenName(own);
    const declared = clause.variables.get(name);
    // Each mark in its name is an iteration that it is already inside.
    const dimension = declared?.dimension.slice(0, declared.dimension.length + 1 - own.split('#').length);
    return declared && dimension
      ? [{ own, clause, name, type: declared.type, dimension, isKnown: (other: string) => known.has(other) }]
      : [];
  });
  for (const { own } of unknowns) {
    const move = position(p, own, exps);
    if (move !== undefined) return move;
  }
  for (const { own, type, dimension } of unknowns) {
    const values = dimension.every((kind) => kind === '?') ? fewValues(runtime.spec, type) : undefined;
    const options =
      values && dimension.reduce<Term[]>((inner) => [[], ...inner.map((value) => [value])], values);
    if (options !== undefined) return tryEach(p, own, () => () => options);
  }
  for (const unknown of unknowns) {
    const candidates = runtime.hints.candidates?.(unknown);
    if (candidates !== undefined)
      return tryEach(
        p,
        unknown.own,
        () => (frame) => candidates((name) => (known.has(name) ? frame[layout.place(name)] : undefined)),
      );
  }
  return undefined;
}
