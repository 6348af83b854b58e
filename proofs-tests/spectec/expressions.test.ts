import { describe, expect, test } from 'vitest';
import { showTerm, term } from '../../src/tools/spectec/terms.js';
import { load, sources } from './languages.js';

const builtins = { $predecessor: (n) => n - 1 };

/** Each row is a type, an expression of that type, and its value. All are read as one specification. */
function values(claim, rows) {
  const defs = rows.map(([type, exp], i) => `def $row${i} : ${type}\ndef $row${i} = ${exp}`);
  let text;
  describe(claim, () =>
    rows.forEach(([, exp, value], i) =>
      test(`${exp} is ${value}`, () => {
        text ??= load([sources.constructs, ...defs].join('\n'), { builtins });
        expect(showTerm(text.call(`$row${i}`, []))).toBe(value);
      }),
    ),
  );
}

values('literals and logic', [
  ['nat*', '10 0x1F U+41 `8', '[10 31 65 8]'],
  ['text', String.raw`"a\"b\\"`, String.raw`"a\"b\\"`],
  ['bool', String.raw`true \/ true /\ false`, 'true'],
  ['bool', String.raw`~true \/ true`, 'true'],
  ['bool', 'false ==> false ==> false', 'true'],
  ['bool', 'true ==> false', 'false'],
  ['bool', 'false <=> 1 > 2', 'true'],
  ['bool', '1 < 2 <= 2', 'true'],
  ['bool', '3 >= 2 =/= 2', 'false'],
]);

values('arithmetic', [
  ['int', '$(1 - 2 - 3 * 2 ^ 2)', '-13'],
  ['int', '$(-2 ^ 2)', '-4'],
  ['nat', '$(2 ^ 3 ^ 2)', '512'],
  ['nat', '$(2 ^ 64 - 1)', '18446744073709551615'],
  ['rat', '$(1 / 3 + 1 / 6)', '1/2'],
  ['real', '$(2 ^ (-2))', '1/4'],
  ['nat', String.raw`$(17 \ 5)`, '2'],
  ['nat', '$(|[1 2]| + $answer)', '44'],
  ['nat', '$nat$(6 / 3)', '2'],
  ['nat', '$nat$(1 - 2)', 'undefined'],
  ['int', '$int$(1 / 2)', 'undefined'],
  ['rat', '$(1 / 0)', 'undefined'],
]);

values('lists', [
  ['nat*', 'eps', '[]'],
  ['nat*', '1 2 ++ 3', '[1 2 3]'],
  ['nat**', '[[1 2] []]', '[[1 2] []]'],
  ['nat**', '(1 2) (3)', '[[1 2] [3]]'],
  ['nat', '[5 6 7][1 + 1]', '7'],
  ['nat', '[5 6 7][3]', 'undefined'],
  ['nat*', '[5 6 7][1 : 2]', '[6 7]'],
  ['nat*', '[5 6 7][2 : 2]', 'undefined'],
  ['nat*', '[5 6 7][[1] = 0]', '[5 0 7]'],
  ['nat*', '[5 6 7][[3] = 0]', 'undefined'],
  ['nat*', '[5 6 7][[0 : 2] = 1 2]', '[1 2 7]'],
  ['nat**', '[[1] [2]][[1] =++ 3 4]', '[[1] [2 3 4]]'],
  ['bool', '2 <- [1 2]', 'true'],
  ['bool', '2 </- [1 2]', 'false'],
  ['nat*', '7^3', '[7 7 7]'],
]);

values('records', [
  ['nat*', '$sample.R.S', '[3]'],
  ['outer', '$sample ++ {P 0, Q 9, R {S 4}}', '{P [1 2 0], Q [9], R {S [3 4]}}'],
  ['outer', '$sample[.R.S[0] = 8]', '{P [1 2], R {S [8]}}'],
  ['outer', '$sample[.P =++ 5]', '{P [1 2 5], R {S [3]}}'],
  ['outer*', '[$sample][[0].P = eps]', '[{R {S [3]}}]'],
]);

values('notation', [
  ['(nat, bool)', '(1, true)', '(1, true)'],
  ['paint*', '(PAINT RED DARK) (PAINT BLUE 3)', '[(PAINT RED DARK) (PAINT BLUE 3)]'],
  ['nat*', '$effects(RED BLUE ->_(1 2) RED)', '[1 2]'],
  ['nat*', '$effects(eps -> GREY 5)', '[]'],
  ['int?', '$width(`[3 .. 1])', '[-2]'],
  ['int?', '$width(`[3 .. eps])', '[]'],
  ['odd*', '_|_ infinity (1 `<= 2) `lower', '[_|_ infinity (1 <= 2) lower]'],
]);

values('clauses and patterns', [
  ['bool*', '$isWarm(ORANGE) $isWarm(BLUE) $isWarm(GREY 1)', '[true false false]'],
  ['bool*', '$even(10) $odd(10)', '[true false]'],
  ['nat*', '$abs($(-3)) $abs(0) $abs(3)', '[3 0 3]'],
  ['int*', '$turn(1, 2) $turn($(-1), $(-2)) $turn(1, $(-2)) $turn($(-1), 2)', '[4 -4 -1 1]'],
  ['bool*', '$has(2, 1 2) $has(3, 1 2)', '[true false]'],
  ['nat', '$length(4 4 4)', '3'],
  ['nat', '$last(1 2 3)', '3'],
  ['nat', '$last(eps)', 'undefined'],
  ['bool*', '$nonEmpty(0) $nonEmpty(eps)', '[true false]'],
  ['nat*', '$map(nat, $double, 1 2)', '[2 4]'],
  ['nat', '$log(1024)', '10'],
  ['nat', '$log(1000)', 'undefined'],
  ['nat', '$before(5)', '4'],
]);

values('iteration', [
  ['(nat*, nat*)', '$unzip((1, 2) (3, 4))', '([1 3], [2 4])'],
  ['nat', '$dot(1 2, 3 4)', '11'],
  ['nat', '$dot(1 2, 3)', 'undefined'],
  ['nat*', '$weigh(5 5 5)', '[0 5 10]'],
  ['grid(nat)', '$scale(2, [[1 2] [] [3]])', '[[2 4] [] [6]]'],
  ['bool*', '$allBelow(4, [[1] [3]]) $allBelow(3, [[1] [3]])', '[true false]'],
]);

test('a def goes through a list that is longer than the stack is deep', () => {
  expect(load(sources.constructs).call('$total', [Array(20_000).fill(2)])).toBe(40_000);
});

test("a type's premise can be asked of a value", () => {
  const text = load(sources.constructs);
  const bodyOf = (name) => text.spec.syntaxes.get(name).instances[0].body;
  const holds =
    ({ condition }) =>
    (n) =>
      text.matches(condition, [n]) !== undefined;
  expect([3, 4].map(holds(bodyOf('even')))).toEqual([false, true]);
  expect([100, 101].map(holds(bodyOf('colour').cases.at(-1)))).toEqual([true, false]);
  expect(
    bodyOf('small')
      .ranges.flat()
      .map((end) => text.evaluate(end)),
  ).toEqual([-8, -1, 0, 0, 1, 7]);
});

test('only the defs that gave a result count as exercised', () => {
  const text = load(sources.constructs);
  text.call('$isWarm', [term('RED')]);
  text.call('$last', [[]]);
  expect([...text.exercised]).toEqual(['$isWarm']);
});
