/**
 * The values of a type: whether a term is one, all of them if they are few, and samples of any.
 *
 * @module
 */
import type { Clause, Constructor, Param, SyntaxBody, Type } from './core.js';
import type { Interpreter } from './interpreter.js';
import { isList, toArray } from './lists.js';
import { add, compare, integer, isInteger, isNumber, numerator, ratio } from './numbers.js';
import type { Num } from './numbers.js';
import { thresholds } from './thresholds.js';
import { Case, Struct } from './terms.js';
import type { Term } from './terms.js';
import { isExp } from './traverse.js';

/** What the names in a type stand for. */
export interface Scope {
  readonly values: ReadonlyMap<string, Term>;
  readonly types: ReadonlyMap<string, readonly [Type, Scope]>;
}

export const emptyScope: Scope = { values: new Map(), types: new Map() };

/** A parameter, a field or a hole of a notation. The types of later ones may depend on it by its name. */
export interface Slot {
  readonly name: string | undefined;
  readonly type: Type;
}

/** The parameters that take a value. */
export const slotsOf = (params: readonly Param[]): Slot[] => params.filter((param) => param.kind === 'value');

export const holesOf = ({ notation }: Constructor): Slot[] =>
  notation.filter((piece) => piece.kind === 'hole');

const unnamed = (types: readonly Type[]): Slot[] => types.map((type) => ({ name: undefined, type }));

export const bind = (scope: Scope, { name }: Slot, value: Term): Scope =>
  name === undefined ? scope : { ...scope, values: new Map(scope.values).set(name, value) };

/** The definition of a named type, for the arguments at hand. */
interface Unfolded {
  readonly body: SyntaxBody;
  readonly scope: Scope;
  readonly args: readonly Term[];
}

type Range = readonly [low: Num, high: Num];

export interface Sampling {
  /** A whole number below `n`. Samples depend on nothing else, so a seeded source repeats them. */
  readonly below: (n: number) => number;
  /** How deep lists and options may nest before they are left empty. */
  readonly depth: number;
  /** Cases that are never made. */
  readonly omit?: (constructor: Constructor) => boolean;
}

/** How often a sample is made again because a premise refuses it. */
const attempts = 40;
/** A type that unfolds within itself this often may do so without end. */
const deepest = 64;
/** How many types are unfolded for one sample before it is given up. */
const patience = 100_000;

export class Values {
  readonly #text: Interpreter;
  readonly #known = new WeakMap<Scope, Map<Type, Unfolded | undefined>>();
  readonly #knownRanges = new WeakMap<Scope, Range[]>();
  /** Of the sample that is being made. */
  #nesting = 0;
  #unfolded = 0;

  constructor(text: Interpreter) {
    this.#text = text;
  }

  /** The first instance of the syntax whose head matches. There is none for an unknown type parameter. */
  unfold(type: Type & { kind: 'named' }, outer: Scope = emptyScope): Unfolded | undefined {
    const given = outer.types.get(type.name);
    if (given !== undefined) return { body: { kind: 'alias', type: given[0] }, scope: given[1], args: [] };
    const key = type.args.length === 0 ? emptyScope : outer;
    const known = this.#known.get(key) ?? new Map<Type, Unfolded | undefined>();
    if (!known.has(type)) this.#known.set(key, known.set(type, this.#instance(type, outer)));
    return known.get(type);
  }

  #instance(type: Type & { kind: 'named' }, outer: Scope): Unfolded | undefined {
    const syntax = this.#text.spec.syntaxes.get(type.name);
    const args = type.args.filter(isExp).map((exp) => this.#text.evaluate(exp, outer.values));
    if (syntax === undefined || !args.every((arg) => arg !== undefined)) return undefined;
    const types = new Map<string, readonly [Type, Scope]>();
    syntax.params.forEach((param, i) => {
      const arg = type.args[i];
      if (param.kind === 'type' && arg?.kind === 'type') types.set(param.name, [arg.type, outer]);
    });
    for (const instance of syntax.instances) {
      const values = args.length === 0 ? emptyScope.values : this.#text.matches(instance, args);
      if (values !== undefined) return { body: instance.body, scope: { values, types }, args };
    }
    return undefined;
  }

  #meets(condition: Clause | undefined, { args }: Unfolded, parts: readonly Term[]): boolean {
    return condition === undefined || this.#text.matches(condition, [...args, ...parts]) !== undefined;
  }

  /** Each unfolding has a scope of its own. */
  #ranges({ ranges }: SyntaxBody & { kind: 'range' }, scope: Scope): Range[] {
    const known =
      this.#knownRanges.get(scope) ??
      ranges.flatMap((ends): Range[] => {
        const [low, high] = ends.map((end) => this.#text.evaluate(end, scope.values));
        return isNumber(low) && isNumber(high) && compare(low, high) <= 0 ? [[low, high]] : [];
      });
    this.#knownRanges.set(scope, known);
    return known;
  }

  /** Whether `t` is a value of the type. Every element of every list is read. */
  has(type: Type, t: Term, scope: Scope = emptyScope): boolean {
    switch (type.kind) {
      case 'bool':
        return typeof t === 'boolean';
      case 'text':
        return typeof t === 'string';
      case 'nat':
        return isInteger(t) && t >= 0;
      case 'int':
        return isInteger(t);
      case 'rat':
      case 'real':
        return isNumber(t);
      case 'tuple':
        return t instanceof Case && t.tag === '' && this.fill(unnamed(type.parts), t.args, scope);
      case 'list':
      case 'option':
        if (!isList<Term>(t) || (type.kind === 'option' && t.length > 1)) return false;
        return toArray(t).every((element) => this.has(type.element, element, scope));
      case 'named': {
        const unfolded = this.unfold(type, scope);
        return unfolded !== undefined && this.#inBody(unfolded, t);
      }
    }
  }

  #inBody(unfolded: Unfolded, t: Term): boolean {
    const { body, scope } = unfolded;
    switch (body.kind) {
      case 'alias':
        return this.has(body.type, t, scope) && this.#meets(body.condition, unfolded, [t]);
      case 'variant': {
        if (!(t instanceof Case)) return false;
        const fits = (each: Constructor): boolean =>
          this.fill(holesOf(each), t.args, scope) && this.#meets(each.condition, unfolded, t.args);
        return body.cases.some((each) => each.tag === t.tag && fits(each));
      }
      case 'record':
        if (!(t instanceof Struct)) return false;
        return body.fields.every(
          ([name, type]) => name in t.fields && this.has(type, t.fields[name]!, scope),
        );
      case 'range':
        if (!isNumber(t) || !this.has({ kind: body.type }, t)) return false;
        return this.#ranges(body, scope).some(([low, high]) => compare(low, t) <= 0 && compare(t, high) <= 0);
    }
  }

  /** Whether there is one term for each slot, and it is a value of that slot's type. */
  fill(slots: readonly Slot[], terms: readonly Term[], scope: Scope = emptyScope): boolean {
    if (slots.length !== terms.length) return false;
    return slots.every((slot, i) => {
      const fits = this.has(slot.type, terms[i]!, scope);
      scope = bind(scope, slot, terms[i]!);
      return fits;
    });
  }

  /** Every value of the type, or nothing if there may be more than `most`. */
  all(type: Type, most = 256, scope: Scope = emptyScope, depth = 0): Term[] | undefined {
    if (type.kind === 'bool') return [false, true];
    if (depth > deepest) return undefined;
    if (type.kind === 'tuple')
      return this.rows(unnamed(type.parts), most, scope, depth)?.map((row) => new Case('', row));
    if (type.kind === 'option')
      return this.all(type.element, most - 1, scope, depth)?.reduce<Term[]>((all, t) => [...all, [t]], [[]]);
    if (type.kind !== 'named') return undefined;
    const unfolded = this.unfold(type, scope);
    const found = unfolded === undefined ? [] : this.#allInBody(unfolded, most, depth + 1);
    return found !== undefined && found.length <= most ? found : undefined;
  }

  #allInBody(unfolded: Unfolded, most: number, depth: number): Term[] | undefined {
    const { body, scope } = unfolded;
    if (body.kind === 'alias')
      return this.all(body.type, most, scope, depth)?.filter((t) =>
        this.#meets(body.condition, unfolded, [t]),
      );
    if (body.kind === 'record') {
      const rows = this.rows(unnamed(body.fields.map(([, type]) => type)), most, scope, depth);
      return rows?.map((row) => record(body.fields, row));
    }
    const found: Term[] = [];
    if (body.kind === 'range') {
      if (body.type === 'rat' || body.type === 'real') return undefined;
      for (const [low, high] of this.#ranges(body, scope))
        for (let n = numerator(low); n <= numerator(high); n++)
          if (found.push(integer(n)) > most) return undefined;
      return found;
    }
    for (const each of body.cases) {
      const rows = this.rows(holesOf(each), most, scope, depth);
      if (rows === undefined) return undefined;
      for (const row of rows)
        if (this.#meets(each.condition, unfolded, row)) found.push(new Case(each.tag, row));
    }
    return found;
  }

  /** Every way to fill the slots, or nothing if there may be more than `most`. */
  rows(slots: readonly Slot[], most = 256, scope: Scope = emptyScope, depth = 0): Term[][] | undefined {
    const [first, ...rest] = slots;
    if (first === undefined) return [[]];
    const heads = this.all(first.type, most, scope, depth);
    const rows: Term[][] = [];
    for (const head of heads ?? []) {
      const tails = this.rows(rest, most, bind(scope, first, head), depth);
      if (tails === undefined || rows.length + tails.length > most) return undefined;
      for (const tail of tails) rows.push([head, ...tail]);
    }
    return heads && rows;
  }

  /** The values of a type of numbers at the ends of its ranges, around their middles and around zero. */
  boundary(type: Type, scope: Scope = emptyScope): Num[] {
    const unfolded = type.kind === 'named' ? this.unfold(type, scope) : undefined;
    const body = unfolded?.body;
    const ends: Num[] = [0, 1];
    if (body?.kind === 'alias') ends.push(...this.boundary(body.type, unfolded!.scope));
    for (const [low, high] of body?.kind === 'range' ? this.#ranges(body, unfolded!.scope) : [])
      ends.push(low, high, integer((numerator(low) + numerator(high) + 1n) / 2n));
    const near = body?.kind === 'alias' ? ends : ends.flatMap(around);
    return [...new Set(near)].filter((n) => this.has(type, n, scope)).sort(compare);
  }

  /** A value of the type, if one is found. Small numbers are common, so that indices meet, and so are the ends of ranges. */
  sample(type: Type, how: Sampling, scope: Scope = emptyScope): Term | undefined {
    const { below, depth } = how;
    switch (type.kind) {
      case 'bool':
        return below(2) === 1;
      case 'text':
        return 'abc'.slice(below(4));
      case 'nat':
        return below(4) > 0 ? below(4) : 2 ** below(34) - below(2);
      case 'int':
        return below(2) > 0 ? below(7) - 3 : (2 ** below(34) - below(2)) * (1 - 2 * below(2)) + 0;
      case 'rat':
      case 'real':
        return ratio(BigInt(below(41) - 20), BigInt(1 + below(4)));
      case 'tuple': {
        const row = this.sampleRow(unnamed(type.parts), how, scope);
        return row && new Case('', row);
      }
      case 'list':
      case 'option': {
        const length = depth <= 0 ? 0 : below(type.kind === 'list' ? 4 : 2);
        const inner = { ...how, depth: depth - 1 };
        return Array.from({ length }, () => this.sample(type.element, inner, scope)).filter(
          (t) => t !== undefined,
        );
      }
      case 'named': {
        if (this.#nesting === 0) this.#unfolded = 0;
        const unfolded =
          this.#nesting < deepest && this.#unfolded++ < patience ? this.unfold(type, scope) : undefined;
        this.#nesting++;
        try {
          return unfolded && this.#sampleBody(unfolded, how);
        } finally {
          this.#nesting--;
        }
      }
    }
  }

  #sampleBody(unfolded: Unfolded, how: Sampling): Term | undefined {
    const { body, scope } = unfolded;
    if (body.kind === 'range') return sampleRange(this.#ranges(body, scope), how);
    if (body.kind === 'record') {
      const row = this.sampleRow(unnamed(body.fields.map(([, type]) => type)), how, scope);
      return row && record(body.fields, row);
    }
    if (body.kind === 'alias')
      return this.#sampleWhere(unnamed([body.type]), body.condition, unfolded, how)?.[0];
    const cases = body.cases.filter((each) => how.omit?.(each) !== true);
    while (cases.length > 0) {
      const made = this.sampleCase(cases.splice(how.below(cases.length), 1)[0]!, how, unfolded);
      if (made !== undefined) return made;
    }
    return undefined;
  }

  /** A value of one case of a variant. */
  sampleCase(constructor: Constructor, how: Sampling, of: Unfolded): Case | undefined {
    const row = this.#sampleWhere(holesOf(constructor), constructor.condition, of, how);
    return row && new Case(constructor.tag, row);
  }

  /** Samples slots, and where the premises refuse them, tries the numbers and lengths that the premises mention. */
  #sampleWhere(
    slots: readonly Slot[],
    condition: Clause | undefined,
    of: Unfolded,
    how: Sampling,
  ): Term[] | undefined {
    for (let i = 0; i < (slots.length > 1 || condition !== undefined ? attempts : 1); i++) {
      const row = this.sampleRow(slots, how, of.scope);
      if (row === undefined) continue;
      if (condition === undefined || this.#meets(condition, of, row)) return row;
      if (row.length === 0) return undefined;
      const near = thresholds(this.#text, condition, [...of.args, ...row]).flatMap(around);
      const place = how.below(row.length);
      const mended = near
        .map((n) => row.with(place, withSize(row[place], n) ?? row[place]!))
        .filter((each) => this.fill(slots, each, of.scope) && this.#meets(condition, of, each));
      if (mended.length > 0) return mended[how.below(mended.length)];
    }
    return undefined;
  }

  /** A value for each slot. */
  sampleRow(slots: readonly Slot[], how: Sampling, scope: Scope = emptyScope): Term[] | undefined {
    const row: Term[] = [];
    for (const slot of slots) {
      const t = this.sample(slot.type, how, scope);
      if (t === undefined) return undefined;
      row.push(t);
      scope = bind(scope, slot, t);
    }
    return row;
  }
}

const record = (fields: readonly (readonly [string, Type])[], row: readonly Term[]): Struct =>
  new Struct(Object.fromEntries(fields.map(([name], i) => [name, row[i]!])));

/** A number and its two neighbours. */
export const around = (n: Num): Num[] => [add(n, -1)!, n, add(n, 1)!];

/** The number `n` in place of a number, or a list repeated to that length. */
function withSize(t: Term | undefined, n: Num | undefined): Term | undefined {
  if (isNumber(t)) return n;
  if (!isList<Term>(t) || t.length === 0 || typeof n !== 'number' || n < 0 || n > 64) return undefined;
  return Array.from({ length: n }, (_, i) => t.at(i % t.length)!);
}

function sampleRange(ranges: readonly Range[], { below }: Sampling): Num | undefined {
  const range = ranges[below(ranges.length)];
  if (range === undefined) return undefined;
  const [low, high] = [numerator(range[0]), numerator(range[1])];
  const count = high - low + 1n;
  const way = below(8);
  let offset = BigInt(way < 5 ? below(4) : way === 5 ? -1 - below(2) : 0);
  if (way === 6) offset = count / 2n - BigInt(below(2));
  if (way === 7)
    for (let reach = 1n; reach < count; reach <<= 16n) offset = (offset << 16n) | BigInt(below(2 ** 16));
  return integer(low + (((offset % count) + count) % count));
}
