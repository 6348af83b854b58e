/**
 * The sizes and indices of memories and tables: numbers at the address type `i32`, and bigints at `i64`.
 *
 * @module
 */
import type { AddrType, Limits } from '../syntax/types.js';
import type { Agent } from './agent.js';
import { enumeration, refuse, required, toBigInt, unsignedLong } from './idl.js';
import type { AddressValue } from './interfaces.js';

export function addressValueToU64({ surroundings }: Agent, what: string, v: unknown, at: AddrType): bigint {
  if (at === 'i32') return BigInt(unsignedLong(what, v));
  const n = surroundings.lenient && Number.isSafeInteger(v) ? BigInt(Number(v)) : toBigInt(v);
  return n >= 0n && n < 2n ** 64n ? n : refuse(what, 'a bigint from 0 to 2^64 - 1', n);
}

/** Whoever was allowed to give a number as the `delta` of a growth is answered with one. */
export const u64ToAddressValue = (n: number, at: AddrType, delta?: unknown): AddressValue =>
  at === 'i32' || typeof delta === 'number' ? n : BigInt(n);

export const addressType = (v: unknown): AddrType =>
  v === undefined ? 'i32' : enumeration('address', ['i32', 'i64'], v);

/** The last two members of a memory's or a table's descriptor. Each is converted as it is read: see spec/errata.md. */
export function limitsOf(agent: Agent, descriptor: Readonly<Record<string, unknown>>, at: AddrType): Limits {
  const min = addressValueToU64(agent, 'initial', required('initial', descriptor['initial']), at);
  const { maximum } = descriptor;
  return maximum === undefined ? { min } : { min, max: addressValueToU64(agent, 'maximum', maximum, at) };
}
