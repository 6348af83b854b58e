/**
 * Bit patterns that lean to the edges. They come from one seeded stream, because drawing each lane through
 * an arbitrary of its own would cost more than the operators under test.
 */
import { float } from './model/floats.js';
import { join } from './model/instructions.js';
import type { Format } from './model/instructions.js';
import { modulo } from './model/scalars.js';
import type { Kind } from './model/scalars.js';

export class Operands {
  #state: bigint;

  constructor(seed: bigint) {
    this.#state = seed;
  }

  /** Up to 64 random bits, from the top of a 128-bit multiplicative generator. */
  bits(N: number): bigint {
    this.#state = BigInt.asUintN(
      128,
      this.#state * 0x2360ed051fc65da44385df649fccf645n + 0x9e3779b97f4a7c15f39cc0605cedc835n,
    );
    return this.#state >> BigInt(128 - N);
  }

  below = (n: number) => Number(this.bits(32)) % n;
  pick = <T>(choices: readonly T[]) => choices[this.below(choices.length)];
  nudge = () => this.pick([-1n, 0n, 0n, 1n]);

  /** Few set bits, so that sums and products fall on ties or just beside them. */
  sparse(N: number): bigint {
    const bit = () => 1n << BigInt(this.below(N));
    return bit() | (bit() * this.bits(1)) | (bit() * this.bits(1));
  }

  integer(N: number): bigint {
    const power = (n: number) => 1n << BigInt(n);
    /** Halfway between two floats with this many significant bits. */
    const tie = (precision: number) =>
      (((this.bits(precision) | power(precision - 1)) << 1n) | 1n) <<
      BigInt(this.below(Math.max(N - precision, 1)));
    const magnitude = this.pick([
      () => 0n,
      () => power(N - 1),
      () => power(this.pick([7, 8, 15, 16, 31, 32, this.below(N)])),
      () => this.bits(this.pick([4, 7])),
      () => this.sparse(N),
      () => tie(this.pick([24, 53])),
      () => this.bits(N),
    ])();
    return modulo(N, this.pick([1n, -1n]) * magnitude + this.nudge());
  }

  float(N: number): bigint {
    const F = float[N];
    const [M, bias] = N === 32 ? [23, 127] : [52, 1023];
    const number = (exponent: number, fraction: bigint) =>
      (BigInt(Math.max(exponent + bias, 0)) << BigInt(M)) | fraction;
    const fraction = () => this.pick([this.bits(M), this.sparse(M), modulo(M, -this.sparse(M))]);
    const magnitude = this.pick([
      () => this.pick([0n, 0n, F.infinity, F.canonical]),
      () => this.pick([1n, 1n << BigInt(M), F.infinity, F.canonical]) + this.nudge(),
      () => F.infinity | this.sparse(M),
      () => number(this.pick([-1, 0, M - 1, M, 31, 32, 63, 64]), 0n) + this.nudge(),
      () => F.round([2n * this.bits(this.pick([2, 31, 32, M])) + 1n, 2n]).bits + this.nudge(),
      () => number(this.below(70) - 4, fraction()),
      () =>
        number(
          this.pick([-bias, -bias >> 1, bias >> 1, bias - 3, -150, -128, 124]) + this.below(4),
          fraction(),
        ),
      () => this.bits(N - 1),
    ])();
    return F.signed(this.bits(1) === 1n, magnitude);
  }

  lane = ({ isFloat, N }: Kind): bigint =>
    N === 128 ? (this.integer(64) << 64n) | this.integer(64) : isFloat ? this.float(N) : this.integer(N);

  /** A lane that is equal, opposite or next to the given one, or that nearly cancels the product of two. */
  related({ isFloat, N }: Kind, [a, b]: bigint[]): bigint {
    const base = isFloat && b !== undefined ? float[N].operators.mul(a, b).bits : a;
    return modulo(N, this.pick([base, isFloat ? base ^ float[N].signBit : -base]) + this.nudge());
  }

  /** Operands of these formats. Some vectors repeat one lane, so that a whole vector can be at an edge. */
  draw(formats: Format[]): bigint[] {
    const uniform = this.below(4) === 0;
    const drawn: bigint[][] = [];
    for (const format of formats) {
      const relate = drawn.length > 0 && format.name === formats[0].name;
      const lane = (k: number) =>
        relate && this.below(3) === 0
          ? this.related(
              format,
              drawn.map((cs) => cs[k]),
            )
          : this.lane(format);
      const first = lane(0);
      drawn.push(Array.from({ length: format.count }, (_, k) => (uniform || k === 0 ? first : lane(k))));
    }
    return drawn.map((lanes, i) => join(formats[i], lanes));
  }
}
