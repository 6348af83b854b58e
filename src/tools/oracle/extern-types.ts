/**
 * Writes the types of one reply's imports and exports. Defined types go into a flat table, as objects do, because
 * they can be recursive and can come from several modules.
 *
 * @module
 */
import { expandFunc } from '../../syntax/defined-types.js';
import type { DefType } from '../../syntax/defined-types.js';
import { memFieldsOf, valueOfField } from '../../syntax/mem-fields.js';
import { isDefType, isPackType, isRefType } from '../../syntax/types.js';
import type { ExternType, FieldType, FuncType, MemType, ValType } from '../../syntax/types.js';
import type * as spelled from './schemas/types.js';

const sized = ({ addr, limits: { min, max } }: MemType): Omit<spelled.ExternType, 'kind'> => ({
  address: addr,
  min: String(min),
  ...(max !== undefined && { max: String(max) }),
});

export class ExternTypes {
  readonly #numbers = new Map<DefType, number>();
  /** How many more parameters, results and fields may be written. */
  #room: number;

  constructor(room: number) {
    this.#room = room;
  }

  /** A closed type. */
  extern(xt: ExternType): spelled.ExternType {
    switch (xt.kind) {
      case 'func':
      case 'tag':
        return { kind: xt.kind, ...this.#signature(expandFunc(xt.type)) };
      case 'global':
        return { kind: 'global', mutable: xt.type.mutable, content: this.#value(xt.type.type) };
      case 'table':
        return { kind: 'table', ...sized(xt.type), content: this.#value(xt.type.element) };
      case 'mem':
        return {
          kind: 'memory',
          ...sized(xt.type),
          ...Object.fromEntries(
            memFieldsOf(xt.type).map((field) => [field.name, valueOfField(xt.type, field)]),
          ),
        };
    }
  }

  /** The defined types that the types so far lead to. */
  defined(): { types?: spelled.Definition[] } {
    const types: spelled.Definition[] = [];
    // The loop also meets the types that are numbered while it runs.
    for (const dt of this.#numbers.keys()) types.push(this.#definition(dt));
    return types.length > 0 ? { types } : {};
  }

  #fits(count: number): boolean {
    if (count > this.#room) return false;
    this.#room -= count;
    return true;
  }

  #number(dt: DefType): number {
    const number = this.#numbers.get(dt) ?? this.#numbers.size;
    this.#numbers.set(dt, number);
    return number;
  }

  #value(t: ValType): spelled.ValType {
    const named = isRefType(t)
      ? { nullable: t.nullable, heap: isDefType(t.heap) ? this.#number(t.heap) : t.heap }
      : t;
    return named as spelled.ValType; // A closed type of a valid module has no index in it, and no `bot`.
  }

  #signature(ft: FuncType | undefined): Pick<spelled.ExternType, 'params' | 'results'> {
    if (ft === undefined || !this.#fits(ft.params.length + ft.results.length)) return {};
    return { params: ft.params.map((t) => this.#value(t)), results: ft.results.map((t) => this.#value(t)) };
  }

  #field({ mutable, type }: FieldType): spelled.Definition['element'] & object {
    return { mutable, type: isPackType(type) ? type : this.#value(type) };
  }

  #definition(dt: DefType): spelled.Definition {
    const { final, supers, comp } = dt.unrolled;
    const supertype = supers.find(isDefType);
    const head = {
      kind: comp.kind,
      index: dt.typeIdx,
      final,
      ...(supertype && { supertype: this.#number(supertype) }),
    };
    if (comp.kind === 'func') return { ...head, ...this.#signature(comp) };
    if (comp.kind === 'array') return { ...head, element: this.#field(comp.element) };
    return this.#fits(comp.fields.length)
      ? { ...head, fields: comp.fields.map((ft) => this.#field(ft)) }
      : head;
  }
}
