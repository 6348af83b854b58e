/**
 * Holds each step of a machine to the text. Before the step, the text says which steps it allows. Afterwards, vdash's must
 * be one of them, by the rule that it names, and each of the others must be one that vdash has told of as a choice.
 *
 * @module
 */
import { allows } from '../../../execution/choices/numeric.js';
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { hostCall } from '../../../execution/observer.js';
import type { Choice, Observer, RuleName, StoreChange } from '../../../execution/observer.js';
import type { Outcome } from '../../../execution/outcomes.js';
import {
  config,
  frameCopy,
  instrsTerm,
  operandTerms,
  outermost,
  state,
  windowTerms,
} from '../../bridge/execution/configurations.js';
import { patternsOf } from '../../bridge/execution/patterns.js';
import { Focus, reductOf, reductionRule } from '../../bridge/execution/redexes.js';
import type { Reduct } from '../../bridge/execution/redexes.js';
import { frameTerm, storeTerm } from '../../bridge/execution/store.js';
import { plainValFrom } from '../../bridge/execution/values.js';
import { tagOf } from '../../bridge/translation.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, showTerm } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { Before, sameResult, sameState, showInstrs, showReduct, showStep } from './comparison.js';
import type { Judge } from './judge.js';

/** How many more redexes are tried for other steps, once one has a step. */
const further = 3;

/** The text lets these rules drop any part of what is around a trap or an exception. vdash drops all, which comes to the same. */
const piecemeal = ['Step_pure/trap-instrs', 'Step_read/throw_ref-instrs'];

interface Pending {
  readonly before: Before;
  readonly reducts: readonly Reduct[];
  /** The steps of the whole configuration, if they are asked for. */
  readonly whole: readonly Reduct[] | undefined;
  /** The top operands and the instruction, for a witness where the text has no redex. */
  readonly near: readonly Term[];
  readonly from: number;
  readonly control: Machine['control'];
}

export interface WatchOptions {
  /** Which steps are checked. By default, all. */
  readonly wanted?: (m: Machine, code: Code) => boolean;
  /** Whether each step is also derived from the whole configuration, by the rules for contexts. */
  readonly whole?: boolean;
}

function wholeReducts(text: Interpreter, m: Machine): Reduct[] {
  const redex = { control: outermost(m), from: 0, until: undefined, instrs: instrsTerm(m) };
  const [s, f] = [storeTerm(m.store), frameTerm(redex.control.frame)];
  return text
    .solve('Step', [config(state(s, f), redex.instrs), undefined])
    .map((derivation) =>
      reductOf(reductionRule(patternsOf(text.spec), derivation), redex, s, f, derivation.args[1]!),
    );
}

/** Whether a step of the text is what vdash would have taken, had it chosen otherwise. */
function isOtherChoice(m: Machine, before: Before, choice: Choice, reduct: Reduct): boolean {
  const { rule, instrs, difference } = reduct;
  if (choice.kind === 'growth')
    return choice.granted
      ? rule.endsWith('.grow-fail') && difference.writes.length === 0
      : rule.endsWith('.grow-succeed') && difference.writes.every(({ inst }) => inst === choice.inst);
  const [only, more] = [instrs.at(0), instrs.length > 1];
  if (choice.kind !== 'result' || only === undefined || more || !tagOf(only)?.endsWith('CONST')) return false;
  const val = plainValFrom(only);
  return (
    'value' in val &&
    val.type !== 'ref.i31' &&
    val.type !== 'ref.host' &&
    allows(choice.allowed, val) &&
    sameState(m, before, reduct)
  );
}

export class StepWatch implements Observer {
  readonly #judge: Judge;
  readonly #options: WatchOptions;
  readonly #pending = new WeakMap<Machine, Pending>();
  /** A choice does not name its machine. It belongs to the next step that ends. */
  #latest: Choice[] = [];

  constructor(judge: Judge, options: WatchOptions = {}) {
    this.#judge = judge;
    this.#options = options;
  }

  beforeStep(m: Machine, code: Code): void {
    const { text } = this.#judge;
    this.#pending.delete(m);
    if (this.#options.wanted?.(m, code) === false) return;
    const focus = new Focus(text, m.store, code.instr);
    this.#judge.attempt(
      () => focus.reach?.rules.map(({ name }) => name) ?? ['Step'],
      () => {
        const from = Math.max(m.base, m.height - 5);
        this.#pending.set(m, {
          reducts: focus.reducts(m, code.next, further),
          whole: this.#options.whole ? wholeReducts(text, m) : undefined,
          before: new Before(m),
          near: [...operandTerms(m, from, m.height), ...(focus.term === undefined ? [] : [focus.term])],
          from,
          control: m.control,
        });
      },
    );
  }

  changed(change: StoreChange): void {
    const { running } = change.inst.store;
    if (running !== undefined) this.#pending.get(running)?.before.changes.push(change);
  }

  choice(choice: Choice): void {
    this.#latest.push(choice);
  }

  step(rule: RuleName, m: Machine, code: Code): void {
    const [pending, choices] = [this.#pending.get(m), this.#latest];
    if (choices.length > 0) this.#latest = [];
    if (pending === undefined) return;
    this.#pending.delete(m);
    this.#judge.attempt(
      () => [rule],
      () => {
        const { reducts, whole } = pending;
        if (this.#agree(rule, m, code, pending, choices, reducts, []) && whole !== undefined)
          this.#agree(rule, m, code, pending, choices, whole, [
            ...patternsOf(this.#judge.text.spec).contexts,
          ]);
      },
    );
  }

  stopped(m: Machine, outcome: Outcome): void {
    const pending = this.#pending.get(m);
    this.#pending.delete(m);
    this.#latest = [];
    if (pending === undefined || !['stuck', 'returned', 'trapped', 'threw'].includes(outcome.kind)) return;
    const reduct = pending.reducts[0] ?? pending.whole?.[0];
    if (reduct === undefined) return;
    this.#judge.found([reduct.rule], `${reduct.rule} applies where vdash takes no step`, {
      input: showInstrs(reduct.redex.instrs),
      vdash: outcome.kind === 'stuck' ? outcome.message : `the run has ${outcome.kind}`,
      text: showReduct(reduct),
    });
  }

  /** `contexts` are the rules to blame first, if these are the steps of the whole configuration. */
  #agree(
    rule: RuleName,
    m: Machine,
    code: Code,
    pending: Pending,
    choices: readonly Choice[],
    reducts: readonly Reduct[],
    contexts: string[],
  ): boolean {
    const { before, near, from, control } = pending;
    const same = reducts.filter((reduct) => sameResult(m, before, reduct));
    const others = reducts.filter((reduct) => !same.includes(reduct));
    const found = (names: string[], summary: string, shown: readonly Reduct[]): false => {
      const redex = shown[0]?.redex;
      const now = windowTerms(m, redex ?? { control, from, until: code.next });
      const { locals } = before;
      const frame =
        locals.length > 0 && 'local' in code.instr
          ? `${showTerm(frameCopy({ ...before.frame, locals: [...locals] }), 120)}; `
          : '';
      this.#judge.found([...contexts, ...names], summary, {
        input: frame + showInstrs(redex?.instrs ?? near),
        vdash: showStep(rule, now, before),
        text: shown.map(showReduct).join('\n') || 'no rule applies',
      });
      return false;
    };
    if (rule !== hostCall && !same.some((reduct) => reduct.rule === rule)) {
      const named = others.filter((reduct) => reduct.rule === rule);
      if (same[0] !== undefined)
        return found([rule, same[0].rule], `vdash cites ${rule} for a step of ${same[0].rule}`, same);
      if (named.length > 0) return found([rule], `${rule} gives another result than vdash does`, named);
      return found(
        [rule, ...others.map((reduct) => reduct.rule)],
        `vdash takes a step by ${rule}, which does not apply`,
        others,
      );
    }
    const isAllowed = (reduct: Reduct): boolean =>
      (contexts.length > 0 &&
        piecemeal.includes(reduct.rule) &&
        reduct.rule === rule &&
        !equal(reduct.instrs, reduct.redex.instrs)) ||
      choices.some((choice) => isOtherChoice(m, before, choice, reduct));
    const unforeseen = others.find((reduct) => !isAllowed(reduct));
    if (unforeseen !== undefined)
      return found(
        [unforeseen.rule, rule],
        `${unforeseen.rule} gives an outcome that vdash does not allow for`,
        [unforeseen],
      );
    const growth = choices.find((choice) => choice.kind === 'growth');
    if (growth !== undefined && reducts.every((reduct) => reduct.rule === rule)) {
      const missing = rule.replace(/-\w+$/, growth.granted ? '-fail' : '-succeed');
      return found(
        [missing, `$grow${growth.inst.kind}`],
        `vdash allows for ${missing}, which does not apply`,
        reducts,
      );
    }
    // An operator that is total has a rule to trap by all the same. That it does not apply is all there is to check.
    if (/op-val$/.test(rule)) this.#judge.tally.checked(rule.replace(/val$/, 'trap'));
    return true;
  }
}
