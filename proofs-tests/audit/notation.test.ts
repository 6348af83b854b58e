/** The check of the doc comments' notation, on a small language in which one side at a time is broken. */
import { describe, expect, test } from 'vitest';
import { readDocComment } from '../../.build/source/doc-tags.js';
import { textOf } from './findings.js';
import { notationFindings } from './slips.js';

const source = `
syntax sort = COIN | NOTE | PURSE sort
syntax wallet = {SORTS sort*, LIMITS nat*}
syntax state = wallet
syntax order = PAY nat | CASH sort nat | STOP
syntax config = state; order*
var W : wallet
var z : state
var s : sort
var n : nat
var m : nat
def $limit(state, nat) : nat
def $limit(z, n) = z.LIMITS[n]

relation Sort_sub: wallet |- sort <: sort
rule Sort_sub/purse: W |- PURSE s_1 <: PURSE s_2 -- Sort_sub: W |- s_1 <: s_2
relation Order_ok: wallet |- order : sort* -> sort*
rule Order_ok/pay: W |- PAY n : s_1 COIN -> NOTE
  -- if W.SORTS[n] = s_2
  -- Sort_sub: W |- s_1 <: s_2
  -- if n < 8
rule Order_ok/cash: W |- CASH s n : s^n -> eps -- (Sort_sub: W |- s' <: s)* -- if s'* = W.SORTS
relation Step: config ~> config
rule Step/over: z; (CASH s n) (PAY m) ~> z; STOP -- if $((n + 1) * 2) > $limit(z, m)
rule Step/under: z; (CASH s n) (PAY m) ~> z; eps -- otherwise
`;

const comment = `/**
 * @rule Sort_sub/purse \`W ⊢ purse s <: purse s'\` if \`Sort_sub\`. A purse is as good as its contents.
 * @rule Order_ok/pay \`W ⊢ pay n : s coin → note\` if \`n < 8\`, \`s' = W.sorts[n]\` and \`W ⊢ s <: s'\`. It pays.
 * @absorbs Order_ok/cash \`W ⊢ cash s n : s^n → ε\` if \`W.sorts = s1*\` and \`(W ⊢ s1 <: s)*\`. It cashes.
 * @rule Step/over \`(cash s n) (pay m) ~> stop\` if (n+1)·2 > limit(m). It is too much.
 * @vacuous Step/under \`(cash s n) (pay m) ~> ε\` otherwise. It is paid.
 */`;

function replaced(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, () => to);
}

const findings = (text, doc) => notationFindings(textOf(text), readDocComment(doc).tags);
const named = (text, doc) => findings(text, doc).map(({ names }) => names[0]);

test('a notation agrees whatever the order of its premises, the sides of its equations and its variables', () =>
  expect(findings(source, comment)).toEqual([]));

describe.each([
  ['a premise dropped', 'Order_ok/pay', ['`n < 8`, ', ''], ['-- if n < 8', '']],
  [
    'a premise added',
    'Step/under',
    ['otherwise', 'otherwise, if `n = 0`'],
    ['otherwise', 'otherwise -- if n = 0'],
  ],
  ['otherwise dropped', 'Step/under', [' otherwise', ''], ['-- otherwise', '']],
  ['another comparison', 'Order_ok/pay', ['n < 8', 'n ≤ 8'], ['n < 8', 'n <= 8']],
  ['another constant', 'Order_ok/pay', ['n < 8', 'n < 9'], ['n < 8', 'n < 9']],
  [
    'the sides of <: swapped',
    'Order_ok/pay',
    ["W ⊢ s <: s'", "W ⊢ s' <: s"],
    ['  -- Sort_sub: W |- s_1 <: s_2\n  --', '-- Sort_sub: W |- s_2 <: s_1 --'],
  ],
  [
    'a judgment that is not handed on as it is',
    'Sort_sub/purse',
    ['`Sort_sub`', '`Order_ok`'],
    ['W |- s_1 <: s_2', 'W |- s_2 <: s_1'],
  ],
  ['another result type', 'Order_ok/pay', ['→ note', '→ coin'], ['-> NOTE', '-> COIN']],
  ['operands swapped', 'Order_ok/pay', ['s coin', 'coin s'], ['s_1 COIN', 'COIN s_1']],
  ['another field', 'Order_ok/cash', ['W.sorts =', 'W.limits ='], ["s'* = W.SORTS", "s'* = W.SORTS[0 : n]"]],
  ['another iteration', 'Order_ok/cash', ['s^n', 's*'], ['s^n', 's']],
  ['another grouping', 'Step/over', ['(n+1)·2', 'n+1·2'], ['(n + 1) * 2', 'n + 1 * 2']],
  ['another variable', 'Step/over', ['limit(m)', 'limit(n)'], ['$limit(z, m)', '$limit(z, n)']],
])('%s', (_, name, inComment, inText) => {
  test('is found in the comment', () =>
    expect(named(source, replaced(comment, ...inComment))).toEqual([name]));
  test('is found in the text', () => expect(named(replaced(source, ...inText), comment)).toEqual([name]));
});

test.each([
  ['a premise in words', '`n < 8`', 'n is small', 'Order_ok/pay'],
  ['a variable of another type', 'cash s n) (pay m) ~> ε', 'cash W n) (pay m) ~> ε', 'Step/under'],
  ['no notation', '`(cash s n) (pay m) ~> ε` otherwise.', '', 'Step/under'],
  ['a rule that the text has not', 'Step/under', 'Step/beneath', 'Step/beneath'],
])('a comment with %s is found', (_, from, to, name) =>
  expect(named(source, replaced(comment, from, to))).toEqual([name]),
);

test("a finding says which premise is missing, and shows the text's rule in vdash's notation", () =>
  expect(findings(source, replaced(comment, '`n < 8`, ', ''))).toMatchObject([
    {
      summary: 'the text has a premise that the doc comment has not: n < 8',
      witness: { text: 'W ⊢ pay n : s1 coin → note if W.sorts[n] = s2 and W ⊢ s1 <: s2 and n < 8' },
    },
  ]));
