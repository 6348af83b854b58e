/**
 * The machine's configuration as a term, whole or in part, with its labels, handlers and frames.
 *
 * @module
 */
import type { AdminInstr, Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { Control, Frame } from '../../../execution/machine/stack.js';
import type { Store } from '../../../execution/store.js';
import { Case, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { catchClause, instr } from '../instructions.js';
import { refuse } from '../translation.js';
import { frameTerm } from './store.js';
import { slotTerm, valueTerm } from './values.js';

const trapTerm = term('TRAP');

/** The tags of the instructions that enclose others. */
export const enclosures = { label: 'LABEL_', handler: 'HANDLER_', frame: 'FRAME_', top: undefined } as const;

export function adminTerm(store: Store, given: AdminInstr): Term {
  if (given.op === 'val') return valueTerm(store, given.val);
  if (given.op === 'trap') return trapTerm;
  return given.op === 'end' ? refuse('instr', given.op) : instr.to(given);
}

/** A frame as it is now, which later steps leave as it is. */
export const frameCopy = ({ locals, module }: Frame): Term => frameTerm({ locals: locals.slice(), module });

/** `LABEL_ n {instr*}`, `HANDLER_ n {catch*}` or `FRAME_ n {f}` around `instrs`. */
export function enclose({ scope, frame }: Control, instrs: Term): Term {
  const { kind, branch, continuation, catches } = scope;
  const held =
    kind === 'frame'
      ? frameCopy(frame)
      : kind === 'handler'
        ? catches.map(catchClause.to)
        : continuation === undefined
          ? []
          : [adminTerm(frame.module.store, continuation.instr)];
  return new Case(enclosures[kind] ?? refuse('instr', kind), [branch.length, held, instrs]);
}

/** The operands from `from` up to `to`. */
export function operandTerms(m: Machine, from: number, to: number): Term[] {
  const terms: Term[] = [];
  for (let i = from; i < to; i++) terms.push(slotTerm(m.store, m.operands[i]!));
  return terms;
}

/** A stretch of one sequence of the configuration, with all that is nested in it. */
export interface Window {
  /** The control whose sequence it is. */
  readonly control: Control;
  /** Its first operand. */
  readonly from: number;
  /** The first instruction after it. Without one, it goes to the end of the sequence. */
  readonly until: Code | undefined;
}

/** What stands in a window now, or nothing if the machine has taken away what lay around it. */
export function windowTerms(m: Machine, window: Window): Term[] | undefined {
  let inner: Term | undefined;
  let { control, height, code } = m;
  for (;;) {
    const last = control === window.control;
    const [from, until] = last ? [window.from, window.until] : [control.base, undefined];
    const terms = operandTerms(m, from, height);
    if (inner !== undefined) terms.push(inner);
    for (; code !== until && code.instr.op !== 'end'; code = code.next)
      terms.push(adminTerm(m.store, code.instr));
    if (last) return from <= height && (until === undefined || code === until) ? terms : undefined;
    if (control.outer === undefined) return undefined;
    inner = enclose(control, terms);
    [code, height, control] = [control.rest, control.base, control.outer];
  }
}

export function outermost({ control }: Machine): Control {
  while (control.outer !== undefined) control = control.outer;
  return control;
}

/** The `instr*` of the whole configuration. */
export const instrsTerm = (m: Machine): Term[] =>
  windowTerms(m, { control: outermost(m), from: 0, until: undefined })!;

/** `s; f` */
export const state = (s: Term, f: Term): Case => new Case(';', [s, f]);

/** `z; instr*` */
export const config = (z: Term, instrs: Term): Case => new Case(';', [z, instrs]);
