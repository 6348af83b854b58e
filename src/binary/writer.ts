/**
 * Writing the binary format's values, each in its shortest form.
 *
 * @module
 */
import { VdashError } from '../syntax/errors.js';
import { writeF32, writeF64, writeV128 } from '../syntax/values.js';
import type { Float, V128 } from '../syntax/values.js';

/** A module that was built by a program holds something that has no binary form, such as a negative index. */
export class UnencodableError extends VdashError {
  override readonly name = 'UnencodableError';
  readonly kind = 'unencodable';

  constructor(found: string, expected: string) {
    super(`cannot encode ${found}: expected ${expected}`);
  }
}

const utf8 = new TextEncoder();

/** A buffer that grows as it is written. */
export class Writer {
  private buffer = new Uint8Array(1024);
  private view = new DataView(this.buffer.buffer);
  private length = 0;

  /** What has been written, in a buffer of its own. */
  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  /** Appends `count` bytes for the caller to fill, and says where they start. It may replace the buffer. */
  private extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return start;
  }

  byte(b: number): void {
    if ((b & 0xff) !== b) throw new UnencodableError(String(b), 'a byte');
    const at = this.extend(1);
    this.buffer[at] = b;
  }

  bytes(bytes: ArrayLike<number>): void {
    const at = this.extend(bytes.length);
    this.buffer.set(bytes, at);
  }

  u32(n: number): void {
    if (n >>> 0 !== n) throw new UnencodableError(String(n), 'a u32');
    for (; n >= 0x80; n >>>= 7) this.byte((n & 0x7f) | 0x80);
    this.byte(n);
  }

  u64(n: bigint): void {
    if (BigInt.asUintN(64, n) !== n) throw new UnencodableError(String(n), 'a u64');
    for (; n > 0xffffffffn; n >>= 7n) this.byte(Number(n & 0x7fn) | 0x80);
    this.u32(Number(n));
  }

  private signed(n: number): void {
    for (; n < -0x40 || n >= 0x40; n = Math.floor(n / 0x80)) this.byte((n & 0x7f) | 0x80);
    this.byte(n & 0x7f);
  }

  /** A type index, where the code of a type could also stand. */
  s33(x: number): void {
    if (x >>> 0 !== x) throw new UnencodableError(String(x), 'a type index');
    this.signed(x);
  }

  i32(n: number): void {
    if ((n | 0) !== n) throw new UnencodableError(String(n), 'an i32 in its signed interpretation');
    this.signed(n);
  }

  i64(n: bigint): void {
    if (BigInt.asIntN(64, n) !== n)
      throw new UnencodableError(String(n), 'an i64 in its signed interpretation');
    for (; !Number.isSafeInteger(Number(n)); n >>= 7n) this.byte(Number(n & 0x7fn) | 0x80);
    this.signed(Number(n));
  }

  f32(z: Float): void {
    const at = this.extend(4);
    writeF32(this.view, at, z);
  }

  f64(z: Float): void {
    const at = this.extend(8);
    writeF64(this.view, at, z);
  }

  v128(c: V128): void {
    const at = this.extend(16);
    writeV128(this.view, at, c);
  }

  list<T>(items: readonly T[], item: (w: Writer, each: T) => void): void {
    this.u32(items.length);
    for (const each of items) item(this, each);
  }

  /** A list of pairs in order of increasing key. */
  associations<T>(map: ReadonlyMap<number, T>, value: (w: Writer, each: T) => void): void {
    const pairs = [...map].sort(([x], [y]) => x - y);
    this.list(pairs, (_, [key, each]) => {
      this.u32(key);
      value(this, each);
    });
  }

  byteList(bytes: Uint8Array): void {
    this.u32(bytes.length);
    this.bytes(bytes);
  }

  name(name: string): void {
    if (/\p{Surrogate}/u.test(name)) throw new UnencodableError('a lone surrogate', 'a name in Unicode');
    this.byteList(utf8.encode(name));
  }

  /** Writes content after its size in bytes, moving it up once that is known. */
  sized(content: () => void): void {
    const start = this.length;
    content();
    const end = this.length;
    this.u32(end - start);
    const size = this.buffer.slice(end, this.length);
    this.buffer.copyWithin(start + size.length, start, end);
    this.buffer.set(size, start);
  }
}
