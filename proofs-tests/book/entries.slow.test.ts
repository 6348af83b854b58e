/**
 * The ledger says which rules and defs of the standard use each entry of the book. For each such pair, the entry is
 * replaced by one that answers wrongly within that rule alone, and some scenario must then end otherwise.
 */
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { lacks, standardRules } from 'vdash/rules';
import { emptyContext } from '../../src/validation/book.js';
import { Context } from '../../src/validation/context.js';
import { reductions, scenarios } from './scenarios.js';

// A replacement that answers one rule differently is no function of its arguments, so for it the caches are off.
const caches = { on: false };

const { items } = JSON.parse(readFileSync(new URL('../../spec/ledger.json', import.meta.url), 'utf8'));
const entries = Object.keys(standardRules);
const isEntry = (name) => Object.hasOwn(standardRules, name);
const defs = new Map(items.filter(({ kind }) => kind === 'def').map((def) => [def.name, def]));

/** The entries that an item uses, itself or through defs that are no entries. */
function entriesUsedBy(item) {
  const used = new Set(item.uses);
  for (const name of used) if (!isEntry(name)) defs.get(name)?.uses?.forEach((inner) => used.add(inner));
  return [...used].filter(isEntry);
}

const pairs = items
  .filter(({ kind, name }) => kind === 'rule' || (kind === 'def' && isEntry(name)))
  .flatMap((item) => entriesUsedBy(item).map((entry) => [entry, item.name]));

/** Uses that no replacement can change, as docs/review.md says: an entry is not asked again about a part of its own subject. */
const absorbed =
  /^(Types_ok Types_ok|Globals_ok Globals_ok|(Rectype_ok2?) \2)\/cons$|^Step Step\/ctxt-|^(\w+) \3\/sub$/;
/** They apply only under an amendment, and have a test of their own below. */
const vacuous = /^Step_pure\/(unop|vunop|vbinop|vternop)-trap$/;

/** Where vdash checks a premise under another rule than its own. The empty name is the embedding. */
const checkedUnder = [
  [/^Instrs_ok\/(sub|frame)$/, 'Expr_ok'],
  [/^Instrs_ok2\/(sub|frame)$/, 'Expr_ok2'],
  [/^(Local|Ref|Val|Fieldval|Externaddr)_ok\/.*/, '$1_ok'],
  [/^Localval_ok\/set$/, 'Frame_ok'],
  [/^ImmutReachable\/.*/, 'Store_ok'],
  [/^Steps\/trans$/, 'Step_pure/drop'],
];
const movedPremises = {
  '$allocglobal $allocmodule': '$instantiate',
  '$allocfunc $allocmodule': '$instantiate',
  'Module_ok $instantiate': '',
  'Val_ok $invoke': '',
};
const namesOf = (entry, user) => [
  movedPremises[`${entry} ${user}`] ?? user,
  ...checkedUnder.filter(([rules]) => rules.test(user)).map(([rules, name]) => user.replace(rules, name)),
];

/** The rules and entries at work, the innermost last, and the store that was opened last. */
const atWork = [];
let store;

function within(name, work) {
  atWork.push(name);
  try {
    return work();
  } finally {
    atWork.pop();
  }
}

const { applying, by } = Context.prototype;
Context.prototype.applying = function (rule) {
  atWork[atWork.length - 1] = rule;
  applying.call(this, rule);
};
Context.prototype.by = function (rule, premises) {
  return within(rule, () => by.call(this, rule, premises));
};
afterAll(() => void Object.assign(Context.prototype, { applying, by }));

/** Who is asking `entry`: a rule, an entry, or a step of the call by its number. A replaced judgment is `by` itself. */
function asker(entry) {
  const name = atWork.at(
    atWork.at(-1) === entry && !/^(\$|(Ref|Val|Fieldval|Externaddr)_ok)/.test(entry) ? -2 : -1,
  );
  return name ?? (store?.running?.purpose === 'invocation' ? store.running.steps : '');
}

/** The standard's entry, which shows that it is at work. */
const showing =
  (entry) =>
  (...args) => {
    const answer = within(entry, () => standardRules[entry](...args));
    if (typeof answer?.next !== 'function') return answer;
    const next = answer.next.bind(answer);
    return Object.assign(answer, { next: (value) => within(entry, () => next(value)) });
  };

function outcomeOf(scenario, replaced, observer?) {
  const rules = { ...standardRules, ...replaced };
  const { book } = emptyContext(rules);
  if (!caches.on) Object.assign(book.quiet, book.heard);
  try {
    return scenario((own) => (store = v.storeInit({ rules, observer: own ?? observer })));
  } catch (thrown) {
    if (thrown instanceof Error && !(thrown instanceof v.VdashError)) throw thrown;
    return thrown.message ?? thrown.wanted;
  }
}

/** For each entry, the runs that ask it: the scenario, its outcome, who asks, and the name that this stands for. */
const askings = new Map(entries.map((entry) => [entry, []]));
let asked = new Map();
const note = (entry) => asked.set(`${entry} ${asker(entry)}`, [entry, asker(entry)]);
const listening = Object.fromEntries(
  entries.map((entry) => {
    const answer = showing(entry);
    const reducer = (...args) => {
      const reduction = standardRules[entry](...args);
      return (m) => (note(entry), reduction(m));
    };
    return [entry, entry.startsWith('Step') ? reducer : (...args) => (note(entry), answer(...args))];
  }),
);
for (const scenario of scenarios) {
  const steps = [];
  asked = new Map();
  const outcome = outcomeOf(scenario, listening, {
    step: (rule, m) => m.purpose === 'invocation' && steps.push(rule),
  });
  for (const [entry, who] of asked.values())
    askings.get(entry).push({ scenario, outcome, who, name: steps[who] ?? who });
}

/** Another number or vector, an operator that gives one, or else a refusal. */
function wrong(answer, [C]) {
  if (typeof answer === 'function') return (...args) => wrong(answer(...args), []);
  if (typeof answer === 'boolean') return false;
  if (typeof answer === 'number') return answer === 0 ? 1 : Number.isInteger(answer) ? answer ^ 1 : 0;
  if (typeof answer === 'bigint') return answer ^ 1n;
  if (C instanceof Context) return C.fail('refused');
  return C === undefined && Array.isArray(answer)
    ? answer.map((lane) => wrong(lane, []))
    : lacks('an answer');
}

/** Whether a scenario ends otherwise when `entry` answers `who`, or else everyone, wrongly. It runs unobserved, so shortcuts are taken. */
function changes(entry, { scenario, outcome, who }) {
  const asks = () => who === undefined || asker(entry) === who;
  const replacement = entry.startsWith('Step')
    ? (...args) => {
        const reduction = standardRules[entry](...args);
        return (m) => (asks() ? lacks('a rule') : reduction(m));
      }
    : (...args) => (asks() ? wrong(showing(entry)(...args), args) : showing(entry)(...args));
  const user =
    isEntry(who) && /^(\$|(Ref|Val|Fieldval|Externaddr|Local)_ok|(Nond|D)efaultable)/.test(who)
      ? { [who]: showing(who) }
      : {};
  return outcomeOf(scenario, { ...user, [entry]: replacement }) !== outcome;
}

test('a book that only listens, or replaces nothing, changes no scenario', () => {
  for (const { scenario, outcome } of askings.get('Module_ok')) {
    expect(outcomeOf(scenario, {})).toBe(outcome);
  }
});

test('replacing any entry of the book changes some scenario, with the caches on', () => {
  caches.on = true;
  const idle = entries.filter(
    (entry) => !askings.get(entry).some((asking) => changes(entry, { ...asking, who: undefined })),
  );
  caches.on = false;
  expect(idle).toEqual([]);
});

test('replacing an entry changes each rule and def of the standard that uses it', () => {
  const due = pairs.filter(([entry, user]) => !absorbed.test(`${entry} ${user}`) && !vacuous.test(user));
  const passedOver = due.filter(([entry, user]) => {
    const names = namesOf(entry, user);
    return !askings.get(entry).some((asking) => names.includes(asking.name) && changes(entry, asking));
  });
  expect(passedOver.map(([entry, user]) => `${entry} in ${user}`)).toEqual([]);
  expect(due.length).toBeGreaterThan(450);
});

test('no shortcut passes over a replaced reduction', () => {
  const bulk = entries.filter((entry) => /^Step.*\/(br-|load|store|table|array)/.test(entry));
  const passedOver = bulk.filter((entry) =>
    askings
      .get(entry)
      .some((asking) => reductions.includes(asking.scenario) && asking.who !== '' && !changes(entry, asking)),
  );
  expect(passedOver).toEqual([]);
});

describe('an operator that is replaced by one without a result', () => {
  test.each([
    ['unop', 'i32.const 1 i32.clz'],
    ['vunop', 'v128.const i64x2 0 0 i8x16.neg'],
    ['vbinop', 'v128.const i64x2 0 0 v128.const i64x2 0 0 i8x16.add'],
    ['vternop', `${'v128.const i64x2 0 0 '.repeat(3)} f32x4.relaxed_madd`],
  ])('makes %s trap', (op, body) => {
    const store = v.storeInit({ rules: { ...standardRules, [`$${op}_`]: () => () => undefined } });
    const module = v.moduleParse(`(func ${body} drop) (start 0)`);
    expect(v.moduleInstantiate(store, module, []).rule).toBe(`Step_pure/${op}-trap`);
  });
});
