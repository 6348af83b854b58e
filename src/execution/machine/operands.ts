/**
 * Taking operands by their type. Addresses and lengths may be of either address type, as in the standard, and are
 * given back at the type that they came in.
 *
 * @module
 */
import type { AddrType, NumType } from '../../syntax/types.js';
import { i32, i64 } from '../../syntax/values.js';
import type { I32, I64 } from '../../syntax/values.js';
import type { Raw } from '../numerics/book.js';
import type { ArrayInst, StructInst, Val } from '../runtime.js';
import type { Code } from './code.js';
import { lacks } from './machine.js';
import type { Machine } from './machine.js';
import type { Unboxed } from './stack.js';

/** The left-hand side `(nt.const c)`. */
export function popNum<T extends NumType>(m: Machine, nt: T): Raw<T> {
  const c = m.popUnboxed();
  // The comparisons do not narrow a type parameter.
  if (typeof c === 'number' ? nt === 'i32' : typeof c === 'bigint' && nt === 'i64') return c as Raw<T>;
  return typeof c === 'object' && c.type === nt ? (c.value as Raw<T>) : lacksNumber(nt);
}

const lacksNumber = (nt: NumType): never => lacks(`an ${nt}`);

/** The right-hand side `(nt.const c)`. */
export const unboxedNum = <T extends NumType>(nt: T, c: Raw<T>): Unboxed =>
  // An integer stands for itself, and a float is wrapped with its type.
  (nt === 'i32' || nt === 'i64' ? c : { type: nt, value: c }) as Unboxed;

/** `(at.const i)` */
export const addr = (at: AddrType, i: number): I32 | I64 => (at === 'i32' ? i32(i) : i64(BigInt(i)));

/** `(at.const i) val (at.const n)`, the operands of a fill. */
export function popFill(m: Machine): { at: AddrType; i: number; val: Val; n: number } {
  const at = m.addrTypeAt(0);
  if (m.addrTypeAt(2) !== at) lacks('an address and a length of the same type');
  const [n, val, i] = [m.popAddr(), m.pop(), m.popAddr()];
  return { at, i, val, n };
}

/** `(at.const i) (i32.const j) (i32.const n)`, the operands of an init. */
export function popInit(m: Machine): { at: AddrType; i: number; j: number; n: number } {
  const at = m.addrTypeAt(2);
  const [n, j, i] = [m.popU32(), m.popU32(), m.popAddr()];
  return { at, i, j, n };
}

/** The operands of a copy, and its two right-hand sides. `move` copies one element and `copy` the others. */
export interface Copy {
  readonly i1: number;
  readonly i2: number;
  readonly n: number;
  firstThenRest(move: readonly Code[], copy: Code): (Val | Code)[];
  lastThenRest(move: readonly Code[], copy: Code): (Val | Code)[];
}

/** `(at1.const i1) (at2.const i2) (at'.const n)` */
export function popCopy(m: Machine): Copy {
  const [at, at2, at1] = [m.addrTypeAt(0), m.addrTypeAt(1), m.addrTypeAt(2)];
  const [n, i2, i1] = [m.popAddr(), m.popAddr(), m.popAddr()];
  const both = (k: number): Val[] => [addr(at1, i1 + k), addr(at2, i2 + k)];
  return {
    i1,
    i2,
    n,
    firstThenRest: (move, copy) => [...both(0), ...move, ...both(1), addr(at, n - 1), copy],
    lastThenRest: (move, copy) => [...both(n - 1), ...move, ...both(0), addr(at, n - 1), copy],
  };
}

/** Copies `n` elements as if through a buffer, which is what the literal steps come to. */
export function copyElements<T>(to: T[], i1: number, from: readonly T[], i2: number, n: number): void {
  if (to === from) to.copyWithin(i1, i2, i2 + n);
  else for (let k = 0; k < n; k++) to[i1 + k] = from[i2 + k]!;
}

/** The structure on top of the stack, or nothing for null. */
export function popStruct(m: Machine): StructInst | undefined {
  const ref = m.popRef();
  if (ref.type === 'ref.struct') return ref.addr;
  return ref.type === 'ref.null' ? undefined : lacks('a struct reference');
}

/** The array on top of the stack, or nothing for null. */
export function popArray(m: Machine): ArrayInst | undefined {
  const ref = m.popRef();
  if (ref.type === 'ref.array') return ref.addr;
  return ref.type === 'ref.null' ? undefined : lacks('an array reference');
}
