/**
 * The types of a program. All its modules draw on one growing list of defined types, so that they can
 * agree on what they share. The generator keeps its own account of subtyping: it must not ask the
 * validator that it is there to test.
 *
 * @module
 */
import { isRefType, ref, refNull } from '../../../syntax/types.js';
import type {
  AbsHeapType, AddrType, CompType, FieldType, FuncType, HeapType, RecType, RefType, ResultType, StorageType, SubType,
  TypeIdx, ValType,
} from '../../../syntax/types.js'; // prettier-ignore
import type { Random } from '../random.js';
import type { ProgramConfig } from './config.js';
import type { Plain } from './instruction-set.js';

/** A defined type. Its place in the hierarchy is fixed first, so that its group can refer to it. */
export interface Defined {
  readonly kind: CompType['kind'];
  readonly parent: TypeIdx | undefined;
  /** The first type that it is known to equal, which may be itself. */
  readonly original: TypeIdx;
  readonly final: boolean;
  comp: CompType;
}

// prettier-ignore
const parents: Partial<Record<AbsHeapType, AbsHeapType>> = { eq: 'any', i31: 'eq', struct: 'eq', array: 'eq' };
// prettier-ignore
const tops: Partial<Record<AbsHeapType, AbsHeapType>> = { none: 'any', nofunc: 'func', noextern: 'extern', noexn: 'exn' };

export const isBottom = (ht: HeapType): boolean => typeof ht === 'string' && ht in tops;
export const isDefaultable = (zt: StorageType): boolean => !isRefType(zt) || zt.nullable;
export const otherAddr = (at: AddrType): AddrType => (at === 'i32' ? 'i64' : 'i32');

export class Types {
  readonly config: ProgramConfig;
  readonly random: Random;
  readonly defined: Defined[] = [];
  readonly groups: RecType[] = [];
  /** A type and another that a mutation has claimed it matches. */
  claimedMatch: readonly [TypeIdx, TypeIdx] | undefined;
  readonly #plain: readonly Plain[];
  /** The abstract heap types that the features allow, and then every defined type. */
  readonly #heaps: HeapType[] = [];
  readonly #alone = new Map<string, TypeIdx>();

  constructor(config: ProgramConfig) {
    this.config = config;
    this.random = config.random;
    this.#plain = ['i32', 'i32', 'i64', 'f32', 'f64', config.has('simd') ? 'v128' : 'i64'];
    if (config.has('reference-types')) this.#heaps.push('func', 'extern');
    if (config.has('exceptions')) this.#heaps.push('exn');
    if (config.has('gc'))
      this.#heaps.push('any', 'eq', 'i31', 'struct', 'array', 'none', 'nofunc', 'noextern');
    if (config.has('gc') && config.has('exceptions')) this.#heaps.push('noexn');
  }

  /** Adds a member to the group that is being made. */
  declare(type: Defined): TypeIdx {
    if (this.config.has('function-references')) this.#heaps.push(this.defined.length);
    return this.defined.push(type) - 1;
  }

  /** Ends the group that began at `first`. */
  closeGroup(first: TypeIdx): void {
    const member = ({ final, parent, comp }: Defined): SubType => ({
      final,
      supers: parent === undefined ? [] : [parent],
      comp,
    });
    this.groups.push(this.defined.slice(first).map(member));
  }

  /** A type in a group of its own. */
  define(comp: CompType, final = true, parent?: TypeIdx): TypeIdx {
    const x = this.declare({ kind: comp.kind, parent, original: this.defined.length, final, comp });
    this.closeGroup(x);
    return x;
  }

  /** The final type with this structure and no supertype. */
  plainly(comp: CompType): TypeIdx {
    const key = keyOf(comp);
    let x = this.#alone.get(key);
    if (x === undefined) this.#alone.set(key, (x = this.define(comp)));
    return x;
  }

  signature(params: ResultType, results: ResultType): TypeIdx {
    return this.plainly({ kind: 'func', params, results });
  }

  func(x: TypeIdx): FuncType {
    const { comp } = this.defined[x]!;
    return comp.kind === 'func' ? comp : { kind: 'func', params: [], results: [] };
  }

  /** The fields of a struct type, or the one element of an array type. */
  fields(x: TypeIdx): readonly FieldType[] {
    const { comp } = this.defined[x]!;
    return comp.kind === 'struct' ? comp.fields : comp.kind === 'array' ? [comp.element] : [];
  }

  parent(ht: HeapType): HeapType | undefined {
    if (typeof ht !== 'number') return typeof ht === 'string' ? parents[ht] : undefined;
    const { parent, kind } = this.defined[ht]!;
    return parent ?? kind;
  }

  top(ht: HeapType): HeapType {
    const parent = this.parent(ht);
    return parent !== undefined ? this.top(parent) : (typeof ht === 'string' && tops[ht]) || ht;
  }

  heapMatches(ht1: HeapType, ht2: HeapType): boolean {
    if (ht1 === ht2) return true;
    if (isBottom(ht1)) return this.top(ht1) === this.top(ht2);
    const goal = typeof ht2 === 'number' ? this.defined[ht2]!.original : ht2;
    for (let ht: HeapType | undefined = ht1; ht !== undefined; ht = this.parent(ht))
      if ((typeof ht === 'number' ? this.defined[ht]!.original : ht) === goal) return true;
    return false;
  }

  matches(t1: StorageType, t2: StorageType): boolean {
    if (typeof t1 === 'string' || typeof t2 === 'string') return t1 === t2;
    return (t2.nullable || !t1.nullable) && this.heapMatches(t1.heap, t2.heap);
  }

  allMatch(ts1: ResultType, ts2: ResultType): boolean {
    return ts1.length === ts2.length && ts1.every((t, i) => this.matches(t, ts2[i]!));
  }

  /** Whether the generator can make a reference to this heap type that is not null. */
  inhabited(ht: HeapType, constant = false): boolean {
    if (ht === 'extern') return this.config.has('gc');
    return ht === 'exn' ? !constant : !isBottom(ht);
  }

  /**
   * `(ref ht)` where a constant expression could make one, and otherwise `(ref null ht)`. No field may
   * demand an aggregate that is defined later, or no value could ever be the first.
   */
  nonNull(heap: HeapType, before: TypeIdx = Infinity): RefType {
    const later = typeof heap === 'number' && heap >= before && this.defined[heap]!.kind !== 'func';
    return !later && this.config.has('function-references') && this.inhabited(heap, true)
      ? ref(heap)
      : refNull(heap);
  }

  heapWhere(passes: (ht: HeapType) => boolean): HeapType | undefined {
    return this.random.where(this.#heaps, passes);
  }

  someHeap(): HeapType {
    const { random, defined } = this;
    if (defined.length > 0 && this.config.has('function-references') && random.chance(0.3))
      return random.below(defined.length);
    const heap = random.pick(this.#heaps) ?? 'func';
    return isBottom(heap) ? random.pick(this.#heaps) : heap;
  }

  somePlain(): Plain {
    return this.random.pick(this.#plain);
  }

  someAddr(): AddrType {
    return this.config.has('memory64') && this.random.chance(0.45) ? 'i64' : 'i32';
  }

  someRef(before?: TypeIdx): RefType {
    const heap = this.someHeap();
    return this.random.chance(0.4) ? this.nonNull(heap, before) : refNull(heap);
  }

  someValue(before?: TypeIdx): ValType {
    // Only references have proper subtypes, so a mutation in variance needs them.
    const share = /^subtype with|imported at another/.test(this.config.mutation ?? '') ? 0.85 : 0.45;
    return this.#heaps.length > 0 && this.random.chance(share) ? this.someRef(before) : this.somePlain();
  }

  /** As many as a function or a block may return. */
  someResults(least = 0): ValType[] {
    const most = !this.config.has('multi-value') || this.random.chance(0.6) ? 1 : 3;
    return this.random.list(least, most, () => this.someValue());
  }

  /** A subtype, often a proper one, that has values if `t` has. */
  narrower<T extends StorageType>(t: T, before?: TypeIdx): T | RefType {
    if (!isRefType(t)) return t;
    const bottomless = !t.nullable || this.random.chance(0.8);
    const heap =
      this.heapWhere((ht) => !(bottomless && isBottom(ht)) && this.heapMatches(ht, t.heap)) ?? t.heap;
    const narrow = t.nullable && this.random.chance(0.6) ? refNull(heap) : this.nonNull(heap, before);
    return this.matches(narrow, t) ? narrow : t;
  }

  /** A supertype, often a proper one. It is no harder to make a value of. */
  wider<T extends StorageType>(t: T): T | RefType {
    if (!isRefType(t)) return t;
    const heap = this.heapWhere((ht) => this.heapMatches(t.heap, ht)) ?? t.heap;
    return { nullable: t.nullable || this.random.chance(0.4), heap };
  }

  /** A type close to `t` that does not match it, and that has values. */
  notBelow(t: ValType, before?: TypeIdx): ValType {
    return this.#near(t, (near) => !this.matches(near, t), before);
  }

  /** A type close to `t` that `t` does not match, and that has values. */
  notAbove(t: ValType, before?: TypeIdx): ValType {
    return this.#near(t, (near) => !this.matches(t, near), before);
  }

  /** As {@link notBelow}, for a place that holds references only. */
  refNotBelow(rt: RefType): RefType {
    const near = this.notBelow(rt);
    return isRefType(near) ? near : refNull(this.top(rt.heap) === 'func' ? 'extern' : 'func');
  }

  #near(t: ValType, passes: (near: ValType) => boolean, before?: TypeIdx): ValType {
    for (let tries = 0; tries < 12; tries++) {
      const near = this.#neighbour(t, before);
      if (passes(near)) return near;
    }
    return t === 'i32' ? 'i64' : 'i32';
  }

  #neighbour(t: ValType, before?: TypeIdx): ValType {
    const { random } = this;
    if (!isRefType(t))
      return (t === 'i32' || t === 'i64') && random.chance(0.6) ? otherAddr(t) : this.someValue(before);
    const form = random.below(16);
    if (form === 0) return this.somePlain();
    if (form < 5) return t.nullable ? this.nonNull(t.heap, before) : refNull(t.heap);
    const [top, parent] = [this.top(t.heap), this.parent(t.heap)];
    const related = (ht: HeapType): boolean => {
      if (form < 8) return ht === parent || this.parent(ht) === t.heap;
      if (form < 10) return this.parent(ht) === parent;
      if (form < 12) return this.top(ht) === top;
      return form < 15 ? typeof ht === 'string' && !isBottom(ht) : true;
    };
    const heap = this.heapWhere(related) ?? t.heap;
    return t.nullable ? refNull(heap) : this.nonNull(heap, before);
  }
}

function keyOf(comp: CompType): string {
  const value = (zt: StorageType): string => (isRefType(zt) ? `${zt.nullable}${String(zt.heap)}` : zt);
  const field = (ft: FieldType): string => `${ft.mutable} ${value(ft.type)}`;
  if (comp.kind === 'func') return `${comp.params.map(value).join()}>${comp.results.map(value).join()}`;
  return comp.kind === 'array' ? `[${field(comp.element)}]` : `{${comp.fields.map(field).join()}}`;
}
