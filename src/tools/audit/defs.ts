/**
 * The check of the defs: on the same arguments, a def of the text and its counterpart in vdash give the same
 * result, or both have none. A def without a counterpart is checked when a compared result goes through it.
 *
 * @module
 */
import { makeBuiltins } from '../bridge/builtins.js';
import { interpreterOf } from '../bridge/standard.js';
import type { Term } from '../spectec/terms.js';
import type { Check, Sides, Tally } from './check.js';
import { drawn, nearThresholds } from './defs/cases.js';
import type { Counterpart, Counterparts } from './defs/counterpart.js';
import { freeCounterparts } from './defs/free.js';
import { growthCounterparts } from './defs/growth.js';
import {
  allowing,
  choiceCounterparts,
  instructionBatches,
  numericCounterparts,
  operatorBatches,
  relaxedBatches,
  relaxedSettings,
} from './defs/numerics.js';
import { compareInstructions, compareRanges } from './defs/syntax.js';
import { typeCounterparts } from './defs/types.js';
import { valueCounterparts } from './defs/values.js';
import { differ, explain, fit } from './defs/witness.js';
import type { DefSides } from './defs/witness.js';
import { compareEach } from './hearing.js';
import { formsOf } from './proposals/proposal.js';

/** By name, for the defs that the text gives clauses. */
function byName({ text }: Sides, counterparts: Counterparts): Map<string, Counterpart> {
  const all = counterparts.flatMap(([names, counterpart]) =>
    names.split(' ').map((name) => [name, counterpart] as const),
  );
  return new Map(all.filter(([name]) => (text.spec.defs.get(name)?.clauses.length ?? 0) > 0));
}

type Cases = () => Iterable<readonly Term[]>;

/** Thresholds depend on the static arguments, so they are sought only where those change. */
function compare(sides: DefSides, tally: Tally, name: string, cases: Cases): void {
  const { text, counterparts } = sides;
  const def = text.spec.defs.get(name);
  if (def === undefined || !counterparts.has(name)) return;
  function* all(): Generator<readonly Term[]> {
    let head: Term | undefined;
    for (const [i, args] of [...cases()].entries()) {
      yield args;
      if (i < 4 || (typeof args[0] === 'number' && args.length > 1 && args[0] !== head))
        yield* nearThresholds(text, def!, args).filter((each) => fit(sides, name, each));
      head = args[0];
    }
  }
  compareEach(
    tally,
    all(),
    (args) => differ(sides, name, args),
    (args) => explain(sides, name, args),
  );
}

function* casesOfEach(sides: DefSides, tally: Tally): Generator<() => void> {
  for (const [name, { cases, written = false }] of sides.counterparts)
    yield () =>
      compare(
        sides,
        tally,
        name,
        cases ?? (() => drawn(sides.text, sides.text.spec.defs.get(name)!, written)),
      );
}

/** The relaxed operators once more, with `$ND` and the same parameters on both sides. */
function* outsideTheProfile({ rules: book, text: { spec } }: Sides, tally: Tally): Generator<() => void> {
  for (const parameters of relaxedSettings) {
    const open = { rules: { ...book, ...parameters }, text: interpreterOf(spec, makeBuiltins(parameters)) };
    const settings = Object.entries(parameters).map(([name, R]) => `${name} = ${R(book)}`);
    const counterparts = byName(open, [...numericCounterparts(open.rules), ...choiceCounterparts(true)]);
    const sides = {
      rules: book,
      text: open.text,
      counterparts,
      proviso: ` where $ND, ${settings.join(', ')}`,
    };
    for (const [name, { cases }] of byName(open, choiceCounterparts(true)))
      yield () => compare(sides, tally, name, cases!);
    for (const { name, cases, fixed } of relaxedBatches()) {
      const allowed = allowing(counterparts, name, fixed);
      yield () => compare({ ...sides, counterparts: allowed }, tally, name, cases);
    }
  }
}

export const checkDefs: Check = ({ rules, text, proposals = [] }, tally) => ({
  *proposed() {
    const tables = proposals.flatMap(({ counterparts }) => counterparts?.(rules) ?? []);
    yield* casesOfEach({ rules, text, counterparts: byName({ rules, text }, tables) }, tally);
    const forms = formsOf(proposals);
    if (forms.length > 0) yield () => compareInstructions(text, tally, rules);
  },
  *fixed() {
    const tables = [
      ...valueCounterparts(rules),
      ...growthCounterparts(rules),
      ...typeCounterparts,
      ...freeCounterparts(rules),
      ...numericCounterparts(rules),
      ...choiceCounterparts(false),
    ];
    const sides = { rules, text, counterparts: byName({ rules, text }, tables) };
    yield () => compareRanges(text, tally);
    yield () => compareInstructions(text, tally);
    yield* casesOfEach(sides, tally);
    for (const { name, cases } of [...operatorBatches(), ...instructionBatches()])
      yield () => compare(sides, tally, name, cases);
    yield* outsideTheProfile(sides, tally);
  },
});
