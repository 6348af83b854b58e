/**
 * Defined types: rolling, unrolling and equality.
 *
 * Equality is structural, across modules. There is no table of all types to intern them in, because it
 * would outlive every module. Instead two recursive types are compared once, and if they are equal the
 * younger remembers the older, so that asking again is a comparison of pointers.
 *
 * @module
 */
import { substSubType } from './substitution.js';
import type { CompType, FuncType, HeapType, RecType, StorageType, SubType, TypeIdx } from './types.js';

let groupsMade = 0;

/** A closed, rolled recursive type, shared by its members. */
export class RecGroup {
  readonly subtypes: RecType;
  readonly #age = groupsMade++;
  #members: readonly DefType[] = [];
  #equalTo: RecGroup | undefined;
  #outline: Outline | undefined;

  private constructor(subtypes: RecType) {
    this.subtypes = subtypes;
  }

  /** The members of a rolled recursive type; `first` is the index that the first has in its module. */
  static define(subtypes: RecType, first?: TypeIdx): readonly DefType[] {
    const group = new RecGroup(subtypes);
    group.#members = subtypes.map((_, i) => new DefType(group, i, first === undefined ? first : first + i));
    return group.#members;
  }

  get members(): readonly DefType[] {
    return this.#members;
  }

  /** Whether the two have the same structure. Chains of types can be long, so this does not recurse. */
  equals(other: RecGroup): boolean {
    if (this.#oldest() === other.#oldest()) return true;
    const goals: [RecGroup, RecGroup, number][] = [[this, other, 0]];
    for (let goal = goals.at(-1); goal !== undefined; goal = goals.at(-1)) {
      const [a, b] = [goal[0].#oldest(), goal[1].#oldest()];
      if (a === b) {
        goals.pop();
        continue;
      }
      const [left, right] = [(a.#outline ??= outline(a)), (b.#outline ??= outline(b))];
      if (goal[2] === 0 && left.text !== right.text) return false;
      const [usedByA, usedByB] = [left.uses[goal[2]], right.uses[goal[2]++]];
      if (usedByA !== undefined && usedByB !== undefined) goals.push([usedByA, usedByB, 0]);
      else if (a.#age < b.#age) b.#equalTo = a;
      else a.#equalTo = b;
    }
    return true;
  }

  #oldest(): RecGroup {
    if (this.#equalTo === undefined) return this;
    let oldest = this.#equalTo;
    while (oldest.#equalTo !== undefined) oldest = oldest.#equalTo;
    return (this.#equalTo = oldest);
  }
}

/** A group's structure as text, with holes for the other groups that it uses. */
interface Outline {
  readonly text: string;
  readonly uses: readonly RecGroup[];
}

function outline(group: RecGroup): Outline {
  const uses: RecGroup[] = [];
  const text = JSON.stringify(group.subtypes, (_, part: unknown) => {
    if (!(part instanceof DefType)) return part;
    uses.push(part.group);
    return `def ${part.index}`;
  });
  return { text, uses };
}

/**
 * One member of a recursive type. It is always closed: it mentions no type index that is in range.
 *
 * @syntax deftype
 */
export class DefType {
  readonly kind = 'def';
  readonly group: RecGroup;
  /** Its place in the group. */
  readonly index: number;
  readonly #typeIdx: TypeIdx | undefined;
  #unrolled: SubType | undefined;

  constructor(group: RecGroup, index: number, typeIdx: TypeIdx | undefined) {
    this.group = group;
    this.index = index;
    this.#typeIdx = typeIdx;
  }

  /** Its index in the module that defined it, if one did. For messages only: equality ignores it. */
  get typeIdx(): TypeIdx | undefined {
    return this.#typeIdx;
  }

  /**
   * Its definition, with references into its own group made defined types again.
   *
   * @def $unrolldt
   * @def $unrollrt
   */
  get unrolled(): SubType {
    const { subtypes, members } = this.group;
    return (this.#unrolled ??= substSubType(subtypes[this.index]!, (tu) =>
      typeof tu === 'object' && tu.kind === 'rec' ? (members[tu.index] ?? tu) : tu,
    ));
  }
}

// #region rolling
/**
 * The closed defined types that `rectype` adds to a module whose types so far are `earlier`.
 *
 * @def $rolldt
 * @def $rollrt
 * @def $clos_deftype
 * @def $clos_deftypes
 */
export function rolldt(earlier: readonly DefType[], rectype: RecType): readonly DefType[] {
  const x = earlier.length;
  const rolled = rectype.map((st) =>
    substSubType(st, (tu) => {
      if (typeof tu !== 'number') return tu;
      return earlier[tu] ?? (tu < x + rectype.length ? { kind: 'rec', index: tu - x } : tu);
    }),
  );
  return RecGroup.define(rolled, x);
}
// #endregion rolling

/** The closed defined types of a whole type section. */
export function defineTypes(rectypes: readonly RecType[]): DefType[] {
  const types: DefType[] = [];
  for (const rectype of rectypes) for (const dt of rolldt(types, rectype)) types.push(dt);
  return types;
}

/** The final type, alone in its group, that `(type comptype)` defines. `comp` must be closed. */
export function defineType(comp: CompType): DefType {
  return RecGroup.define([substSubType({ final: true, supers: [], comp }, (tu) => tu)])[0]!;
}

/** The structure of a defined type. */
export const expand = (dt: DefType): CompType => dt.unrolled.comp;

/** The function type that `ht` defines, if it defines one. */
export function expandFunc(ht: HeapType | undefined): FuncType | undefined {
  if (!(ht instanceof DefType)) return undefined;
  const { comp } = ht.unrolled;
  return comp.kind === 'func' ? comp : undefined;
}

export function sameDefType(dt1: DefType, dt2: DefType): boolean {
  return dt1 === dt2 || (dt1.index === dt2.index && dt1.group.equals(dt2.group));
}

/** Equality of heap types as they are written: an index is not equal to the type it names. */
export function sameHeapType(ht1: HeapType, ht2: HeapType): boolean {
  if (ht1 === ht2) return true;
  if (typeof ht1 !== 'object' || typeof ht2 !== 'object') return false;
  if (ht1.kind === 'def') return ht2.kind === 'def' && sameDefType(ht1, ht2);
  return ht2.kind === 'rec' && ht1.index === ht2.index;
}

/** Equality of value and storage types, in the sense of `sameHeapType`. */
export function sameValType(t1: StorageType, t2: StorageType): boolean {
  if (typeof t1 === 'string' || typeof t2 === 'string') return t1 === t2;
  return t1.nullable === t2.nullable && sameHeapType(t1.heap, t2.heap);
}
