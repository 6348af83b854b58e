/**
 * What is known while one definition is elaborated. A phrase may have to be tried in several ways, so a failed attempt
 * is undone, and only the complaint that got furthest is kept.
 *
 * @module
 */
import type { Param, Piece, Type } from '../core.js';
import { SpecTecError } from '../errors.js';
import type { Location } from '../errors.js';
import type { Shapes } from './shapes.js';
import { stemsOf } from './surface.js';

export interface Signature {
  readonly params: readonly Param[];
  readonly type: Type;
}

/** The declarations of the whole specification. Each is elaborated when it is first asked for. */
export interface Declarations {
  readonly shapes: Shapes;
  syntaxParams(name: string): readonly Param[] | undefined;
  def(name: string): Signature | undefined;
  grammar(name: string): Signature | undefined;
  relation(name: string): readonly Piece[] | undefined;
  /** The type that a `var` or a `syntax` before the definition numbered `order` gives to variables of this name. */
  variable(name: string, order: number): Type | undefined;
}

/** No definition of the standard takes a hundredth of this. */
const mostAttempts = 300_000;
const deepest = 150;

export class Scope {
  readonly declarations: Declarations;
  readonly shapes: Shapes;
  /** Parameters that are types, defs or grammars. */
  readonly parameters = new Map<string, Param>();
  readonly variables = new Map<string, Type>();
  readonly #order: number;
  readonly #at: Location;
  readonly #typed: string[] = [];
  #complaint: { readonly at: Location; readonly reason: () => string } | undefined;
  #attempts = 0;
  #depth = 0;

  constructor(declarations: Declarations, order: number, at: Location) {
    this.declarations = declarations;
    this.shapes = declarations.shapes;
    this.#order = order;
    this.#at = at;
  }

  /** Nothing, if the variable is not declared and no use has shown its type yet. */
  typeOf(name: string): Type | undefined {
    const known = this.variables.get(name);
    if (known !== undefined) return known;
    for (const stem of stemsOf(name)) {
      const type: Type | undefined =
        this.parameters.get(stem)?.kind === 'type'
          ? { kind: 'named', name: stem, args: [] }
          : this.declarations.variable(stem, this.#order);
      if (type !== undefined) return this.declare(name, type);
    }
    return undefined;
  }

  declare(name: string, type: Type): Type {
    this.variables.set(name, type);
    this.#typed.push(name);
    return type;
  }

  /** If it gives nothing, the types that it gave to variables are forgotten. */
  attempt<T>(run: () => T | undefined): T | undefined {
    if (++this.#attempts > mostAttempts || ++this.#depth > deepest)
      throw new SpecTecError(
        this.#at,
        'this definition has too many possible readings, or a type of it contains itself',
      );
    const mark = this.#typed.length;
    const result = run();
    this.#depth--;
    if (result === undefined) for (const name of this.#typed.splice(mark)) this.variables.delete(name);
    return result;
  }

  /** The result of the first attempt that has one. */
  first<T>(...runs: (() => T | undefined)[]): T | undefined {
    for (const run of runs) {
      const result = this.attempt(run);
      if (result !== undefined) return result;
    }
    return undefined;
  }

  complain(at: Location, reason: () => string): undefined {
    const before = this.#complaint?.at;
    if (before === undefined || (at.line - before.line || at.column - before.column) >= 0)
      this.#complaint = { at, reason };
    return undefined;
  }

  /** As {@link attempt}, but a failure is an error. */
  require<T>(run: () => T | undefined): T {
    this.#complaint = undefined;
    const result = this.attempt(run);
    if (result === undefined) throw this.#error();
    return result;
  }

  #error(): SpecTecError {
    return new SpecTecError(this.#complaint?.at ?? this.#at, this.#complaint?.reason() ?? 'this has no type');
  }
}

/** The result for each item, or nothing if one has none. */
export function each<A, B>(
  items: readonly A[],
  f: (item: A, index: number) => B | undefined,
): B[] | undefined {
  const results: B[] = [];
  for (const item of items) {
    const result = f(item, results.length);
    if (result === undefined) return undefined;
    results.push(result);
  }
  return results;
}
