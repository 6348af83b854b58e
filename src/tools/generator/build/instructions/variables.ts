/**
 * Locals and globals.
 *
 * @module
 */
import type { VariableInstr } from '../../../../syntax/instructions.js';
import type { ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { isDefaultable } from '../types.js';
import type { Maker, Makers } from './maker.js';

export function readGlobal(b: Body, global: number): ResultType {
  b.emit({ op: 'global.get', global });
  return [b.m.globals[global]!.type.type];
}

export function writeGlobal(b: Body, global: number): void {
  b.value(b.m.globals[global]!.type.type);
  b.emit({ op: 'global.set', global });
}

/** Reads a local that has no default and was never set, or was set only in a block that has ended. */
function readUnset(b: Body): ResultType {
  const t = b.types.nonNull(b.types.heapWhere((ht) => b.types.inhabited(ht, true)) ?? 'func');
  const local = b.addLocal(t);
  const set = (): void => {
    b.value(t);
    b.emit({ op: 'local.set', local });
  };
  const form = b.random.below(5);
  if (form < 3) b.condition(0.3);
  if (form === 0) b.when(set);
  if (form === 1) b.when(() => b.emit({ op: 'nop' }), set);
  if (form === 2) {
    const skipping = (): void => {
      b.emit({ op: 'br_if', label: 0 });
      set();
    };
    b.block([], skipping, ['i32']);
  }
  b.get(local);
  return [t];
}

const writeLocal: Maker = (b, { fixed }) => {
  const known = b.live.length > 0 && b.random.chance(0.5);
  const local = known ? b.random.pick(b.live) : b.addLocal(b.types.someValue());
  const t = b.locals[local]!;
  const tees = fixed.op === 'local.tee';
  b.value(t);
  b.emit({ op: tees ? 'local.tee' : 'local.set', local });
  if (!known) b.live.push(local);
  b.get(local);
  return tees ? [t, t] : [t];
};

export const makers: Makers<VariableInstr> = {
  'local.get'(b) {
    if (b.config.mutates('read of an unset local')) return readUnset(b);
    const t = b.types.someValue();
    const fresh = b.live.length === 0 || b.random.chance(0.3);
    const local = fresh ? b.addLocal(isDefaultable(t) ? t : 'i32') : b.random.pick(b.live);
    b.get(local);
    return [b.locals[local]!];
  },
  'local.set': writeLocal,
  'local.tee': writeLocal,
  'global.get': (b) => readGlobal(b, b.m.someGlobal()),
  'global.set'(b) {
    const global = b.m.someGlobal(!b.config.mutates('write to what is immutable'));
    writeGlobal(b, global);
    return readGlobal(b, global);
  },
};
