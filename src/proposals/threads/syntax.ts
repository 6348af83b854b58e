/**
 * The mark `shared` of a memory's type, and the atomic instructions.
 *
 * @module
 */
import { defineRow } from '../../syntax/instruction-table.js';
import type { Row } from '../../syntax/instruction-table.js';
import type { MemArg } from '../../syntax/instructions.js';
import { defineMemField, valueOfField } from '../../syntax/mem-fields.js';
import type { MemType } from '../../syntax/types.js';

export const shared = defineMemField({ name: 'shared', flag: 0x02, kind: 'mark' });

export const isShared = (mt: MemType): boolean => valueOfField(mt, shared) === true;

const atops = ['add', 'sub', 'and', 'or', 'xor', 'xchg'] as const;

export type Atop = (typeof atops)[number];

/** What an instruction touches: a whole integer, or its `size` low bits. */
interface Width {
  readonly type: 'i32' | 'i64';
  readonly size?: 8 | 16 | 32;
}

/** An atomic instruction with a memory argument, which is any but the fence. */
export interface Atomic extends Width, MemArg {
  readonly op: string;
}

export interface AtomicRmw extends Atomic {
  readonly atop: Atop;
}

/** How many bytes it touches, which is also its alignment. */
export const widthOf = ({ type, size }: Width): number => (size ?? (type === 'i32' ? 32 : 64)) / 8;

/** Each family has these seven, in this order. */
// prettier-ignore
const widths: readonly Width[] = [
  { type: 'i32' }, { type: 'i64' }, { type: 'i32', size: 8 }, { type: 'i32', size: 16 },
  { type: 'i64', size: 8 }, { type: 'i64', size: 16 }, { type: 'i64', size: 32 },
];

const kinds = {
  'memory.atomic.notify': { access: 'notify', arity: [2, 1] },
  'memory.atomic.wait': { access: 'wait', arity: [3, 1] },
  'atomic.load': { access: 'load', arity: [1, 1] },
  'atomic.store': { access: 'store', arity: [2, 0] },
  'atomic.rmw': { access: 'update', arity: [2, 1] },
  'atomic.cmpxchg': { access: 'update', arity: [3, 1] },
} as const;

export type AtomicOp = keyof typeof kinds;

const prefix = 0xfe;

const row = (opcode: number, mnemonic: string, op: AtomicOp, fields: Width): Row =>
  defineRow({ mnemonic, prefix, opcode, op, fields, immediates: ['memarg'], ...kinds[op] });

/** In `name`, `N` stands for the size and `_u` is there only with one. */
const family = (first: number, name: string, op: AtomicOp, more?: { atop: Atop }): Row[] =>
  widths.map((width, i) => {
    const spelled = width.size === undefined ? name.replace(/N|_u/g, '') : name.replace('N', `${width.size}`);
    return row(first + i, `${width.type}.atomic.${spelled}`, op, { ...width, ...more });
  });

export const rows: readonly Row[] = [
  row(0x00, 'memory.atomic.notify', 'memory.atomic.notify', { type: 'i32' }),
  row(0x01, 'memory.atomic.wait32', 'memory.atomic.wait', { type: 'i32' }),
  row(0x02, 'memory.atomic.wait64', 'memory.atomic.wait', { type: 'i64' }),
  defineRow({
    mnemonic: 'atomic.fence',
    prefix,
    opcode: 0x03,
    arity: [0, 0],
    immediates: [{ field: 'reserved', kind: 'zero' }],
  }),
  ...family(0x10, 'loadN_u', 'atomic.load'),
  ...family(0x17, 'storeN', 'atomic.store'),
  ...atops.flatMap((atop, i) => family(0x1e + 7 * i, `rmwN.${atop}_u`, 'atomic.rmw', { atop })),
  ...family(0x48, 'rmwN.cmpxchg_u', 'atomic.cmpxchg'),
];
