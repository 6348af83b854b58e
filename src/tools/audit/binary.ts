/**
 * The check of the binary format: on the same bytes, a grammar of the text and vdash's decoder give the same
 * value, or both refuse. Where vdash stops at one of its own limits, nothing is compared.
 *
 * @module
 */
import { Random } from '../generator/random.js';
import { batches, mutant, proposedBatches } from './binary/inputs.js';
import type { Input } from './binary/inputs.js';
import { readers } from './binary/readers.js';
import { differ, explain } from './binary/witness.js';
import type { Check } from './check.js';
import { compareEach } from './hearing.js';

/** A module is also compared with a byte changed, the more likely the smaller it is: surely at this many bytes. */
const small = 24;

export const checkBinary: Check = (sides, tally) => {
  function compare(grammar: string, inputs: Iterable<Input | Uint8Array>): void {
    if (!sides.text.spec.grammars.has(grammar)) return;
    compareEach(
      tally,
      inputs,
      (input) => differ(sides, grammar, input),
      (input) => explain(sides, grammar, Array.from(input)),
    );
  }

  function withMutants(bytes: Uint8Array): void {
    const random = new Random(bytes.reduce((seed, b) => (Math.imul(seed, 31) + b) | 0, 0));
    const mutated = bytes.length > 8 && random.chance(small / bytes.length);
    compare('Bmodule', mutated ? [bytes, mutant(bytes, random)] : [bytes]);
  }

  function* casesOf(all: ReturnType<typeof batches>): Generator<() => void> {
    for (const [grammar, inputs] of all) yield () => compare(grammar, inputs());
  }

  return {
    fixed: () => casesOf(batches(readers.keys())),
    proposed: () => (sides.proposals ?? []).flatMap((each) => [...casesOf(proposedBatches(each))]),
    module: (_, bytes) => withMutants(bytes),
    malformed: withMutants,
  };
};
