/**
 * The reductions of the rule book, taken from the text. Where the text allows several steps, the first that the store
 * grants is taken. A call of the host has no rule in the text, and stays the machine's.
 *
 * @module
 */
import { standardRules } from '../../../execution/book.js';
import { constantOf } from '../../../execution/machine/code.js';
import type { Reducer, Reduction } from '../../../execution/machine/code.js';
import { callHost, isInterpreted } from '../../../execution/machine/host.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { FuncInst } from '../../../execution/runtime.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { Focus } from './redexes.js';
import { Rewriter } from './rewriting.js';

/** The function on top of the stack, if a `call_ref` of it leaves the machine. */
function hostCallee(m: Machine): FuncInst | undefined {
  const top = m.available > 0 ? m.peekUnboxed() : undefined;
  return typeof top === 'object' && top.type === 'ref.func' && !isInterpreted(top.addr)
    ? top.addr
    : undefined;
}

/**
 * Reduces an instruction by all the text's rules for it, or by the one that is named.
 * Where two rules apply, one that is `preferred` goes first, so that a review runs what a changed rule newly allows.
 */
export const textReducer =
  (text: Interpreter, only?: string, preferred?: ReadonlySet<string>): Reducer =>
  (instr, z) => {
    const value = constantOf(instr);
    if (value !== undefined) return (m) => m.result('value', value);
    const focus = new Focus(text, z.module.store, instr);
    const rewriter = new Rewriter(instr, focus.term, z);
    const byText: Reduction = (m) => {
      const reducts = focus.reducts(m, m.code);
      // Growth may always fail, and does so only when it has to.
      if (preferred && !instr.op.endsWith('.grow'))
        reducts.sort((a, b) => Number(preferred.has(b.rule)) - Number(preferred.has(a.rule)));
      for (const reduct of reducts) {
        const rule = only === undefined || reduct.rule === only ? rewriter.take(m, reduct) : undefined;
        if (rule !== undefined) return rule;
      }
      return undefined;
    };
    if (instr.op !== 'call_ref') return byText;
    return (m) => {
      const func = hostCallee(m);
      if (func === undefined) return byText(m);
      m.popRef();
      return callHost(m, z, func);
    };
  };

/** The names of the book's reductions, such as `Step_pure/br` and `Step_pure/br-handler`. */
export const reductionEntries = Object.keys(standardRules).filter((name) => /^Step\w*\//.test(name));

/** Whether an entry is one of the rules among which another selects. */
const isSelected = (entry: string): boolean =>
  entry.includes('-') && reductionEntries.includes(entry.split('-')[0]!);

export const reductionEntry = (text: Interpreter, entry: string, preferred?: ReadonlySet<string>): Reducer =>
  textReducer(text, isSelected(entry) ? entry : undefined, preferred);
