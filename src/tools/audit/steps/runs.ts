/**
 * Holds a whole run to `Steps` and `Eval_expr`: the text reaches the configurations that vdash goes through and no others,
 * and it comes to values exactly if vdash does.
 *
 * @module
 */
import type { Machine } from '../../../execution/machine/machine.js';
import type { Observer, RuleName, StoreChange } from '../../../execution/observer.js';
import type { Outcome } from '../../../execution/outcomes.js';
import { config, instrsTerm, state } from '../../bridge/execution/configurations.js';
import { reductOf } from '../../bridge/execution/redexes.js';
import type { Reduct } from '../../bridge/execution/redexes.js';
import { frameTerm, storeTerm } from '../../bridge/execution/store.js';
import { equal } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { Before, sameResult, showInstrs, showReduct, showStep } from './comparison.js';
import type { Judge } from './judge.js';

const sequences = ['Steps/trans', 'Steps/refl'];

/** For one machine, whose run has one step to take at each point. */
export class RunWatch implements Observer {
  readonly #judge: Judge;
  readonly #trace: (readonly Term[])[] = [];
  #text: { before: Before; reached: Reduct[]; values: Reduct[] } | undefined;

  constructor(judge: Judge) {
    this.#judge = judge;
  }

  started(m: Machine): void {
    const { text } = this.#judge;
    const redex = { control: m.control, from: 0, until: undefined, instrs: instrsTerm(m) };
    const [s, f] = [storeTerm(m.store), frameTerm(m.frame)];
    this.#trace.push(redex.instrs);
    this.#judge.attempt(
      () => sequences,
      () => {
        const reached = text.solve('Steps', [config(state(s, f), redex.instrs), undefined]);
        const values = text.solve('Eval_expr', [state(s, f), redex.instrs, undefined, undefined]);
        this.#text = {
          before: new Before(m),
          reached: reached.map(({ rule, args }) => reductOf(rule.name, redex, s, f, args[1]!)),
          values: values.map(({ rule, args }) =>
            reductOf(rule.name, redex, s, f, config(args[2]!, args[3]!)),
          ),
        };
      },
    );
  }

  changed(change: StoreChange): void {
    this.#text?.before.changes.push(change);
  }

  step(_: RuleName, m: Machine): void {
    this.#trace.push(instrsTerm(m));
  }

  stopped(m: Machine, outcome: Outcome): void {
    if (this.#text === undefined) return;
    const [{ before, reached, values }, trace] = [this.#text, this.#trace];
    const found = (names: string[], summary: string, vdash: string, text: readonly Reduct[]): void =>
      this.#judge.found(names, summary, {
        input: '',
        vdash,
        text: text.map(showReduct).join('\n') || 'no derivation',
      });
    const missed = trace.find((instrs) => !reached.some((reduct) => equal(reduct.instrs, instrs)));
    const extra = reached.filter((reduct) => !trace.some((instrs) => equal(reduct.instrs, instrs)));
    const end = showStep(outcome.kind, instrsTerm(m), before);
    if (missed !== undefined)
      return found(sequences, 'Steps does not reach a configuration of the run', showInstrs(missed), []);
    if (extra.length > 0)
      return found(sequences, 'Steps reaches a configuration that the run does not', end, extra);
    if (!reached.some((reduct) => sameResult(m, before, reduct)))
      return found(sequences, 'Steps does not end in the state that the run ends in', end, reached.slice(-1));
    if (
      values.length !== Number(outcome.kind === 'returned') ||
      !values.every((reduct) => sameResult(m, before, reduct))
    )
      found(['Eval_expr'], 'Eval_expr has another result than the run', end, values);
  }
}
