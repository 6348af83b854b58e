/**
 * The numeric and vector instructions on bit patterns. An instruction is known by its mnemonic alone, so a
 * row of the instruction table whose fields contradict its name disagrees with the model.
 */
import type { Outcome } from './floats.js';
import { conversion, interpret, modulo, operator, relation, saturate, withSign } from './scalars.js';
import type { Kind } from './scalars.js';

/** A number type (one lane), a shape, or `v128` (one lane of 128 bits). */
export interface Format extends Kind {
  readonly name: string;
  readonly count: number;
}

export function format(name: string): Format {
  const [, letter, N, count = 1] = /^([ifv])(\d+)(?:x(\d+))?$/.exec(name)!;
  return { name, isFloat: letter === 'f', N: Number(N), count: Number(count) };
}

export const split = ({ N, count }: Format, bits: bigint) =>
  Array.from({ length: count }, (_, k) => modulo(N, bits >> BigInt(k * N)));
export const join = ({ N }: Format, lanes: bigint[]) =>
  lanes.reduceRight((high, lane) => (high << BigInt(N)) + lane, 0n);

export interface Model {
  readonly operands: Format[];
  readonly result: Format;
  /** How many settings the relaxed parameter has. */
  readonly settings: number;
  /** The settings, and after them the variants that only the official suite accepts. */
  readonly variants: number;
  /** The lanes of the result in variant `R`; one that is `undefined` is a trap. */
  run(operands: bigint[], R: number, immediates: number[]): (Outcome | undefined)[];
}

const unary = /^(clz|ctz|popcnt|extend\d+_s|eqz|abs|neg|not|sqrt|ceil|floor|trunc|nearest)$/;
const ternary = /^(bitselect|relaxed_(laneselect|n?madd))$/;

export function model(mnemonic: string): Model {
  const [head, tail] = mnemonic.split('.');
  const to = format(head);
  const source = /_([if]\d+(x\d+)?)(?=_|$)/.exec(tail);
  const from = source ? format(source[1]) : to;
  const name = tail.replaceAll(/_[if]\d+(x\d+)?(?=_|$)/g, '');
  const [stem, sx] = withSign(name);
  const i32 = format('i32');
  const scalar = format(`${to.isFloat ? 'f' : 'i'}${Math.max(to.N, 32)}`);
  const settings = /^relaxed_m(in|ax)$/.test(name) ? 4 : name.startsWith('relaxed') ? 2 : 1;

  type Body = (lanes: bigint[][], R: number, immediates: number[]) => (Outcome | bigint | undefined)[];
  const define = (operands: Format[], result: Format, body: Body, variants = settings): Model => ({
    operands,
    result,
    settings,
    variants,
    run: (patterns, R, immediates) =>
      body(
        patterns.map((bits, i) => split(operands[i], bits)),
        R,
        immediates,
      ).map((lane) => (typeof lane === 'bigint' ? { bits: modulo(result.N, lane) } : lane)),
  });
  const each = <T>(f: (k: number) => T) => Array.from({ length: to.count }, (_, k) => f(k));
  const offset = name.includes('high') ? to.count : 0;
  const read = (bits: bigint, sign = sx) => interpret(from.N, sign, bits);
  const products = (a: bigint[], b: bigint[], k: number, sign: string) =>
    read(a[2 * k]) * read(b[2 * k], sign) + read(a[2 * k + 1]) * read(b[2 * k + 1], sign);
  const relaxedDot = (a: bigint[], b: bigint[], k: number, R: number) => {
    const sum = products(a, b, k, 'susu'[R]);
    return R < 2 ? saturate(16, 's', sum) : sum;
  };

  switch (stem) {
    case 'splat':
      return define([scalar], to, ([[c]]) => each(() => c));
    case 'extract_lane':
      return define([to], scalar, ([a], _, [lane]) => [read(a[lane])]);
    case 'replace_lane':
      return define([to, scalar], to, ([a, [c]], _, [lane]) => each((k) => (k === lane ? c : a[k])));
    case 'any_true':
    case 'all_true':
      return define([to], i32, ([a]) => [BigInt(!a.includes(0n))]);
    case 'bitmask':
      return define([to], i32, ([a]) => [a.reduceRight((high, c) => 2n * high + BigInt(read(c) < 0n), 0n)]);
    case 'shuffle':
      return define([to, to], to, ([a, b], _, indices) => indices.map((i) => (i < 16 ? a[i] : b[i - 16])));
    case 'swizzle':
    case 'relaxed_swizzle':
      return define([to, to], to, ([a, b], R) =>
        b.map((i) => (i < (R === 0 ? 16n : 128n) ? a[Number(i % 16n)] : 0n)),
      );
    case 'narrow':
      return define([from, from], to, ([a, b]) => [...a, ...b].map((c) => saturate(to.N, sx, read(c, 's'))));
    case 'extadd_pairwise':
      return define([from], to, ([a]) => each((k) => read(a[2 * k]) + read(a[2 * k + 1])));
    case 'extmul_low':
    case 'extmul_high':
      return define([from, from], to, ([a, b]) => each((k) => read(a[offset + k]) * read(b[offset + k])));
    case 'dot':
      return define([from, from], to, ([a, b]) => each((k) => products(a, b, k, 's')));
    case 'relaxed_dot':
      return define([from, from], to, ([a, b], R) => each((k) => relaxedDot(a, b, k, R)), 4);
    case 'relaxed_dot_add':
      return define(
        [from, from, to],
        to,
        ([a, b, c], R) => each((k) => relaxedDot(a, b, 2 * k, R) + relaxedDot(a, b, 2 * k + 1, R) + c[k]),
        4,
      );
  }

  if (source) {
    const plain = name.replace(/_(low|high|zero)/, '');
    return define([from], to, ([a], R) =>
      each((k) => (k < a.length ? conversion(from, to, plain, a[offset + k], R) : 0n)),
    );
  }
  if (to.count > 1 && (stem === 'shl' || stem === 'shr'))
    return define([to, i32], to, ([a, [i]]) => a.map((c) => operator(to, name, [c, modulo(to.N, i)], 0)));

  const operands = new Array<Format>(unary.test(name) ? 1 : ternary.test(name) ? 3 : 2).fill(to);
  const column = (lanes: bigint[][], k: number) => lanes.map((cs) => cs[k]);
  if (relation(to, name, [0n, 0n]) !== undefined) {
    const [result, yes] = to.count === 1 ? [i32, 1n] : [to, -1n];
    return define(operands, result, (lanes) =>
      each((k) => (relation(to, name, column(lanes, k)) ? yes : 0n)),
    );
  }
  if (mnemonic === 'i16x8.relaxed_laneselect') {
    const byteMask = (c: bigint) => ((c & 0x8080n) >> 7n) * 0xffn;
    const select = ([a, b, c]: bigint[], R: number) =>
      R === 2 ? operator(to, 'bitselect', [a, b, byteMask(c)], 0) : operator(to, name, [a, b, c], R);
    return define(operands, to, (lanes, R) => each((k) => select(column(lanes, k), R)), 3);
  }
  return define(operands, to, (lanes, R) => each((k) => operator(to, name, column(lanes, k), R)));
}
