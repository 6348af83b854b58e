/** The reading and the check of notation, on the standard's own text. */
import { expect, test } from 'vitest';
import { indexSource } from '../../.build/rule-index.js';
import { readingOf } from '../../src/tools/audit/reading.js';
import { openStandard, sourceFiles } from '../../src/tools/bridge/node/checkout.js';
import { interpreterOf, loadStandard, readStandard } from '../../src/tools/bridge/standard.js';
import { Random } from '../../src/tools/generator/random.js';
import { folderCheckout, openCheckout } from '../../src/tools/spec/node/checkout.js';
import { tagKinds } from '../../src/tools/spec/rule-index.js';
import { SpecTecError } from '../../src/tools/spectec/errors.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';
import { needs, standard } from '../support/needs.js';
import { commentSlips, notationFindings, slipped, textSlips } from './slips.js';

const checkout = standard();
const firstNames = (findings) => findings.map(({ names }) => names[0]);

needs(checkout).describe('the reading', () => {
  test('finds nothing in the corrected text', () =>
    expect(readingOf(openStandard(checkout.path))).toEqual([]));

  test('finds the errata of its kind in the text as it is written', () =>
    expect(firstNames(readingOf(openStandard(checkout.path, { asWritten: true })))).toEqual(
      expect.arrayContaining([
        '$sx',
        '$free_tagtype',
        'Context_ok',
        'Moduleinst_ok',
        'instr/memory',
        'instr/vec',
        'Binstr/vec-exttern-i32x4',
      ]),
    ));

  test.each([
    ['be6efe610', '$subst_externtype has no clause'],
    ['cbef362cd', 'nothing binds comptype'],
  ])('finds what the fix %s mended, in its parent and not after it', (fix, summary) => {
    const summaries = (revision) =>
      readingOf(loadStandard(sourceFiles(openCheckout(revision, checkout.path)), { asWritten: true }))
        .map((finding) => finding.summary)
        .join('\n');
    expect(summaries(`${fix}^`)).toContain(summary);
    expect(summaries(fix)).not.toContain(summary);
  });
});

const withoutComments = (text) => text.replace(/;;.*/g, '');

/** Two variables that each stand once can change places without changing the rule. */
function onlyRenames(written, edited) {
  const [before, after] = [written, edited].map((text) => text.split(/([\w']+)/));
  const moved = before.filter((word, i) => word !== after[i]);
  const isLone = (word) =>
    /^[a-z]{1,2}_?\d?$/.test(word) && before.indexOf(word) === before.lastIndexOf(word);
  return moved.length === 2 && moved.every(isLone) && before.toSorted().join() === after.toSorted().join();
}

/** A hundred slips, each in a rule of its own, with the kinds in turn. `edit` gives the ways to make one. */
function slipsIn(rules, textOf, kinds, edit, count = 100) {
  const [random, left, slips] = [new Random(14), new Set(rules), []];
  while (slips.length < count) {
    const kind = kinds[slips.length % kinds.length];
    const able = [...left].filter((rule) => edit(rule, kind).length > 0);
    const rule = random.pick(able);
    left.delete(rule);
    slips.push({ name: rule.name, kind, written: textOf(rule), edited: random.pick(edit(rule, kind)) });
  }
  return slips;
}

needs(checkout).describe("the notation of vdash's doc comments", () => {
  const tags = indexSource()
    .index.declarations.flatMap((each) => each.tags)
    .filter(({ tag }) => tagKinds[tag] === 'rule');
  const missed = (slips, findings) =>
    slips.filter(
      ({ name, written, edited }) => !firstNames(findings).includes(name) && !onlyRenames(written, edited),
    );

  test('is that of the corrected text, for all 557 rules', () => {
    expect(new Set(tags.map(({ name }) => name)).size).toBe(557);
    expect(notationFindings(openStandard(checkout.path), tags)).toEqual([]);
  });

  test('is found to differ after each of 100 slips in the comments, unless it only renames', () => {
    const whole = ({ notation, conditions }) => `${notation}¦${conditions}`;
    const another = (tag) =>
      [tags[tags.indexOf(tag) + 1] ?? tags[0]].map(whole).filter((each) => each !== whole(tag));
    const slips = slipsIn(
      tags,
      whole,
      [...Object.keys(commentSlips), "another rule's notation"],
      (tag, kind) => (kind in commentSlips ? slipped(whole(tag), commentSlips[kind]) : another(tag)),
    );
    const edited = slips.map(({ name, edited }) => {
      const [notation, conditions] = edited.split('¦');
      return { tag: 'rule', name, notation, conditions };
    });
    expect(missed(slips, notationFindings(openStandard(checkout.path), edited))).toEqual([]);
  });

  test('is found to differ after each of 100 slips in the text, unless it only renames', () => {
    const all = sourceFiles(folderCheckout(checkout.path));
    const corrected = readStandard(all).applied.map(({ name }) => name);
    const files = new Map([...all].filter(([path]) => !/\/[56X]\./.test(path)));
    const rules = [...readSpec(files).relations.values()]
      .flatMap((each) => each.rules)
      .filter(({ name }) => !corrected.includes(name));
    let slips = slipsIn(
      rules,
      ({ text }) => withoutComments(text),
      Object.keys(textSlips),
      ({ text }, kind) => slipped(withoutComments(text), textSlips[kind]),
      126,
    );
    // A slip that is ill-typed is refused before any check sees it, and so does not count.
    for (let spec; spec === undefined;)
      try {
        spec = readSpec(
          files,
          slips.slice(0, 100).map(({ name, edited }) => ({ kind: 'rule', name, rewrite: () => edited })),
        );
        expect(slips.length).toBeGreaterThanOrEqual(100);
        expect(missed(slips.slice(0, 100), notationFindings(interpreterOf(spec), tags))).toEqual([]);
      } catch (error) {
        if (!(error instanceof SpecTecError)) throw error;
        const refused = rules.filter(({ at }) => at.file === error.at.file && at.line <= error.at.line);
        const last = refused.reduce((a, b) => (a.at.line > b.at.line ? a : b));
        expect(slips.map(({ name }) => name)).toContain(last.name);
        slips = slips.filter(({ name }) => name !== last.name);
      }
  }, 600_000);
});
