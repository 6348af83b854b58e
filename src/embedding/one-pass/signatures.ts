/**
 * The typings that rules yield, with each type as a small number, so that a stack of them is quick to compare.
 *
 * @module
 */
import type { HeapType, ResultType, ValType } from '../../syntax/types.js';
import type { Body, Typing } from '../../validation/instructions/typing.js';

export interface BodySignature {
  readonly label: ResultType;
  /** The same number for labels of the same types. */
  readonly labelKey: number;
  readonly params: readonly number[];
  readonly results: readonly number[];
}

export interface Signature {
  readonly params: readonly number[];
  readonly results: readonly number[];
  readonly diverges: boolean;
  readonly bodies: readonly BodySignature[] | undefined;
}

/** The numbering for one module. Equal numbers are equal types, but equivalent defined types may have two. */
export class TypeNumbers {
  /** No type has the number 0. */
  readonly types: ValType[] = ['bot'];
  readonly #plain = new Map<ValType | HeapType, number>();
  readonly #nullable = new Map<ValType | HeapType, number>();
  readonly #nonNull = new Map<ValType | HeapType, number>();
  readonly #labels = new Map<string, number>();

  of(t: ValType): number {
    const numbers = typeof t === 'string' ? this.#plain : t.nullable ? this.#nullable : this.#nonNull;
    const key = typeof t === 'string' ? t : t.heap;
    let n = numbers.get(key);
    if (n === undefined) numbers.set(key, (n = this.types.push(t) - 1));
    return n;
  }

  #all(ts: ResultType): number[] {
    const numbers: number[] = [];
    for (const t of ts) numbers.push(this.of(t));
    return numbers;
  }

  body({ label, params, results }: Omit<Body, 'instrs'>): BodySignature {
    const name = this.#all(label).join();
    const labelKey = this.#labels.get(name) ?? this.#labels.size;
    this.#labels.set(name, labelKey);
    return { label, labelKey, params: this.#all(params), results: this.#all(results) };
  }

  signature({ params, results, diverges = false, bodies }: Typing): Signature {
    return {
      params: this.#all(params),
      results: this.#all(results),
      diverges,
      bodies: bodies?.map((each) => this.body(each)),
    };
  }
}

/** Most signatures fit in one number, with a byte for each of two parameters and one result. 0 if this one does not. */
export function packed({ params, results, diverges, bodies }: Signature): number {
  if (diverges || bodies || params.length > 2 || results.length > 1 || Math.max(...params, ...results) > 0xff)
    return 0;
  return (params.at(-1) ?? 0) | ((params.at(-2) ?? 0) << 8) | ((results[0] ?? 0) << 16);
}
