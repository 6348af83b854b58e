/** What the interpreter does where the text leaves a search open: tables, hints and fuel. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Undecided } from '../../src/tools/spectec/errors.js';
import { term } from '../../src/tools/spectec/terms.js';
import { check } from '../support/property.js';
import { load, sources } from './languages.js';

describe('paths in a graph', () => {
  const source = `
    syntax graph = (nat, nat)*
    var a : nat
    relation Path: graph |- nat -> nat
    rule Path/trans: graph |- a_1 -> a_2  -- Path: graph |- a_1 -> a  -- Path: graph |- a -> a_2
    rule Path/edge: graph |- a_1 -> a_2  -- if $linked(graph, a_1, a_2)
    def $linked(graph, nat, nat) : bool
    def $linked(graph, a_1, a_2) = (a_1, a_2) <- graph`;
  const nodes = [0, 1, 2, 3, 4];
  const pairs = nodes.flatMap((a) => nodes.map((b) => [a, b]));
  const graphs = fc.subarray(pairs, { maxLength: 7 });
  const inAnyOrder = fc.shuffledSubarray(pairs, { minLength: pairs.length });
  const asTerm = (edges) => edges.map((edge) => term('', ...edge));
  let proposed;
  const text = load(source, {
    hints: { tabled: ['Path'], candidates: ({ name }) => (name === 'a' ? () => proposed : undefined) },
  });

  function closure(edges) {
    const paths = new Set(edges.map(String));
    for (const k of nodes)
      for (const [a, b] of pairs)
        if (paths.has(`${a},${k}`) && paths.has(`${k},${b}`)) paths.add(`${a},${b}`);
    return paths;
  }

  function found(edges, questions, candidates) {
    proposed = candidates;
    text.forget();
    return new Set(questions.filter((pair) => text.holds('Path', [asTerm(edges), ...pair])).map(String));
  }

  test('a tabled relation is the transitive closure, in whatever order it is asked', () => {
    check(
      fc.property(
        graphs,
        inAnyOrder,
        (edges, questions) => void expect(found(edges, questions, nodes)).toEqual(closure(edges)),
      ),
    );
  });

  test('wrong candidates can lose a path but never make one', () => {
    check(
      fc.property(graphs, fc.array(fc.nat(7), { maxLength: 4 }), (edges, candidates) =>
        [...found(edges, pairs, candidates)].every((path) => closure(edges).has(path)),
      ),
      { numRuns: 50 },
    );
  });

  test('a tactic that derives another judgment is not believed', () => {
    const tactics = (self) => ({ Path: () => self.apply('Path/edge', [asTerm([[0, 1]]), 0, 1])[0] });
    const misled = load(source, { hints: (self) => ({ tactics: tactics(self) }) });
    expect(misled.holds('Path', [asTerm([[0, 1]]), 0, 1])).toBeDefined();
    expect(() => misled.holds('Path', [[], 0, 1])).toThrow(Undecided);
  });

  test('lemmas must be the premises that the rule has', () => {
    const graph = asTerm([
      [0, 1],
      [1, 2],
      [3, 2],
    ]);
    const edge = (a, b) => text.apply('Path/edge', [graph, a, b])[0];
    const from = (...lemmas) => text.apply('Path/trans', [graph, 0, 2], lemmas).length;
    expect([from(edge(0, 1), edge(1, 2)), from(edge(0, 1), edge(3, 2)), from(edge(0, 1))]).toEqual([1, 0, 0]);
  });
});

test('a rule that has to guess leaves the question undecided, unless another rule settles it', () => {
  const text = load('relation Square: |- nat\nrule Square: |- $(nat * nat)\nrule Square/one: |- 1');
  expect(text.holds('Square', [1]).rule.name).toBe('Square/one');
  expect(() => text.holds('Square', [4])).toThrow('Square has to guess nat, and no hint proposes one');
});

test('a wrong inverse does not solve an equation', () => {
  const wrongBuiltin = load(sources.constructs, { builtins: { $predecessor: (n) => n } });
  const hinted = (...proposals) =>
    load(sources.constructs, { hints: { inverses: { $successor: () => proposals } } });
  expect([wrongBuiltin, hinted(3, 5), hinted(3, 4)].map((text) => text.call('$before', [5]))).toEqual([
    undefined,
    undefined,
    4,
  ]);
});

test('a def with no clauses and no builtin is undecided', () => {
  expect(() => load(sources.constructs).call('$before', [5])).toThrow('$predecessor has no clauses');
});

describe('the answer is undecided, and the next question has its own fuel, after', () => {
  const source = `
    var n : nat
    def $one : nat
    def $one = 1
    def $same(nat) : nat
    def $same(n) = $same(n)
    def $up(nat) : nat
    def $up(n) = $(1 + $up($(n + 1)))
    def $fork(nat) : nat
    def $fork(0) = 0
    def $fork($(n + 1)) = $($fork(n) + $fork(n))
    def $square(nat) : nat
    def $square(n) = $square($(n * n))
    def $shrink(rat) : rat
    def $shrink(q) = $shrink($(q * q / 3))
    def $tower(nat) : nat
    def $tower(n) = $tower($(2 ^ n))
    def $twice(nat*) : nat
    def $twice(n*) = $twice(n* n*)
    def $join(nat*) : nat
    def $join(n*) = $join(n'*)  -- if n'* = n* ++ n*
    def $extend(nat**) : nat
    def $extend(n**) = $extend(n**[[0] =++ n**[0]])
    def $many(nat) : nat*
    def $many(n) = k^(k<2^n)
    relation Same: |- nat
    rule Same: |- n  -- Same: |- n
    relation Up: |- nat
    rule Up/left: |- n  -- Up: |- $(n + 1)
    rule Up/right: |- n  -- Up: |- $(n + 2)
    relation Tabled: |- nat
    rule Tabled: |- n  -- Tabled: |- $(n + 1)
    grammar Endless : nat = eps => 0 | n:Endless => $(n + 1)
    grammar Deeper(n : nat) : nat = Deeper($(n + 1))
    grammar Longer : nat = 0 Longer => 0 | 1 == 0 1 1
    grammar Nothing = (eps)^(2^40)`;
  const text = Object.assign(load(source, { hints: { tabled: ['Tabled'] } }), { fuel: 20_000 });

  test.each([
    ['a def that calls itself', () => text.call('$same', [0])],
    ['a def that counts up', () => text.call('$up', [0])],
    ['a def that takes exponential time', () => text.call('$fork', [60])],
    ['a number that is squared over and over', () => text.call('$square', [2])],
    ['a fraction that is squared over and over', () => text.call('$shrink', [1])],
    ['a tower of powers', () => text.call('$tower', [2])],
    ['a list that doubles', () => text.call('$twice', [[0]])],
    ['a list that doubles by ++', () => text.call('$join', [[0]])],
    ['a list that doubles by =++', () => text.call('$extend', [[[0]]])],
    ['an iteration of 2^40 elements', () => text.call('$many', [40])],
    ['a rule that is its own premise', () => text.holds('Same', [0])],
    ['rules that branch for ever', () => text.holds('Up', [0])],
    ['a tabled rule that never repeats', () => text.holds('Tabled', [0])],
    ['a grammar with endless attributes', () => text.parse('Endless', [])],
    ['a grammar with endless arguments', () => text.parse('Deeper', [], [0])],
    ['an abbreviation that grows for ever', () => text.parse('Longer', [1])],
    ['2^40 repetitions of nothing', () => text.parse('Nothing', [])],
  ])('%s', (_, ask) => {
    expect(ask).toThrow(Undecided);
    expect(text.call('$one', [])).toBe(1);
  });
});
