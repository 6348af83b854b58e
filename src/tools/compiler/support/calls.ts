/**
 * The parts of calls that are not written out: tail calls, the checks of an indirect call, and the ways into
 * and out of compiled code.
 *
 * @module
 */
import { UsageError } from '../../../execution/errors.js';
import { Interruption } from '../../../execution/outcomes.js';
import type { HostResult } from '../../../execution/outcomes.js';
import { nullRef } from '../../../execution/runtime.js';
import type { FuncInst, HostFunc, ModuleInst, Ref, Val } from '../../../execution/runtime.js';
import { expandAs } from '../../../execution/state.js';
import type { DefType } from '../../../syntax/defined-types.js';
import { giveResults, joinWords, takeArguments, takeResults, toWords } from './convention.js';
import type { Entry, Word } from './convention.js';
import { subtypeTest } from './heap.js';
import { Ended, HostError, outcomeOf, Thrown, trap } from './unwinding.js';

/** Returned in place of a result while a tail call is postponed. No program can get hold of this object. */
const postponed: Word = { ...nullRef };
let nextEntry: Entry | undefined;
let nextWords: Word[] = [];

export function postpone(entry: Entry, words: Word[]): Word {
  nextEntry = entry;
  nextWords = words;
  return postponed;
}

/** The trampoline: makes postponed calls, one after the other, until one has a result. */
export function bounce(result: Word | undefined): Word | undefined {
  while (result === postponed && nextEntry !== undefined) {
    const step = nextEntry.step ?? nextEntry;
    nextEntry = undefined;
    result = step(...nextWords);
  }
  return result;
}

/** The function that an indirect call finds at the index with these words, or its trap. */
export function checkedCallee(refs: readonly Ref[], low: number, high: number, type: DefType): FuncInst {
  const ref = high === 0 ? refs[low >>> 0] : undefined;
  if (ref?.type === 'ref.func')
    return subtypeTest(type)(ref.addr.type) ? ref.addr : trap('indirect-call-type-mismatch');
  const index = BigInt.asUintN(64, joinWords(low, high));
  return trap(ref === undefined ? 'undefined-element' : 'uninitialized-element', index);
}

/** A host function as the code of the module `caller` calls it. */
export function hostEntry(func: HostFunc, caller: ModuleInst): Entry {
  const { params } = expandAs('func', func.type);
  return (...words) => {
    let result: HostResult;
    try {
      result = func.code(takeArguments(params, words), caller);
    } catch (error) {
      throw error instanceof Interruption ? error : new HostError(error);
    }
    if (result.kind === 'returned') return giveResults(result.values);
    if (result.kind === 'threw') throw new Thrown({ type: 'ref.exn', addr: result.exn });
    if (result.kind !== 'suspended') throw new Ended(result);
    throw new UsageError('a host function cannot suspend compiled code; use the reference engine');
  };
}

/** Runs compiled code from outside it. `link` is asked here, since compiling can exhaust the stack too. */
export function enter(link: () => Entry, type: DefType, args: readonly Val[]): HostResult {
  try {
    const first = link()(...toWords(args));
    return { kind: 'returned', values: takeResults(expandAs('func', type).results, first) };
  } catch (thrown) {
    return outcomeOf(thrown);
  }
}
