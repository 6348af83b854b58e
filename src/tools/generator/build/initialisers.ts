/**
 * Constant expressions with a known value, and expressions that just fail to be constant.
 *
 * @module
 */
import type { AddrType, ValType } from '../../../syntax/types.js';
import type { Body } from './body.js';

/** The integer `n`, now and then as a sum. */
export function constantValue(b: Body, type: AddrType, n: number): void {
  const part = b.config.has('extended-const') && b.random.chance(0.2) ? b.random.between(1, 9) : 0;
  b.integer(type, n - part, false);
  if (part === 0) return;
  b.integer(type, part, false);
  b.emit({ op: 'binop', type, operator: 'add' });
}

/** An expression that has type `t`, but reads what an initialiser may not, or computes too much. */
export function notConstant(b: Body, t: ValType): void {
  const { m, random } = b;
  const form = random.below(6);
  if (form < 2) return b.emit({ op: 'global.get', global: m.addGlobal({ mutable: form === 0, type: t }) });
  if (form === 2) return b.emit({ op: 'global.get', global: m.globals.length });
  if (form === 3) {
    const func = m.addFunc(b.types.signature([], [t]), 2, (callee) => callee.value(t));
    return b.emit({ op: 'call', func });
  }
  b.value(t);
  if (typeof t !== 'string' || t === 'v128' || t === 'bot') return b.emit({ op: 'nop' });
  b.value(t);
  const operator = t === 'i32' || t === 'i64' ? random.pick(['div_u', 'and', 'shl'] as const) : 'add';
  b.emit({ op: 'binop', type: t, operator });
}
