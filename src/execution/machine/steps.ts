/**
 * `Steps`: the loop that applies rules until none applies, and what that comes to.
 *
 * @module
 */
import { hearOpenResult, numericOperands } from '../choices/hearing.js';
import { Interruption } from '../outcomes.js';
import type { Outcome, Stuck } from '../outcomes.js';
import { showAdminInstr, showVals } from '../show.js';
import { readConfiguration } from './configuration.js';
import { NoRule } from './machine.js';
import type { Machine } from './machine.js';
import { box } from './stack.js';
import { stepUnobserved } from './unobserved.js';

/** Applies rules while there is fuel, and tells the observer of each. Answers whether it stopped because none applied. */
function stepObserved(m: Machine): boolean {
  for (let { observer } = m; observer !== undefined; { observer } = m) {
    const { code, height } = m;
    if (m.steps + code.cost > m.stepLimit) return false;
    if (code.cost !== 0) observer.beforeStep?.(m, code);
    const operands = observer.choice && numericOperands(m, code.instr);
    let rule: string | undefined;
    try {
      m.code = code.next;
      rule = code.apply(m);
    } finally {
      if (rule === undefined) [m.code, m.height] = [code, height];
    }
    if (rule === undefined) return true;
    if (code.cost === 0) continue;
    m.steps++;
    if (operands !== undefined) hearOpenResult(m, code, operands);
    observer.step?.(rule, m, code);
  }
  return stepUnobserved(m);
}

/** The result that the configuration is, if it is one: values, a trap, or an exception. */
function resultOf(m: Machine): Outcome | undefined {
  if (m.control.kind !== 'top') return undefined;
  const { instr, next } = m.code;
  const vals = m.operands.slice(0, m.height).map(box);
  if (instr.op === 'end') return { kind: 'returned', values: vals };
  if (next.instr.op !== 'end') return undefined;
  if (instr.op === 'trap' && vals.length === 0)
    return m.trapped ?? { kind: 'trapped', code: 'other', message: 'trap', stack: [] };
  if (instr.op === 'throw_ref' && vals.length === 1 && vals[0]?.type === 'ref.exn')
    return { kind: 'threw', exn: vals[0].addr };
  return undefined;
}

function stuck(m: Machine, wanted?: string): Stuck {
  const vals = m.operands.slice(Math.max(m.base, m.height - 8), m.height).map(box);
  const operands = `[${m.available > vals.length ? '... ' : ''}${showVals(vals)}]`;
  const instr = showAdminInstr(m.code.instr);
  return {
    kind: 'stuck',
    message: `no rule applies to ${instr} with operands ${operands}${wanted ? `: it needs ${wanted}` : ''}`,
    configuration: readConfiguration(m),
    stack: m.callStack(m.code),
  };
}

/**
 * Runs a machine until it ends or pauses. A step that does not complete leaves no trace.
 *
 * @absorbs Steps/refl `z; instr* ~>* z; instr*`. No steps at all is a reduction too: the loop may stop at once.
 * @absorbs Steps/trans `z; instr* ~>* z''; instr''*` if `z; instr* ~> z'; instr'*` and `z'; instr'* ~>* z''; instr''*`.
 *   Each turn of the loop is that one step, and the later turns are the rest.
 * @absorbs Step/pure `z; instr* ~> z; instr'*` if `instr* ~> instr'*`. A rule that needs no state is a step
 * that leaves the state alone; every reduction has the one type, so nothing has to lift it.
 * @absorbs Step/read `z; instr* ~> z; instr'*` if `z; instr* ~> instr'*`. A rule that only reads the state is
 * a step that leaves it alone; every reduction has the one type, so nothing has to lift it.
 * @absorbs Step/ctxt-instrs `z; val* instr* instr1* ~> z'; val* instr'* instr1*` if `z; instr* ~> z'; instr'*` and
 *   `val* ≠ ε or instr1* ≠ ε`. A step may happen amid a sequence. The values before it are the operands that a rule
 *   leaves, and what follows is `next`.
 * @absorbs Step/ctxt-label `z; label_n{instr0*} instr* ~> z'; label_n{instr0*} instr'*` if `z; instr* ~> z'; instr'*`.
 *   A step may happen inside a label. The machine keeps the innermost sequence in hand, so it never descends to find
 *   it.
 * @absorbs Step/ctxt-handler `z; handler_n{catch*} instr* ~> z'; handler_n{catch*} instr'*` if
 *   `z; instr* ~> z'; instr'*`. A step may happen inside a handler, which meanwhile waits on the machine's stack.
 * @absorbs Step/ctxt-frame `s; f; frame_n{f'} instr* ~> s'; f; frame_n{f''} instr'*` if
 *   `s; f'; instr* ~> s'; f''; instr'*`. A step inside a call sees the callee's frame and not the caller's, and the
 *   machine's frame is the innermost.
 */
export function steps(m: Machine): Outcome {
  const { store } = m;
  const outer = store.running;
  store.running = m;
  try {
    const ruleless = stepObserved(m);
    return resultOf(m) ?? (ruleless ? stuck(m) : { kind: 'out-of-fuel' });
  } catch (thrown) {
    if (thrown instanceof NoRule && m.starved) return { kind: 'out-of-fuel' };
    if (thrown instanceof NoRule) return resultOf(m) ?? stuck(m, thrown.wanted);
    if (thrown instanceof Interruption) return thrown.outcome;
    throw thrown;
  } finally {
    store.running = outer;
  }
}
