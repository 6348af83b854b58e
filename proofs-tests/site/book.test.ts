/** The book's data, held against the rules. book.slow.test.ts builds the book and reads it in a browser. */
import { expect, test } from 'vitest';
import { indexSource } from '../../.build/rule-index.js';
import { partsOf, typeset } from '../../.build/site/notation.js';
import { replay } from '../../.build/site/replay.js';
import { Sources, readChapters } from '../../.build/site/sources.js';
import { explain } from '../../src/tools/spec/explain.js';
import { appliedWithNothingLeftOut } from './thorough.js';

const { index } = indexSource();
const sources = new Sources(index);
const { examples, unreachable } = sources.examples;
const ruleCalled = (name) => sources.rules.find((rule) => rule.name === name);

/** Those of its rules that an example does not reach. */
function unreached({ rules, through = {}, script }) {
  const { proposal } = ruleCalled(rules[0]);
  const { passed, applied } = replay(script, { proposal });
  if (!passed) return rules;
  const unseen = rules.filter((name) => !applied.has(name) && !applied.has(through[name]));
  const thorough = unseen.length > 0 ? appliedWithNothingLeftOut(script, proposal) : new Set();
  return unseen.filter((name) => !thorough.has(through[name] ?? name));
}

test('all 557 rules are in a chapter, each with an example or the reason that none can reach it', () => {
  const standard = sources.rules.filter(({ proposal }) => proposal === undefined);
  expect(standard.filter((rule) => sources.homeOf(rule).endsWith(`.html#${rule.name}`))).toHaveLength(557);
  const shown = new Set(examples.flatMap(({ rules }) => rules));
  const without = sources.rules.filter(({ name }) => !shown.has(name));
  expect(without.filter(({ name, tag }) => tag.tag !== 'vacuous' && !unreachable[name])).toEqual([]);
  expect(without.filter(({ proposal }) => proposal === undefined).map(({ name }) => name)).toEqual([
    'Localtype_ok',
    'Step_pure/unop-trap',
    'Step_pure/vunop-trap',
    'Step_pure/vbinop-trap',
    'Step_pure/vternop-trap',
  ]);
});

test('each example passes, and reaches its rules', () => expect(examples.flatMap(unreached)).toEqual([]));

test('an example that fails, or that is of another rule, is found out', () => {
  const { script } = examples.find(({ rules }) => rules.includes('Step_pure/select-true'));
  const rules = ['Step_pure/select-true', 'Step_pure/select-false', 'Structinst_ok', 'Memtype_ok'];
  expect(unreached({ rules, script })).toEqual(rules.slice(1));
  expect(unreached({ rules, script: script.replace(/1\)\)\n$/, '5))') })).toEqual(rules);
});

test('a rule is shown through another only if no run can name it', () => {
  const through = examples.flatMap((example) => Object.keys(example.through ?? {}));
  // Most of these are named only where they fail. The parser has no observer, and a group's end is no goal.
  const unnamed = /_ok2|inst_ok|ImmutReachable|\/shared$|^(Localval|State|Config|Idctxt)_ok/;
  expect(through.filter((name) => ruleCalled(name).tag.tag !== 'absorbs' && !unnamed.test(name))).toEqual([]);
});

test('a book that loses a rule, has one twice or names one that does not exist is refused', () => {
  const edited = (to) => () =>
    new Sources(
      index,
      readChapters().map((chapter) => ({ ...chapter, text: chapter.text.replace(/^Tagtype_sub$/m, to) })),
    );
  expect(edited('')).toThrow('no chapter has Tagtype_sub');
  expect(edited('Tagtype_sub Module_ok')).toThrow('Module_ok, which is in the book already');
  expect(edited('Tagtype_sup')).toThrow('there is no rule Tagtype_sup');
});

test('the key, the glossary or a mnemonic accounts for every word and sign in the rules of 3.0', () => {
  const key = sources.chapters.find(({ name }) => name === 'notation').text;
  const tokens = (text) => text.match(/[A-Za-z][A-Za-z\d]*|[^\s\w]/g).map((word) => partsOf(word).stem);
  const forms = Object.values(index.glosses).map(({ signature }) => signature);
  const known = new Set(
    tokens([...key.match(/`[^`]*`|_\w+_/g), ...forms, ...sources.rows.map((row) => row.mnemonic)].join(' ')),
  );
  const used = sources.rules
    .filter(({ proposal }) => proposal === undefined)
    .flatMap(({ tag }) =>
      tokens(
        `${tag.notation} ${tag.conditions}`.replace(
          /\b[A-Z][a-z]+(_(ok|sub)\b|s\b)|\bby\b|(?<=load|store)[KN](x[MN])?/g,
          '',
        ),
      ),
    );
  expect([...new Set(used)].filter((token) => !known.has(token))).toEqual([]);
});

test('notation is set with its variables, subscripts and repetitions, and its text stays text', () => {
  const set = (notation) =>
    typeset(notation, new Map(['t', 'n', 'x', 'ref'].map((each) => [each, ''])))
      .replaceAll(' title=""', '')
      .replaceAll('\u00a0', ' ');
  expect(set("t1'^n →x* i32")).toBe(
    '<var>t′<sub>1</sub></var><sup><var>n</var></sup> →<sub><var>x</var><sup>*</sup></sub> i32',
  );
  expect(set('ref ref.is_null <: (ref null x)')).toBe(
    '<var>ref</var> ref.is_null &lt;: (ref null <var>x</var>)',
  );
});

test('every syntax, def and grammar has a signature and a line of meaning, which explain gives', () => {
  const defined = index.ledger.items.filter(({ kind }) => /syntax|def|grammar/.test(kind));
  const isWhole = ({ signature = '', meaning = '' } = {}) =>
    / (::=|:) (?!undefined)/.test(signature) && /^[^%]{6,}\.$/.test(meaning);
  expect(defined.filter(({ name }) => !isWhole(index.glosses[name])).map(({ name }) => name)).toEqual([]);
  expect(explain(index, '$growmem').items[0]).toMatchObject({
    notation: '$growmem : meminst × nat → meminst',
    explanation: expect.stringContaining('more pages of zeros'),
  });
});
