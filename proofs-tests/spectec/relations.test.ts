import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toArray } from '../../src/tools/spectec/lists.js';
import { Struct, showTerm, term } from '../../src/tools/spectec/terms.js';
import { check } from '../support/property.js';
import { load, sources } from './languages.js';

describe('a lambda calculus', () => {
  const text = load(sources.lambda);
  const [top, bot, num, even] = ['TOP', 'BOT', 'NUM', 'EVEN'].map((tag) => term(tag));
  const empty = new Struct({ VARS: [] });
  const few = (arbitrary) => fc.array(arbitrary, { maxLength: 2 });
  const tucked = (e) => term('PROJ', term('TUPLE', [e]), 0);
  const { type, tm } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(num, even, top, bot),
      fc.tuple(tie('type'), tie('type')).map((types) => term('FUN', ...types)),
      few(tie('type')).map((types) => term('PROD', types)),
    ),
    lambda: fc
      .tuple(fc.oneof(fc.constantFrom(num, top), tie('type')), tie('tm'))
      .map((args) => term('LAM', ...args)),
    tuple: few(tie('tm')).map((parts) => term('TUPLE', parts)),
    tm: fc.oneof(
      { maxDepth: 4, depthSize: 'small' },
      fc.nat(5).map((n) => (n === 0 ? term('VAR', 0) : term('LIT', n))),
      tie('lambda'),
      tie('tuple'),
      fc
        .tuple(fc.oneof(tie('lambda'), tie('tm'), tie('lambda').map(tucked)), tie('tm'))
        .map((args) => term('APP', ...args)),
      fc.tuple(tie('tm'), tie('tm')).map((args) => term('ADD', ...args)),
      fc.tuple(tie('tuple'), fc.nat(1)).map((args) => term('PROJ', ...args)),
    ),
  }));

  function isSubtype(a, b) {
    if (a.tag === 'BOT' || b.tag === 'TOP' || (a.tag === 'EVEN' && b.tag === 'NUM')) return true;
    if (a.tag !== b.tag) return false;
    if (a.tag === 'FUN') return isSubtype(b.args[0], a.args[0]) && isSubtype(a.args[1], b.args[1]);
    return a.tag !== 'PROD' || b.args[0].every((t, i) => i < a.args[0].length && isSubtype(a.args[0][i], t));
  }

  function typeOf({ tag, args: [a, b] }, vars = []) {
    if (tag === 'LIT') return a % 2 === 0 ? even : num;
    if (tag === 'VAR') return vars[a];
    if (tag === 'PROJ') return typeOf(a, vars)?.args[0][b];
    const parts =
      tag === 'LAM' ? [typeOf(b, [a, ...vars])] : (tag === 'TUPLE' ? a : [a, b]).map((e) => typeOf(e, vars));
    if (parts.includes(undefined)) return undefined;
    if (tag === 'LAM') return term('FUN', a, parts[0]);
    if (tag === 'TUPLE') return term('PROD', parts);
    if (tag === 'ADD') return parts.every((t) => isSubtype(t, num)) ? num : undefined;
    return parts[0].tag === 'FUN' && isSubtype(parts[1], parts[0].args[0]) ? parts[0].args[1] : undefined;
  }

  const typesOf = (e) => text.solve('Type', [empty, e, undefined]).map(({ args }) => args[2]);

  test('subtyping holds where a model says that it does', () => {
    check(
      fc.property(type, type, (a, b) => (text.holds('Sub', [a, b]) !== undefined) === isSubtype(a, b)),
      { numRuns: 500 },
    );
  });

  test('a term has the type that a model gives it, and no other', () => {
    check(
      fc.property(tm, (e) => void expect(typesOf(e)).toEqual([typeOf(e)].filter(Boolean))),
      { numRuns: 300 },
    );
  });

  test('a typed term takes one step at a time to a value, and keeps its type', () => {
    const typed = tm.filter((e) => e.tag !== 'LIT' && typeOf(e) !== undefined);
    check(
      fc.property(typed, (first) => {
        for (let e = first; !['LIT', 'LAM', 'PACK'].includes(e.tag);) {
          const steps = text.solve('Step', [e, undefined]);
          expect(steps).toHaveLength(1);
          e = steps[0].args[1];
          expect(typesOf(e).map((t) => isSubtype(t, typeOf(first)))).toEqual([true]);
        }
      }),
      { numRuns: 300 },
    );
    const steps = text.spec.relations.get('Step').rules.map(({ name }) => name);
    expect(steps.filter((name) => !text.exercised.has(name))).toEqual([]);
  });

  const identity = term('LAM', num, term('VAR', 0));

  test('a derivation has the rules of its premises', () => {
    const names = ({ rule, premises }) => [rule.name, ...premises.flatMap(names)];
    const derivation = text.holds('Type', [empty, term('APP', identity, term('LIT', 2)), num]);
    expect(names(derivation).sort()).toEqual(['Sub/even', 'Type/app', 'Type/even', 'Type/lam', 'Type/var']);
  });

  test('one rule can be applied alone, or left out', () => {
    expect(['Sub/top', 'Sub/even'].map((rule) => text.apply(rule, [even, top]).length)).toEqual([1, 0]);
    expect(text.solve('Sub', [even, top], { without: ['Sub/top'] })).toEqual([]);
  });

  test('a listener hears at which premise a rule failed', () => {
    const heard = [];
    text.watch({ failed: ({ name }, premise) => heard.push(`${name} ${premise.text}`) }, () =>
      typesOf(term('APP', identity, identity)),
    );
    expect(heard).toEqual(['Type/app Sub: t_2 <: t_1']);
  });
});

describe('a stack machine', () => {
  const text = load(sources.machine);
  const push = (b) => term('PUSH', b);
  const config = (CELLS, LOG, code) => term(';', new Struct({ CELLS, LOG }), code);
  const halt = term('HALT');
  const arity = { POP: 1, PEEK: 1, SUM: 2, QUOT: 2, POKE: 2, WIPE: 2, EITHER: 2, TIMES: 0 };

  /** Every configuration that one step leads to. */
  function model(cells, log, code) {
    const at = code.findIndex(({ tag }) => tag !== 'PUSH');
    const from = at - arity[code[at]?.tag];
    if (!(from >= 0)) return [];
    const [a, b] = code.slice(from, at).map(({ args }) => args[0]);
    const to = (ops, newCells = cells, newLog = log) =>
      config(newCells, newLog, code.toSpliced(from, at + 1 - from, ...ops));
    const [n, body] = code[at].args;
    return {
      POP: () => [to([], cells, [...log, a])],
      PEEK: () => [to([a < cells.length ? push(cells[a]) : halt])],
      SUM: () => [to([push((a + b) % 256)])],
      QUOT: () => [to([b === 0 ? halt : push(Math.floor(a / b))])],
      POKE: () => [a < cells.length ? to([], cells.with(a, b)) : to([halt])],
      WIPE: () => [a + b <= cells.length ? to([], [...cells].fill(0, a, a + b)) : to([halt])],
      EITHER: () => [to([push(a)]), to([push(b)])],
      TIMES: () => [to(n === 0 ? [] : [...body, term('TIMES', n - 1, body)])],
    }[code[at].tag]();
  }

  const pushes = fc.array(fc.constantFrom(0, 1, 2, 3, 4, 200, 255).map(push), { minLength: 1, maxLength: 3 });
  const plain = fc.constantFrom(...Object.keys(arity).slice(0, -1)).map((tag) => term(tag));
  const phrase = fc.tuple(pushes, plain).map((parts) => parts.flat());
  const loop = fc.tuple(fc.nat(2), phrase).map((args) => [term('TIMES', ...args)]);
  const program = fc.array(fc.oneof(phrase, phrase, loop), { maxLength: 4 }).map((parts) => parts.flat());

  test("each configuration has all of a model's next ones, and no other", () => {
    const shown = (configs) => [...new Set(configs.map((each) => showTerm(each, 2000)))].sort();
    check(
      fc.property(program, (code) => {
        for (let now = config([9, 8, 7, 6], [], code); now !== undefined;) {
          const { CELLS, LOG } = now.args[0].fields;
          const next = model(CELLS, LOG, toArray(now.args[1]));
          expect(shown(text.solve('Step', [now, undefined]).map(({ args }) => args[1]))).toEqual(shown(next));
          now = next.at(-1);
        }
      }),
    );
  });

  test('`otherwise` does not hold where an earlier rule applies with another result', () => {
    const [before, wrong] = [[push(0), term('PEEK')], [halt]].map((code) => config([7], [], code));
    expect(text.holds('Do', [before, wrong])).toBeUndefined();
    expect(text.apply('Do/peek-out', [before, undefined])).toEqual([]);
  });
});
