/**
 * Compiles each atomic instruction to its checks and one call.
 *
 * @module
 */
import type { Emitter } from '../../tools/compiler/emit/emitter.js';
import type { Translation } from '../../tools/compiler/emit/translators.js';
import { member, popAddress, split, trapIf } from '../../tools/compiler/emit/values.js';
import type { Words } from '../../tools/compiler/emit/words.js';
import * as support from './support.js';
import type { Operation } from './support.js';
import { isShared, widthOf } from './syntax.js';
import type { Atomic, AtomicRmw } from './syntax.js';

const call = (e: Emitter, name: keyof typeof support, ...args: readonly (string | number)[]): string =>
  `${e.bind(name, `rt.${name}`)}(${args.join(',')})`;

/** Pops an address, checks it, and gives the memory and the effective address. */
function locate(e: Emitter, instr: Atomic, needsShared = false): [mem: string, ea: string] {
  const [mem, width] = [member(e, 'mems', instr.mem), widthOf(instr)];
  const [first, ...rest] = e.popWords();
  // The low word tells the alignment also of an address that a number cannot hold.
  const low = e.atom(first);
  if (width > 1) trapIf(e, `(${low}+${instr.offset % 8n})&${width - 1}`, 'unaligned-atomic');
  if (needsShared && !isShared(e.layout.mems[instr.mem]!.type)) trapIf(e, 'true', 'expected-shared-memory');
  e.push(low, ...rest);
  return [mem, e.hold(call(e, 'atomicAddress', mem, `${popAddress(e)}+${Number(instr.offset)}`, width))];
}

/** An operand as the host takes it for cells of this width. */
const operand = (e: Emitter, [low, high = '0']: Words, width: number): string =>
  width === 8 ? e.call('joinWords', low, high) : low;

/** An instruction with so many operands after its address. */
function access(e: Emitter, instr: Atomic, name: Operation, count: number): void {
  const width = widthOf(instr);
  const operands = e.popMany(count).map((words) => operand(e, words, width));
  const [mem, ea] = locate(e, instr);
  const operation =
    width === 8
      ? call(e, 'atomic64', `"${name}"`, mem, ea, ...operands)
      : call(e, 'atomic32', `"${name}"`, mem, ea, width, ...operands);
  if (name === 'store') e.emit(`${operation};`);
  else if (width === 8) e.push(...split(e, e.hold(operation)));
  else if (instr.type === 'i64') e.push(e.hold(operation), '0');
  else e.push(e.hold(operation));
}

export const translation: Translation = {
  support,
  runtimeFile: 'standalone-runtime-threads.txt',
  translators: {
    'atomic.load': (e, instr: Atomic) => access(e, instr, 'load', 0),
    'atomic.store': (e, instr: Atomic) => access(e, instr, 'store', 1),
    'atomic.rmw': (e, instr: AtomicRmw) =>
      access(e, instr, instr.atop === 'xchg' ? 'exchange' : instr.atop, 1),
    'atomic.cmpxchg': (e, instr: Atomic) => access(e, instr, 'compareExchange', 2),
    'memory.atomic.wait'(e, instr: Atomic) {
      const width = widthOf(instr);
      const [timeout, c] = [operand(e, e.popWords(), 8), operand(e, e.popWords(), width)];
      e.push(e.hold(call(e, 'atomicWait', ...locate(e, instr, true), width, c, timeout)));
    },
    'memory.atomic.notify'(e, instr: Atomic) {
      const k = e.pop();
      e.push(e.hold(call(e, 'atomicNotify', ...locate(e, instr), k)));
    },
    'atomic.fence': (e) => e.emit(`${call(e, 'atomicFence')};`),
  },
};
