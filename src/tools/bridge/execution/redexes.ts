/**
 * The steps that the text allows where the machine stands.
 *
 * @module
 */
import type { AdminInstr, Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { Store } from '../../../execution/store.js';
import type { Derivation, Interpreter } from '../../spectec/interpreter.js';
import type { List } from '../../spectec/lists.js';
import { equal } from '../../spectec/terms.js';
import type { Struct, Term } from '../../spectec/terms.js';
import { argsOf, refuse, tagOf } from '../translation.js';
import { adminTerm, config, enclose, enclosures, operandTerms, state } from './configurations.js';
import type { Window } from './configurations.js';
import { asList, differenceOf, fieldOf, stretchesOf } from './difference.js';
import type { Difference, Stretch } from './difference.js';
import { noInstruction, patternsOf } from './patterns.js';
import type { Patterns, Reach } from './patterns.js';
import { frameTerm, storeTerm } from './store.js';

/** A part of the configuration to which a rule may apply. */
export interface Redex extends Window {
  readonly instrs: readonly Term[];
}

/** One step of the text. Nothing in it changes when the step is taken. */
export interface Reduct {
  readonly rule: string;
  readonly redex: Redex;
  /** What takes the place of the redex. */
  readonly instrs: List<Term>;
  /** The locals that it sets. */
  readonly locals: readonly Stretch[];
  readonly difference: Difference;
}

const noLocals: readonly Stretch[] = [];

/** The reduction rule at the bottom of a derivation of `Step`. */
export function reductionRule(patterns: Patterns, derivation: Derivation): string {
  const inner = patterns.structural.has(derivation.rule) ? derivation.premises[0] : undefined;
  return inner === undefined ? derivation.rule.name : reductionRule(patterns, inner);
}

function localsSet(before: Struct, after: Term | undefined): readonly Stretch[] {
  if (after === before) return noLocals;
  const [old, now] = [asList(before.fields['LOCALS']), asList(fieldOf(after, 'LOCALS'))];
  if (old.length !== now.length || !equal(before.fields['MODULE'], fieldOf(after, 'MODULE')))
    refuse('change to a frame', after);
  return stretchesOf(old, now);
}

/** The step from `s; f` and the redex to the configuration `result`. */
export function reductOf(rule: string, redex: Redex, s: Struct, f: Struct, result: Term): Reduct {
  const [z, instrs] = argsOf(result, ';', 2);
  const [store, frame] = argsOf(z!, ';', 2);
  const difference = differenceOf(redex.control.frame.module.store, s, store);
  return { rule, redex, instrs: asList(instrs), locals: localsSet(f, frame), difference };
}

/** One instruction, as the text sees it. */
export class Focus {
  /** Nothing for the end of a label, a handler or a frame. */
  readonly term: Term | undefined;
  /** Nothing if the text has no rule for it. */
  readonly reach: Reach | undefined;
  readonly #text: Interpreter;
  readonly #patterns: Patterns;
  readonly #options: { readonly without: ReadonlySet<string> };
  /** How many operands its latest step took, which is tried first. */
  #taken: number;
  #next: Code | undefined;
  #following: readonly Term[] = [];

  constructor(text: Interpreter, store: Store, instr: AdminInstr) {
    this.#text = text;
    this.#patterns = patternsOf(text.spec);
    this.#options = { without: this.#patterns.contexts };
    this.term = instr.op === 'end' ? undefined : adminTerm(store, instr);
    this.reach = this.#patterns.reaches.get(tagOf(this.term) ?? noInstruction);
    this.#taken = 'count' in instr ? instr.count : 0;
  }

  /**
   * The steps that the text allows, when `next` follows the instruction. The smallest redex comes first. Once one has
   * a step, `further` more are tried.
   */
  reducts(m: Machine, next: Code, further = 0): Reduct[] {
    const { reach } = this;
    const found: Reduct[] = [];
    if (reach === undefined) return found;
    const { control, available, height, base } = m;
    const isEnough = (redex: Redex): boolean => {
      const before = found.length;
      this.#reduce(m, redex, found);
      if (found.length > before && redex.control === control) this.#taken = height - redex.from;
      return found.length > 0 && further-- <= 0;
    };
    const withOperands = (n: number): boolean => {
      if (n > available) return false;
      const instrs = operandTerms(m, height - n, height);
      instrs.push(this.term!);
      return isEnough({ control, from: height - n, until: next, instrs });
    };
    if (reach.anyOperands) {
      const likely = this.#taken;
      if (withOperands(likely)) return found;
      for (let n = 0; n <= available; n++) if (n !== likely && withOperands(n)) return found;
    } else if (reach.operands.some(withOperands)) return found;
    const { outer } = control;
    const enclosed = outer !== undefined && reach.enclosures.has(enclosures[control.kind]);
    if (!reach.sequence && !enclosed) return found;
    const instrs = operandTerms(m, base, height).concat(this.#from(m.store, next));
    if (reach.sequence && isEnough({ control, from: base, until: undefined, instrs })) return found;
    if (enclosed)
      isEnough({ control: outer, from: base, until: control.rest, instrs: [enclose(control, instrs)] });
    return found;
  }

  /** The instruction and all that follows it in its sequence. */
  #from(store: Store, next: Code): readonly Term[] {
    if (next === this.#next || this.term === undefined) return this.#following;
    const terms = [this.term];
    for (let code = next; code.instr.op !== 'end'; code = code.next) terms.push(adminTerm(store, code.instr));
    this.#next = next;
    return (this.#following = terms);
  }

  #reduce({ store }: Machine, redex: Redex, found: Reduct[]): void {
    const [s, f] = [storeTerm(store), frameTerm(redex.control.frame)];
    const goal = [config(state(s, f), redex.instrs), undefined];
    for (const derivation of this.#text.solve('Step', goal, this.#options))
      found.push(reductOf(reductionRule(this.#patterns, derivation), redex, s, f, derivation.args[1]!));
  }
}
