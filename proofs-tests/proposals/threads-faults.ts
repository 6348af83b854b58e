/** Faults planted in the rules of threads. Each amends a book that has the proposal. */
import { after, also, family, mistaking, stepping, wrap, yielding } from '../soundness/faults/fault.js';

const unshared = (mt) => ({ ...mt, shared: undefined });
const natural = (instr) => ({ ...instr, align: Math.log2((instr.size ?? Number(instr.type.slice(1))) / 8) });

// prettier-ignore
export const threadsFaults = family('threads', [
  ['Memtype_ok/shared', 'the maximum may be missing', 'differs', wrap('Memtype_ok', (standard, C, mt) => standard(C, unshared(mt)))],
  ['Memtype_sub/shared', 'sharing may differ', 'differs',
    also('Memtype_sub', (C, a, b) => a.shared !== b.shared && C.rules.Memtype_sub(C, unshared(a), unshared(b)))],
  ['Memarg_ok/atomic', 'any alignment will do', 'differs', wrap('Instr_ok/atomic.rmw', (standard, C, instr) => standard(C, natural(instr)))],
  ['Instr_ok/memory.atomic.wait', 'the address is always an i32', 'differs',
    yielding('Instr_ok/memory.atomic.wait', ({ params }) => ({ params: params.with(0, 'i32') }))],
  ['Step_read/atomic.load-val', 'the result is always an i64', 'unsound', mistaking('Step_read/atomic.load', ({ size = 32 }) => ({ type: 'i64', size }))],
  ['Step/atomic.store-val', 'the offset is ignored', 'differs', mistaking('Step/atomic.store', () => ({ offset: 0n }))],
  ['Step/atomic.rmw-unaligned', 'the rule is missing', 'unsound',
    stepping('Step/atomic.rmw', (m, step) => [step()].find((rule) => !rule.endsWith('unaligned')))],
  ['$atop_', 'the operands are exchanged', 'differs', wrap('$atop_', (standard, atop) => (i1, i2) => standard(atop)(i2, i1))],
  ['Step/atomic.cmpxchg-succeed', 'it leaves no result', 'unsound', after('Step/atomic.cmpxchg', 'Step/atomic.cmpxchg-succeed', (m) => m.pop())],
  ['Step/memory.atomic.wait-timeout', 'it answers as if woken', 'differs',
    after('Step/memory.atomic.wait', 'Step/memory.atomic.wait-timeout', (m) => m.pushUnboxed(m.popI32() * 0))],
  ['Step/memory.atomic.notify-val', 'it counts with an i64', 'unsound',
    after('Step/memory.atomic.notify', 'Step/memory.atomic.notify-val', (m) => m.pushUnboxed(BigInt(m.popI32())))],
  ['$growmem', 'a memory is no longer shared once it has grown', 'unsound',
    wrap('$growmem', (standard, mem, n) => standard(Object.assign(mem, { type: unshared(mem.type) }), n))],
]);
