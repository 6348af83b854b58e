/**
 * What `--against` names: an engine, or a tool that stands in for one.
 *
 * @module
 */
import { encode } from '../../../binary/encode.js';
import type { Module } from '../../../syntax/modules.js';
import type { Argument, Program } from '../../generator/program.js';
import type { Engine } from '../trial.js';

/** What a target did that is no mismatch: it declined a module or a request, or it named a trap otherwise. */
export interface Remark {
  readonly kind: 'refused' | 'trapCode';
  readonly actual: string;
}

export interface Target extends Engine {
  /** Each check that listens for incidents adds its own, and the caller takes them out. */
  readonly remarks?: Remark[];
  /** Set if it tells a rejection from other failures, and says why in its own words. */
  readonly explains?: boolean;
  /** Set if it cannot be passed a reference of the host, such as `(ref.extern 1)`. */
  readonly nullsOnly?: boolean;
  /** Set if it is an optimiser or the like, whose output runs on vdash. */
  readonly transforms?: boolean;
}

/** The program with null for each argument that the target cannot be passed. */
export function suitedTo({ nullsOnly }: Target, program: Program): Program {
  if (!nullsOnly) return program;
  const passable = (argument: Argument): Argument =>
    argument.type === 'extern' ? { type: 'null', heap: 'extern' } : argument;
  return { ...program, calls: program.calls.map((call) => ({ ...call, args: call.args.map(passable) })) };
}

const originals = new WeakMap<Module, Uint8Array>();

/** Has targets given these very bytes for the module, since a fault may lie in how they are read. */
export function keepBytes(module: Module, bytes: Uint8Array): void {
  originals.set(module, bytes);
}

export const bytesOf = (module: Module): Buffer => bufferOf(originals.get(module) ?? encode(module));

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
