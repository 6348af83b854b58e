/**
 * The types of a module that is being built. It takes closed types in, by adding what they need and giving indices.
 *
 * @module
 */
import { DefType, rolldt, sameDefType } from '../syntax/defined-types.js';
import type { RecGroup } from '../syntax/defined-types.js';
import { substSubType } from '../syntax/substitution.js';
import type { RecType, TypeIdx } from '../syntax/types.js';

/** A copy of a type of any kind, with each defined type in it replaced. What is misshapen stays so, for `build` to refuse. */
function replacing(part: unknown, replace: (dt: DefType) => unknown): unknown {
  if (part instanceof DefType) return replace(part);
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((each) => replacing(each, replace));
  return Object.fromEntries(Object.entries(part).map(([key, each]) => [key, replacing(each, replace)]));
}

function defTypesIn(type: unknown): DefType[] {
  const found: DefType[] = [];
  replacing(type, (dt) => found.push(dt));
  return found;
}

export class TypeSection {
  readonly rectypes: RecType[];
  #count: number;
  /** The closed forms of the first `#rolled` groups. */
  readonly #defined: DefType[] = [];
  #rolled = 0;
  /** The index of the first member of each group that has been taken in. */
  readonly #firsts = new Map<RecGroup, TypeIdx>();

  constructor(rectypes: readonly RecType[]) {
    this.rectypes = [...rectypes];
    this.#count = rectypes.flat().length;
  }

  /** Adds a group, and gives the index of its first member. Closed types in it go before it, and its own indices move up. */
  add(rectype: RecType): TypeIdx {
    const expected = this.#count;
    for (const dt of defTypesIn(rectype)) this.indexOf(dt);
    const moved = this.#count - expected;
    const own =
      moved === 0
        ? rectype
        : rectype.map((st) =>
            substSubType(st, (tu) => (typeof tu === 'number' && tu >= expected ? tu + moved : tu)),
          );
    this.rectypes.push(this.opened(own));
    return (this.#count += rectype.length) - rectype.length;
  }

  /** A type with indices in place of its defined types. */
  opened<T>(type: T): T {
    // Wherever a defined type may stand, so may an index.
    return defTypesIn(type).length === 0 ? type : (replacing(type, (dt) => this.indexOf(dt)) as T);
  }

  /** The index of an equal type, which is added if there is none. Chains of types can be long, so this does not recurse. */
  indexOf(dt: DefType): TypeIdx {
    const pending = [dt.group];
    for (let group = pending.at(-1); group !== undefined; group = pending.at(-1)) {
      const missing = defTypesIn(group.subtypes).filter((used) => !this.#firsts.has(used.group));
      for (const used of missing) pending.push(used.group);
      if (missing.length > 0) continue;
      if (!this.#firsts.has(group)) this.#firsts.set(group, this.#find(group) ?? this.#unroll(group));
      pending.pop();
    }
    return this.#firsts.get(dt.group)! + dt.index;
  }

  #find({ members: [first] }: RecGroup): TypeIdx | undefined {
    for (; this.#rolled < this.rectypes.length; this.#rolled++)
      for (const dt of rolldt(this.#defined, this.rectypes[this.#rolled]!)) this.#defined.push(dt);
    const x = this.#defined.findIndex((dt) => sameDefType(dt, first!));
    return x < 0 ? undefined : x;
  }

  /** Adds a group, all of whose uses have been taken in. */
  #unroll({ subtypes }: RecGroup): TypeIdx {
    const first = this.#count;
    return this.add(
      subtypes.map((st) =>
        substSubType(st, (tu) =>
          typeof tu === 'number' ? tu : tu.index + (tu.kind === 'rec' ? first : this.#firsts.get(tu.group)!),
        ),
      ),
    );
  }
}
