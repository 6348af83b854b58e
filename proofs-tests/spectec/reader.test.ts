import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { damaged, readAnswer, whole } from '../properties/inputs/spectec.js';
import { check } from '../support/property.js';
import { sources } from './languages.js';

describe('the reader answers with a specification, or with an error at a place in the source, and nothing else', () => {
  test('whatever the input', () => {
    const words = fc.constantFrom(
      ...'()[]{}|*^=:;,.`"$ \n',
      'syntax ',
      'def $f',
      'grammar ',
      'x',
      'X',
      '-- ',
      '1',
    );
    const anything = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: words }));
    check(
      fc.property(anything, (source) => void readAnswer(source)),
      { numRuns: 300 },
    );
  });

  test('when a source is damaged, which some survive and some do not', () => {
    const [corpus, answers] = [Object.values(sources).map(whole), new Set()];
    const seeds = fc.noShrink(fc.noBias(fc.nat()));
    check(
      fc.property(seeds, (seed) => void answers.add(readAnswer(damaged(corpus, seed)))),
      { numRuns: 300 },
    );
    expect(answers.size).toBe(2);
  });
});
