/**
 * Reading the binary format's values: bytes, numbers, lists and names.
 *
 * @module
 */
import { MalformedError } from '../syntax/errors.js';
import { admitParts } from '../syntax/heap.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import type { moduleLimits } from '../syntax/implementation-limits.js';
import type { Additions, Row } from '../syntax/instruction-table.js';
import type { Import } from '../syntax/modules.js';
import type { Span } from '../syntax/positions.js';
import { howToEnable, showProposal } from '../syntax/proposal-names.js';
import type { KnownProposal } from '../syntax/proposal-names.js';
import { readF32, readF64, readV128 } from '../syntax/values.js';
import type { Float, V128 } from '../syntax/values.js';

/** Bytes in any of the forms that JavaScript has for them. */
export type Bytes = ArrayBufferView | ArrayBuffer;

/** Something that a module may have only so many of. */
export type Counted = keyof typeof moduleLimits;

/** Where an expression stands. An abbreviated one, such as a bare function index, has no opcodes there. */
export interface ExprSpan extends Span {
  readonly abbreviated: boolean;
}

export interface BinaryAdditions extends Additions {
  /** Reads an entry of the import section that 3.0 does not have, from after its module's name. Otherwise it reads nothing. */
  readonly Bimports?: (r: Reader, module: string) => Import[] | undefined;
}

export const hex = (n: number): string => n.toString(16).padStart(2, '0');

/** A byte order mark is a character like any other in a name. */
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const poolSize = 16_384;
const noBytes = new Uint8Array();

/** A cursor that cannot leave its input: a read past the end is a {@link MalformedError}. */
export class Reader {
  /** The rows that a book adds to the instruction table. */
  rows: readonly Row[] = [];
  added: BinaryAdditions = {};
  readonly bytes: Uint8Array;
  readonly view: DataView;
  position: number;
  /** The function whose body is being read, for errors. */
  func: number | undefined = undefined;
  /** Collects the places of the expressions that are read, when a source map asks for them. */
  exprs: ExprSpan[] | undefined = undefined;
  /** A copy of the input from `poolStart` on. */
  private pool = noBytes;
  private poolStart = 0;

  constructor(input: Bytes, position = 0) {
    // Always a plain Uint8Array, because `slice` on a Node Buffer does not copy.
    this.bytes = ArrayBuffer.isView(input)
      ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
      : new Uint8Array(input);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.position = position;
  }

  knowing(added: BinaryAdditions = {}): this {
    this.added = added;
    this.rows = added.rows ?? [];
    return this;
  }

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  /** The bytes from `start` up to the cursor. */
  spanFrom(start: number): Span {
    return { start, end: this.position };
  }

  /** Refuses the input, blaming the bytes from `start` up to the cursor. `proposal` gives them a meaning. */
  fail(message: string, start: number, proposal?: KnownProposal): never {
    throw new MalformedError(message + belongingTo(proposal), this.spanFrom(start), {
      func: this.func,
      proposal,
    });
  }

  /** Refuses the byte that was just read. */
  refuseByte(wording: string, expected: string, proposal?: KnownProposal): never {
    const at = this.position - 1;
    const found = `0x${hex(this.view.getUint8(at))}`;
    return this.fail(`${wording}: expected ${expected}, found ${found}`, at, proposal);
  }

  private truncated(wanted: number): never {
    const start = this.position;
    this.position = this.bytes.length;
    const found = start === this.position ? 'the end of the input' : `only ${this.position - start}`;
    const expected = wanted === 1 ? 'another byte' : `${wanted} bytes`;
    return this.fail(`unexpected end of section or function: expected ${expected}, found ${found}`, start);
  }

  /** The next byte, which stays unread. */
  peek(): number {
    return this.bytes[this.position] ?? this.truncated(1);
  }

  /**
   * @grammar Bbyte
   * @grammar Blaneidx
   */
  byte(): number {
    const b = this.peek();
    this.position++;
    return b;
  }

  /** Reads the next byte only if it is `b`. */
  accept(b: number): boolean {
    if (this.peek() !== b) return false;
    this.position++;
    return true;
  }

  /** Passes over `count` bytes, and says where they start. */
  skip(count: number): number {
    if (count > this.bytes.length - this.position) this.truncated(count);
    this.position += count;
    return this.position - count;
  }

  /** A copy of the next `count` bytes. */
  take(count: number): Uint8Array {
    return this.bytes.slice(this.skip(count), this.position);
  }

  /**
   * Like {@link take}, but neighbours are views of one copy. Go's compiler writes data segments by the
   * hundred thousand, and a buffer for each costs more than their bytes.
   */
  takePooled(count: number): Uint8Array {
    const start = this.skip(count);
    if (start < this.poolStart || this.position > this.poolStart + this.pool.length) {
      this.pool = this.bytes.slice(start, start + Math.max(count, poolSize));
      this.poolStart = start;
    }
    return this.pool.subarray(start - this.poolStart, this.position - this.poolStart);
  }

  // #region leb
  /**
   * An N-bit LEB128 number. It may be padded up to ⌈N/7⌉ bytes, and the bits of the last byte that lie
   * beyond N must be zero, or copies of the sign. The result is exact up to 7 bytes.
   *
   * @grammar BuN
   * @grammar BsN
   */
  private leb(N: number, signed: boolean): number {
    const start = this.position;
    let value = 0;
    for (let left = N, scale = 1; left > 0; left -= 7, scale *= 0x80) {
      const b = this.byte();
      if (left < 7) {
        const unused = 0x7f & (-1 << (signed ? left - 1 : left));
        if ((b & unused) !== 0 && !(signed && (b & unused) === unused))
          this.fail(`integer too large: it does not fit in ${signed ? 's' : 'u'}${N}`, start);
      }
      if (b < 0x80) return value + scale * (signed && b >= 0x40 ? b - 0x80 : b);
      value += scale * (b - 0x80);
    }
    const most = Math.ceil(N / 7);
    return this.fail(
      `integer representation too long: ${signed ? 's' : 'u'}${N} takes at most ${most} ${most === 1 ? 'byte' : 'bytes'}`,
      start,
    );
  }
  // #endregion leb

  private leb64(signed: boolean): bigint {
    const start = this.position;
    const rounded = this.leb(64, signed);
    if (this.position - start <= 7) return BigInt(rounded);
    let value = 0n;
    for (let at = this.position - 1; at >= start; at--)
      value = (value << 7n) | BigInt(this.view.getUint8(at) & 0x7f);
    return signed ? BigInt.asIntN(7 * (this.position - start), value) : value;
  }

  /**
   * @grammar Bu32
   * @grammar Btypeidx
   * @grammar Btagidx
   * @grammar Bglobalidx
   * @grammar Bmemidx
   * @grammar Btableidx
   * @grammar Bfuncidx
   * @grammar Bdataidx
   * @grammar Belemidx
   * @grammar Blocalidx
   * @grammar Bfieldidx
   * @grammar Blabelidx
   */
  u32(): number {
    // The shift changes no value; it lets the engine hold a small one as an integer.
    return this.peek() < 0x80 ? this.byte() : this.leb(32, false) >>> 0;
  }

  /** @grammar Bu64 */
  u64(): bigint {
    return this.leb64(false);
  }

  /** The code of a type, which is a one-byte LEB128 number so that it can stand where an index can. */
  typeCode(): number {
    return this.leb(7, true) & 0x7f;
  }

  /** @grammar Bs33 */
  s33(): number {
    return this.leb(33, true);
  }

  /**
   * @grammar BiN
   * @grammar Bi32
   */
  i32(): number {
    return this.leb(32, true) | 0;
  }

  /** @grammar Bi64 */
  i64(): bigint {
    return this.leb64(true);
  }

  /**
   * @grammar BfN
   * @grammar Bf32
   */
  f32(): Float {
    return readF32(this.view, this.skip(4));
  }

  /** @grammar Bf64 */
  f64(): Float {
    return readF64(this.view, this.skip(8));
  }

  v128(): V128 {
    return readV128(this.view, this.skip(16));
  }

  // #region lists
  /**
   * A number of bytes or items. Each takes a byte at least, so a number that the input cannot hold is
   * refused before anything is allocated. The official suite's wording counts the number's own bytes as room.
   */
  length(counted?: Counted): number {
    const start = this.position;
    const n = this.u32();
    if (n > this.bytes.length - start) {
      const left = this.bytes.length - this.position;
      this.fail(`length out of bounds: ${n} declared, but the input ends after ${left} more bytes`, start);
    }
    if (counted !== undefined) checkLimit(counted, n, this.spanFrom(start));
    return n;
  }

  /** @grammar Blist */
  list<T>(item: (r: Reader, index: number) => T, counted?: Counted): T[] {
    const n = this.length(counted);
    const items: T[] = [];
    for (let i = 0; i < n; i++) {
      admitParts(1);
      items.push(item(this, i));
    }
    return items;
  }

  /** Content that follows its size in bytes. The size is checked after the content is read. */
  sized<T>(what: string, content: (end: number) => T): T {
    const size = this.length();
    const start = this.position;
    const result = content(start + size);
    const found = this.position - start;
    if (found !== size)
      this.fail(`section size mismatch: the ${what} declares ${size} bytes, but takes ${found}`, start);
    return result;
  }
  // #endregion lists

  /** A list of pairs in order of increasing key. `expected` begins the message for a key that is out of order. */
  associations<T>(expected: string, value: (r: Reader) => T): [number, T][] {
    let last = -1;
    return this.list(() => {
      const start = this.position;
      const key = this.u32();
      if (key <= last) this.fail(`${expected} above ${last}, found ${key}`, start);
      last = key;
      return [key, value(this)];
    });
  }

  /**
   * @grammar Bname
   * @def $utf8
   * @def $cont
   */
  name(): string {
    const encoded = this.take(this.length());
    try {
      return utf8.decode(encoded);
    } catch {
      return this.fail('malformed UTF-8 encoding: a name must be UTF-8', this.position - encoded.length);
    }
  }
}

/** The end of a message about something that a proposal adds, if one does. */
const belongingTo = (proposal: KnownProposal | undefined): string =>
  proposal === undefined
    ? ''
    : `, which belongs to ${showProposal(proposal)} and is not in WebAssembly 3.0${howToEnable(proposal)}`;
