/**
 * What types come to once their names are looked up, and which of them are subtypes of which.
 *
 * A type such as `num_(nt)` depends on a value that is not known until a rule runs. It then has several shapes, one
 * for each instance of the family that might be meant, and it fits wherever one of them does. That is enough to read
 * notation, and accepts a few texts that SpecTec's own checker would refuse.
 *
 * @module
 */
import type { Arg, Constructor, Exp, Instance, NumberType, Type } from '../core.js';
import { equal } from '../terms.js';
import { bare, isExp, substitute } from '../traverse.js';
import type { Substitution } from '../traverse.js';

export type Shape =
  /** What is still `named` is a type parameter. */
  | Type
  | { readonly kind: 'variant'; readonly cases: readonly Constructor[]; readonly given: Substitution }
  | { readonly kind: 'record'; readonly fields: readonly (readonly [string, Type])[] };

export const numberTypes: readonly NumberType[] = ['nat', 'int', 'rat', 'real'];

export const isNumeric = (shape: Shape): shape is { readonly kind: NumberType } =>
  numberTypes.some((kind) => kind === shape.kind);

export const holesOf = ({ notation }: Pick<Constructor, 'notation'>): Type[] =>
  notation.flatMap((piece) => (piece.kind === 'hole' ? [piece.type] : []));

function possibleTags(exp: Exp): ReadonlySet<string> | undefined {
  if (exp.kind === 'inject') return possibleTags(exp.operand) ?? exp.tags;
  return exp.kind === 'case' ? new Set([exp.tag]) : undefined;
}

/** Whether the argument might match the pattern. The pattern's variables are added to `given`. */
function mayMatch(pattern: Arg, arg: Arg | undefined, given: Map<string, Arg>): boolean {
  if (arg === undefined) return false;
  if (pattern.kind === 'type' && pattern.type.kind === 'named') given.set(pattern.type.name, arg);
  if (!isExp(pattern) || !isExp(arg)) return true;
  const [p, a] = [bare(pattern), bare(arg)];
  if (p.kind === 'var') given.set(p.name, arg);
  if (p.kind === 'literal' && a.kind === 'literal') return equal(p.value, a.value);
  const [wanted, possible] = [possibleTags(pattern), possibleTags(arg)];
  if (wanted && possible && ![...wanted].some((tag) => possible.has(tag))) return false;
  return (
    p.kind !== 'case' || a.kind !== 'case' || p.args.every((part, i) => mayMatch(part, a.args[i], given))
  );
}

/** Below this depth, the parts of two notations or records are taken to agree. */
const deepest = 3;

export class Shapes {
  readonly #instancesOf: (name: string) => readonly Instance[] | undefined;
  readonly #known = new Map<Type | string, readonly Shape[]>();
  readonly #subtypes = new Map<Shape, Map<Shape, boolean>>();

  constructor(instancesOf: (name: string) => readonly Instance[] | undefined) {
    this.#instancesOf = instancesOf;
  }

  /** An alias that comes back to itself has no shape. */
  of(type: Type, depth = 0): readonly Shape[] {
    if (type.kind !== 'named') return [type];
    const key = type.args.length === 0 ? type.name : type;
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    const instances = this.#instancesOf(type.name);
    if (instances === undefined) return [type];
    this.#known.set(key, []);
    const all =
      depth > 50 ? [] : instances.flatMap((instance) => this.#ofInstance(instance, type.args, depth));
    const shapes = all.filter(
      (shape, i) => !isNumeric(shape) || all.findIndex(({ kind }) => kind === shape.kind) === i,
    );
    this.#known.set(key, shapes);
    return shapes;
  }

  #ofInstance({ head, body }: Instance, args: readonly Arg[], depth: number): readonly Shape[] {
    const given = new Map<string, Arg>();
    if (!head.every((pattern, i) => mayMatch(pattern, args[i], given))) return [];
    if (body.kind === 'alias') return this.of(substitute(body.type, given), depth + 1);
    if (body.kind === 'range') return [{ kind: body.type }];
    if (body.kind === 'variant') return [{ ...body, given }];
    return [{ kind: 'record', fields: body.fields.map(([name, type]) => [name, substitute(type, given)]) }];
  }

  numberType(type: Type): NumberType | undefined {
    return this.of(type).find(isNumeric)?.kind;
  }

  /** Every number may be seen as any other, and an option as a list. */
  isSubtype(a: Type, b: Type, depth = 0): boolean {
    return (
      a === b ||
      depth > 4 * deepest ||
      this.of(a).some((x) => this.of(b).some((y) => this.#fits(x, y, depth)))
    );
  }

  #fits(a: Shape, b: Shape, depth: number): boolean {
    const all = (xs: readonly Type[], ys: readonly Type[], deeper: number): boolean =>
      xs.length === ys.length &&
      xs.every((x, i) => ys[i] !== undefined && this.isSubtype(x, ys[i], depth + deeper));
    if (a === b) return true;
    if (isNumeric(a)) return isNumeric(b);
    if ('element' in a)
      return 'element' in b && (a.kind === 'option' || b.kind === 'list') && all([a.element], [b.element], 1);
    if (a.kind === 'tuple') return b.kind === 'tuple' && all(a.parts, b.parts, 1);
    if (a.kind === 'named') return b.kind === 'named' && a.name === b.name;
    if (a.kind === 'record')
      return (
        b.kind === 'record' &&
        a.fields.length === b.fields.length &&
        a.fields.every(([name], i) => name === b.fields[i]?.[0])
      );
    if (a.kind !== 'variant' || b.kind !== 'variant') return a.kind === b.kind;
    const answers = this.#subtypes.get(a) ?? new Map<Shape, boolean>();
    const answer =
      answers.get(b) ??
      a.cases.every((x) =>
        b.cases.some((y) => x === y || (x.tag === y.tag && all(holesOf(x), holesOf(y), 4))),
      );
    if (depth === 0) this.#subtypes.set(a, answers.set(b, answer));
    return answer;
  }

  /** An expression of a subtype, seen at the supertype. */
  coerce(exp: Exp, from: Type, to: Type): Exp {
    const [[a, otherA], [b, otherB]] = [this.of(from), this.of(to)];
    if (a === undefined || b === undefined || otherA || otherB) return exp;
    if (a.kind === 'variant' && b.kind === 'variant' && a.cases.length < b.cases.length)
      return { kind: 'inject', operand: exp, tags: new Set(a.cases.map(({ tag }) => tag)) };
    if (!isNumeric(a) || !isNumeric(b) || a.kind === b.kind) return exp;
    const widens = numberTypes.indexOf(a.kind) < numberTypes.indexOf(b.kind);
    const within = widens ? a.kind : b.kind;
    if (widens && exp.kind === 'literal') return exp;
    return within === 'nat' || within === 'int' ? { kind: 'convert', operand: exp, within, widens } : exp;
  }
}
