/**
 * How the tables of this folder say what a rule allows. A table gives each rule one or more cases. A case is a subject
 * that the rule derives, with the near misses that it does not: in `(memory 1 {1|0})` the first alternative holds, and
 * each other one, taken alone, fails. Cases that are functions write the same as `or(1, 0)`.
 */
import { expect } from 'vitest';
import { InvalidError, moduleParse, moduleValidate, ref, refNull } from 'vdash';
import { amend, standardRules } from 'vdash/rules';
import { context, fixtures, labels, near, typeText } from './fixtures.js';

/** What `make` gives for the first alternatives, and then for each other alternative in turn. */
function variants(make) {
  const misses = [];
  let position = 0;
  const first = make((holds, ...others) => {
    const at = position++;
    misses.push(...others.map((other) => [at, other]));
    return holds;
  });
  const withMiss = ([at, other]) => {
    position = 0;
    return make((holds) => (position++ === at ? other : holds));
  };
  return [first, ...misses.map(withMiss)];
}

const chosen = (text, or) => text.replace(/\{(.*?)\}/g, (_, list) => or(...list.split('|')));

export const judgmentOf = (rule) => rule.split('/')[0];

/** Validates, and answers with the error and the goals that held and failed. Being observed must change nothing. */
function judge(module, rules) {
  const goals = { held: [], failed: [] };
  const leave = (goal, holds) => goals[holds ? 'held' : 'failed'].push(goal);
  const [quiet, observed] = [undefined, { leave }].map((observer) => {
    try {
      return void moduleValidate(module, { rules, observer });
    } catch (error) {
      if (error instanceof InvalidError) return error;
      throw error;
    }
  });
  expect(observed?.message).toBe(quiet?.message);
  return { error: quiet, ...goals };
}

/** The algorithm absorbs the rules of `Instrs_ok`, so only their judgment is heard of. */
const namesOf = (goals) =>
  goals.map(({ rule, judgment }) => (judgment === 'Instrs_ok' ? judgment : (rule ?? judgment)));
const nameOf = (rule) => (judgmentOf(rule) === 'Instrs_ok' ? 'Instrs_ok' : rule);

function checkModule(rule, { fields, blamed = true }, holds, rules) {
  const text = `(module ${fields})`;
  const { error, held, failed } = judge(moduleParse(text), rules);
  expect(error?.message, text)[holds ? 'toBeUndefined' : 'toBeDefined']();
  if (holds) expect(namesOf(held), text).toContain(nameOf(rule));
  else if (blamed) {
    const names = [error.rule, ...namesOf(failed)];
    if (!names.includes(judgmentOf(rule))) expect(names, text).toContain(nameOf(rule));
  }
}

/** A table whose cases are the fields of a module. */
export const modules = (table) =>
  tableOf(table, (text) => variants((or) => ({ fields: chosen(text, or) })), checkModule);

/**
 * A table whose cases are `instructions : operands -> results`, under the fixtures that they name. `any` is `(ref any)`
 * and `any?` is `(ref null any)`. A type without alternatives gets near misses of its own: each operand must not be
 * wider, and no result narrower. The result `*` says that the stack is polymorphic.
 */
export const instructions = (table) => tableOf(table, typings, checkModule);

function typings(text) {
  const [, code, operands, results] = /^(.*?) ?:(.*)->(.*)$/s.exec(text);
  return variants((or) => {
    const types = (list, side) =>
      (list.match(/\{.*?\}|\S+/g) ?? [])
        .map((t) => (t.startsWith('{') ? chosen(t, or) : or(t, ...near(t, side))))
        .filter((t) => t !== '');
    const [body, ts1] = [chosen(code, or), types(operands, 'operand')];
    const polymorphic = results.trim() === '*';
    const ts2 = polymorphic ? ['f64', 'v128'] : types(results, 'result');
    const gets = ts1.map((_, x) => `local.get ${x}`).join(' ');
    const block = `(block (result ${ts2.map(typeText).join(' ')}) ${polymorphic ? 'f32.const 0' : ''} ${gets} ${body})`;
    const func = `(func (param ${ts1.map(typeText).join(' ')}) (result anyref) ${labels(block)})`;
    return { fields: `${fixtures(func)} ${func}`, results: ts2.join() };
    // A wrong result is found by whatever takes it, and not by the instruction's own rule.
  }).map((variant, _, [first]) => ({ ...variant, blamed: variant.results === first.results }));
}

/**
 * A table whose cases give a judgment's arguments, for what no module can spell or reach. They get `or`, and `t`, which
 * reads a value type as above, and has the defined types of the context as members. A case may end in `within(…)`.
 */
export const judgments = (table) =>
  tableOf(
    table,
    (make) => variants((or) => make(or, terms)),
    (rule, args, holds, rules) => {
      const components = args.at(-1).within;
      const subject = components === undefined ? args : args.slice(0, -1);
      const answers = [];
      const ask = (C) => {
        const inner = C.with(components ?? {});
        answers.push(inner.rules[judgmentOf(rule)](inner, ...subject));
      };
      const { error, held } = judge(contextModule, asking(ask, rules));
      const shown = JSON.stringify(subject, (_, part) =>
        part?.kind === 'def' ? `def ${part.typeIdx}` : typeof part === 'bigint' ? `${part}` : part,
      );
      expect(error === undefined && !answers.includes(false), shown).toBe(holds);
      if (answers.length === 2) expect(answers[0] === false, shown).toBe(answers[1] === false);
      if (holds) expect(namesOf(held), shown).toContain(rule);
    },
  );

/** Replaces components of the context. */
export const within = (components) => ({ within: components });

/** A book that takes any types, and asks its question in place of checking the one function of `contextModule`. */
const asking = (ask, rules = standardRules) =>
  amend(() => ({ ...rules, Rectype_ok: () => {}, Func_ok: (C) => (ask(C), C.type(0)) }));

const contextModule = moduleParse(`(module ${context} (func (type $f)))`);

function terms(word) {
  if (/^(i32|i64|f32|f64|v128|bot)$/.test(word)) return word;
  const [, name, nullable] = /^(.*?)(\??)$/.exec(word);
  return (nullable ? refNull : ref)(terms[name] ?? name);
}
moduleValidate(contextModule, {
  rules: asking((C) =>
    [...context.matchAll(/\(type (\$\w+)/g)].forEach(([, name], x) => (terms[name] = C.type(x))),
  ),
});

/** Each rule with its cases. `check` runs one, by the standard book or another, and `misses` counts its near misses. */
function tableOf(table, expand, check) {
  return Object.entries(table).flatMap(([rule, cases]) =>
    [cases].flat().map((source) => {
      const subjects = expand(source);
      const run = (rules?) => subjects.forEach((subject, k) => check(rule, subject, k === 0, rules));
      return { rule, misses: subjects.length - 1, check: run };
    }),
  );
}
