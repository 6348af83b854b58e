import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { root } from '../../.build/entries.js';
import { binary } from '../binary/bytes.js';
import { check } from '../support/property.js';
import { decoder, mutant, ownCorpus, parser } from './inputs/readers.js';

const anyBytes = fc.oneof(
  fc.uint8Array(),
  fc.uint8Array({ max: 16 }).map(binary),
  fc.uint8Array().map(binary),
);
const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'()();;"\\$@ \n0x_', 'func', 'module', 'u{', '\ud800') }),
);

describe.each([
  ['decoder', decoder, anyBytes],
  ['parser', parser, anyText],
])(
  'the %s answers with a module, or as malformed or past a limit, and nothing else',
  (_, reader, anything) => {
    test('whatever the input', () => {
      check(
        fc.property(anything, (input) => void reader.answer(input)),
        { numRuns: 1000 },
      );
    });

    test('when a module is damaged, which some survive and some do not', () => {
      const corpus = ownCorpus(reader, root, 30);
      const answers = new Set();
      check(
        fc.property(
          fc.noShrink(fc.noBias(fc.nat())),
          (seed) => void answers.add(reader.answer(mutant(reader, corpus, seed))),
        ),
        { numRuns: 1500 },
      );
      expect([...answers]).toEqual(expect.arrayContaining(['module', 'malformed']));
    });
  },
);
