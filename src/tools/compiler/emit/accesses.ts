/**
 * Reading and writing the bytes at an address, in the two ways that support/accessors.ts provides.
 *
 * Where an access takes several steps the highest bytes come first, so a store that traps has written nothing.
 *
 * @module
 */
import type { MemArg } from '../../../syntax/instructions.js';
import type { Elements } from '../support/accessors.js';
import type { Emitter } from './emitter.js';
import { member } from './values.js';
import { constantOf } from './words.js';
import type { Words } from './words.js';

/** What is read or written at once. The names are the commonest in the code, and so are short. */
export interface Unit {
  readonly array: keyof Elements;
  /** Its width is 2 to this power, in bytes. */
  readonly scale: number;
  readonly load: `l${string}`;
  readonly store: `s${string}`;
}

const unit = (array: keyof Elements, scale: number): Unit => ({
  array,
  scale,
  load: `l${array}`,
  store: `s${array}`,
});

// prettier-ignore
export const units = {
  i8: unit('i8', 0), u8: unit('u8', 0), i16: unit('i16', 1), u16: unit('u16', 1), i32: unit('i32', 2), f32: unit('f32', 2), f64: unit('f64', 3),
};

/** The place that an instruction names with its immediates and the address that is popped. */
export class Target {
  readonly #e: Emitter;
  readonly #mem: number;
  readonly #offset: number;
  /** An int32. A wider address is added to the offset instead. */
  readonly #address: string;
  readonly #wide: string = '';
  /** Whether the access is written out, with the accessor only for where that finds nothing. */
  readonly direct: boolean;

  /** `repeated` says whether the address is needed more than once anyway. */
  constructor(
    e: Emitter,
    { mem, offset, align }: MemArg,
    { scale }: Unit,
    inLeaf: boolean,
    repeated: boolean,
  ) {
    this.#e = e;
    this.#mem = mem;
    this.#offset = Number(offset);
    const words = e.popLoading();
    const isNarrow = words.length === 1;
    this.direct = inLeaf && isNarrow && align >= scale && this.#offset % (1 << scale) === 0;
    if (isNarrow || words[1] === '0') this.#address = repeated || this.direct ? e.atom(words[0]) : words[0];
    else {
      this.#wide = `${e.atom(e.call('wideAddress', ...words))}+`;
      this.#address = '0';
    }
  }

  #accessor(name: string): string {
    const variable = this.#mem === 0 ? name : `${name}_${this.#mem}`;
    return this.#e.bindings.has(variable)
      ? variable
      : this.#e.bind(variable, `rt.accessorsOf(inst.mems[${this.#mem}]).${name}`);
  }

  get #unsigned(): string {
    const known = constantOf(this.#address);
    return known === undefined ? `${this.#address}>>>0` : `${known >>> 0}`;
  }

  /** The index of the unit that is `k` units further on. An unaligned address gives one that no array has. */
  #index({ scale }: Unit, k: number): string {
    const distance = this.#offset / (1 << scale) + k;
    const index = `(${this.#address}>>>${scale})${distance === 0 ? '' : `+${distance}`}`;
    return scale === 0 ? index : `${index}|${this.#address}<<${32 - scale}`;
  }

  #element(unit: Unit, index: string): string {
    return `${this.#accessor('m')}.${unit.array}[${index}]`;
  }

  #load(unit: Unit, k: number): string {
    return `${this.#accessor(unit.load)}(${this.#address},${this.#wide}${this.#offset + (k << unit.scale)})`;
  }

  /** The word that reads the unit. */
  get(unit: Unit): string {
    return this.direct
      ? `(${this.#element(unit, this.#index(unit, 0))}??${this.#load(unit, 0)})`
      : this.#load(unit, 0);
  }

  /** The words that read so many int32. */
  getWords(count: number): Words {
    const { i32 } = units;
    const last = this.direct ? this.#e.atom(`(${this.#index(i32, count - 1)})`) : '';
    const word = (k: number): string => {
      if (!this.direct) return this.#load(i32, k);
      return `(${this.#element(i32, k === count - 1 ? last : `${last}-${count - 1 - k}`)}??${this.#load(i32, k)})`;
    };
    return count === 2 ? [word(0), word(1)] : [word(0), word(1), word(2), word(3)];
  }

  /** The statement that writes these words as consecutive units. Unless it is direct, it evaluates each once. */
  set(unit: Unit, words: readonly string[]): string {
    const count = words.length;
    const accessor = this.#accessor(count === 1 ? unit.store : count === 2 ? 'si64' : 'sv128');
    const values = count === 1 ? words[0] : words.join(',');
    const call = `${accessor}(${this.#unsigned},${this.#wide}${this.#offset},${values});`;
    if (!this.direct) return call;
    const last = this.#e.atom(`(${this.#index(unit, count - 1)})`);
    const writes = words.map(
      (word, k) => `${this.#element(unit, k === count - 1 ? last : `${last}-${count - 1 - k}`)}=${word}`,
    );
    return `if(${this.#element(unit, last)}!==undefined)${writes.join(',')};else ${call}`;
  }

  /** The view and the effective address, as the functions that keep the bits of a NaN take them. */
  get exactly(): string {
    return `${member(this.#e, 'mems', this.#mem)}.view,(${this.#unsigned})+${this.#wide}${this.#offset}`;
  }
}
