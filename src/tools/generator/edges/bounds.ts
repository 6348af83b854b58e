/**
 * Limits, sizes, growth and addresses on either side of the powers of two at which a bound may lie. Drawn programs
 * stay far below them, since they run under low caps.
 *
 * @module
 */
import { storeLimits } from '../../../syntax/implementation-limits.js';
import { pageSize } from '../../../syntax/types.js';
import { running } from './edge.js';
import type { Edge } from './edge.js';

/** The caps that these programs need. Pages that are never touched cost nothing, but elements do. */
export const roomyCaps = { memoryPages: storeLimits.memoryPages, tableSize: 70_000, arrayLength: 70_000 };

const ladder = (greatest: bigint): bigint[] =>
  [8n, 15n, 16n, 31n, 32n, 48n, 53n, 63n, 64n]
    .flatMap((k) => [2n ** k - 1n, 2n ** k, 2n ** k + 1n])
    .filter((n) => n <= greatest);

/** The soundness check types every element, so of the larger sizes that are really allocated only two are kept. */
const elements = (greatest: bigint): bigint[] => ladder(greatest).filter((n) => n < 1000n || n >= 2n ** 16n);

const u64 = 2n ** 64n - 1n;

function ofSpace(space: 'memory' | 'table', at: 'i32' | 'i64'): Edge[] {
  const isMem = space === 'memory';
  const sizes = isMem ? ladder : elements;
  const greatest = at === 'i32' ? 2n ** 32n - 1n : u64;
  const type = (limits: string, field = ''): string =>
    `(${space} ${field} ${at} ${limits} ${isMem ? '' : 'funcref'})`;
  const grow = (n: bigint): string => `(${space}.grow ${isMem ? '' : '(ref.null func)'} (${at}.const ${n}))`;
  const size = `(${space}.size)`;
  /** A write to the last place within this size, which is read back, and a read of the first place beyond it. */
  const ends = (n: bigint): string[] => {
    const end = isMem ? n * BigInt(pageSize) : n;
    if (end - 1n > greatest) return [];
    const last = `(${at}.const ${end - 1n})`;
    const read = (offset: number): string =>
      isMem
        ? `(${at}.load8_u offset=${offset} ${last})`
        : `(drop (table.get (${at}.add ${last} (${at}.const ${offset})))) (${at}.const 0)`;
    return [`${isMem ? `(${at}.store8 ${last} (${at}.const 7))` : ''} ${read(0)}`, read(1)];
  };
  const linked = (offered: string, wanted: string): Edge => [
    type(offered, '(export "it")'),
    type(wanted, '(import "m0" "it")'),
  ];
  const declared = ladder(u64).flatMap((n): Edge[] => [
    [type(`0 ${n}`)],
    [type(`${n}`, '(import "nowhere" "it")')],
    linked(`0 ${n}`, `0 ${n}`),
    linked(`0 ${n}`, `0 ${n - 1n}`),
    linked('0', `0 ${n}`),
    linked('0', `${n}`),
  ]);
  const grown = sizes(at === 'i32' ? 2n ** 32n : u64).flatMap((n): Edge[] => [
    [`${type('1')} ${running(at, grow(n - 1n), size, ...ends(n))}`],
    [`${type(`1 ${n}`)} ${running(at, grow(n - 1n), size)}`],
    [`${type(`1 ${n - 1n}`)} ${running(at, grow(n - 1n), size)}`],
  ]);
  const cap = BigInt(isMem ? roomyCaps.memoryPages : roomyCaps.tableSize);
  const allocated = sizes(cap).map((n): Edge => [`${type(`${n}`)} ${running(at, size, ...ends(n))}`]);
  const offsets = (isMem ? ladder(u64) : []).map((n): Edge => [
    `${type('1')} ${running('i32', ...[0, 1, -1].map((i) => `(i32.load8_u offset=${n} (${at}.const ${i}))`))}`,
  ]);
  return [...declared, ...grown, ...allocated, ...offsets];
}

const arrays = (): Edge[] =>
  elements(BigInt(roomyCaps.arrayLength)).map((n) => [
    `(type (array i8)) ${running('i32', `(array.len (array.new_default 0 (i32.const ${n})))`)}`,
  ]);

export const boundEdges = (): Edge[] => [
  ...(['memory', 'table'] as const).flatMap((space) => [...ofSpace(space, 'i32'), ...ofSpace(space, 'i64')]),
  ...arrays(),
];
