/**
 * One object for many equal instructions. Compiled code repeats a few thousand instructions millions of
 * times, so the decoder looks an instruction up by its bytes before it builds one.
 *
 * @module
 */
import type { Instr } from '../syntax/instructions.js';
import type { Reader } from './reader.js';

/** The most bytes of an instruction that is shared: two 32-bit words. */
const longest = 8;

/**
 * A hash table from an instruction's bytes to its object, in which a newcomer evicts whatever had its
 * slot. No encoding of an instruction is the start of another, so equal bytes are equal instructions,
 * wherever they stand.
 */
export class SharedInstrs {
  private readonly instrs: (Instr | undefined)[];
  /** The two words of each slot's bytes, padded with zeros. */
  private readonly keys: Int32Array;
  private readonly shift: number;

  /** The table is in proportion to the input, so that a small module pays little for it. */
  constructor(inputSize: number) {
    const bits = Math.min(17, Math.max(3, 28 - Math.clz32(inputSize)));
    this.instrs = new Array<Instr | undefined>(1 << bits).fill(undefined);
    this.keys = new Int32Array(2 << bits);
    this.shift = 32 - bits;
  }

  /**
   * Finishes reading the instruction that begins at `start`, whose immediates are likely to be the next
   * so many LEB128 `numbers`. A wrong guess only means that `build` reads it afresh.
   */
  read<T>(r: Reader, start: number, numbers: number, build: (r: Reader, how: T) => Instr, how: T): Instr {
    const { view } = r;
    if (start + longest > r.bytes.length) return build(r, how);
    let end = r.position;
    for (let left = numbers; left > 0; end++) {
      if (end === start + longest) return build(r, how);
      if (view.getUint8(end) < 0x80) left--;
    }
    const bits = 8 * (end - start);
    const low = view.getInt32(start, true) & (bits >= 32 ? -1 : ~(-1 << bits));
    const high = bits <= 32 ? 0 : view.getInt32(start + 4, true) & (-1 >>> (64 - bits));
    const slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> this.shift;

    const known = this.instrs[slot];
    if (known !== undefined && this.keys[2 * slot] === low && this.keys[2 * slot + 1] === high) {
      r.position = end;
      return known;
    }
    const instr = build(r, how);
    if (r.position === end) {
      this.instrs[slot] = instr;
      this.keys[2 * slot] = low;
      this.keys[2 * slot + 1] = high;
    }
    return instr;
  }
}
